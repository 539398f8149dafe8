import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("catalogue", "0001_initial"),
        ("libraries", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(blank=True, upload_to="deliveries/%Y")),
                ("name", models.CharField(max_length=255)),
                ("stored_options", models.JSONField(default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Running"),
                            ("ready", "Preview"),
                            ("failed", "Failed"),
                            ("committed", "Committed"),
                            ("undone", "Undone"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "job",
                    models.CharField(
                        choices=[("preview", "Preview"), ("commit", "Commit"), ("undo", "Undo")], max_length=10
                    ),
                ),
                ("task_id", models.CharField(blank=True, max_length=64)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("previews", models.PositiveIntegerField(default=0)),
                ("summary", models.JSONField(default=dict)),
                ("failure", models.JSONField(null=True)),
                ("left_alone", models.JSONField(default=list)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "action",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="delivery",
                        to="catalogue.action",
                    ),
                ),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="deliveries", to="libraries.library"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Item",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(null=True)),
                ("line", models.PositiveIntegerField(null=True)),
                ("name", models.TextField()),
                (
                    "kind",
                    models.CharField(
                        choices=[("resource", "Resources"), ("publication", "Publications")], max_length=20
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("created", "created"),
                            ("updated", "updated"),
                            ("linked", "linked"),
                            ("unchanged", "unchanged"),
                            ("rejected", "rejected"),
                            ("ended", "holding ends"),
                        ],
                        max_length=10,
                    ),
                ),
                ("is_draft", models.BooleanField(default=False)),
                ("has_findings", models.BooleanField(default=False)),
                ("findings", models.JSONField(default=list)),
                ("basis", models.CharField(blank=True, max_length=60)),
                ("before", models.JSONField(default=dict)),
                ("after", models.JSONField(default=dict)),
                ("candidates", models.JSONField(null=True)),
                (
                    "delivery",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="items", to="exchange.delivery"
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="catalogue.entry"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ColumnChoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("heading", models.CharField(max_length=100)),
                ("key", models.CharField(blank=True, max_length=40)),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="column_choices",
                        to="libraries.library",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("library", "heading"), name="one_choice_a_heading")],
            },
        ),
    ]
