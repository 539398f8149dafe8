from django.db import migrations, models

import concordance.columns


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("libraries", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("url", models.TextField()),
                ("url_key", concordance.columns.BytewiseCharField(db_index=True, max_length=500)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("fine", "reachable"),
                            ("failing", "failed, and will be tried again"),
                            ("broken", "broken"),
                            ("moved", "moved"),
                            ("unknown", "cannot be checked"),
                        ],
                        db_index=True,
                        max_length=10,
                    ),
                ),
                ("failures", models.PositiveIntegerField(default=0)),
                ("moved_to", models.TextField(blank=True)),
                ("cause", models.JSONField(null=True)),
                ("checked_at", models.DateTimeField()),
                ("approved_by", models.ManyToManyField(related_name="+", to="libraries.library")),
            ],
        ),
    ]
