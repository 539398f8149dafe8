import concordance.database.columns
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("libraries", "0005_content_concordances"),
    ]

    operations = [
        migrations.CreateModel(
            name="Beginning",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                (
                    "name",
                    concordance.database.columns.BytewiseCharField(max_length=32, primary_key=True, serialize=False),
                ),
                ("length", models.PositiveBigIntegerField(default=0)),
                ("day", models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name="DayCount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identifier", concordance.database.columns.BytewiseCharField(max_length=8)),
                ("day", models.DateField()),
                ("month", models.DateField()),
                ("clicks", models.PositiveIntegerField()),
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
                "indexes": [models.Index(fields=["library", "month", "identifier", "clicks"], name="clicks_by_month")],
                "constraints": [
                    models.UniqueConstraint(fields=("library", "day", "identifier"), name="one_count_a_day")
                ],
            },
        ),
    ]
