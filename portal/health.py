"""For monitoring, and the answer while the database is away."""

import logging

from django.db import DatabaseError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.views.decorators.cache import never_cache

from metadata_tool.libraries.models import Library

from .storage.sqlite_file import is_damage
from .worker import living_workers

logger = logging.getLogger(__name__)


@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    """Pages work without a worker, so its absence fails only those who ask with `?worker`."""
    try:
        Library.objects.exists()
        database = True
    except (DatabaseError, InterfaceError):
        database = False
    workers = living_workers()
    if not database:
        status, passes = "down", False
    elif not workers:
        status, passes = "degraded", "worker" not in request.GET
    else:
        status, passes = "ok", True
    state = {
        "status": status,
        "database": "ok" if database else "down",
        "worker": "ok" if workers else "down",
        "workers": workers,
    }
    return JsonResponse(state, status=200 if passes else 503)


class DatabaseAway(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, problem: Exception) -> HttpResponse | None:
        if not (isinstance(problem, OperationalError | InterfaceError) or is_damage(problem)):
            return None
        logger.error("The database cannot be used: %s", str(problem).strip())
        return HttpResponse(render_to_string("503.html"), status=503, headers={"Retry-After": "10"})
