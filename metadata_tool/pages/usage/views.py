from collections.abc import Iterable
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from metadata_tool.catalogue import rights
from metadata_tool.catalogue.models import Kind
from metadata_tool.formats import FORMATS
from metadata_tool.libraries.actors import Actor
from metadata_tool.usage.figures import Figures, Usage
from metadata_tool.usage.periods import Period

from ..access import member_view
from ..file_answers import saved_as
from .chart import chart_of
from .files import WRITERS, name_of, remark_on

_IN_OVERVIEW, _ON_A_PAGE = 10, 100


def _year(request: HttpRequest) -> int | None:
    """None stands for the last twelve months, as does anything that is no year with figures."""
    years = {str(year): year for year in range(2000, timezone.localdate().year + 1)}
    return years.get(request.GET.get("year", ""))


def _period(request: HttpRequest) -> Period:
    year = _year(request)
    return Period.of_year(year) if year else Period.up_to(timezone.localdate())


def _page(request: HttpRequest, template: str, figures: Figures, context: dict[str, Any]) -> HttpResponse:
    year = _year(request)
    shared = {
        "figures": figures,
        "year": year,
        "years": range(figures.today.year, figures.counted_since.year - 1, -1),
        "same_period": f"?year={year}" if year else "",
    }
    return render(request, f"pages/usage/{template}.html", shared | context)


def _rows(databases: Iterable[Usage]) -> list[tuple[Usage, str, str]]:
    return [(usage, name_of(usage), remark_on(usage)) for usage in databases]


@member_view()
def overview(request: HttpRequest, actor: Actor) -> HttpResponse:
    figures = Figures(actor, _period(request))
    context = {
        "chart": chart_of(figures.by_month),
        "most": _rows(figures.most_used[:_IN_OVERVIEW]),
        "least": _rows(figures.least_used[:_IN_OVERVIEW]),
    }
    return _page(request, "overview", figures, context)


@member_view()
def most_used(request: HttpRequest, actor: Actor) -> HttpResponse:
    figures = Figures(actor, _period(request))
    page = Paginator(figures.most_used, _ON_A_PAGE).get_page(request.GET.get("page"))
    return _page(request, "most", figures, {"page": page, "most": _rows(page)})


@member_view()
def least_used(request: HttpRequest, actor: Actor) -> HttpResponse:
    figures = Figures(actor, _period(request))
    page = Paginator(figures.least_used, _ON_A_PAGE).get_page(request.GET.get("page"))
    return _page(request, "least", figures, {"page": page, "least": _rows(page)})


@member_view()
def database(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    if kept := rights.successor(actor, identifier):
        return redirect("usage:database", kept.identifier)
    standing = rights.standing(actor, identifier)
    if standing.entry.kind != Kind.RESOURCE:
        raise Http404
    figures = Figures(actor, _period(request), only=standing.entry)
    usage = next(iter(figures.databases), None)
    context = {
        "standing": standing,
        "chart": chart_of(figures.by_month),
        "usage": usage,
        "remark": remark_on(usage) if usage else "",
    }
    return _page(request, "database", figures, context)


@member_view()
def download(request: HttpRequest, actor: Actor, format_name: str) -> HttpResponse:
    if format_name not in WRITERS:
        raise Http404
    period = _period(request)
    name = f"{_('Clicks')}-{actor.own_library.code}-{period.first_day:%Y-%m}-{period.last_day:%Y-%m}.{format_name}"
    content = WRITERS[format_name](Figures(actor, period))
    return HttpResponse(content, FORMATS[format_name].content_type, headers=saved_as(name))
