"""Which of a delivered record's differences are applied, and which are only offered."""

from dataclasses import dataclass, field

from metadata_tool.catalogue.rights import Standing
from metadata_tool.exchange.models import ADOPT, KEEP, Options
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.fields import Field
from metadata_tool.schema.library_urls import without_proxy
from metadata_tool.schema.licences import LICENCE_KEYS
from metadata_tool.schema.record import Record, Value
from metadata_tool.schema.urls import url_key

from .adoptions import PassedOver, digest
from .origins import Origins
from .terms import Translated

# They are fields of the description, but each library has its own way in.
_WAY_IN = ("url", "access")


@dataclass
class Restraint:
    standing: Standing
    incoming: Incoming
    translated: Translated
    options: Options
    origins: Origins
    passed_before: PassedOver
    unchecked: frozenset[str]  # the fields of guessed columns that nobody has looked at
    offered: dict[str, Value] = field(default_factory=dict)

    @property
    def is_foreign(self) -> bool:
        return self.standing.entry.owner != self.standing.actor.library

    @property
    def adopts_as_it_is(self) -> bool:
        return self.options.namesakes == ADOPT and self.is_foreign and not self.standing.holding

    @property
    def may_rename_subjects(self) -> bool:
        """A file that knows nothing of own subjects does not replace chosen ones. With `keep` it offers to."""
        return self.options.existing == KEEP or self.is_delivered("own_subjects")

    def is_delivered(self, key: str) -> bool:
        return self.origins.is_delivered(self.standing, key)

    def applies(self, target: Field, stored: Value, value: Value) -> bool:
        """It notes the value that it holds back."""
        tick = self.options.choice(str(self.incoming.number)).ticks.get(target.key)
        applies = self._by_rule(target, stored, value) if tick is None else tick
        if not applies and value != stored and (tick is not None or self._is_worth_offering(target, stored, value)):
            self.offered[target.key] = value
        return applies

    def passed_over(self, stored: Record, merged: Record) -> PassedOver:
        """All that an adoption has left as it is. An empty cell would erase, should the library become the owner."""
        if not self.adopts_as_it_is:
            return {}
        said = {*self.incoming.carried, *self.translated.implied}
        keys = (target.key for target in stored.TABLE.shared if target.key in said)
        return {key: self._digest(key) for key in keys if stored[key] == merged[key]}

    def _by_rule(self, target: Field, stored: Value, value: Value) -> bool:
        key = target.key
        if self.passed_before and self.passed_before.get(key) == self._digest(key):
            return False
        if self.adopts_as_it_is and not target.local:
            return key in _WAY_IN and self._is_own_way_in(key, stored, value)
        keeps = self.options.existing == KEEP or self._source_of(key) in self.unchecked
        if not keeps or not stored or self._only_adds(target, stored, value):
            return True
        if self._is_silent_on(key):
            return False
        if key in _WAY_IN and self._is_own_way_in(key, stored, value):
            return True
        # The user sees it ticked. A list is where a library keeps its licences, and they reach nobody else.
        if key in LICENCE_KEYS and self.options.asks:
            return True
        return self.is_delivered(key)

    def _is_own_way_in(self, key: str, stored: Value, value: Value) -> bool:
        """The value would be the holding's first, and would leave the description as it is."""
        holding = self.standing.holding
        if self._is_silent_on(key) or _is_same_address(key, stored, value) or (holding and key in holding.data):
            return False
        template = self.standing.actor.own_library.proxy_template
        return self.is_foreign or (key == "url" and _is_same_address(key, stored, without_proxy(str(value), template)))

    def _only_adds(self, target: Field, stored: Value, value: Value) -> bool:
        """A further identifier or copy fills a gap too."""
        adds = target.key in self.incoming.partial or target.key == "copies"
        return adds and target.repeatable and set(stored) < set(value)

    def _is_silent_on(self, key: str) -> bool:
        """An empty cell is a gap in the list. "unbefristet" or "nein" is a statement."""
        if key == "own_subjects" and self.translated.own_subjects:
            return False
        return not (self.incoming.record[key] or key in self.incoming.denied or key in self.translated.implied)

    def _is_worth_offering(self, target: Field, stored: Value, value: Value) -> bool:
        """Not what merely says less than the catalogue knows."""
        if _is_same_address(target.key, stored, value):
            return False
        if self._is_silent_on(target.key):
            return bool(self.standing.holding) and self.is_delivered(target.key)
        return not (target.repeatable and set(value) <= set(stored))

    def _source_of(self, key: str) -> str:
        """The field in whose cell the value stands. "Nationallizenz" among the accesses is a kind of licence too."""
        implied = self.translated.implied.get(key)
        return implied[0] if implied and not self.incoming.record[key] else key

    def _digest(self, key: str) -> str:
        return digest(self.incoming.record[self._source_of(key)])


def _is_same_address(key: str, stored: Value, value: Value) -> bool:
    return key == "url" and url_key(str(stored)) == url_key(str(value))
