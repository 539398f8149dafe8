"""Narrowing a list, and counting what each choice would leave."""

import html
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from operator import attrgetter
from urllib.parse import quote_plus

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from concordance.terms import FREE, LICENSED
from concordance.words import fold
from metadata_tool.catalogue.indexing import CD_ROM, ON_SITE, ONLINE
from metadata_tool.resources.display import type_captions
from metadata_tool.search.cardbox import Found

from .site import Site

_ACCESS = {FREE: "free", LICENSED: "licensed"}


@dataclass(frozen=True)
class Facet:
    name: str
    label: str
    column: str
    values: Callable[[str], Iterable[str]]  # for one of the values that a card has in the column
    caption: Callable[[str], str] = str
    aliases: Callable[[str], Iterable[str]] = lambda stored: ()  # also narrow, but are not offered

    def narrow(self, cards: list[Found], value: str) -> list[Found]:
        columns = set(map(attrgetter(self.column), cards))  # many cards have the same
        stored = {part for column in columns for part in column.split("|")}
        fitting = {part for part in stored if part and value in (*self.values(part), *self.aliases(part))}
        kept, column_of = {c for c in columns if not fitting.isdisjoint(c.split("|"))}, attrgetter(self.column)
        return [card for card in cards if column_of(card) in kept]

    def count(self, cards: list[Found], *, aliases: bool = False) -> Counter[str]:
        columns = list(map(attrgetter(self.column), cards))
        if self.column == "subjects" and not aliases:
            # Nearly every card has its own set of subjects. Unless two are shown as one, each can be counted alone.
            parts = Counter("|".join(columns).split("|"))
            shown = [(value, number) for part, number in parts.items() if part for value in self.values(part)]
            if len(dict(shown)) == len(shown):
                return Counter(dict(shown))
        counts: Counter[str] = Counter()
        known: dict[str, tuple[str, ...]] = {"": ()}
        for column, number in Counter(columns).items():
            values: set[str] = set()
            for part in column.split("|"):
                if part not in known:
                    known[part] = (*self.values(part), *(self.aliases(part) if aliases else ()))
                values.update(known[part])
            for value in values:
                counts[value] += number
        return counts


def subject_facet(site: Site) -> Facet:
    def aliases(notation: str) -> list[str]:
        """`5xx` is a main class with all below it."""
        return [notation, *(f"{key[0]}xx" for key in site.shown_subjects(notation) if key in site.subjects)]

    return Facet("subject", _("Subject"), "subjects", site.shown_subjects, site.subject_name, aliases)


def facets_of(site: Site) -> list[Facet]:
    def same(value: str) -> list[str]:
        return [value]

    def captioned(captions: dict[str, str]) -> Callable[[str], str]:
        return lambda value: captions.get(value, value)

    def region(code: str) -> list[str]:
        return [site.libraries[code].region] if code in site.libraries and site.libraries[code].region else []

    libraries = {code: library.short_name for code, library in site.libraries.items()}
    access = captioned({"free": _("free"), "licensed": _("licensed")})
    facets = [
        subject_facet(site),
        Facet("type", _("Type"), "type", same, captioned(type_captions(site.kind, site.captions))),
        Facet("access", _("Access"), "access", lambda value: [_ACCESS.get(value, value)], access, same),
        Facet(
            "carrier",
            _("Carrier"),
            "carrier",
            same,
            captioned({ONLINE: _("online"), CD_ROM: "CD-ROM", ON_SITE: _("in the library")}),
        ),
        Facet("language", _("Language"), "languages", same, captioned(site.captions["language"])),
        Facet("library", _("Library"), "holders", same, captioned(libraries)),
        Facet("region", _("Region"), "holders", region),
    ]
    return facets[:5] if site.library else facets


def query_without(site: Site, name: str = "", value: str = "") -> str:
    """The address of the first page, without this choice."""
    query = site.request.GET.copy()
    query.pop("page", None)
    query.setlist(name, [other for other in query.getlist(name) if other != value])
    return f"?{query.urlencode()}"


@dataclass(frozen=True)
class Choice:
    caption: str
    count: int
    href: str

    def as_item(self) -> SafeString:
        """A page has 200 of these, for which a template is too slow."""
        item = '<li><a href="{}" rel="nofollow"><span>{}</span> <span class="number">{}</span></a></li>'
        return mark_safe(item.format(html.escape(self.href), html.escape(self.caption), self.count))


def narrowed(site: Site, facets: list[Facet], cards: list[Found]) -> tuple[list[Found], list[Choice]]:
    """The cards that the address asks for, and its choices, each with the way back."""
    chosen = []
    for facet in facets:
        for value in [value for value in dict.fromkeys(site.request.GET.getlist(facet.name)) if value][:10]:
            cards = facet.narrow(cards, value)
            back = query_without(site, facet.name, value)
            chosen.append(Choice(f"{facet.label}: {facet.caption(value)[:100]}", 0, back))
    return cards, chosen


def offered(site: Site, facets: list[Facet], cards: list[Found]) -> list[tuple[str, list[Choice]]]:
    groups, query = [], query_without(site)
    start = query if query == "?" else f"{query}&"
    for facet in facets:
        taken = site.request.GET.getlist(facet.name)
        choices = [
            Choice(facet.caption(value), count, f"{start}{facet.name}={quote_plus(value)}")
            for value, count in facet.count(cards).items()
            if value not in taken
        ]
        if choices:
            groups.append((facet.label, sorted(choices, key=lambda choice: (-choice.count, fold(choice.caption)))))
    return groups
