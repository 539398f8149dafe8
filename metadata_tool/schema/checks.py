"""The schema's rules: the stored form of a value, its limits, and what publishing needs."""

from collections.abc import Iterable, Iterator

from concordance.classes.notations import split_class
from concordance.headings.chains.syntax import parse
from concordance.terms.translator import DATABASE

from .barcodes import barcode_digits, library_number, looks_like_barcode, scanned_form
from .fields import Field, Shape
from .findings import Finding, Message, Severity, error, message, obstacle
from .findings import gettext_noop as _
from .numbers import agent_numbers, is_valid_number, tidy_number
from .record import AnyRecord, Record, ResourceRecord, field_value
from .text import clean_line, clean_text, visible
from .urls import clean_url, is_web_url

MISSING = _("This is needed for publishing.")
NEEDS_URL = _("Only a database can be a CD-ROM. This type needs a URL.")
_CHECKED = (Shape.NUMBER, Shape.CHOICE, Shape.PARTS)
NO_NAME = _("A record needs a name.")
NO_TITLE = _("The record “%(id)s” has no title.")


def clean_value(field: Field, text: str) -> str:
    if field.shape is Shape.LINE or field.shape is Shape.TERM:
        return clean_line(text)
    if field.shape is Shape.KEPT:
        return visible(text)
    if field.shape is Shape.NUMBER:
        return tidy_number(clean_line(text))
    if field.shape is Shape.PARTS:
        return field.join(**_tidy_parts(field.split(clean_line(text))))
    if field.shape is Shape.TEXT:
        return clean_text(text)
    if field.shape is Shape.CHAIN:
        return parse(clean_line(text)).stored
    if field.shape is Shape.CLASS:
        scheme, notation = split_class(clean_line(text))
        return f"{scheme} {notation}" if scheme and notation else clean_line(text)
    return clean_url(clean_line(text)) if field.shape is Shape.URL else clean_line(text)


def _tidy_parts(parts: dict[str, str]) -> dict[str, str]:
    if "numbers" in parts:
        parts["numbers"] = " ".join(number for _system, number in agent_numbers(parts["numbers"]))
        return parts if parts["name"] or parts["numbers"] else {}
    if digits := barcode_digits(parts.get("barcode", "")):
        parts["barcode"] = scanned_form(digits)
    if "owner" in parts:
        parts["owner"] = library_number(parts["owner"]) or parts["owner"]
    return parts


def cleaned(record: AnyRecord) -> AnyRecord:
    """The record in its stored form."""
    values = {
        field.key: field_value(field, filter(None, (clean_value(field, v) for v in record.values(field.key))))
        for field in record.TABLE.entered
    }
    return record.changed(values).completed()


def obstacles(record: Record) -> list[Finding]:
    """What keeps a record from being published."""
    found = [obstacle(field.key, MISSING) for field in record.TABLE.mandatory if not record[field.key]]
    if not record.url and record.type not in ("", DATABASE) and isinstance(record, ResourceRecord):
        found.append(obstacle("url", NEEDS_URL))
    return found


def faults(field: Field, value: str) -> Iterator[Message]:
    """A wrong number, or a value that the field's list lacks."""
    wrong = _("“%(value)s” is no valid %(system)s.")
    if field.shape is Shape.NUMBER and not is_valid_number(field.key, value):
        yield message(wrong, value=value, system="ISBN" if "isbn" in field.key else field.german.removesuffix("n"))
    elif field.shape is Shape.CHOICE and value not in dict(field.choices):
        yield message(_("“%(term)s” is no term of the portal."), term=value)
    elif field.shape is Shape.PARTS:
        parts = field.split(value)
        for system, number in agent_numbers(parts.get("numbers", "")):
            if not system:
                yield message(wrong, value=number, system="GND/ORCID/ISNI")
        if looks_like_barcode(code := parts.get("barcode", "")) and not barcode_digits(code):
            yield message(_("A check digit of the barcode “%(value)s” is wrong."), value=code)
        if parts.get("owner") and not library_number(parts["owner"]):
            yield message(_("“%(value)s” is no library number: seven digits, or a DBS number."), value=parts["owner"])


def excesses(field: Field, values: tuple[str, ...], known: tuple[str, ...] = ()) -> Iterator[Message]:
    """Where values are faulty, or pass the field's length or count. Values that are `known` were stored before."""
    stored = set(known)
    for value in values:
        if field.shape in _CHECKED and value not in stored:
            yield from faults(field, value)
        if field.length and len(value) > field.length and value not in stored:
            yield message(
                _("%(length)s characters; the schema allows %(limit)s."),
                length=len(value),
                limit=field.length,
            )
    if len(values) > max(field.most, len(known)):
        yield message(_("%(count)s values; the schema allows %(limit)s."), count=len(values), limit=field.most)


def typing_errors(record: Record, stored: Record | None = None, fields: Iterable[Field] | None = None) -> list[Finding]:
    """Nothing typed breaks a limit. What a delivery stored passes for as long as it is unchanged."""
    found = []
    for field in record.TABLE.entered if fields is None else fields:
        values = record.values(field.key)
        if field.key == "name" and not values:
            found.append(error("name", NO_NAME))
        known = stored.values(field.key) if stored else ()
        found += [Finding(text, field.key, Severity.ERROR) for text in excesses(field, values, known)]
        if field.shape is Shape.URL and values and not is_web_url(values[0]):
            found.append(error(field.key, _("This is no web address. It must begin with http:// or https://.")))
    return found
