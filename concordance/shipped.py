"""The vocabularies and concordances that a new installation starts with."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from .headings.chains.years import BASES
from .shipped_tables import shipped_table
from .words.spelling import name_key

RVK_IN = "RVK → Portal"
RVK_OUT = "Portal → RVK"
_RVK_NOTE = "Vorschlag der KOBV-Zentrale. Bitte prüfen und bei Bedarf eine Kopie anpassen."
_TYPES = (
    ("Datenbank", "Database", "Datenbanken\nDatabases"),
    ("Linksammlung", "Link collection", "Link list\nCollection of links"),
    ("Fachportal", "Subject portal", "Subject gateway\nPortal"),
    ("Suchmaschine", "Search engine", "Search engines"),
    ("Dokumentenserver", "Document server", "Repositorium\nRepository"),
)
# Where the KMA parser did not write ISO 639-2/T (KOBV schema, chapter 8).
_KMA_CODES = {"CZECH": "cze", "DUTCH": "nla", "SPANISH": "esl"}


def load(apps: Any, _schema_editor: object = None) -> None:
    """Fill empty tables. A migration calls this with its own models, so it may use only their first fields."""
    subject, ddc, language, kind, concordance, row = (
        apps.get_model("concordance", name)
        for name in ("Subject", "DdcClass", "Language", "ResourceType", "Concordance", "Row")
    )
    english = {x["notation"]: x["english"] for x in shipped_table("subjects-english")}
    subjects = {
        s.notation: s
        for s in subject.objects.bulk_create(
            subject(english=english[x["notation"]], **x) for x in shipped_table("portal-subjects")
        )
    }
    ddc.objects.bulk_create(
        ddc(notation=x["notation"], label=x["label"], subject=subjects[x["portal_subject"]])
        for x in shipped_table("ddc-third-level")
    )
    languages = language.objects.bulk_create(language(name=x.pop("metalib"), **x) for x in shipped_table("languages"))
    kind.objects.bulk_create(kind(name=a, english=b, spellings=c) for a, b, c in _TYPES)

    def add(name: str, element: str, direction: str, rows: Iterable[tuple[str, str, str]], note: str = "") -> None:
        made = concordance.objects.create(name=name, element=element, direction=direction, note=note, shipped=True)
        row.objects.bulk_create(
            row(concordance=made, library_term=own, portal_term=key, note=remark) for own, key, remark in rows
        )

    for name, direction, table in ((RVK_IN, "in", "rvk-to-portal"), (RVK_OUT, "out", "portal-to-rvk")):
        rows = ((x["library_term"], x["portal_subject"][:3], x.get("note") or "") for x in shipped_table(table))
        add(name, "subject", direction, rows, _RVK_NOTE)
    add("Sprachen → ISO 639-2/T", "language", "out", ((x.iso639_2t, x.name, "") for x in languages))
    add("Sprachen → deutsche Namen", "language", "out", ((x.german, x.name, "") for x in languages))
    kma_codes = ((_KMA_CODES.get(x.name, x.iso639_2t), x.name, "") for x in languages)
    add("Sprachen → Codes des KMA-Parsers", "language", "out", kma_codes)
    _load_headings(apps.get_model("concordance", "Heading"), apps.get_model("concordance", "Name"))
    with suppress(LookupError):  # the first migration's models lack them
        load_content_types(apps)
        load_disciplines(apps)


def load_content_types(apps: Any, _schema_editor: object = None) -> None:
    content_type, kind = (apps.get_model("concordance", name) for name in ("ContentType", "ResourceType"))
    kinds = {one.name: one for one in kind.objects.all()}
    content_type.objects.bulk_create(
        content_type(
            name=x["name"],
            english=x["english"],
            kobv_type=kinds[x["kobv_type"]],
            spellings=x["spellings"].replace(" | ", "\n"),
        )
        for x in shipped_table("content-types")
    )


def load_disciplines(apps: Any, _schema_editor: object = None) -> None:
    """The central office may have deleted a subject by then."""
    discipline, subject = (apps.get_model("concordance", name) for name in ("Discipline", "Subject"))
    subjects = dict(subject.objects.values_list("notation", "pk"))
    rows = shipped_table("disciplines")
    made = discipline.objects.bulk_create(discipline(key=x["key"], name=x["name"], english=x["english"]) for x in rows)
    link = discipline.subjects.through
    link.objects.bulk_create(
        link(discipline_id=one.pk, subject_id=subjects[notation])
        for one, row in zip(made, rows, strict=True)
        for notation in row["subjects"].split(", ")
        if notation in subjects
    )


def _load_headings(heading: Any, name: Any) -> None:
    rows = shipped_table("form-headings")
    forms = [
        heading(indicator="f", text=x["heading"], role=x["role"], takes_years=x["takes_years"] == "yes") for x in rows
    ]
    made = heading.objects.bulk_create([*forms, *(heading(indicator="z", text=base) for base in BASES)])
    synonyms = [
        (form, text) for form, x in zip(forms, rows, strict=True) for text in x["synonyms"].split(" | ") if text
    ]
    name.objects.bulk_create(
        name(heading=one, text=text, key=name_key(text), preferred=text == one.text)
        for one, text in [*((one, one.text) for one in made), *synonyms]
    )
