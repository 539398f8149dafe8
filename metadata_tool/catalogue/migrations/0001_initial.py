import django.db.models.deletion
from django.db import migrations, models

import concordance.columns


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("libraries", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Counter",
            fields=[
                (
                    "library",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="libraries.library",
                    ),
                ),
                ("last", models.PositiveIntegerField(default=0)),
                ("last_barcode", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sort_key", concordance.columns.BytewiseCharField(editable=False, max_length=120)),
                ("names", models.TextField(editable=False)),
                ("name_key", concordance.columns.BytewiseCharField(db_index=True, editable=False, max_length=120)),
                ("url_key", concordance.columns.BytewiseCharField(db_index=True, editable=False, max_length=500)),
                ("type", models.CharField(editable=False, max_length=60, verbose_name="Type")),
                ("access", models.CharField(editable=False, max_length=60, verbose_name="Access")),
                ("subjects", models.TextField(editable=False)),
                ("languages", models.TextField(editable=False)),
                (
                    "identifier",
                    concordance.columns.BytewiseCharField(max_length=8, unique=True, verbose_name="Identifier"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("resource", "Resources"), ("publication", "Publications")],
                        default="resource",
                        max_length=20,
                        verbose_name="Kind",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("published", "Published"),
                            ("withdrawn", "Withdrawn"),
                            ("undone", "Undone"),
                            ("merged", "Merged"),
                        ],
                        default="draft",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                (
                    "general_level",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "read"), (2, "adopt and copy"), (3, "edit")],
                        default=2,
                        verbose_name="All libraries may",
                    ),
                ),
                ("data", models.JSONField()),
                ("findings", models.JSONField(default=list)),
                ("version", models.PositiveIntegerField(default=0)),
                ("revised_version", models.PositiveIntegerField(default=0)),
                ("created_at", models.DateTimeField(verbose_name="Created")),
                ("published_at", models.DateTimeField(db_index=True, null=True)),
                ("changed_at", models.DateTimeField(verbose_name="Changed")),
                ("stamp", models.BigIntegerField(db_index=True, default=0)),
                (
                    "merged_into",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="absorbed",
                        to="catalogue.entry",
                    ),
                ),
                (
                    "origin",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="copies",
                        to="catalogue.entry",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="libraries.library",
                        verbose_name="Owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "resource",
                "verbose_name_plural": "resources",
            },
        ),
        migrations.CreateModel(
            name="Action",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cause",
                    models.CharField(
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
                        ],
                        max_length=20,
                    ),
                ),
                ("at", models.DateTimeField()),
                ("username", models.CharField(blank=True, max_length=150)),
                ("central", models.BooleanField(default=False)),
                (
                    "library",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="libraries.library"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Exposure",
            fields=[
                (
                    "entry",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="exposure",
                        serialize=False,
                        to="catalogue.entry",
                    ),
                ),
                ("keys", models.TextField()),
                ("stamp", models.BigIntegerField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="Distinction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "first",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="catalogue.entry"
                    ),
                ),
                (
                    "second",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="catalogue.entry"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Grant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("level", models.PositiveSmallIntegerField(choices=[(1, "read"), (2, "adopt and copy"), (3, "edit")])),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="grants", to="catalogue.entry"
                    ),
                ),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="grants", to="libraries.library"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Holding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sort_key", concordance.columns.BytewiseCharField(editable=False, max_length=120)),
                ("names", models.TextField(editable=False)),
                ("name_key", concordance.columns.BytewiseCharField(db_index=True, editable=False, max_length=120)),
                ("url_key", concordance.columns.BytewiseCharField(db_index=True, editable=False, max_length=500)),
                ("type", models.CharField(editable=False, max_length=60, verbose_name="Type")),
                ("access", models.CharField(editable=False, max_length=60, verbose_name="Access")),
                ("subjects", models.TextField(editable=False)),
                ("languages", models.TextField(editable=False)),
                (
                    "identifier",
                    concordance.columns.BytewiseCharField(max_length=8, unique=True, verbose_name="Identifier"),
                ),
                ("delivered_id", concordance.columns.BytewiseCharField(blank=True, db_index=True, max_length=300)),
                ("from_delivery", models.BooleanField(default=False)),
                ("active", models.BooleanField(default=True)),
                ("data", models.JSONField(default=dict)),
                (
                    "licence_start",
                    models.DateField(blank=True, db_index=True, null=True, verbose_name="Licence begins"),
                ),
                ("licence_end", models.DateField(blank=True, db_index=True, null=True, verbose_name="Licence ends")),
                ("trial", models.BooleanField(default=False, verbose_name="Trial access")),
                ("use_proxy", models.BooleanField(default=True, verbose_name="Link through our proxy")),
                ("recommended", models.BooleanField(default=False, verbose_name="Recommended by us")),
                ("internal_note", models.TextField(blank=True, verbose_name="Internal note")),
                ("version", models.PositiveIntegerField(default=0)),
                ("seen_version", models.PositiveIntegerField(default=0)),
                ("created_at", models.DateTimeField()),
                ("changed_at", models.DateTimeField()),
                ("stamp", models.BigIntegerField(db_index=True, default=0)),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="holdings", to="catalogue.entry"
                    ),
                ),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holdings",
                        to="libraries.library",
                        verbose_name="library",
                    ),
                ),
            ],
            options={
                "verbose_name": "holding",
                "verbose_name_plural": "holdings",
            },
        ),
        migrations.CreateModel(
            name="Journal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=300, verbose_name="Title")),
                (
                    "system",
                    models.CharField(
                        choices=[("issn", "ISSN"), ("zdb", "ZDB-ID"), ("idn", "IDN of the DNB"), ("own", "our own")],
                        default="issn",
                        max_length=4,
                        verbose_name="Kind of linking identifier",
                    ),
                ),
                ("identifier", models.CharField(max_length=90, verbose_name="Linking identifier")),
                (
                    "first_year",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="First year online"),
                ),
                (
                    "library",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="journals", to="libraries.library"
                    ),
                ),
            ],
            options={
                "ordering": ["title"],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField()),
                ("before", models.JSONField(null=True)),
                ("after", models.JSONField()),
                (
                    "action",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="revisions", to="catalogue.action"
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="revisions", to="catalogue.entry"
                    ),
                ),
                (
                    "holding",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="revisions",
                        to="catalogue.holding",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["sort_key", "identifier"], name="entry_filing_order"),
        ),
        migrations.AddConstraint(
            model_name="grant",
            constraint=models.UniqueConstraint(fields=("entry", "library"), name="one_grant_a_library"),
        ),
        migrations.AddConstraint(
            model_name="holding",
            constraint=models.UniqueConstraint(fields=("library", "entry"), name="one_holding_a_library"),
        ),
        migrations.AddConstraint(
            model_name="journal",
            constraint=models.UniqueConstraint(fields=("library", "system", "identifier"), name="one_journal_a_link"),
        ),
    ]
