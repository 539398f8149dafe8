"""Which entries an actor may read, copy or edit. All reading starts here."""

from typing import TYPE_CHECKING, Any, Self

from django.apps import apps
from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, Subquery, Value, When
from django.db.models.functions import Coalesce, Greatest, Least

from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library

from .choices import GONE, Level, State

if TYPE_CHECKING:
    from .entries import Entry  # noqa: F401


def _rows_of(model: str, library: Library) -> models.QuerySet:
    """The library's rows for the outer query's entry. The models are asked for by name, as they import this module."""
    rows: models.QuerySet = apps.get_model("catalogue", model).objects.filter(entry=OuterRef("pk"), library=library)
    return rows


class EntryQuerySet(models.QuerySet["Entry"]):
    def allowing(self, actor: Actor, level: int = Level.READ, *, or_held: bool = False) -> Self:
        """The one place where rights are applied. Each entry gets `level`, `held` and `trusted`.

        With `or_held`, the library's own holdings pass at any level: it always gets those.
        """
        library, is_draft = actor.library, Q(state=State.DRAFT)
        general = Case(When(is_draft, then=Level.NONE), default=F("general_level"), output_field=models.IntegerField())
        held: Any = Value(False)
        trusted: Any = Value(actor.central)
        own: Any = Least(general, Value(Level.COPY))
        if library is not None:
            grants = _rows_of("Grant", library)
            held = Exists(_rows_of("Holding", library).filter(active=True))
            named = Coalesce(Subquery(grants.values("level")), Level.NONE, output_field=models.IntegerField())
            others = Greatest(general, named, Case(When(held, then=Level.READ), default=Level.NONE))
            own = Case(When(owner=library, then=Level.WRITE), default=others)
            trusted = trusted if actor.central else Q(owner=library) | Q(Exists(grants))
        entries = self.exclude(state__in=GONE).annotate(
            level=Value(Level.WRITE) if actor.central else own, held=held, trusted=trusted
        )
        return entries.filter(Q(level__gte=level) | Q(held=True) if or_held else Q(level__gte=level))
