"""The pages with the entry form."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from metadata_tool.catalogue import lookups, operations, rights
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.models import Kind, State
from metadata_tool.catalogue.own_urls import OTHERS_URL, needs_own_url
from metadata_tool.catalogue.rights import Standing
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.pages.access import member_view
from metadata_tool.schema.text import clean_line
from metadata_tool.search.names import LONGEST_QUERY

from ..display import differences, entered_values
from .checking import button_of, errors_answer
from .conflicts import merge, values_at
from .entry_form import EntryForm


@member_view(Role.EDITOR)
def new(request: HttpRequest, actor: Actor, form_class: type[EntryForm] = EntryForm) -> HttpResponse:
    publish = button_of(request) == "publish"
    form = form_class(request.POST or None, library=actor.own_library, stored=None, local=True, complete=publish)
    if "check" in request.POST:
        return errors_answer(form)
    if form.is_valid():
        entry = operations.create(actor, form.record, publish=publish)
        messages.success(request, _("The record is published.") if publish else _("The draft is saved."))
        return redirect(entry)
    context = {"form": form, "is_draft": True, "may_publish": True, "check": button_of(request)}
    return render(request, form.page, context)


@member_view(Role.EDITOR)
def edit(request: HttpRequest, actor: Actor, identifier: str, form_class: type[EntryForm] = EntryForm) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    standing.require(standing.may_edit)
    publish = "publish" in request.POST

    def save(form: EntryForm) -> str:
        operations.edit(
            actor,
            identifier,
            form.cleaned_data["version"],
            form.record,
            publish=publish,
            holding_version=form.cleaned_data["holding_version"],
            local=form.has_local,
        )
        return _("The record is published.") if publish else _("Your changes are saved.")

    return _form_page(request, standing, form_class, save, overrides=False)


@member_view(Role.EDITOR)
def adapt(request: HttpRequest, actor: Actor, identifier: str, form_class: type[EntryForm] = EntryForm) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    standing.require(standing.may_adapt)

    def save(form: EntryForm) -> str:
        versions = form.cleaned_data["version"], form.cleaned_data["holding_version"]
        operations.adapt(actor, identifier, *versions, form.record)
        return _("Your library's details are saved.")

    return _form_page(request, standing, form_class, save, overrides=True)


def _form_page(
    request: HttpRequest,
    standing: Standing,
    form_class: type[EntryForm],
    save: Callable[[EntryForm], str],
    *,
    overrides: bool,
) -> HttpResponse:
    if form_class.record_type is not standing.entry.record_type:
        return redirect(f"{standing.entry.kind}s:{'adapt' if overrides else 'edit'}", standing.entry.identifier)
    is_draft = standing.entry.state == State.DRAFT
    complete = not is_draft or button_of(request) == "publish"
    form = _form(form_class, standing, request.POST or None, overrides=overrides, complete=complete)
    if "check" in request.POST:
        return errors_answer(form)
    context: dict[str, Any] = {"overrides": overrides, "check": button_of(request)}
    if overrides and needs_own_url(standing.record, standing):
        context["own_url_request"] = _(OTHERS_URL)
    if form.is_valid():
        try:
            messages.success(request, save(form))
            return redirect(standing.entry)
        except Invalid as problem:
            form.refuse(problem.findings)
        except StaleVersion:
            standing = rights.standing(standing.actor, standing.entry.identifier)
            form, context["conflict"] = _after_conflict(standing, form, overrides=overrides)
    is_draft = standing.entry.state == State.DRAFT and not overrides
    context |= {"form": form, "now": standing, "is_draft": is_draft, "may_publish": is_draft and standing.may_publish}
    return render(request, form.page, context, status=409 if "conflict" in context else 200)


def _form(
    form_class: type[EntryForm],
    standing: Standing,
    data: Any,
    *,
    overrides: bool,
    complete: bool = False,
    values: dict[str, Any] | None = None,
) -> EntryForm:
    holding = standing.holding
    # The holding may have begun or ended since the form was opened. What counts is what the form had.
    if overrides:
        had_local = True
    elif data is None:
        had_local = holding is not None
    else:
        had_local = "internal_note" in data
    standing.require(not had_local or holding is not None)
    return form_class(
        data,
        library=standing.actor.own_library,
        stored=holding.record if overrides and holding else operations.with_local_fields(standing),
        local=had_local,
        shared=standing.entry.record if overrides else None,
        complete=complete,
        initial={
            "version": standing.entry.version,
            "holding_version": holding.version if holding else None,
            # In a draft, the URL may only be missing as yet.
            **({"no_url": False} if standing.entry.state == State.DRAFT else {}),
            **(values or {}),
        },
    )


def _after_conflict(standing: Standing, sent: EntryForm, *, overrides: bool) -> tuple[EntryForm, dict[str, Any]]:
    """A form on the current version with both people's changes, and the comparison to go above it."""
    base = values_at(standing, sent.cleaned_data["version"], sent.cleaned_data["holding_version"], overrides=overrides)
    mine = {key: value for key, value in entered_values(sent.record).items() if key in sent.fields}
    stored = _form(type(sent), standing, None, overrides=overrides).initial
    theirs = {key: value for key, value in stored.items() if key in mine}
    merged = merge(base, mine, dict(theirs))
    form = _form(type(sent), standing, None, overrides=overrides, values=merged.values)
    for key in merged.contested:
        form.offer(key, "theirs", theirs[key])
    return form, {
        "differences": list(differences(theirs, mine, form.captions, standing.entry.kind)),
        "contested": merged.contested,
    }


@member_view(Role.EDITOR)
def look_alikes(request: HttpRequest, actor: Actor, kind: str = Kind.RESOURCE) -> HttpResponse:
    name, url = (clean_line(request.GET.get(key, ""))[:LONGEST_QUERY] for key in ("name", "url"))
    return render(
        request, "pages/records/form/look_alikes.html", {"found": lookups.look_alikes(actor, name, url, kind)}
    )
