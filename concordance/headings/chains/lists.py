"""The rulebook's lists: form headings (Anlage 6), and topics that lead no entry (Anlagen 2 and 5)."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from concordance.shipped_tables import shipped_table

from .years import span_of, split_years


class Form(NamedTuple):
    name: str
    role: str  # general, audience, carrier, dictionary or event
    takes_years: bool


Forms = Mapping[str, Form]  # by name and by synonym


def with_synonyms(listed: list[tuple[Form, list[str]]]) -> Forms:
    synonyms = {
        spelling: form
        for form, names in listed
        for name in names
        for spelling in (name, name.removesuffix(" <Formschlagwort>"))
    }
    return synonyms | {form.name: form for form, _names in listed}


@cache
def shipped_forms() -> Forms:
    rows = shipped_table("form-headings")
    forms = [Form(row["heading"], row["role"], takes_years=row["takes_years"] == "yes") for row in rows]
    return with_synonyms([(form, row["synonyms"].split(" | ")) for form, row in zip(forms, rows, strict=True)])


def form_of(text: str, forms: Forms) -> tuple[Form | None, str]:
    """The form heading and its years. The whole text is tried first: `Film 35 mm` has none."""
    if text in forms:
        return forms[text], ""
    name, years = split_years(text)
    form = forms.get(name) if span_of(years) else None
    return form, years


@cache
def blocked_topics() -> dict[str, set[str]]:
    """Topic -> after what it leads no entry: always, person, place, language or work."""
    topics = {
        row["heading"]: set(row["not_permuted_with"].split("|")) for row in shipped_table("non-permuted-headings")
    }
    for row in shipped_table("non-permuted-after-persons"):
        topics.setdefault(row["heading"], set()).add("person")
    return topics
