"""Deliveries that have failed, and that nobody has dealt with."""

from datetime import timedelta

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from ..libraries.actors import Actor
from .models import Delivery

_RECENT = timedelta(days=30)


def failed_deliveries(actor: Actor) -> list[Delivery]:
    """The newest first, for those who may open deliveries. A later one of the same name that got through settles it."""
    if not actor.edits:
        return []
    deliveries = actor.own_library.deliveries.defer("summary", "left_alone")
    made_good = deliveries.filter(name=OuterRef("name"), pk__gt=OuterRef("pk"), status=Delivery.Status.COMMITTED)
    failed = Q(~Exists(made_good), status=Delivery.Status.FAILED, created_at__gte=timezone.now() - _RECENT)
    not_undone = Q(status=Delivery.Status.COMMITTED, job=Delivery.Job.UNDO)
    # Asking which column has the names is a step of a delivery, though it is stored as a failure.
    return [one for one in deliveries.filter(failed | not_undone) if one.failure and not one.asks_for_names]
