"""The schema's rules: the stored form of a value, its limits, and what publishing needs."""

import re
from collections.abc import Iterable, Iterator

from concordance.chains.syntax import parse
from concordance.notations import split_class
from concordance.terms import DATABASE

from .fields import ENTERED_FIELDS, FIELD, Field, Shape
from .findings import Finding, Message, Severity, error, message, obstacle
from .findings import gettext_noop as _
from .record import ResourceRecord, field_value
from .text import clean_line, clean_text, shorten
from .urls import clean_url, is_web_url

SHORT_NAME_LENGTH = FIELD["short_name"].length or 0
_LOOSE_END = re.compile(r"(?: (?:&|and|for|in|of|on|the|to|de[mnrs]|die|das|für|im|und|von|zu[mr]?))+$")
MISSING = _("This is needed for publishing.")
NEEDS_URL = _("Only a database can be a CD-ROM. This type needs a URL.")
NO_NAME = _("A record needs a name.")


def clean_value(field: Field, text: str) -> str:
    if field.shape is Shape.TEXT:
        return clean_text(text)
    if field.shape is Shape.CHAIN:
        return parse(clean_line(text)).stored
    if field.shape is Shape.CLASS:
        scheme, notation = split_class(clean_line(text))
        return f"{scheme} {notation}" if scheme and notation else clean_line(text)
    return clean_url(clean_line(text)) if field.shape is Shape.URL else clean_line(text)


def cleaned(record: ResourceRecord) -> ResourceRecord:
    """The record in its stored form."""
    values = {
        field.key: field_value(field, filter(None, (clean_value(field, v) for v in record.values(field.key))))
        for field in ENTERED_FIELDS
    }
    return with_short_name(record.changed(values))


def short_name_of(name: str) -> str:
    short = shorten(name, SHORT_NAME_LENGTH)
    return short if short == name else _LOOSE_END.sub("", short) or short


def with_short_name(record: ResourceRecord) -> ResourceRecord:
    return record if record.short_name else record.changed({"short_name": short_name_of(record.name)})


def following_name(record: ResourceRecord, stored: ResourceRecord) -> ResourceRecord:
    """A short name that was made from the old name is made again from the new one."""
    if record.short_name == stored.short_name == short_name_of(stored.name):
        return record.changed({"short_name": short_name_of(record.name)})
    return record


def obstacles(record: ResourceRecord) -> list[Finding]:
    """What keeps a record from being published."""
    found = [obstacle(f.key, MISSING) for f in ENTERED_FIELDS if f.mandatory and not record[f.key]]
    if record.type and record.type != DATABASE and not record.url:
        found.append(obstacle("url", NEEDS_URL))
    return found


def excesses(field: Field, values: tuple[str, ...], known: tuple[str, ...] = ()) -> Iterator[Message]:
    """Where values pass the field's length or count. Values that are `known` were stored before."""
    for value in values:
        if field.length and len(value) > field.length and value not in known:
            yield message(
                _("%(length)s characters; the schema allows %(limit)s."),
                length=len(value),
                limit=field.length,
            )
    if len(values) > max(field.most, len(known)):
        yield message(_("%(count)s values; the schema allows %(limit)s."), count=len(values), limit=field.most)


def typing_errors(
    record: ResourceRecord, stored: ResourceRecord | None = None, fields: Iterable[Field] = ENTERED_FIELDS
) -> list[Finding]:
    """Nothing typed breaks a limit. What a delivery stored passes for as long as it is unchanged."""
    found = []
    for field in fields:
        values = record.values(field.key)
        if field.key == "name" and not values:
            found.append(error("name", NO_NAME))
        known = stored.values(field.key) if stored else ()
        found += [Finding(text, field.key, Severity.ERROR) for text in excesses(field, values, known)]
        if field.shape is Shape.URL and values and not is_web_url(values[0]):
            found.append(error(field.key, _("This is no web address. It must begin with http:// or https://.")))
    return found
