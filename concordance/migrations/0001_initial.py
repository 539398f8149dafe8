import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Concordance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120, unique=True, verbose_name="name")),
                (
                    "element",
                    models.CharField(
                        choices=[
                            ("subject", "Subjects"),
                            ("type", "Type"),
                            ("language", "Languages"),
                            ("access", "Access"),
                        ],
                        max_length=10,
                        verbose_name="element",
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        choices=[("in", "inward: library to portal"), ("out", "outward: portal to library")],
                        max_length=3,
                        verbose_name="direction",
                    ),
                ),
                ("note", models.TextField(blank=True, verbose_name="note")),
                (
                    "shipped",
                    models.BooleanField(default=False, editable=False, verbose_name="shipped with the product"),
                ),
            ],
            options={
                "verbose_name": "concordance",
                "verbose_name_plural": "concordances",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Language",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=60, unique=True, verbose_name="MetaLib name")),
                ("german", models.CharField(max_length=60, verbose_name="German name")),
                (
                    "iso639_2b",
                    models.CharField(
                        max_length=3,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[a-z]{3}\\Z", "This code has three lower-case letters."
                            )
                        ],
                        verbose_name="ISO 639-2/B",
                    ),
                ),
                (
                    "iso639_2t",
                    models.CharField(
                        blank=True,
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[a-z]{3}\\Z", "This code has three lower-case letters."
                            )
                        ],
                        verbose_name="ISO 639-2/T",
                    ),
                ),
                ("iso639_1", models.CharField(blank=True, max_length=2, verbose_name="ISO 639-1")),
                ("obsolete_code", models.CharField(blank=True, max_length=3, verbose_name="obsolete code")),
            ],
            options={
                "verbose_name": "language",
                "verbose_name_plural": "languages",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="ResourceType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=60, unique=True, verbose_name="German name")),
                ("english", models.CharField(blank=True, max_length=60, verbose_name="English name")),
                (
                    "spellings",
                    models.TextField(
                        blank=True,
                        help_text="One a line. Deliveries may use them for this type.",
                        verbose_name="further spellings",
                    ),
                ),
            ],
            options={
                "verbose_name": "resource type",
                "verbose_name_plural": "resource types",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("author", models.CharField(blank=True, max_length=150)),
                ("terms", models.JSONField()),
                (
                    "concordance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="concordance.concordance",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Subject",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "notation",
                    models.CharField(
                        max_length=3,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("\\A[0-9]{3}\\Z", "A notation has three digits.")
                        ],
                        verbose_name="notation",
                    ),
                ),
                ("label", models.CharField(max_length=200, unique=True, verbose_name="caption")),
                ("english", models.CharField(blank=True, max_length=200, verbose_name="English name")),
                (
                    "display_name",
                    models.CharField(
                        blank=True,
                        help_text="A shorter name. Downloads keep the caption.",
                        max_length=200,
                        verbose_name="name in the portal",
                    ),
                ),
                (
                    "shown_under",
                    models.ForeignKey(
                        blank=True,
                        help_text="The portal lists its resources under that subject. Downloads do not change.",
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="concordance.subject",
                        verbose_name="shown under",
                    ),
                ),
            ],
            options={
                "verbose_name": "portal subject",
                "verbose_name_plural": "portal subjects",
                "ordering": ["notation"],
            },
        ),
        migrations.CreateModel(
            name="DdcClass",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "notation",
                    models.CharField(
                        max_length=3,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator("\\A[0-9]{3}\\Z", "A notation has three digits.")
                        ],
                        verbose_name="notation",
                    ),
                ),
                ("label", models.CharField(max_length=200, verbose_name="caption")),
                (
                    "subject",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="concordance.subject",
                        verbose_name="rolls up to",
                    ),
                ),
            ],
            options={
                "verbose_name": "DDC class of the third level",
                "verbose_name_plural": "DDC classes of the third level",
                "ordering": ["notation"],
            },
        ),
        migrations.CreateModel(
            name="Row",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("library_term", models.CharField(blank=True, max_length=200, verbose_name="library's term")),
                ("portal_term", models.CharField(blank=True, max_length=60, verbose_name="portal's term")),
                ("no_equivalent", models.BooleanField(default=False, verbose_name="no equivalent")),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                (
                    "concordance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="concordance.concordance",
                        verbose_name="concordance",
                    ),
                ),
            ],
            options={
                "verbose_name": "concordance row",
                "verbose_name_plural": "concordance rows",
                "ordering": ["pk"],
                "unique_together": {("concordance", "library_term", "portal_term")},
            },
        ),
    ]
