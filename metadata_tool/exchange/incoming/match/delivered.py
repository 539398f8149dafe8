"""Remembering what a library's files have called each of its holdings."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from concordance.database.bulk import insert
from metadata_tool.catalogue.models import URL_KEY_LENGTH, Holding
from metadata_tool.exchange.models import DeliveredAs, Delivery
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.record import Record
from metadata_tool.search.likeness import fold_with_signs, name_key, without_signs


class Title(NamedTuple):
    """All that tells a record without an identifier from the others."""

    name: str  # folded, with signs
    address: str

    @classmethod
    def of(cls, record: Record) -> "Title":
        return cls(fold_with_signs(record.match_name), record.address[:URL_KEY_LENGTH])

    @property
    def unsigned(self) -> "Title":
        """As release 1.0.0 has stored it."""
        return self._replace(name=without_signs(self.name))


class Naming(NamedTuple):
    title: Title
    identifier: str
    oai_identifier: str

    @classmethod
    def of(cls, incoming: Incoming, keys: Record) -> "Naming":
        """`keys` is the record as it is matched."""
        return cls(Title.of(keys), keys.id, incoming.oai_identifier)


def namings_of(holdings: Collection[int]) -> dict[int, list[Naming]]:
    """By the holdings' keys, the latest first."""
    found = defaultdict(list)
    rows = DeliveredAs.objects.filter(holding__pk__among=holdings).order_by("-pk")
    columns = "holding", "name", "url_key", "identifier", "oai_identifier"
    for holding, name, address, *identifiers in rows.values_list(*columns):
        found[holding].append(Naming(Title(name, address), *identifiers))
    return found


def was_delivered_as(holding: int, record: Record) -> bool:
    name, address = Title.of(record)
    return DeliveredAs.objects.filter(holding=holding, name__in={name, without_signs(name)}, url_key=address).exists()


def remember(delivery: Delivery, named: list[tuple[Holding, Naming]]) -> None:
    """Only what differs from the last time, so a nightly list adds nothing."""
    known = namings_of([holding.pk for holding, _naming in named])
    rows = (
        (delivery.library_id, holding.pk, delivery.pk, title.name, name_key(title.name), title.address, *identifiers)
        for holding, (title, *identifiers) in named
        if known[holding.pk][:1] != [Naming(title, *identifiers)]
    )
    insert(DeliveredAs, "library_id holding_id delivery_id name name_key url_key identifier oai_identifier", rows)


def forget(delivery: Delivery, holdings: Collection[int]) -> None:
    """A match that was undone may have been a wrong answer, so it must not decide the next time."""
    DeliveredAs.objects.filter(delivery=delivery, holding__pk__among=holdings).delete()
