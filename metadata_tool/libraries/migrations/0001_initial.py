import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import metadata_tool.libraries.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("concordance", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Library",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        help_text="Three capital letters. They begin each identifier and cannot be changed later.",
                        max_length=3,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{3}\\Z", "The code is three capital letters, A to Z."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                ("short_name", models.CharField(max_length=60, verbose_name="short name")),
                ("name", models.CharField(max_length=200, verbose_name="full name")),
                ("address", models.TextField(blank=True, max_length=400, verbose_name="address")),
                ("region", models.CharField(blank=True, max_length=60, verbose_name="region")),
                (
                    "isil",
                    models.CharField(
                        blank=True,
                        max_length=16,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z0-9]{1,4}-[A-Za-z0-9:/-]{1,11}\\Z", "An ISIL looks like DE-B1533."
                            )
                        ],
                        verbose_name="ISIL",
                    ),
                ),
                (
                    "bafo_number",
                    models.CharField(
                        blank=True,
                        help_text="Seven digits, or the DBS number. Barcodes and loan packages need it.",
                        max_length=7,
                        verbose_name="BAFO library number",
                    ),
                ),
                (
                    "opening_hours_url",
                    models.CharField(
                        blank=True,
                        max_length=200,
                        validators=[django.core.validators.URLValidator(schemes=["http", "https"])],
                        verbose_name="URL of the opening hours",
                    ),
                ),
                (
                    "cd_rom_server_url",
                    models.CharField(
                        blank=True,
                        help_text="A database whose URL lies below this one counts as a CD-ROM.",
                        max_length=200,
                        validators=[django.core.validators.URLValidator(schemes=["http", "https"])],
                        verbose_name="URL of the CD-ROM server",
                    ),
                ),
                (
                    "proxy_template",
                    models.CharField(
                        blank=True,
                        help_text="{url} or {url_encoded} stands for the address of the resource.",
                        max_length=300,
                        validators=[metadata_tool.libraries.models._proxy_template],
                        verbose_name="proxy URL template",
                    ),
                ),
            ],
            options={
                "verbose_name": "library",
                "verbose_name_plural": "libraries",
                "ordering": ["short_name", "code"],
            },
        ),
        migrations.CreateModel(
            name="Stamp",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(db_index=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Rewording",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("element", models.CharField(blank=True, max_length=10)),
                ("key", models.CharField(max_length=60)),
                ("stamp", models.BigIntegerField(db_index=True)),
                (
                    "library",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="libraries.library"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.CharField(blank=True, max_length=100, verbose_name="purpose")),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("beginning", models.CharField(editable=False, max_length=8, verbose_name="begins with")),
                ("can_write", models.BooleanField(default=False, verbose_name="may write")),
                ("for_dnb", models.BooleanField(default=False, verbose_name="for the DNB")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("last_used_on", models.DateField(editable=False, null=True, verbose_name="last used")),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to="libraries.library",
                        verbose_name="library",
                    ),
                ),
            ],
            options={
                "verbose_name": "token",
                "verbose_name_plural": "tokens",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "element",
                    models.CharField(
                        choices=[
                            ("subject", "Subjects"),
                            ("type", "Type"),
                            ("language", "Languages"),
                            ("access", "Access"),
                        ],
                        editable=False,
                        max_length=10,
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        choices=[("in", "inward: library to portal"), ("out", "outward: portal to library")],
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "concordance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="concordance.concordance",
                        verbose_name="concordance",
                    ),
                ),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assignments",
                        to="libraries.library",
                        verbose_name="library",
                    ),
                ),
            ],
            options={
                "verbose_name": "assigned concordance",
                "verbose_name_plural": "assigned concordances",
                "constraints": [
                    models.UniqueConstraint(fields=("library", "element", "direction"), name="one_concordance_each_way")
                ],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[("reader", "Reader"), ("editor", "Editor"), ("manager", "Manager")],
                        default="editor",
                        max_length=10,
                        verbose_name="role",
                    ),
                ),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="members",
                        to="libraries.library",
                        verbose_name="library",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="account",
                    ),
                ),
            ],
            options={
                "verbose_name": "member",
                "verbose_name_plural": "members",
                "constraints": [models.UniqueConstraint(fields=("user", "library"), name="one_role_in_a_library")],
            },
        ),
    ]
