from django.db import migrations, models

import concordance.columns


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0003_earlier_merges"),
    ]

    operations = [
        migrations.CreateModel(
            name="Retired",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identifier", concordance.columns.BytewiseCharField(max_length=8, unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[("resource", "Resources"), ("publication", "Publications")], max_length=20
                    ),
                ),
                ("marks", models.JSONField()),
                ("keys", models.TextField()),
                ("stamp", models.BigIntegerField()),
            ],
        ),
    ]
