"""Remembering the values that a delivery passed over when it adopted a description as it is, or for a typed URL."""

import hashlib
from collections.abc import Collection, Iterable

from concordance.database.bulk import insert
from metadata_tool.catalogue.models import Holding
from metadata_tool.catalogue.rights import Standing
from metadata_tool.exchange.models import Adoption, Delivery

PassedOver = dict[str, str]  # field -> `digest` of the file's value


def digest(said: object) -> str:
    return hashlib.blake2b(repr(said).encode(), digest_size=6).hexdigest()


def load_passed_over(found: Iterable[Standing]) -> dict[int, PassedOver]:
    """By entry. For a field that several deliveries passed over, the latest counts."""
    entries = {standing.any_holding.pk: standing.entry.pk for standing in found if standing.any_holding}
    adoptions = Adoption.objects.filter(holding__pk__among=entries).order_by("pk")
    passed_over: dict[int, PassedOver] = {}
    for holding, values in adoptions.values_list("holding", "passed_over"):
        passed_over.setdefault(entries[holding], {}).update(values)
    return passed_over


def remember_adoptions(delivery: Delivery, adopted: Iterable[tuple[Holding, PassedOver]]) -> None:
    rows = ((holding.pk, delivery.pk, values) for holding, values in adopted)
    insert(Adoption, "holding_id delivery_id passed_over", rows)


def forget_adoptions(delivery: Delivery, holdings: Collection[int]) -> None:
    Adoption.objects.filter(delivery=delivery, holding__pk__among=holdings).delete()
