import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("libraries", "0006_face"),
    ]

    operations = [
        migrations.CreateModel(
            name="UsualFormat",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("format", models.CharField(max_length=30)),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="usual_formats",
                        to="libraries.library",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("library", "kind"), name="one_usual_format_a_kind")],
            },
        ),
    ]
