"""What the entry form asks while a cataloguer types a provider's name."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import ngettext

from metadata_tool.catalogue.providers import find_providers, provider_details
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.pages.access import member_view
from metadata_tool.schema.text import clean_line


@member_view(Role.EDITOR)
def providers(request: HttpRequest, actor: Actor) -> HttpResponse:
    """With `q`, the names that fit. With `name`, what the catalogue says about that one."""
    if name := clean_line(request.GET.get("name", "")):
        return JsonResponse({"details": provider_details(actor, name)})
    found = [
        {"text": name, "value": name, "note": ngettext("%s resource", "%s resources", count) % count}
        for name, count in find_providers(actor, clean_line(request.GET.get("q", ""))[:200])
    ]
    return JsonResponse({"suggestions": found})
