"""What one portal has on one day: the consortium's, or a library's."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django.db.models import Count
from django.db.models.functions import TruncDate

from concordance.models import Subject
from concordance.terms.translator import FREE
from metadata_tool.catalogue import finding
from metadata_tool.catalogue.models import Holding, Kind
from metadata_tool.libraries.models import Library
from metadata_tool.search.index.cards import Cards
from metadata_tool.search.index.keys import FIRST_LOCAL, NO_KEYS, Keys
from metadata_tool.search.models import CD_ROM

from .models import HiddenResource
from .ways_in import Way, way_of_holding

NEW_FOR = timedelta(days=30)
_A_WHOLE_LIST = 25  # holdings in one day


class Offer:
    def __init__(self, library: Library | None, today: date) -> None:
        self.library, self.today = library, today

    @cached_property
    def subjects(self) -> dict[str, Subject]:
        return {subject.notation: subject for subject in Subject.objects.select_related("shown_under")}

    @cached_property
    def own_terms(self) -> dict[str, list[str]]:
        return finding.own_subject_terms(self.library)

    @cached_property
    def _published(self) -> Cards:
        """As the library has them, whether it offers them or not."""
        return finding.cards(self.library)

    @cached_property
    def cards(self) -> Cards:
        """Of both kinds. A library's portal has its holdings and the free resources that it has not hidden."""
        cards, lapsed = self._published, self._lapsed()
        holders = {code: keys - lapsed.get(code, NO_KEYS) for code, keys in cards.columns["holders"].items()}
        cards = replace(cards, columns=cards.columns | {"holders": holders})
        if self.library is None:
            return cards
        held, free = holders.get(self.library.code, NO_KEYS), cards.box.having("access", FREE)
        return (cards & (free | held)) - (self._hidden(held) & free)

    def _lapsed(self) -> dict[str, Keys]:
        """For each library's code. Licences begin and end without anyone saving, so the index cannot know."""
        keys: dict[str, list[int]] = defaultdict(list)
        for code, entry, holding in Holding.objects.out_of_term(self.today).values_list("library__code", "entry", "pk"):
            keys[code] += [entry, FIRST_LOCAL + holding]
        return {code: Keys(listed) for code, listed in keys.items()}

    def _hidden(self, held: Keys) -> Keys:
        """Hiding follows a merge, but not into a resource that the library holds: it may have hidden a double."""
        rows = list(HiddenResource.objects.filter(library=self.library).values_list("entry", "entry__merged_into"))
        successors = self.keys_of(kept for _entry, kept in rows if kept)
        return self.keys_of(entry for entry, _kept in rows) | (successors - held)

    @property
    def free(self) -> Cards:
        """With the hidden ones."""
        return self._published.having("access", FREE)

    @property
    def hidden(self) -> Cards:
        return self.free - self.cards.keys

    @cached_property
    def _own_cards(self) -> dict[int, int]:
        """Entry -> the card that stands in for the shared one."""
        box = self._published.box
        return {box.by_id[key].entry: key for key in box.having("library", self.library.pk)} if self.library else {}

    def key_of(self, entry: int) -> int:
        return self._own_cards.get(entry, entry)

    def keys_of(self, entries: Iterable[int]) -> Keys:
        """The cards that this portal has for these entries."""
        return Keys(map(self.key_of, entries))

    def has(self, entry: int) -> bool:
        return self.key_of(entry) in self.cards.keys

    @cached_property
    def held(self) -> dict[int, dict[str, Any]]:
        """Entry -> the holding's data, for the published resources that the library holds today."""
        if self.library is None:
            return {}
        resources = self._published.having("kind", Kind.RESOURCE).keys
        holdings = Holding.objects.in_term(self.today).filter(library=self.library, entry__kind=Kind.RESOURCE)
        rows = holdings.order_by("pk").values_list("entry", "data")
        return {entry: data for entry, data in rows if self.key_of(entry) in resources}

    @cached_property
    def recommended(self) -> list[int]:
        return [entry for entry, data in self.held.items() if data.get("recommended") or data.get("top_subjects")]

    @property
    def recommended_everywhere(self) -> list[int]:
        """Not only in some of their subjects."""
        return [entry for entry in self.recommended if not self.held[entry].get("top_subjects")]

    def held_by(self, field: str) -> dict[str, list[int]]:
        """The entries for each value of a holding's field."""
        entries = defaultdict(list)
        for entry, data in self.held.items():
            values = data.get(field) or ()
            for value in [values] if isinstance(values, str) else values:
                entries[value].append(entry)
        return entries

    @cached_property
    def held_by_way(self) -> dict[Way, list[int]]:
        entries: dict[Way, list[int]] = defaultdict(list)
        if self.library is None:
            return entries
        box = self._published.box
        free, discs = box.having("access", FREE), box.having("carrier", CD_ROM)
        for entry, data in self.held.items():
            key = self.key_of(entry)
            entries[way_of_holding(self.library, data, is_free=key in free, on_cd_rom=key in discs)].append(entry)
        return entries

    @cached_property
    def moving_days(self) -> set[date]:
        """The recent days on which the library brought in a whole list. Its readers had those resources before."""
        recent = Holding.objects.filter(library=self.library, created_at__date__gte=self.today - NEW_FOR)
        days = recent.values(day=TruncDate("created_at")).annotate(count=Count("pk")).filter(count__gte=_A_WHOLE_LIST)
        return {row["day"] for row in days}
