import django.db.models.deletion
from django.db import migrations, models

import concordance.columns


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0003_earlier_merges"),
        ("exchange", "0001_initial"),
        ("libraries", "0003_invitation"),
    ]

    operations = [
        migrations.CreateModel(
            name="DeliveredAs",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField()),
                ("name_key", concordance.columns.BytewiseCharField(max_length=120)),
                ("url_key", concordance.columns.BytewiseCharField(max_length=500)),
                ("identifier", models.TextField()),
                ("oai_identifier", models.TextField()),
                (
                    "delivery",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="exchange.delivery"
                    ),
                ),
                (
                    "holding",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="delivered_as", to="catalogue.holding"
                    ),
                ),
                (
                    "library",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="libraries.library",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["library", "name_key"], name="delivered_name"),
                    models.Index(fields=["library", "url_key"], name="delivered_url"),
                ],
            },
        ),
    ]
