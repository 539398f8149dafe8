"""Error pages."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from metadata_tool.resources.display import GROUPS, label_of


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Rights can change while a form is open. The page gives back what was typed, so that it is not lost."""
    keys = [key for _anchor, _heading, group in GROUPS for key in group]
    typed = [
        (label_of(key), texts)
        for key in keys
        if (texts := [t for t in request.POST.getlist(key) if t not in ("", "on")])
    ]
    return render(request, "403.html", {"exception": str(exception), "typed": typed}, status=403)
