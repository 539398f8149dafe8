"""What a button does with one resource."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from metadata_tool.catalogue import operations, rights
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.rights import Standing, require
from metadata_tool.exchange.wording import invalid_text
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role

from ..access import member_view


def posted_version(request: HttpRequest, name: str = "version") -> int | None:
    text = request.POST.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 10 else None


@contextmanager
def refusal_as_message(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except StaleVersion as problem:
        messages.error(request, str(problem))
    except Invalid as problem:
        messages.error(request, invalid_text(problem))


def attempt(request: HttpRequest, operation: Callable[[], object], success: str) -> bool:
    """Run the operation, and leave a message on how it went."""
    with refusal_as_message(request):
        operation()
        messages.success(request, success)
        return True
    return False


@member_view(Role.EDITOR)
@require_POST
def adopt(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    try:
        entry = operations.adopt(actor, identifier).entry
    except StaleVersion as problem:
        messages.error(request, str(problem))
        return redirect("resources:catalogue")
    messages.success(request, _("The record is now among your holdings. Here you can adapt what is local."))
    return redirect(f"{entry.kind}s:adapt", entry.identifier)


@member_view(Role.EDITOR)
@require_POST
def copy(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    entry = operations.copy(actor, identifier)
    messages.success(request, _("This is your copy. It is a draft, and changes to the original do not reach it."))
    return redirect(f"{entry.kind}s:edit", entry.identifier)


@member_view(Role.EDITOR)
@require_POST
def publish(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    version, standing = posted_version(request), rights.standing(actor, identifier)
    if request.POST.get("no_url") == "ask" and standing.may_publish and standing.entry.record.on_cd_rom():
        return render(request, "pages/records/no_url.html", {"now": standing, "version": version})
    attempt(request, lambda: operations.publish(actor, identifier, version), _("The record is published."))
    return redirect(standing.entry)


@member_view(Role.EDITOR)
@require_POST
def acknowledge(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    operations.acknowledge(actor, identifier, posted_version(request) or 0)
    return redirect("start")


@member_view(Role.EDITOR)
def withdraw(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    require(standing.may_withdraw)
    if request.method != "POST":
        consequence = _(
            "It leaves all libraries' downloads, and those that hold it are told on their start page. "
            "You can publish it again. If only your library no longer offers it, give up your holding instead."
        )
        return _confirm(request, standing, _("Withdraw"), consequence, standing.entry.version)
    version = posted_version(request)
    attempt(request, lambda: operations.withdraw(actor, identifier, version), _("The record is withdrawn."))
    return redirect(standing.entry)


@member_view(Role.EDITOR)
def give_up(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    require(standing.may_adapt)
    if request.method != "POST" and standing.holding:
        consequence = _(
            "It leaves your holdings and their download. The description and other libraries' holdings stay. "
            "If you adopt it again, your identifier and your local details come back."
        )
        return _confirm(request, standing, _("Give up the holding"), consequence, standing.holding.version)
    version = posted_version(request)
    done = attempt(request, lambda: operations.give_up(actor, identifier, version), _("You have given up the holding."))
    return redirect(f"{standing.entry.kind}s:holdings" if done else standing.entry)


@member_view(Role.EDITOR)
def delete(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    require(standing.may_delete)
    if request.method != "POST":
        consequence = _("The draft and its history are deleted for good.")
        return _confirm(request, standing, _("Delete the draft"), consequence, standing.entry.version)
    version = posted_version(request)
    done = attempt(request, lambda: operations.delete_draft(actor, identifier, version), _("The draft is deleted."))
    return redirect(f"{standing.entry.kind}s:holdings" if done else standing.entry)


def _confirm(request: HttpRequest, standing: Standing, title: str, consequence: str, version: int) -> HttpResponse:
    context: dict[str, Any] = {"now": standing, "title": title, "consequence": consequence, "version": version}
    return render(request, "pages/records/confirm.html", context)
