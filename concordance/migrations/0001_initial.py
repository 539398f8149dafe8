import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import concordance.columns


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Concept",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("notation", concordance.columns.BytewiseCharField(max_length=60, verbose_name="notation")),
                ("uri", models.CharField(blank=True, max_length=300, verbose_name="URI")),
                ("labels", models.JSONField(default=dict)),
                ("catchwords", models.TextField(blank=True, help_text="One a line.", verbose_name="catchwords")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                ("subjects", models.CharField(blank=True, editable=False, max_length=100)),
            ],
            options={
                "verbose_name": "class",
                "verbose_name_plural": "classes",
                "ordering": ["scheme_id", "notation"],
            },
        ),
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
            name="Scheme",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.SlugField(max_length=30, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("uri", models.CharField(blank=True, max_length=300, verbose_name="URI")),
            ],
            options={
                "verbose_name": "classification",
                "verbose_name_plural": "classifications",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="ConceptLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("broader", "Broader class"), ("see", "See"), ("see_also", "See also")],
                        max_length=10,
                        verbose_name="relation",
                    ),
                ),
                ("topic", models.CharField(blank=True, max_length=300, verbose_name="for the topic")),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="links", to="concordance.concept"
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="inverse",
                        to="concordance.concept",
                        verbose_name="class",
                    ),
                ),
            ],
            options={
                "verbose_name": "relation",
                "verbose_name_plural": "relations",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ConceptWord",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("form", concordance.columns.BytewiseCharField(db_index=True, max_length=60)),
                ("weight", models.PositiveSmallIntegerField()),
                (
                    "concept",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="words", to="concordance.concept"
                    ),
                ),
            ],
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
            name="Heading",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "indicator",
                    models.CharField(
                        choices=[
                            ("s", "s: topic"),
                            ("p", "p: person"),
                            ("g", "g: place, people or language"),
                            ("k", "k: corporate body"),
                            ("c", "c: corporate body under its place"),
                            ("t", "t: work title"),
                            ("z", "z: time"),
                            ("f", "f: form"),
                        ],
                        default="s",
                        max_length=1,
                        verbose_name="category",
                    ),
                ),
                (
                    "text",
                    concordance.columns.BytewiseCharField(
                        help_text="With its qualifier, such as Münster <Westfalen>.",
                        max_length=300,
                        verbose_name="heading",
                    ),
                ),
                (
                    "gnd",
                    concordance.columns.BytewiseCharField(
                        blank=True,
                        db_index=True,
                        max_length=12,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{1,10}-?[0-9X]\\Z", "A GND number looks like 4011882-4."
                            )
                        ],
                        verbose_name="GND number",
                    ),
                ),
                ("note", models.TextField(blank=True, verbose_name="note")),
                (
                    "proposed_by",
                    models.CharField(
                        blank=True,
                        help_text="Empty this to accept the proposal.",
                        max_length=200,
                        verbose_name="proposed by",
                    ),
                ),
                ("first_year", models.IntegerField(blank=True, null=True, verbose_name="first year")),
                ("last_year", models.IntegerField(blank=True, null=True, verbose_name="last year")),
                ("is_epoch", models.BooleanField(default=False, verbose_name="epoch or event")),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("general", "content"),
                            ("audience", "audience"),
                            ("carrier", "carrier"),
                            ("dictionary", "dictionary"),
                            ("event", "event"),
                        ],
                        max_length=12,
                        verbose_name="kind of form heading",
                    ),
                ),
                ("takes_years", models.BooleanField(default=False, verbose_name="the form heading takes years")),
                ("classes", models.JSONField(default=list, editable=False)),
            ],
            options={
                "verbose_name": "subject heading",
                "verbose_name_plural": "subject headings",
                "constraints": [
                    models.UniqueConstraint(fields=("text", "indicator"), name="one_heading_a_text"),
                    models.UniqueConstraint(
                        condition=models.Q(("gnd", ""), _negated=True), fields=("gnd",), name="one_heading_a_number"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Name",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.CharField(max_length=300, verbose_name="synonym")),
                ("key", concordance.columns.BytewiseCharField(db_index=True, editable=False, max_length=300)),
                ("preferred", models.BooleanField(default=False, editable=False)),
                ("loaded", models.BooleanField(default=False, editable=False)),
                (
                    "heading",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="names", to="concordance.heading"
                    ),
                ),
            ],
            options={
                "verbose_name": "synonym",
                "verbose_name_plural": "synonyms",
            },
        ),
        migrations.CreateModel(
            name="Relation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("broader", "Broader term"),
                            ("related", "Related term"),
                            ("earlier", "Earlier name"),
                            ("combine", "Use the combination of"),
                        ],
                        max_length=10,
                        verbose_name="relation",
                    ),
                ),
                ("target_gnd", concordance.columns.BytewiseCharField(blank=True, editable=False, max_length=12)),
                (
                    "loaded_with",
                    concordance.columns.BytewiseCharField(blank=True, db_index=True, editable=False, max_length=12),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="relations", to="concordance.heading"
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="inverse",
                        to="concordance.heading",
                        verbose_name="heading",
                    ),
                ),
            ],
            options={
                "verbose_name": "relation",
                "verbose_name_plural": "relations",
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="concept",
            name="scheme",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="concepts",
                to="concordance.scheme",
                verbose_name="classification",
            ),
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
            name="Translation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("german", concordance.columns.BytewiseCharField(db_index=True, max_length=60)),
                ("english", models.CharField(max_length=200)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="concordance.scheme"
                    ),
                ),
            ],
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
        migrations.CreateModel(
            name="Mapping",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("from_notation", models.CharField(max_length=140, verbose_name="from notation")),
                ("to_notation", models.CharField(max_length=140, verbose_name="to notation")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "not stated"),
                            ("exact", "exact match"),
                            ("close", "close match"),
                            ("broad", "broader match"),
                            ("narrow", "narrower match"),
                            ("related", "related match"),
                        ],
                        max_length=10,
                        verbose_name="kind of match",
                    ),
                ),
                ("source", models.CharField(blank=True, max_length=255, verbose_name="source")),
                ("from_uri", models.CharField(blank=True, editable=False, max_length=300)),
                ("to_uri", models.CharField(blank=True, editable=False, max_length=300)),
                ("from_low", concordance.columns.BytewiseCharField(editable=False, max_length=140)),
                ("from_high", concordance.columns.BytewiseCharField(editable=False, max_length=140)),
                ("to_low", concordance.columns.BytewiseCharField(editable=False, max_length=140)),
                ("to_high", concordance.columns.BytewiseCharField(editable=False, max_length=140)),
                (
                    "from_scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="concordance.scheme",
                        verbose_name="from classification",
                    ),
                ),
                (
                    "to_scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="concordance.scheme",
                        verbose_name="to classification",
                    ),
                ),
            ],
            options={
                "verbose_name": "mapping between classifications",
                "verbose_name_plural": "mappings between classifications",
                "ordering": ["pk"],
                "indexes": [
                    models.Index(fields=["from_scheme", "from_high"], name="mapping_from"),
                    models.Index(fields=["to_scheme", "to_high"], name="mapping_to"),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="concept",
            constraint=models.UniqueConstraint(fields=("scheme", "notation"), name="one_class_a_notation"),
        ),
    ]
