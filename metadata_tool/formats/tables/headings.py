"""Which field a table's column holds, by its heading."""

import re
from collections.abc import Iterable
from functools import lru_cache

from concordance.shipped_tables import shipped_table
from concordance.words.spelling import fold
from metadata_tool.schema.fields import FIELD, RESOURCES, Field, Shape, Table
from metadata_tool.schema.publication_fields import PUBLICATIONS
from metadata_tool.schema.resource_numbers import DBIS, ISSN, ZDB
from metadata_tool.schema.stated import choice_of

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
    "description_en": "Beschreibung englisch, Beschreibung engl., Beschreibung EN, Description English, "
    "Description EN, Kurzbeschreibung englisch",
    "content_types": "Inhaltstyp, Inhaltsart, Inhaltsarten, Datenbanktypen, DBIS-Typ, Content Type",
    "identifiers": "Identifikatoren, ISSN, E-ISSN, Online-ISSN, Print-ISSN, P-ISSN, ZDB, ZDB-ID, ZDB-Nr, ZDB-Nummer, "
    "DBIS, DBIS-Nr, DBIS-Nummer, DBIS-Link, DBIS-URL, DBIS-Ressource_ID, Frontdoor-URL",
    "licence_kind": "Lizenztyp, Lizenzform, Lizenzmodell, Art der Lizenz, Licence Type, License Type, License Kind",
    "reach": "Reichweite, Zugriffsweg, Zugriffsort, Nutzungsort",
    "licence_start": "Lizenz ab, Lizenz von, Lizenz seit, Lizenziert ab, Lizenziert seit, Lizenzstart, Vertragsbeginn, "
    "Laufzeit ab, Laufzeit von, Laufzeitbeginn, Gültig ab, Gültig von, License Start, Valid From",
    "licence_end": "Lizenz bis, Lizenziert bis, Lizenz gültig bis, Vertragsende, Laufzeit, Laufzeit bis, Laufzeitende, "
    "Lizenzlaufzeit, Lizenzzeitraum, Vertragslaufzeit, Gültig bis, Ablaufdatum, License End, Valid Until, Expires, "
    "Expiry Date, Expiration Date",
    "cancel_by": "Kündigen bis, Kündbar bis, Kündigung, Kündigungsfrist, Kündigungstermin, Kündigungsdatum, "
    "Cancellation Date, Cancellation Deadline",
    "trial": "Test, Testzugriff, Testphase, Probezugang",
    "use_proxy": "Proxy, EZproxy, Proxy verwenden, Über Proxy",
    "recommended": "Empfehlung, Top-Datenbank, Empfohlen, Best Bet, Featured",
    "seats": "Simultanzugriffe, Simultannutzer, Gleichzeitige Zugriffe, Parallelzugriffe, Parallele Nutzer, "
    "Nutzerzahl, Plätze, Simultaneous Users",
    "links": "Weiterer Link, Weitere URLs, Weitere Zugänge, Zusatzlinks, Additional Links, Other Links",
    "notice": "Aktuelles, Störung, Störungsmeldung, Öffentlicher Hinweis, Public Note",
    "notice_until": "Hinweis gültig bis",
    "own_subjects": "Eigenes Fach, Eigene Fachgebiete, Lokale Fächer",
    "collections": "Sammlung, Kollektion, Kollektionen, Collection",
    "internal_note": "Intern, Interne Bemerkung, Interne Bemerkungen, Interne Notizen, Interner Vermerk, "
    "Internal Notes",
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
    "internal_note": _USUAL["internal_note"],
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
_CONTENT_TYPES = {
    heading_key(row["name"])
    for row in shipped_table("content-types")
    if row["name"].lower().endswith(("datenbank", "bibliographie"))
}


def kind_of(cells: Iterable[str]) -> str:
    """A table with a column of ISBNs or of the DNB's fields lists publications."""
    if any(field_of(cell, "publication") in ("isbn", "archive_access") for cell in cells):
        return "publication"
    return "resource"


@lru_cache(maxsize=4096)
def field_of(heading: str, kind: str = "resource") -> str:
    """The field's key, or nothing. `FIL.02`, `Fachgebiet 2` and `Name (245)` are understood too."""
    plain = re.sub(r"\s*[(\[].*[)\]]\W*$", "", heading)
    unnumbered = re.sub(r"(?<=\w\w\w)[\s._-]\d{1,2}\W*$|(?<=[a-z])\d{1,2}$", "", plain)
    known = _FIELD_OF[kind]
    found = next((known[key] for key in map(heading_key, (heading, plain, unnumbered)) if key in known), "")
    return found or (_field_of_value(heading) if kind == "resource" else "")


def _field_of_value(heading: str) -> str:
    """For a column with ticks, such as "Nationallizenz". A word that could head any other column does not count."""
    if heading.lower().endswith("lizenz") and choice_of(FIELD["licence_kind"], heading):
        return "licence_kind"
    return "content_types" if heading_key(heading) in _CONTENT_TYPES else ""


def is_value(heading: str, field: Field) -> bool:
    """Whether the heading names one of the field's values, not the field."""
    if field.words:
        return field.shape is Shape.CHOICE and bool(choice_of(field, heading))
    if field.key == "content_types":
        return heading_key(heading) in _CONTENT_TYPES
    return field.key in ("own_subjects", "collections") and field_of(heading) != field.key


def system_of(heading: str) -> str:
    """Whose numbers a column has, if its heading tells."""
    return next((system for system in (DBIS, ZDB, ISSN) if system in heading.lower()), "")
