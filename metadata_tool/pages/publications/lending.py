"""The pages for lent and for borrowed copies."""

import re
from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from metadata_tool.catalogue.errors import Invalid
from metadata_tool.exchange.wording import finding_text, refusal_text
from metadata_tool.formats.mab.loan_package import LARGEST_PACKAGE, zipped
from metadata_tool.formats.shared.limits import UnreadableFile, file_too_large
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Role
from metadata_tool.publications import loans
from metadata_tool.publications.copies import Copy, by_keys, by_numbers
from metadata_tool.publications.models import BorrowedCopy, Loan
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.text import clean_line

from ..access import member_view

ALL_FILES = "BAFO.zip"


class LoanForm(forms.ModelForm):
    numbers = forms.CharField(
        label=_("Further copies"),
        required=False,
        max_length=50_000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("Scan their barcodes, or type their accession numbers, one a line."),
    )

    class Meta:
        model = Loan
        fields = ("numbers", "recipient", "reader_number", "due", "block")
        widgets = {
            "recipient": forms.TextInput({"list": "libraries", "autocomplete": "off"}),
            "due": forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        }

    def clean_numbers(self) -> list[Copy]:
        numbers = list(filter(None, map(clean_line, self.cleaned_data["numbers"].splitlines())))
        found = by_numbers(self.instance.library, numbers)
        if unclear := [number for number, copies in found.items() if len(copies) != 1]:
            raise forms.ValidationError(gettext("None of your copies, or several, have: %s") % ", ".join(unclear))
        return [copies[0] for copies in found.values()]

    def clean_due(self) -> Any:
        if self.cleaned_data["due"] < timezone.localdate():
            raise forms.ValidationError(gettext("This day is past."))
        return self.cleaned_data["due"]


@member_view(Role.EDITOR)
def lend(request: HttpRequest, actor: Actor) -> HttpResponse:
    library = actor.own_library
    chosen = by_keys(library, request.POST.getlist("copy"))
    form = LoanForm(request.POST if "pack" in request.POST else None, instance=Loan(library=library))
    if form.is_valid():
        copies = {copy.key: copy for copy in (*chosen, *form.cleaned_data["numbers"])}
        try:
            loans.lend(actor, form.instance, list(copies.values()))
            return redirect(form.instance)
        except Invalid as problem:
            form.add_error(
                None, forms.ValidationError([finding_text(finding, problem.kind) for finding in problem.findings])
            )
    context = {"form": form, "chosen": chosen, "libraries": Library.objects.exclude(pk=library.pk)}
    return render(request, "pages/publications/lend.html", context)


@member_view()
def lent(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = Paginator(actor.own_library.loans.all(), 25).get_page(request.GET.get("page"))
    return render(request, "pages/publications/loans.html", {"page": page})


@member_view()
def loan(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    found = get_object_or_404(actor.own_library.loans, pk=pk)
    context = {"loan": found, "copies": loans.copies_in(found), "files": loans.package_of(found), "all": ALL_FILES}
    context["elsewhere"] = loans.lent_elsewhere(found)
    return render(request, "pages/publications/loan.html", context)


@member_view()
def loan_file(request: HttpRequest, actor: Actor, pk: int, name: str) -> HttpResponseBase:
    found = get_object_or_404(actor.own_library.loans, pk=pk)
    files = loans.package_of(found)
    content = zipped(files, timezone.localtime(found.created_at)) if name == ALL_FILES else files.get(name)
    if content is None:
        raise Http404
    return FileResponse(BytesIO(content), as_attachment=True, filename=name, content_type="application/octet-stream")


@member_view()
def borrowed(request: HttpRequest, actor: Actor) -> HttpResponse:
    if request.method == "POST" and _take_in(request, actor):
        return redirect("publications:borrowed")
    state = request.GET.get("state")
    if state not in BorrowedCopy.State.values:
        state = BorrowedCopy.State.HERE
    rows = [
        (row, Copy(PublicationRecord.from_json(row.record))) for row in actor.own_library.borrowed.filter(state=state)
    ]
    context = {
        "rows": sorted(rows, key=lambda pair: (pair[0].due, pair[1].filed)),
        "state": state,
        "states": BorrowedCopy.State.choices,
        "today": timezone.localdate(),
    }
    return render(request, "pages/publications/borrowed.html", context)


def _take_in(request: HttpRequest, actor: Actor) -> bool:
    uploads = request.FILES.getlist("files")
    try:
        if sum(upload.size or 0 for upload in uploads) > LARGEST_PACKAGE:
            raise file_too_large(LARGEST_PACKAGE)
        # A browser saves a second MEDIEN.000 as MEDIEN (1).000.
        header, count = loans.take_in(actor, {re.sub(r" ?\(\d+\)", "", x.name or ""): x.read() for x in uploads})
    except UnreadableFile as problem:
        messages.error(request, refusal_text(problem) + " " + gettext("Nothing was taken in."))
        return False
    values = {"lender": header.lender_name or header.lender, "recipient": header.recipient or header.reader_number}
    note = _("The package from %(lender)s to %(recipient)s is checked and taken in. Copies: %(count)s.")
    messages.success(request, note % {**values, "count": count})
    return True


@member_view(Role.EDITOR)
@require_POST
def mark(request: HttpRequest, actor: Actor) -> HttpResponse:
    keys = [int(key) for key in request.POST.getlist("copy") if re.fullmatch("[0-9]{1,15}", key)]
    if not keys:
        messages.error(request, _("Please choose at least one copy."))
    elif (state := request.POST.get("state", "")) in BorrowedCopy.State.values:
        count = loans.mark_borrowed(actor, keys, state)
        values = {"state": BorrowedCopy.State(state).label, "count": count}
        messages.success(request, _("Copies marked as “%(state)s”: %(count)s.") % values)
    return redirect("publications:borrowed")
