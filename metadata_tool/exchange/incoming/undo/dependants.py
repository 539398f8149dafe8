"""What has been built on a delivery's entries since. An undo leaves those entries alone."""

from functools import cached_property

from django.db.models import Q
from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.changes import undated
from metadata_tool.catalogue.models import (
    GONE,
    Action,
    Entry,
    Grant,
    Holding,
    Kind,
    Merge,
    Revision,
    State,
)

ADOPTED = _("Another library has adopted it since.")
MERGED = _("The central office has merged it with another record since.")
_GRANTED = _("Another library has been given rights to it since.")
_ATTACHED = _("A file has been attached to it since.")
_REFERRED = _("Publications belong to it.")


def made_the_entry(revision: Revision) -> bool:
    return revision.before is None or revision.before["state"] == State.UNDONE


class Dependants:
    def __init__(self, action: Action) -> None:
        self.action = action
        merges = Merge.objects.filter(action__gt=action.pk, undone_by=None)
        self._kept = set(merges.values_list("kept", flat=True))
        self._dropped = dict(merges.values_list("dropped", "dropped__identifier"))
        of_merges = Revision.objects.filter(action__merge__in=merges, holding__library=action.library)
        self._merged_holdings = set(of_merges.values_list("holding", flat=True))

    def load(self, keys: list[int]) -> None:
        """Call it with these entries locked."""
        action = self.action
        others = Holding.objects.filter(entry__pk__among=keys).exclude(library=action.library)
        taken_up = Revision.objects.filter(holding__in=others, action__gt=action.pk, before__active=False)
        adopted = others.filter(Q(created_at__gte=action.at) | Q(pk__in=taken_up.values("holding")), active=True)
        self._adopted = set(adopted.values_list("entry", flat=True))
        given_up = others.filter(active=False)
        self._in_use = {holding.entry_id for holding in given_up if _has_details(holding)}
        self._in_use.update(others.filter(active=True).values_list("entry", flat=True))
        self._granted = set(Grant.objects.filter(entry__pk__among=keys).values_list("entry", flat=True))
        with_file = Entry.objects.filter(pk__among=keys, attachment__isnull=False)
        self._attached = set(with_file.values_list("pk", flat=True))

    @cached_property
    def _referred(self) -> set[str]:
        """The resources that publications belong to. Ask only when the action's own publications are undone."""
        entries = Entry.objects.filter(kind=Kind.PUBLICATION).exclude(state__in=GONE)
        holdings = Holding.objects.filter(entry__in=entries, active=True)
        return {
            name for rows in (entries, holdings) for name in rows.values_list("data__resource", flat=True).distinct()
        }

    def merged(self, revisions: list[Revision]) -> bool:
        """For the action's revisions of one entry."""
        return any(
            revision.holding_id in self._merged_holdings
            or revision.entry_id in self._dropped
            or (revision.entry_id in self._kept and not revision.holding_id)
            for revision in revisions
        )

    def is_second_half(self, revisions: list[Revision]) -> bool:
        """The action made an entry with its holding, and a merge has moved that holding to this other entry."""
        first, *others = revisions
        if others or first.holding is None or first.before is not None:
            return False
        return first.holding.identifier in self._dropped.values()

    def reason(self, entry: Entry, revision: Revision) -> str:
        """Why this revision of the description must stay, if it must."""
        if entry.pk in self._adopted:
            return ADOPTED
        if not made_the_entry(revision):
            return ""
        if entry.pk in self._in_use:
            return ADOPTED
        if entry.pk in self._granted:
            return _GRANTED
        if entry.pk in self._attached:
            return _ATTACHED
        return _REFERRED if entry.kind == Kind.RESOURCE and entry.identifier in self._referred else ""


def _has_details(holding: Holding) -> bool:
    """One that was given up keeps its local details for the day when it is adopted again."""
    return bool(undated(holding.data))
