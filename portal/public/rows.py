"""An entry as the portal shows it."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from html import escape

from django.utils import timezone
from django.utils.safestring import SafeString, mark_safe

from concordance.models.terms import in_german
from concordance.terms.translator import FREE, LICENSED
from metadata_tool.catalogue.models import Entry, Holding, Kind
from metadata_tool.libraries.models import Library
from metadata_tool.pages.records.display import type_captions
from metadata_tool.schema.days import stored_day
from metadata_tool.schema.record import Record, ResourceRecord
from metadata_tool.search.queries import parse
from metadata_tool.search.snippets import Marker, Pieces

from .site import Site

NEW_FOR = timedelta(days=30)
_NO_MARKS = Marker(parse(""))


def link_of(holding: Holding) -> str:
    """Free resources never go through the proxy."""
    record = holding.record
    proxied = record.access == LICENSED and holding.use_proxy
    return holding.library.through_proxy(record.url) if proxied else record.url


def _as_html(pieces: Pieces) -> SafeString:
    return mark_safe("".join(f"<mark>{escape(text)}</mark>" if hit else escape(text) for text, hit in pieces))


@dataclass
class Row:
    site: Site
    entry: Entry
    holdings: list[Holding]
    marker: Marker
    own: Holding | None = field(init=False)  # of the library whose portal this is
    record: Record = field(init=False)

    def __post_init__(self) -> None:
        self.own = next((holding for holding in self.holdings if holding.library == self.site.library), None)
        self.record = self.own.exported_record if self.own else self.entry.record

    @property
    def address(self) -> str:
        return f"{self.site.root}{self.entry.kind}s/{self.entry.identifier}/"

    @property
    def host(self) -> Library:
        return self.own.library if self.own else self.entry.owner

    @property
    def link(self) -> str:
        return link_of(self.own) if self.own else self.record.url

    @property
    def name(self) -> SafeString:
        return _as_html(self.marker.marked(self.record.name))

    @property
    def snippet(self) -> SafeString:
        record = self.record
        others = " · ".join([*record.alternative_names, *record.keywords])
        further = (
            [record.coverage, record.publisher, record.description_en] if isinstance(record, ResourceRecord) else []
        )
        return _as_html(self.marker.snippet([self.description, others, *further]))

    @property
    def description(self) -> str:
        """In the language of the page, or else in the other."""
        english = self.record.description_en if isinstance(self.record, ResourceRecord) else ""
        return (self.record.description or english) if in_german() else (english or self.record.description)

    @property
    def notice(self) -> str:
        """The library's own, up to its last day."""
        if not isinstance(self.record, ResourceRecord):
            return ""
        last_day = stored_day(self.record.notice_until)
        return "" if last_day and last_day < self.site.today else self.record.notice

    @property
    def type(self) -> str:
        return type_captions(self.entry.kind, self.site.captions).get(self.record.type, self.record.type)

    @property
    def is_free(self) -> bool:
        return self.record.access == FREE

    @property
    def on_cd_rom(self) -> bool:
        return self.entry.kind == Kind.RESOURCE and self.record.on_cd_rom(self.host.cd_rom_server_url)

    @property
    def is_new(self) -> bool:
        """In a library's portal, for 30 days from when its readers could first use it."""
        if self.own is None:
            return False
        moments = [moment for moment in (self.own.created_at, self.entry.published_at) if moment]
        since: date = self.own.licence_start or timezone.localdate(max(moments))
        return self.site.today - since < NEW_FOR

    @property
    def in_basket(self) -> bool:
        return self.entry.identifier in self.site.basket


def rows_for(site: Site, keys: list[int], marker: Marker = _NO_MARKS) -> list[Row]:
    """For the keys of entries, in their order, in two queries."""
    entries = site.entries(None).in_bulk(keys)
    libraries = {library.pk: library for library in site.libraries.values()}
    for entry in entries.values():
        entry.owner = libraries.get(entry.owner_id) or entry.owner
    order = {key: at for at, key in enumerate(libraries)}
    holdings = defaultdict(list)
    for holding in sorted(site.holdings().filter(entry__in=entries), key=lambda holding: order[holding.library_id]):
        holding.entry, holding.library = entries[holding.entry_id], libraries[holding.library_id]
        holdings[holding.entry_id].append(holding)
    return [Row(site, entries[key], holdings[key], marker) for key in keys if key in entries]
