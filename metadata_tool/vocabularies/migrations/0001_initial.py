from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "file",
                    models.FileField(
                        help_text="The GND as MARCXML or Turtle; classes as JSKOS, SKOS or a table; mappings; or a word list.",
                        max_length=255,
                        upload_to="vocabularies",
                        verbose_name="File",
                    ),
                ),
                (
                    "scheme",
                    models.CharField(
                        help_text="Such as gnd, bk or sdnb; for mappings, such as ddc-bk.",
                        max_length=100,
                        verbose_name="classification",
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("finished", models.BooleanField(default=False, editable=False, verbose_name="finished")),
                ("report", models.TextField(editable=False, verbose_name="report")),
            ],
            options={
                "verbose_name": "vocabulary file",
                "verbose_name_plural": "vocabulary files",
                "ordering": ["-pk"],
            },
        ),
    ]
