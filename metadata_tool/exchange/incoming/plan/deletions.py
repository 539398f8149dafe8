"""Records that a file marks as deleted. Each ends the holding that it surely means, and creates nothing."""

from collections import defaultdict
from collections.abc import Collection

from django.db.models import Q
from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.catalogue.rights import Standing, standings
from metadata_tool.exchange.models import DeliveredAs, Outcome
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.copies import counterparts
from metadata_tool.schema.findings import warning
from metadata_tool.schema.publication import PublicationRecord

from ..match.delivered import Naming, namings_of
from ..match.duplicate_check import Matcher, may_stand_for
from ..match.survey import has_weak_id, is_count, local_parts
from .steps import Step

_NOT_HELD = _("The record is marked as deleted, and is not among your holdings.")
_UNSURE = _("The record is marked as deleted, but may not mean “%(name)s” (%(id)s). It ends nothing.")
_MERGED = _("The record is marked as deleted, but the central office has merged it into %(id)s. It ends nothing.")
_LISTED = _("The record is marked as deleted, but another record of the file stands for %(id)s.")
_COPIES = _("The record is marked as deleted, but %(id)s has further copies. Please remove this one in the form.")


class Deletions:
    """Use it after all other records of the file: a holding that one of those means stays."""

    def __init__(self, matcher: Matcher, spared: Collection[int], batch: list[Incoming], format_name: str) -> None:
        self.matcher, self.spared, self.format_name = matcher, spared, format_name
        matcher.load([incoming.record for incoming in batch])
        keys = {key for incoming in batch for key in (incoming.oai_identifier, *_numbers_of(incoming))} - {""}
        named = DeliveredAs.objects.filter(Q(identifier__among=keys) | Q(oai_identifier__among=keys))
        answering = Q(identifier__among=keys) | Q(delivered_id__among=keys)
        answering |= Q(pk__in=named.filter(library=matcher.library).values("holding"))
        earlier = matcher.library.holdings.filter(entry__lte=matcher.newest)
        holdings = list(earlier.filter(answering).select_related("entry__merged_into"))
        self._namings = namings_of([holding.pk for holding in holdings])
        entries = Entry.objects.allowing(matcher.actor).filter(pk__among=[holding.entry_id for holding in holdings])
        self._standings = standings(matcher.actor, entries)
        self._by_key: dict[str, list[Holding]] = defaultdict(list)
        for holding in holdings:
            delivered = (key for naming in self._namings[holding.pk] for key in naming[1:])
            for key in {holding.identifier, holding.delivered_id, *delivered} & keys:
                self._by_key[key].append(holding)

    def step(self, incoming: Incoming) -> Step:
        keys = (key for key in (incoming.oai_identifier, *_numbers_of(incoming)) if key in self._by_key)
        if key := next(keys, ""):
            return self._by_identifier(incoming, key)
        return self._by_name(incoming) if incoming.record.name else _nothing(incoming, _NOT_HELD)

    def _by_identifier(self, incoming: Incoming, key: str) -> Step:
        active = [holding for holding in self._by_key[key] if holding.active and holding.entry_id in self._standings]
        meant = [holding for holding in active if self._is_meant(incoming, key, holding)]
        if len(meant) == 1 and not incoming.record.id and _is_merged_away(key, meant[0]):
            return _nothing(incoming, _MERGED, id=meant[0].entry.identifier)
        if len(meant) == 1:
            return self._end(incoming, self._standings[meant[0].entry_id])
        if active:
            return _unsure(incoming, self._standings[active[0].entry_id])
        for kept in filter(None, (holding.entry.merged_into for holding in self._by_key[key])):
            if kept.holdings.filter(library=self.matcher.library, active=True).exists():
                return _nothing(incoming, _MERGED, id=kept.identifier)
        return _nothing(incoming, _NOT_HELD)

    def _is_meant(self, incoming: Incoming, key: str, holding: Holding) -> bool:
        number, oai_identifier = _latest_identifiers(holding, self._namings[holding.pk])
        if incoming.oai_identifier and oai_identifier and not incoming.record.id:
            return incoming.oai_identifier == oai_identifier
        if key not in (holding.identifier, number, oai_identifier):
            return False  # the library has delivered it under another identifier since
        record = incoming.record
        if not record.name:
            return not is_count(key) or self._came_in_this_format(holding)
        if has_weak_id(incoming) or not holding.from_delivery or holding.entry.kind != record.KIND:
            return may_stand_for(record, holding.pk, holding.record)
        return True

    def _came_in_this_format(self, holding: Holding) -> bool:
        """Two lists can both count from 1, and a bare number has no name that tells them apart."""
        last = holding.delivered_as.order_by("-pk").values_list("delivery__summary__format", flat=True).first() or ""
        return last.removesuffix("xml") == self.format_name.removesuffix("xml")

    def _by_name(self, incoming: Incoming) -> Step:
        match = self.matcher.match(incoming.record)
        standing = match.sure or next((found for found in match.doubtful if found.holding), None) or match.closed
        if standing is None or standing.holding is None:
            return _nothing(incoming, _NOT_HELD)
        if match.united:
            return _nothing(incoming, _MERGED, id=standing.entry.identifier)
        # A library that removes a duplicate from its own system sends the same name and URL under another identifier.
        number, _oai_identifier = _latest_identifiers(
            standing.holding, namings_of([standing.holding.pk])[standing.holding.pk]
        )
        if match.sure and not (incoming.record.id and number):
            return self._end(incoming, standing)
        return _unsure(incoming, standing)

    def _end(self, incoming: Incoming, standing: Standing) -> Step:
        if standing.entry.pk in self.matcher.claimed or standing.entry.pk in self.spared:
            return _nothing(incoming, _LISTED, id=standing.entry.identifier)
        if _leaves_copies(incoming, standing):
            return _nothing(incoming, _COPIES, id=standing.entry.identifier)
        self.matcher.claimed.add(standing.entry.pk)
        return Step(Outcome.ENDED, [warning("", _("The record is marked as deleted."))], standing.record, standing)


def _is_merged_away(identifier: str, holding: Holding) -> bool:
    """Our own OAI-PMH reports the dropped entry as deleted, and its owner's holding has the same identifier."""
    return identifier == holding.identifier and holding.entry.absorbed.filter(identifier=identifier).exists()


def _leaves_copies(incoming: Incoming, standing: Standing) -> bool:
    """BAFO has a record for each copy, so deleting one says nothing about the others."""
    if not (incoming.weak_id and isinstance(held := standing.record, PublicationRecord)):
        return False
    named = incoming.record.copies if isinstance(incoming.record, PublicationRecord) else ()
    return len(held.copies) > (len(counterparts(held.copies, named)) if named else 1)


def _numbers_of(incoming: Incoming) -> list[str]:
    return [incoming.record.id] if incoming.record.id else local_parts(incoming.oai_identifier)


def _latest_identifiers(holding: Holding, namings: list[Naming]) -> tuple[str, str]:
    """The record's own, and that of its OAI-PMH header."""
    number = next((naming.identifier for naming in namings if naming.identifier), holding.delivered_id)
    return number, next((naming.oai_identifier for naming in namings if naming.oai_identifier), "")


def _unsure(incoming: Incoming, standing: Standing) -> Step:
    return _nothing(incoming, _UNSURE, name=standing.record.name, id=standing.entry.identifier)


def _nothing(incoming: Incoming, template: str, **values: str) -> Step:
    record = incoming.record.changed({"id": incoming.record.id or incoming.oai_identifier})
    return Step(Outcome.UNCHANGED, [warning("", template, **values)], record)
