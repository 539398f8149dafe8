"""The two pages on which a library proposes a correction: the entry form, and its overrides to tick."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue import rights
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.models import Proposal, State
from metadata_tool.catalogue.proposals import proposing, reading
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.pages.access import member_view

from ..actions import posted_version, refusal_as_message
from ..display import differences, label_of
from ..form.checking import errors_answer
from ..form.entry_form import EntryForm


@member_view(Role.EDITOR)
def propose(request: HttpRequest, actor: Actor, identifier: str, form_class: type[EntryForm]) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    standing.require(standing.may_propose)
    entry, remark = standing.entry, request.POST.get("remark", "")
    if form_class.record_type is not entry.record_type:
        return redirect(f"{entry.kind}s:propose", identifier)
    version = posted_version(request) if request.POST else entry.version
    try:
        start = proposing.description_at(standing, version)
    except StaleVersion as problem:
        messages.error(request, str(problem))
        return redirect(request.path)
    form = form_class(
        request.POST or None,
        library=actor.own_library,
        stored=start,
        complete=entry.state != State.DRAFT,
        initial={"version": version},
    )
    if "check" in request.POST:
        return errors_answer(form)
    if form.is_valid():
        try:
            return _sent(request, proposing.propose(actor, identifier, version, form.record, remark))
        except Invalid as problem:
            form.refuse(problem.findings)
    context = {
        "form": form,
        "check": "save",
        "now": standing,
        "remark": remark,
        "open_proposals": reading.open_for(actor, entry),
        "proposable": proposing.proposable_overrides(standing),
    }
    return render(request, "pages/records/proposals/form.html", context)


@member_view(Role.EDITOR)
def propose_overrides(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    standing.require(standing.may_propose and standing.may_adapt)
    assert standing.holding is not None
    entry, keys = standing.entry, proposing.proposable_overrides(standing)
    remark = request.POST.get("remark", "")
    if request.method == "POST":
        ticked, version = request.POST.getlist("field"), posted_version(request, "holding_version")
        with refusal_as_message(request):
            return _sent(request, proposing.propose_overrides(actor, identifier, version, ticked, remark))
    else:
        ticked = request.GET.getlist("field") or keys
    shared, own = ({key: record[key] for key in keys} for record in (entry.record, standing.record))
    context = {
        "now": standing,
        "differences": list(differences(shared, own, load_captions(), entry.kind)),
        "ticked": ticked,
        "remark": remark,
        "left_out": [label_of(key, entry.kind) for key in standing.holding.overridden if key not in keys],
        "open_proposals": reading.open_for(actor, entry),
    }
    return render(request, "pages/records/proposals/overrides.html", context)


def _sent(request: HttpRequest, proposal: Proposal) -> HttpResponse:
    note = _("Your proposal is with %(library)s. The answer will appear on your start page.")
    messages.success(request, note % {"library": proposal.addressee})
    return redirect(proposal)
