"""The history page."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.catalogue import operations, rights
from metadata_tool.catalogue.history import (
    may_know_staff,
    restorable_from,
    revisions_for,
    visible_before,
    visible_username,
)
from metadata_tool.catalogue.models import Action, Level, Revision, State
from metadata_tool.catalogue.rights import Standing
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Role
from metadata_tool.schema.publication import KINDS

from ..access import member_view
from .actions import attempt, posted_version
from .display import Difference, differences, label_of, texts_of, with_journal, with_username


@dataclass(frozen=True)
class Shown:
    revision: Revision
    author: str
    differences: list[Difference]
    is_first: bool
    restore_from: int | None  # the current version, where this revision can be restored


@member_view()
def history(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    page = Paginator(revisions_for(standing), 30).get_page(request.GET.get("page"))
    captions = load_captions()
    shown = [_shown(standing, revision, captions) for revision in page]
    return render(request, "pages/records/history.html", {"now": standing, "page": page, "revisions": shown})


@member_view(Role.EDITOR)
@require_POST
def restore(request: HttpRequest, actor: Actor, identifier: str, revision_id: int) -> HttpResponse:
    version, success = posted_version(request), _("The earlier version is restored.")
    attempt(request, lambda: operations.restore(actor, identifier, revision_id, version), success)
    return redirect(f"{rights.standing(actor, identifier).entry.kind}s:history", identifier)


def _shown(standing: Standing, revision: Revision, captions: Captions) -> Shown:
    author = _authors(standing.actor, revision)
    before, after = visible_before(standing.entry, revision), revision.after
    if revision.holding_id:
        found = list(_holding_differences(before, after, captions, standing.entry.kind))
    else:
        found = [
            *_entry_differences(standing, before, after),
            *differences(before.get("data", {}), after["data"], captions, standing.entry.kind),
        ]
    return Shown(revision, author, found, is_first=not before, restore_from=restorable_from(standing, revision))


def _author(reader: Actor, action: Action) -> str:
    return with_username(_("Central office") if action.central else action.library, visible_username(reader, action))


def _authors(reader: Actor, revision: Revision) -> str:
    author, proposer = _author(reader, revision.action), revision.after.get("proposed_by")
    if proposer is None:
        return author
    username = proposer["username"] if may_know_staff(reader, proposer["library"]) else ""
    names = {"proposer": with_username(proposer["name"], username), "acceptor": author}
    return _("proposed by %(proposer)s, accepted by %(acceptor)s") % names


def _entry_differences(standing: Standing, before: dict[str, Any], after: dict[str, Any]) -> Iterator[Difference]:
    names = dict(Library.objects.values_list("code", "short_name")) if "grants" in after or not before else {}

    def described(snapshot: dict[str, Any]) -> dict[str, list[str]]:
        if not snapshot:
            return {}
        grants = sorted(snapshot.get("grants", {}).items()) if standing.owns else []
        return {
            _("State"): [str(State(snapshot["state"]).label)],
            _("Owner"): [names.get(snapshot["owner"], "")],
            _("All libraries may"): [str(Level(snapshot["general_level"]).label)],
            _("Named libraries"): [f"{names.get(code, code)}: {Level(level).label}" for code, level in grants],
        }

    old = described(before)
    for label, texts in described(after).items():
        if texts != old.get(label, []):
            yield Difference.of(label, old.get(label, []), texts)


def _holding_differences(
    before: dict[str, Any], after: dict[str, Any], captions: Captions, kind: str
) -> Iterator[Difference]:
    def described(snapshot: dict[str, Any]) -> dict[str, list[str]]:
        data = snapshot.get("data", {})
        texts = {_("In our holdings"): texts_of("", snapshot.get("active", False), captions)}
        for key, field in KINDS[kind].TABLE.by_key.items():
            if key == "updated":
                continue
            label = label_of(key, kind)
            if key in data or field.local:
                texts[label] = texts_of(key, data.get(key), with_journal(captions, data), kind)
            else:
                texts[label] = [_("(shared value)")]
        return texts

    old = described(before)
    return (Difference.of(label, old[label], texts) for label, texts in described(after).items() if texts != old[label])
