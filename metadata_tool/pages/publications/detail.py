"""One publication in the tool, with its file."""

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from metadata_tool.catalogue import rights
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.models import Entry, Kind
from metadata_tool.catalogue.rights import Standing, present_identifier, require, successor
from metadata_tool.formats.mab import publication_reading as mab_publications
from metadata_tool.formats.marc import publication_reading as marc_publications
from metadata_tool.formats.shared.keeping import SUBFIELD
from metadata_tool.formats.shared.limits import LARGEST_FILE, file_too_large
from metadata_tool.libraries.actors import Actor, actor_for_token
from metadata_tool.libraries.models import Role
from metadata_tool.publications.transfer import (
    attach,
    attachment_of,
    attachment_to_fetch,
    hotfolder_package,
    merged_attachments,
)
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.publication_fields import ONLINE

from ..access import current_actor, member_view, sent_secret, unauthorised
from ..records.detail import description_context
from .checklist import checklist_on_page


def publication_standing(actor: Actor, identifier: str) -> Standing:
    standing = rights.standing(actor, identifier)
    if standing.entry.kind != Kind.PUBLICATION:
        raise Http404
    return standing


@member_view()
def detail(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    if moved := successor(actor, identifier):
        return redirect(moved, permanent=True)
    standing = rights.standing(actor, identifier)
    if not isinstance(record := standing.record, PublicationRecord):
        return redirect(standing.entry)
    attachment = attachment_of(standing)
    context = description_context(standing) | {
        "kept": [
            (_("Further MARC fields"), marc_publications.unknown_lines(record)),
            (_("Further MAB fields"), mab_publications.unknown_lines(record)),
            (_("Further local MARC fields"), record.local_marc_fields.replace(SUBFIELD, " $").splitlines()),
            (_("Further local MAB fields"), record.local_fields.splitlines()),
        ],
        "belongs_to": Entry.objects.allowing(actor).filter(identifier=present_identifier(record.resource)).first(),
        "attachment": attachment,
        "merged_files": [file for file in merged_attachments(standing) if file != attachment],
        "largest": LARGEST_FILE,
        "too_large": file_too_large().message.render(_),
    }
    if standing.owns and (record.type in ONLINE or attachment):
        context["checklist"] = checklist_on_page(standing)
    return render(request, "pages/publications/detail.html", context)


@member_view(Role.EDITOR)
@require_POST
def change_file(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing, upload = publication_standing(actor, identifier), request.FILES.get("file")
    require(standing.owns)
    if "remove" not in request.POST and not (upload and upload.size):
        messages.error(request, _("The file is empty."))
    elif upload and (upload.size or 0) > LARGEST_FILE:
        messages.error(request, file_too_large().message.render(_))
    else:
        address = request.build_absolute_uri(reverse("transfer", args=[identifier]))
        try:
            attach(standing, None if "remove" in request.POST else upload, address)
        except StaleVersion as problem:
            messages.error(request, str(problem))
    return redirect(standing.entry)


@member_view()
def hotfolder(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponseBase:
    standing = publication_standing(actor, identifier)
    if (attachment := attachment_of(standing)) is None:
        raise Http404
    try:
        return FileResponse(hotfolder_package(standing, attachment), as_attachment=True, filename=f"{identifier}.zip")
    except Invalid:
        messages.error(request, _("There is no package yet. Please see to the open points for the DNB first."))
        return redirect(standing.entry)


@require_safe
def transfer(request: HttpRequest, identifier: str) -> HttpResponseBase:
    """The address from which the DNB, or the owner, fetches the file."""
    secret = sent_secret(request)
    actor = current_actor(request) if secret is None else actor_for_token(secret, dnb=True)
    if actor is None:
        return unauthorised()
    standing = publication_standing(actor, present_identifier(identifier))
    attachment = attachment_to_fetch(standing, identifier)
    if attachment is None:
        raise Http404
    response = FileResponse(attachment.file.open(), as_attachment=True, filename=attachment.name)
    response["Cache-Control"] = "private, no-cache"
    return response
