"""Narrowing a list, and counting what each choice would leave."""

import html
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from urllib.parse import quote_plus

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from concordance.terms.translator import FREE, LICENSED
from concordance.words.spelling import fold
from metadata_tool.catalogue.indexing import CD_ROM, ON_SITE, ONLINE
from metadata_tool.pages.records.display import type_captions
from metadata_tool.search.index.cards import Cards
from metadata_tool.search.index.keys import NO_KEYS, Keys

from ..site import Site

_ACCESS = {FREE: "free", LICENSED: "licensed"}


@dataclass(frozen=True)
class Facet:
    name: str
    label: str
    column: str
    values: Callable[[str], Iterable[str]]  # for one of the values that a card has in the column
    caption: Callable[[str], str] = str
    aliases: Callable[[str], Iterable[str]] = lambda stored: ()  # also narrow, but are not offered

    def narrow(self, cards: Cards, value: str) -> Cards:
        return cards & self._groups(cards, aliases=True).get(value, NO_KEYS)

    def count(self, cards: Cards, *, aliases: bool = False) -> Counter[str]:
        groups = self._groups(cards, aliases=aliases)
        return +Counter({value: cards.keys.intersection_cardinality(keys) for value, keys in groups.items()})

    def _groups(self, cards: Cards, *, aliases: bool) -> dict[str, Keys]:
        groups: dict[str, Keys] = {}
        for stored, keys in cards.columns[self.column].items():
            values = list(self.values(stored))
            if aliases:
                values.extend(self.aliases(stored))
            for value in values:
                groups[value] = groups[value] | keys if value in groups else keys
        return groups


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
    ]
    if not site.library:
        facets.append(Facet("library", _("Library"), "holders", same, captioned(libraries)))
        facets.append(Facet("region", _("Region"), "holders", region))
    return facets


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


def narrowed(site: Site, facets: list[Facet], cards: Cards) -> tuple[Cards, list[Choice]]:
    """The cards that the address asks for, and its choices, each with the way back."""
    chosen = []
    for facet in facets:
        for value in [value for value in dict.fromkeys(site.request.GET.getlist(facet.name)) if value][:10]:
            cards = facet.narrow(cards, value)
            back = query_without(site, facet.name, value)
            chosen.append(Choice(f"{facet.label}: {facet.caption(value)[:100]}", 0, back))
    return cards, chosen


def offered(site: Site, facets: list[Facet], cards: Cards) -> list[tuple[str, list[Choice]]]:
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
