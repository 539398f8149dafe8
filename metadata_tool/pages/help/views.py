"""The help needs no login: it also tells how to get one."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language, get_supported_language_variant
from django.views.decorators.http import require_safe

from .contents import grouped
from .reading import pages_in
from .searching import search

LONGEST_QUERY = 200


def _language() -> str:
    return get_supported_language_variant(get_language() or settings.LANGUAGE_CODE)


@require_safe
def contents(request: HttpRequest) -> HttpResponse:
    pages = pages_in(_language())
    query = request.GET.get("q", "").strip()[:LONGEST_QUERY]
    hits = search(query, pages.values(), _language()) if query else []
    return render(request, "pages/help/contents.html", {"groups": grouped(pages), "q": query, "hits": hits})


@require_safe
def page(request: HttpRequest, name: str) -> HttpResponse:
    pages = pages_in(_language())
    if name not in pages:
        raise Http404
    group = next((group for group in grouped(pages) if pages[name] in group.pages), None)
    sections = [section for section in pages[name].sections if section.level == 2]
    return render(request, "pages/help/page.html", {"page": pages[name], "group": group, "sections": sections})
