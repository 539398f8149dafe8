"""The list of the library's copies, and their labels."""

import re

from barcode import Code39
from barcode.errors import BarcodeError
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.finding import ranked_keys
from metadata_tool.catalogue.models import Kind
from metadata_tool.exchange.wording import invalid_text
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.publications.copies import by_keys, copies_of, give_barcodes, holdings_with_copies
from metadata_tool.schema.text import clean_line
from metadata_tool.search.names import LONGEST_QUERY

from ..access import member_view

_QUIET_ZONE = 12


@member_view()
def copies(request: HttpRequest, actor: Actor) -> HttpResponse:
    holdings, text = holdings_with_copies(actor.own_library), clean_line(request.GET.get("q", ""))[:LONGEST_QUERY]
    if text:
        holdings = holdings.filter(entry__pk__among=ranked_keys(text, actor.library, Kind.PUBLICATION))
    page = Paginator(holdings, 100).get_page(request.GET.get("page"))
    return render(request, "pages/publications/copies.html", {"q": text, "page": page, "copies": copies_of(page)})


def bars_of(text: str) -> tuple[int, str]:
    """The width of its Code 39 symbol, and the bars as an SVG path. Nothing for a text that the code cannot hold."""
    try:
        modules = Code39(text, add_checksum=False).build()[0]
    except BarcodeError:
        return 0, ""
    bars = (f"M{bar.start() + _QUIET_ZONE} 0h{len(bar[0])}v1h-{len(bar[0])}z" for bar in re.finditer("1+", modules))
    return len(modules) + 2 * _QUIET_ZONE, "".join(bars)


@member_view(Role.EDITOR)
@require_POST
def labels(request: HttpRequest, actor: Actor) -> HttpResponse:
    keys = request.POST.getlist("copy")
    try:
        give_barcodes(actor, keys)
    except Invalid as problem:
        messages.error(request, invalid_text(problem))
    except StaleVersion as problem:
        messages.error(request, str(problem))
    else:
        if chosen := by_keys(actor.own_library, keys):
            context = {"labels": [(copy, *bars_of(copy.parts["barcode"])) for copy in chosen]}
            return render(request, "pages/publications/labels.html", context)
        messages.error(request, _("Please choose at least one copy."))
    return redirect("publications:copies")
