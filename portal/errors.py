"""Error pages."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from metadata_tool.catalogue.models import Kind
from metadata_tool.resources.display import label_of
from metadata_tool.resources.groups import keys_of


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
