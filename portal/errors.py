"""Error pages."""

import logging
import sys
from contextlib import suppress

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext
from django.views import defaults

from metadata_tool.catalogue.models import Kind
from metadata_tool.exchange.room import NO_ROOM, is_disk_full
from metadata_tool.pages.records.display import label_of
from metadata_tool.pages.records.groups import keys_of

logger = logging.getLogger(__name__)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Rights can change while a form is open. The page gives back what was typed, so that it is not lost."""
    kind = Kind.PUBLICATION if "archive_access" in request.POST else Kind.RESOURCE
    sent = [(name.partition(".")[0], text) for name, texts in request.POST.lists() for text in texts]
    typed = [
        (label_of(key, kind), texts)
        for key in keys_of(kind)
        if (texts := [text for name, text in sent if name == key and text not in ("", "on")])
    ]
    return render(request, "403.html", {"exception": str(exception), "typed": typed}, status=403)


def _no_room(request: HttpRequest, problem: BaseException | None) -> HttpResponse:
    logger.error("The disk is full: %s", problem)
    for handler in request.upload_handlers:
        with suppress(OSError):
            handler.upload_interrupted()  # removes what has arrived
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": gettext(NO_ROOM), "findings": []}, status=507)
    return HttpResponse(render_to_string("507.html", {"cause": gettext(NO_ROOM)}), status=507)


class DiskFull(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, problem: Exception) -> HttpResponse | None:
        return _no_room(request, problem) if is_disk_full(problem) else None


def server_error(request: HttpRequest) -> HttpResponse:
    """The check of a form's token reads the upload before any view, so its failure passes `DiskFull` by."""
    problem = sys.exception()
    return _no_room(request, problem) if is_disk_full(problem) else defaults.server_error(request)
