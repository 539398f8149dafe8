"""The GND as the Deutsche Nationalbibliothek publishes it: MARC 21 authority records, and Turtle."""

import re
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from concordance.headings.chains.syntax import GND_NUMBER
from concordance.headings.chains.years import year_of
from concordance.headings.loading import LATER, Described
from concordance.models import Heading
from concordance.models.headings import HEADING_LENGTH
from concordance.reports import LoadReport

from ..formats.marc.chains import gnd_number, heading_text
from ..formats.marc.fields import DataField, MarcRecord
from ..schema.text import clean_line
from .rdf import Statements, last_word

_BY_TAG = {"00": "p", "10": "k", "11": "k", "30": "t", "50": "s", "51": "g"}
_BY_RELATOR = {"obge": "broader", "obal": "broader", "obin": "broader", "obpa": "broader", "adue": "broader",
               "vbal": "related", "vorg": "earlier", "nach": LATER}  # fmt: skip
_BY_ENTITY = {"Person": "p", "Family": "p", "CorporateBody": "k", "ConferenceOrEvent": "k", "Work": "t",
              "SubjectHeading": "s", "PlaceOrGeographicName": "g"}  # fmt: skip
_BY_PREDICATE = (("broaderTerm", "broader"), ("hierarchicalSuperior", "broader"), ("relatedTerm", "related"),
                 ("preceding", "earlier"), ("succeeding", LATER))  # fmt: skip
# The GND has these among its topics, the RSWK among the geographic headings (§ 11).
_PEOPLES_AND_LANGUAGES = {"sie", "sis", "EthnographicName", "Language"}
_EVENTS = {"sih", "HistoricSingleEventOrEra"}


def _described(gnd: str, indicator: str, names: list[str], kinds: set[str], dates: list[str]) -> Described:
    text, *synonyms = (re.sub("[{}]", "", clean_line(name)).replace(";", ",")[:HEADING_LENGTH] for name in names)
    indicator = "g" if kinds & _PEOPLES_AND_LANGUAGES else indicator
    heading = Heading(gnd=gnd, indicator=indicator, text=text, is_epoch=bool(kinds & _EVENTS))
    if years := [year for year in map(year_of, dates) if year]:
        heading.first_year, heading.last_year = min(years), max(years)
    return Described(heading, [name for name in synonyms if name])


def from_marc(records: Iterable[MarcRecord], report: LoadReport) -> Iterator[Described]:
    for marc in records:
        fields = marc.data
        main = next((field for field in fields if field.tag[:1] == "1" and field.tag[1:] in _BY_TAG), None)
        gnd = _own_number(fields)
        if marc.leader[6:7] != "z" or not (main and gnd and clean_line(heading_text(main))):
            report.reject(_("Line %s") % marc.line, _("This is no authority record with a GND number and a heading."))
            continue
        names = [heading_text(main), *(heading_text(field) for field in fields if field.tag[:1] == "4")]
        kinds = {code for field in fields if field.tag == "075" for code in field.all("b")}
        dates = [part for field in fields if field.tag == "548" for part in field.first("a").split("-")]
        found = _described(gnd, _BY_TAG[main.tag[1:]], names, kinds, dates)
        found.relations = _relations(fields)
        for field in fields:
            if field.tag in ("065", "083"):
                scheme = "ddc" if field.tag == "083" else "gnd-sc"
                found.heading.classes += [f"{scheme} {clean_line(notation)}" for notation in field.all("a")]
            elif field.tag in ("677", "679", "680"):
                found.heading.note = found.heading.note or clean_line(field.first("a"))
        yield found


def _own_number(fields: list[DataField]) -> str:
    numbers = []
    for field in fields:
        if field.tag == "035":
            numbers += [text.removeprefix("(DE-588)") for text in field.all("a") if "(DE-588)" in text]
    numbers += [field.first("a") for field in fields if field.tag == "024" and field.first("2") == "gnd"]
    return next(filter(GND_NUMBER.fullmatch, numbers), "")


def _relations(fields: list[DataField]) -> list[tuple[str, str]]:
    """Each one's kind, and the GND number of its target."""
    relations = []
    for field in fields:
        if field.tag == "260":
            numbers = [text.removeprefix("(DE-588)") for text in field.all("0") if text.startswith("(DE-588)")]
            relations += [("combine", number) for number in numbers]
        elif field.tag[:1] == "5" and (target := gnd_number(field)):
            codes = [code.removeprefix("4:") for code in field.all("49")]
            relations += [(_BY_RELATOR[code], target) for code in codes if code in _BY_RELATOR]
    return [(kind, target) for kind, target in relations if GND_NUMBER.fullmatch(target)]


def from_rdf(subjects: Iterable[tuple[str, Statements]], report: LoadReport) -> Iterator[Described]:
    for uri, statements in subjects:
        gnd = last_word(uri)
        if "/gnd/" not in uri or not GND_NUMBER.fullmatch(gnd):
            continue  # such as the record about the record

        def texts(*beginnings: str, said: Statements = statements) -> list[str]:
            return [value.text for name, values in said.items() if name.startswith(beginnings) for value in values]

        entity = next((name[19:] for name in statements if name.startswith("preferredNameForThe")), "")
        if entity not in _BY_ENTITY or not clean_line(texts("preferredNameForThe")[0]):
            report.reject(gnd, _("This is no authority record with a GND number and a heading."))
            continue
        names = [*texts("preferredNameForThe")[:1], *texts("variantNameForThe", "abbreviatedNameForThe")]
        dates = texts("dateOfBirth", "dateOfDeath", "dateOfEstablishment", "dateOfTermination", "dateOfConference")
        found = _described(gnd, _BY_ENTITY[entity], names, set(map(last_word, texts("type"))), dates)
        heading = found.heading
        if entity == "Person" and heading.first_year:
            # As in MARC, so that namesakes are told apart.
            lived = f"{heading.first_year}-{heading.last_year if len(dates) > 1 else ''}"
            heading.text = f"{heading.text[:280]} <{lived}>"
        heading.note = clean_line(" ".join(texts("definition")))
        heading.classes = [f"gnd-sc {last_word(category)}" for category in texts("gndSubjectCategory")]
        heading.classes += [f"ddc {last_word(number)}" for number in texts("relatedDdc")]
        targets = [(kind, last_word(target)) for name, kind in _BY_PREDICATE for target in texts(name)]
        found.relations = [(kind, target) for kind, target in targets if GND_NUMBER.fullmatch(target)]
        yield found
