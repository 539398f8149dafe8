"""The A-Z list of LibGuides, as its API gives it."""

import re
from collections.abc import Iterator
from functools import partial

from concordance.terms.translator import DATABASE, FREE, LICENSED
from metadata_tool.schema.days import clean_day
from metadata_tool.schema.fields import NO, YES
from metadata_tool.schema.text import without_entities

from ..shared.incoming import Incoming
from ..shared.json_lists import ObjectList
from ..shared.source import Source
from .values import Gatherer, Item, each_record, objects_in, switch_in, text_in

_KEYS = {
    "id": "id",
    "name": "name",
    "url": "url",
    "az_vendor_name": "publisher",
    "updated": "updated",
    "description": "description",
    "subjects": "subjects",
    "az_types": "content_types",
    "internal_note": "internal_note",
}
_READ_OTHERWISE = ("meta", "alt_names", "enable_hidden", "enable_trial", "trial_expiration", "enable_proxy")
_BOOKKEEPING = ("site_id", "type_id", "owner_id", "az_vendor_id", "slug_id", "created")
_MARKS = ("az_vendor_name", "az_vendor_id", "az_types", "enable_hidden")
_LOGIN_IN_URL = re.compile(r"proxy|log(?:ged|_|-)?in|signin|\bsso|shibboleth|saml|openathens|idm\.oclc", re.IGNORECASE)
_LOGIN_IN_TEXT = re.compile(
    r"user limit|concurrent user|simultaneous user|\blog ?in\b|\bsign in\b|password|subscri|licensed|authenticat"
    r"|students, faculty|faculty, staff|faculty and staff|(?:on|off)[ -]campus",
    re.IGNORECASE,
)
_FEWEST_PROXIED = 1 / 3


def is_asset(item: Item) -> bool:
    return "name" in item and any(key in item for key in _MARKS)


def read_list(found: ObjectList, source: Source) -> Iterator[Incoming]:
    uses_proxy = sum(_proxy_of(item) == YES for item in found.sample) >= len(found.sample) * _FEWEST_PROXIED
    return each_record(
        found, source, partial(_record, uses_proxy=uses_proxy), {*_KEYS, *_READ_OTHERWISE, *_BOOKKEEPING}
    )


def _meta_of(item: Item) -> Item:
    return next(iter(objects_in(item.get("meta"))), {})


def _proxy_of(item: Item) -> str:
    return switch_in(_meta_of(item).get("enable_proxy", item.get("enable_proxy")))


def _record(item: Item, line: int, *, uses_proxy: bool) -> Incoming:
    gatherer = Gatherer(line)
    incoming = gatherer.incoming
    gatherer.take_present(item, _KEYS)
    gatherer.take_present(_meta_of(item), {"more_info": "search_hints"})
    if "alt_names" in item:
        gatherer.take("alternative_names", re.split(r"[;|\n]", without_entities(text_in(item["alt_names"]))))
    if marked := [subject for subject in objects_in(item.get("subjects")) if "featured" in subject]:
        featured = [subject for subject in marked if switch_in(subject["featured"]) == YES]
        gatherer.take("recommended", YES if featured else NO)
        gatherer.take("top_subjects", featured)
    trial = switch_in(item.get("enable_trial"))
    if trial:
        gatherer.take("trial", trial)
    # LibGuides knows no other end of a licence, so without this day it says nothing of a stored one.
    if clean_day(last_day := text_in(item.get("trial_expiration"))):
        gatherer.take("licence_end", last_day if trial == YES else "")
    if proxy := _proxy_of(item):
        gatherer.take("use_proxy", proxy)
    if proxy == YES:
        gatherer.take("access", LICENSED)
    elif trial == YES or _LOGIN_IN_URL.search(text_in(item.get("url"))):
        incoming.guesses["access"] = (LICENSED,)
    elif proxy == NO and uses_proxy and not _speaks_of_login(item):
        incoming.guesses["access"] = (FREE,)
    incoming.guesses["type"] = (DATABASE,)
    incoming.hidden = switch_in(item.get("enable_hidden")) == YES
    return gatherer.finish()


def _speaks_of_login(item: Item) -> bool:
    texts = item.get("description"), _meta_of(item).get("more_info")
    return any(_LOGIN_IN_TEXT.search(text_in(text)) for text in texts)
