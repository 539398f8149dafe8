"""A library's resources as DBIS's JSON API gives them, by its published source of March 2025."""

import re
from collections.abc import Iterator

from concordance.terms.translator import DATABASE, FREE, LICENSED
from metadata_tool.schema.fields import NO, YES
from metadata_tool.schema.resource_numbers import DBIS, ISSN, ZDB

from ..shared.incoming import Incoming
from ..shared.json_lists import ObjectList
from ..shared.source import Source
from .values import Gatherer, Item, each_record, objects_in, switch_in, text_in

_KEYS = {
    "title": "name",
    "alternative_titles": "alternative_names",
    "instructions": "search_hints",
    "note": "search_hints",
    "local_note": "search_hints",
    "modified_at": "updated",
    "types": "content_types",
    "subjects": "subjects",
    "keywords": "keywords",
    "countries": "keywords",
}
_READ_OTHERWISE = (
    *("id", "is_free", "is_visible", "traffic_light", "description", "description_short", "report_time_start"),
    *("report_time_end", "authors", "collections", "top_resource_entries", "external_ids", "licenses"),
)
_OF_A_LICENCE = {
    "publisher": "publisher",
    "validFromDate": "licence_start",
    "validToDate": "licence_end",
    "numberOfConcurrentUsers": "seats",
    "externalNotes": "search_hints",
    "internalNotes": "internal_note",
}
_MARKS = ("traffic_light", "alternative_titles", "top_resource_entries", "report_time_start", "description_short")
_FREE_TYPE, _REMOTE_TYPE, _TRIAL_FORM, _REGISTRATION_FORMS = "1", "6", "24", ("42", "61")
_KINDS = {"2": "local", "3": "national", "4": "fid", "5": "consortium"}
_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")


def is_resource(item: Item) -> bool:
    if "title" not in item or "url" in item:
        return False
    has_accesses = any("accesses" in licence for licence in objects_in(item.get("licenses")))
    return has_accesses or any(key in item for key in _MARKS) or item.keys() >= {"is_free", "licenses"}


def read_list(found: ObjectList, source: Source) -> Iterator[Incoming]:
    return each_record(found, source, _record, {*_KEYS, *_READ_OTHERWISE})


def _record(item: Item, line: int) -> Incoming:
    gatherer = Gatherer(line)
    incoming = gatherer.incoming
    gatherer.take_present(item, _KEYS)
    _take_description(gatherer, item)
    _take_identifiers(gatherer, item)
    _take_lists(gatherer, item)
    if is_free := switch_in(item.get("is_free")):
        gatherer.take("access", FREE if is_free == YES else LICENSED)
    if "licenses" in item:
        _take_licences(gatherer, objects_in(item["licenses"]))
    if not gatherer.has("content_types"):
        incoming.guesses["type"] = (DATABASE,)
    incoming.hidden = switch_in(item.get("is_visible")) == NO
    incoming.deleted = text_in(item.get("traffic_light")).lower() == "red"
    return gatherer.finish()


def _take_description(gatherer: Gatherer, item: Item) -> None:
    if "description" in item or "description_short" in item:
        gatherer.take("description", text_in(item.get("description")).strip() or item.get("description_short"))
    if "authors" in item:
        gatherer.take("creator", "; ".join(filter(None, map(text_in, objects_in(item["authors"])))))
    if "report_time_start" in item or "report_time_end" in item:
        first, last = (_year_in(text_in(item.get(f"report_time_{edge}"))) for edge in ("start", "end"))
        gatherer.take("time_span", f"{first} - {last}".strip() if first or last else "")


def _year_in(text: str) -> str:
    return found[0] if (found := _YEAR.search(text)) else text


def _take_identifiers(gatherer: Gatherer, item: Item) -> None:
    if number := text_in(item.get("id")):
        gatherer.take("identifiers", f"{DBIS} {number}")
    for external in objects_in(item.get("external_ids")):
        named = f"{text_in(external.get('namespace'))} {text_in(external.get('id_name'))}".lower()
        system = next((system for system in (ZDB, ISSN) if system in named), "")
        if system and (number := text_in(external.get("id"))):
            gatherer.take("identifiers", f"{system} {number}")
    gatherer.incoming.partial |= {"identifiers"}


def _take_lists(gatherer: Gatherer, item: Item) -> None:
    if "collections" in item:
        shown = [x for x in objects_in(item["collections"]) if switch_in(x.get("is_visible")) != NO]
        gatherer.take("collections", [x for x in shown if switch_in(x.get("is_subject")) != YES])
        if subjects := [x for x in shown if switch_in(x.get("is_subject")) == YES]:
            # The library's subjects are DBIS's and these together.
            gatherer.take("own_subjects", [*objects_in(item.get("subjects")), *subjects])
    if "top_resource_entries" in item:
        gatherer.take("recommended", YES if item["top_resource_entries"] else NO)


def _take_licences(gatherer: Gatherer, licences: list[Item]) -> None:
    """The holding has the licence that its main way in belongs to."""
    active = [licence for licence in licences if switch_in(licence.get("isActive")) != NO]
    ways = [(licence, access) for licence in active or licences for access in _accesses_of(licence)]
    ways.sort(key=lambda way: switch_in(way[1].get("isMainAccess")) != YES)
    licence, main = ways[0] if ways else (next(iter(active or licences), {}), {})
    gatherer.take("url", main.get("accessUrl"))
    further = (access for _licence, access in ways if access["accessUrl"] != main["accessUrl"])
    gatherer.take("links", [f"{text_in(x.get('label')).replace('|', ' ')}|{x['accessUrl'].strip()}" for x in further])
    gatherer.take_present(main, {"description": "search_hints", "requirements": "search_hints"})
    if licence:
        _take_licence(gatherer, licence)


def _accesses_of(licence: Item) -> list[Item]:
    shown = [access for access in objects_in(licence.get("accesses")) if switch_in(access.get("is_visible")) != NO]
    return [access for access in shown if isinstance(url := access.get("accessUrl"), str) and url.strip()]


def _take_licence(gatherer: Gatherer, licence: Item) -> None:
    gatherer.take_present(licence, _OF_A_LICENCE)
    kind, form = (_number_of(licence.get(key)) for key in ("type", "form"))
    gatherer.take("licence_kind", _KINDS.get(kind))
    gatherer.take("trial", YES if form == _TRIAL_FORM else NO)
    if form in _REGISTRATION_FORMS or kind == _REMOTE_TYPE:
        gatherer.take("reach", "registration" if form in _REGISTRATION_FORMS else "remote")
    if kind and not gatherer.has("access"):
        gatherer.take("access", FREE if kind == _FREE_TYPE else LICENSED)


def _number_of(value: object) -> str:
    return text_in(value.get("id") if isinstance(value, dict) else value)
