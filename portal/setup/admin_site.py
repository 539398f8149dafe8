"""The admin, with the route of the checklist that its first page shows."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_POST

from metadata_tool.pages.access import central_actor

from . import checklist

# The daily work comes before the vocabularies.
_FIRST_APPS = ("libraries", "auth", "catalogue", "portal")


class OfficeSite(admin.AdminSite):
    def get_urls(self) -> list[Any]:
        return [path("setup/<slug:key>/", self.admin_view(_move_step), name="setup_step"), *super().get_urls()]

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        places = {label: place for place, label in enumerate(_FIRST_APPS)}
        return sorted(super().get_app_list(request, app_label), key=lambda x: places.get(x["app_label"], len(places)))


@require_POST
def _move_step(request: HttpRequest, key: str) -> HttpResponse:
    if not central_actor(request).central:
        raise PermissionDenied
    if key not in checklist.OPTIONAL:
        raise Http404
    if "take_up" in request.POST:
        checklist.take_up(key)
    else:
        checklist.put_aside(key)
    return redirect("admin:index")
