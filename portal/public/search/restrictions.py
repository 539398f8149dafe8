"""Narrowing a list by what is no facet: a heading, a chain, a class, a resource or a period."""

import re
from itertools import islice

from django.utils.translation import gettext as _

from concordance.classes.surroundings import ClassView
from concordance.headings.authority import Authority, narrower_than
from concordance.headings.chains.syntax import parse
from concordance.headings.chains.years import EARLIEST, LATEST
from metadata_tool.catalogue.finding import belonging_to
from metadata_tool.catalogue.rights import present_identifier
from metadata_tool.schema.text import clean_line
from metadata_tool.search.index import fulltext
from metadata_tool.search.index.cards import Cards
from metadata_tool.search.index.fulltext import Probe
from metadata_tool.search.index.keys import union
from metadata_tool.search.index.scores import first_of
from metadata_tool.search.index.tokens import by_heading, chain_mark
from metadata_tool.search.labels import subject_probe
from metadata_tool.search.thesaurus import class_probe, heading_probe

from ..site import Site
from .facets import Choice, query_without


def _heading(site: Site, text: str) -> tuple[str, list[Probe]]:
    chain = parse(text)
    links = [chain.links[0]]
    if heading := Authority([chain]).heading(links[0]):
        links.append(heading.link)
        if site.narrower:
            links += [narrower.link for narrower in narrower_than([heading.pk])]
    return f"{_('Heading')}: {links[0].printed}", [heading_probe(links)]


def _chain(site: Site, text: str) -> tuple[str, list[Probe]]:
    return parse(text).printed, [Probe((chain_mark(parse(text)),))]


def _class(site: Site, text: str) -> tuple[str, list[Probe]]:
    view = ClassView(text)
    return f"{view.code.upper()} {view.notation} {view.label}", class_probes(view)


def _resource(site: Site, identifier: str) -> tuple[str, list[Probe]]:
    identifier = present_identifier(identifier)
    entry = site.entries().filter(identifier=identifier).first()
    return str(entry or identifier), [belonging_to(identifier)]


def class_probes(view: ClassView) -> list[Probe]:
    """Records that have the class, one below it or a counterpart; then by its headings; then by its subjects."""
    covered = view.covered()
    return [class_probe(covered), class_probe(map(by_heading, covered)), subject_probe(view.subjects)]


def in_any(cards: Cards, probes: list[Probe], most: int) -> tuple[int, list[int]]:
    """How many there are, and the first entries. Those of the first probe come first."""
    found = fulltext.find(probes)
    groups = first_of((at, cards.keys & found[probe]) for at, probe in enumerate(probes)).values()
    entries = (entry for keys in groups for entry in (cards & keys).filed())
    return sum(map(len, groups)), list(islice(entries, most))


def restricted(site: Site, cards: Cards) -> tuple[Cards, list[Choice]]:
    given, chosen = site.request.GET, []
    for name, read in (("heading", _heading), ("chain", _chain), ("class", _class), ("resource", _resource)):
        for value in [value for value in given.getlist(name) if clean_line(value)][:5]:
            caption, probes = read(site, clean_line(value)[:2000])
            cards &= union(fulltext.find(probes).values())
            chosen.append(Choice(caption, 0, query_without(site, name, value)))
    years = {name: int(given[name]) for name in ("from", "to") if re.fullmatch("-?[0-9]{1,4}", given.get(name, ""))}
    if years:
        cards = _in_period(cards, years.get("from", EARLIEST), years.get("to", LATEST))
        labels = {"from": _("From the year"), "to": _("To the year")}
        for name, year in years.items():
            chosen.append(Choice(f"{labels[name]} {year}", 0, query_without(site, name, given[name])))
    return cards, chosen


def _in_period(cards: Cards, first: int, last: int) -> Cards:
    overlapping = []
    for span in cards.columns["years"]:
        start, end = span.split(":")
        if int(start) <= last and first <= int(end):
            overlapping.append(span)
    return cards.having("years", *overlapping)
