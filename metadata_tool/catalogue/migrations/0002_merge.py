import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="action",
            name="cause",
            field=models.CharField(
                choices=[
                    ("create", "Entered"),
                    ("edit", "Edited"),
                    ("publish", "Published"),
                    ("withdraw", "Withdrawn"),
                    ("adopt", "Adopted"),
                    ("adapt", "Adapted locally"),
                    ("give_up", "Holding given up"),
                    ("copy", "Copied"),
                    ("rights", "Rights changed"),
                    ("hand_over", "Handed over"),
                    ("restore", "Restored"),
                    ("delivery", "Delivered"),
                    ("batch", "Batch edit"),
                    ("mapping", "Completed by a concordance"),
                    ("undo", "Undone"),
                    ("merge", "Merged"),
                    ("unmerge", "Merge undone"),
                ],
                max_length=20,
            ),
        ),
        migrations.CreateModel(
            name="Merge",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("earlier", models.JSONField(default=list)),
                (
                    "action",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="merge", to="catalogue.action"
                    ),
                ),
                (
                    "dropped",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="catalogue.entry"
                    ),
                ),
                (
                    "kept",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="catalogue.entry"
                    ),
                ),
                (
                    "undone_by",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="catalogue.action"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
    ]
