from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Page",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "name",
                    models.CharField(
                        choices=[("imprint", "Imprint"), ("privacy", "Privacy")],
                        max_length=20,
                        unique=True,
                        verbose_name="page",
                    ),
                ),
                (
                    "german",
                    models.TextField(
                        help_text="Plain text. Web and e-mail addresses become links.", verbose_name="German text"
                    ),
                ),
                ("english", models.TextField(blank=True, verbose_name="English text")),
            ],
            options={
                "verbose_name": "imprint or privacy page",
                "verbose_name_plural": "imprint and privacy",
            },
        ),
    ]
