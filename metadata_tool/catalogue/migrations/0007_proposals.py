import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0006_earlier_licences"),
        ("libraries", "0006_face"),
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
                    ("renew", "Licence renewed"),
                    ("license", "Licence entered"),
                    ("proposal", "Correction accepted"),
                ],
                max_length=20,
            ),
        ),
        migrations.CreateModel(
            name="Proposal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("resource", "Resources"), ("publication", "Publications")], max_length=20
                    ),
                ),
                ("name", models.TextField()),
                ("before", models.JSONField()),
                ("values", models.JSONField()),
                ("username", models.CharField(blank=True, max_length=150)),
                ("remark", models.TextField(blank=True)),
                ("created_at", models.DateTimeField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "open"),
                            ("accepted", "accepted"),
                            ("declined", "declined"),
                            ("withdrawn", "withdrawn"),
                            ("lapsed", "lapsed"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=10,
                    ),
                ),
                ("closed_at", models.DateTimeField(null=True)),
                ("decided_by", models.CharField(blank=True, max_length=150)),
                ("decided_centrally", models.BooleanField(default=False)),
                ("reason", models.TextField(blank=True)),
                ("is_news", models.BooleanField(default=False)),
                (
                    "entry",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="proposals",
                        to="catalogue.entry",
                    ),
                ),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="proposals", to="libraries.library"
                    ),
                ),
                (
                    "recipient",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="libraries.library",
                    ),
                ),
            ],
        ),
    ]
