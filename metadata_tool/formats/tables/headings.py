"""Which field a table's column holds, by its heading."""

import re
from collections.abc import Iterable

from concordance.words.spelling import fold
from metadata_tool.schema.fields import RESOURCES, Table
from metadata_tool.schema.publication_fields import PUBLICATIONS

# Beside each field's key, its labels and its KOBV tag: the headings of A-Z lists and of MetaLib's own forms.
_USUAL = {
    "id": "ID, Nr ID, Kennung, Identifikator, Ressource ID, Resource ID, Database ID, Datensatznummer, DBIS-ID",
    "name": "Titel, Title, Datenbank, Datenbankname, Name der Datenbank, Database, Database Name, Database Title, "
    "Ressource, Resource, Resource Name, Name der Ressource, Bezeichnung, Vollständiger Name der Ressource",
    "short_name": "Kurztitel, Kurzbezeichnung, Short Title, Kurzname der Ressource",
    "access": "Zugang, Zugangsart, Zugriffsart, Lizenz, Verfügbarkeit, Access Type, Availability",
    "type": "Art, Ressourcentyp, Ressourcetyp, Datenbanktyp, Typ der Ressource, Types, Database Type, Resource Type",
    "subjects": "Fach, Fächer, Fachgebiet, Sachgebiet, Sachgebiete, Fachbereich, DDC, BK, RVK, Thema, Themen, "
    "Subject, Theme, Category, Categories, Kategorie, Kategorien, Discipline",
    "updated": "Geändert, Aktualisiert, Stand, Änderungsdatum, Modified, Last Modified, Last Updated",
    "url": "Link, Adresse, Webadresse, Internetadresse, Website, Homepage, Database URL, Landing Page, 856",
    "publisher": "Verlag, Name des Anbieters, Vendor, Vendor Name",
    "alternative_names": "Namensvariante, Weitere Titel, Alternativer Name, Alternative Name, "
    "Alternate Names, Alt Names",
    "creator": "Herausgeber, Autor, Author",
    "time_span": "Zeitraum, Berichtszeitraum, Zeitspanne, Dates of Coverage",
    "description": "Inhalt, Kurzbeschreibung, Abstract, Summary, Database Description",
    "chains": "Schlagwortkette, Schlagwortfolge, Schlagwortfolgen, RSWK",
    "fees": "Gebühren, Kosten",
    "languages": "Sprache, Language",
    "search_hints": "Recherchehinweis, Hinweise, More Info",
    "keywords": "Schlagwort, Schlagworte, Schlagwörter, Stichwort, Stichworte, Stichwörter, Keyword, Tags",
}


_OF_PUBLICATIONS = {
    "id": "BV_NUMMER, ID",
    "name": "Haupttitel, Hauptsachtitel, Sachtitel",
    "persons": "Autor, Autoren, Autor / Person, Verfasser, Author, Authors",
    "price": "Ladenpreis, Preis, Price",
    "places": "Ort, Verlagsort, Erscheinungsort",
    "year": "Jahr, Year",
    "edition": "Auflage",
    "description": "Beschreibung, Annotation, Inhalt",
    "keywords": _USUAL["keywords"],
    "languages": _USUAL["languages"],
}


def heading_key(heading: str) -> str:
    return fold(heading).replace(" ", "")[:100]


def _fields_by_heading(usual: dict[str, str], table: Table) -> dict[str, str]:
    found = {heading_key(text): key for key, texts in usual.items() for text in texts.split(",")}
    found |= {heading_key(text): f.key for f in table.all for text in (f.key, f.label, f.german, f.tag) if text}
    return found | {"1": "id"}  # 001, after Excel


_FIELD_OF = {
    "resource": _fields_by_heading(_USUAL, RESOURCES),
    "publication": _fields_by_heading(_OF_PUBLICATIONS, PUBLICATIONS),
}


def kind_of(cells: Iterable[str]) -> str:
    """A table with a column of ISBNs or of the DNB's fields lists publications."""
    if any(field_of(cell, "publication") in ("isbn", "archive_access") for cell in cells):
        return "publication"
    return "resource"


def field_of(heading: str, kind: str = "resource") -> str:
    """The field's key, or nothing. `FIL.02`, `Fachgebiet 2` and `Name (245)` are understood too."""
    plain = re.sub(r"\s*[(\[].*[)\]]\W*$", "", heading)
    unnumbered = re.sub(r"(?<=\w\w\w)[\s._-]\d{1,2}\W*$|(?<=[a-z])\d{1,2}$", "", plain)
    known = _FIELD_OF[kind]
    return next((known[key] for key in map(heading_key, (heading, plain, unnumbered)) if key in known), "")
