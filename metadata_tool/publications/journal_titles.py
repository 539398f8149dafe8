"""A library's journals, whose title and identifier its issues and articles repeat."""

from typing import Any

from ..catalogue.changes import changing
from ..catalogue.models import Action, Entry, Journal, Kind
from ..libraries.actors import Actor


def save_journal(actor: Actor, journal: Journal, old_link: str) -> None:
    """The library's own issues and articles follow."""
    with changing(actor, Action.Cause.EDIT) as changes:
        journal.save()
        own = Entry.objects.allowing(actor).filter(owner=actor.library, kind=Kind.PUBLICATION)
        values: dict[str, Any] = {"journal": journal.link, "journal_title": journal.title, "updated": ""}
        for entry in own.filter(data__journal__in=[journal.link, old_link]).select_related("owner"):
            changes.revise(entry, entry.record.changed(values).following(entry.record))
