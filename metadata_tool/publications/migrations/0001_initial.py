import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("catalogue", "0001_initial"),
        ("libraries", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(upload_to="publications/%Y")),
                ("name", models.CharField(max_length=200)),
                ("size", models.PositiveBigIntegerField()),
                (
                    "entry",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="attachment", to="catalogue.entry"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Loan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("recipient", models.CharField(max_length=200, verbose_name="Recipient")),
                (
                    "reader_number",
                    models.CharField(
                        help_text="As your lending system knows it.",
                        max_length=40,
                        verbose_name="The recipient's reader number with you",
                    ),
                ),
                ("due", models.DateField(verbose_name="Return date")),
                (
                    "block",
                    models.CharField(
                        blank=True, help_text="Such as Fb 123.", max_length=15, verbose_name="Block number"
                    ),
                ),
                ("records", models.JSONField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="loans", to="libraries.library"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="BorrowedCopy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=64)),
                ("lender", models.CharField(max_length=200)),
                ("due", models.DateField()),
                ("record", models.JSONField()),
                (
                    "state",
                    models.CharField(
                        choices=[("here", "here"), ("returned", "returned"), ("lost", "lost")],
                        default="here",
                        max_length=10,
                    ),
                ),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="borrowed", to="libraries.library"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("library", "key"), name="one_row_a_borrowed_copy")],
            },
        ),
    ]
