"""Classes from JSKOS, SKOS and tables."""

import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import unquote

from django.utils.translation import gettext as _

from concordance.classes.loading import Class
from concordance.reports import LoadReport
from concordance.words.spelling import fold

from ..formats.tables.rows import Row
from ..schema.text import clean_line
from .rdf import Statements, last_word

_LINKS = {"broader": "broader", "narrower": "narrower", "related": "see_also"}
_CATCHWORDS, _NOTES = ("altLabel", "hiddenLabel", "scopeNote"), ("note", "definition")
_COLUMNS = {
    "notation": ("notation", "klasse", "class", "code", "nummer"),
    "label": ("preflabel", "label", "benennung", "bezeichnung", "caption", "name"),
    "catchwords": ("scopenote", "altlabel", "stichworte", "stichwoerter", "register", "catchwords"),
    "note": ("note", "anmerkung", "definition"),
    "level": ("level", "ebene"),
    "broader": ("broader", "broadernotation", "oberklasse", "parent"),
    "see": ("siehe", "see"),
    "see_also": ("siehe auch", "see also", "related"),
    "uri": ("uri",),
}


def texts_in(value: Any) -> list[str]:
    """JSKOS has texts alone, in lists, and in maps by language."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        return [text for item in value for text in texts_in(item)]
    if isinstance(value, str) and (text := clean_line(value)):
        return [text]
    return []


def first_text(value: Any) -> str:
    return next(iter(texts_in(value)), "")


def notation_of(item: Any) -> str:
    """Of a JSKOS concept. Where it has none, its URI ends with one."""
    if not isinstance(item, dict):
        return ""
    uri = re.sub(r"e2[0-9]/?$", "", first_text(item.get("uri")))
    return first_text(item.get("notation")) or clean_line(unquote(last_word(uri)).replace("_", " "))


def from_jskos(items: Iterable[tuple[str, dict[str, Any]]]) -> Iterator[Class]:
    for place, item in items:
        labels = item.get("prefLabel")
        found = Class(place, notation_of(item), first_text(item.get("uri")))
        if not isinstance(labels, dict):
            labels = {"de": labels}
        for language, label in labels.items():
            if text := first_text(label):
                found.labels[clean_line(language)] = text
        found.catchwords = texts_in([item.get(key) for key in _CATCHWORDS])
        found.notes = texts_in([item.get(key) for key in _NOTES])
        for key, kind in _LINKS.items():
            targets = item[key] if isinstance(item.get(key), list) else []
            found.links += [(kind, first_text(x.get("uri")) or notation_of(x)) for x in targets if isinstance(x, dict)]
        yield found


def from_skos(subjects: Iterable[tuple[str, Statements]], report: LoadReport) -> Iterator[Class]:
    for uri, statements in subjects:
        kinds = {last_word(value.text) for value in statements["type"]}
        if "ConceptScheme" in kinds:
            report.note(uri, _("This describes the classification itself, and is no class."))
        elif "Concept" in kinds or (statements["prefLabel"] and "Collection" not in kinds):
            item: dict[str, Any] = {key: [value.text for value in values] for key, values in statements.items()}
            item |= {key: [{"uri": value.text} for value in statements[key]] for key in _LINKS}
            labels = {value.language or "de": value.text for value in statements["prefLabel"]}
            yield from from_jskos([("", item | {"uri": uri, "prefLabel": labels})])


def columns_of(header: list[str]) -> list[tuple[str, str]]:
    """For each heading, what it holds and in which language: `prefLabel@en`."""
    found = []
    for heading in header:
        name, _at, language = heading.partition("@")
        key = next((key for key, names in _COLUMNS.items() if fold(name) in names), "")
        spoken = {"deutsch": "de", "german": "de", "englisch": "en", "english": "en"}.get(fold(name))
        found.append(("label", spoken) if spoken else (key, language.strip().lower() or "de"))
    return found


def from_table(header: list[str], rows: Iterable[Row]) -> Iterator[Class]:
    columns, above = columns_of(header), list[tuple[int, str]]()
    for number, cells in rows:
        found, level = _class_in(number, cells, columns)
        if level is not None:
            above = [higher for higher in above if higher[0] < level]
            if above:
                _level, broader = above[-1]
                found.links.append(("broader", broader))
            above.append((level, found.notation))
        yield found


def _class_in(line: int, cells: list[str], columns: list[tuple[str, str]]) -> tuple[Class, int | None]:
    """With its level, if the row has one."""
    found, level = Class(_("Line %s") % line, ""), None
    for (key, language), text in zip(columns, cells, strict=False):
        listed = [part.strip() for part in re.split("[|;]", text) if part.strip()]
        if key in ("notation", "uri"):
            setattr(found, key, text)
        elif key == "label" and text:
            found.labels[language] = text
        elif key == "level" and re.fullmatch("[0-9]{1,3}", text):
            level = int(text)
        elif key in ("broader", "see", "see_also"):
            found.links += [(key, notation) for notation in listed]
        elif key == "catchwords":
            found.catchwords += listed
        elif key == "note" and text:
            found.notes.append(text)
    return found, level
