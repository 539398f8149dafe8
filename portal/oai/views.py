import re

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods

from metadata_tool.formats.shared.xml_writing import declaration, element, start_tag
from metadata_tool.libraries.actors import Actor, actor_for_token
from metadata_tool.pages.access import sent_secret, unauthorised

from .arguments import OaiError, checked
from .verbs import BASE, Repository, datestamp

_ROOT = start_tag(
    "OAI-PMH",
    ("xmlns", BASE),
    ("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance"),
    ("xsi:schemaLocation", f"{BASE} {BASE}OAI-PMH.xsd"),
)
_PLAIN_URI = re.compile(r"[A-Za-z][\w.-]*(?::[\w.-]+)*", re.ASCII)


@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
@gzip_page
def oai(request: HttpRequest) -> HttpResponse:
    now, secret = timezone.now(), sent_secret(request)
    actor = Actor() if secret is None else actor_for_token(secret, dnb=True)
    if actor is None:
        return unauthorised()
    base_url, arguments = request.build_absolute_uri(request.path), {}
    try:
        arguments = checked(request.POST if request.method == "POST" else request.GET)
        content = Repository(actor, base_url, now).answer(arguments)
    except OaiError as problem:
        content = element("error", str(problem), ("code", problem.code))
    # The schema demands a URI, so an illegal identifier is not repeated.
    echoed = [(name, value) for name, value in arguments.items() if name != "identifier" or _PLAIN_URI.fullmatch(value)]
    head = element("responseDate", datestamp(now)) + element("request", base_url, *echoed)
    document = f"{declaration()}{_ROOT}{head}\n{content}</OAI-PMH>\n"
    return HttpResponse(document, "text/xml; charset=utf-8", headers={"Cache-Control": "private, no-cache"})
