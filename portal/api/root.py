"""The API's routes, and its answers to what goes wrong."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from ninja import NinjaAPI, Swagger
from ninja.errors import AuthenticationError, ValidationError

from metadata_tool import __version__
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.models import Kind
from metadata_tool.exchange.wording import finding_json, invalid_text, refusal_text
from metadata_tool.formats.shared.limits import UnreadableFile

from . import deliveries, records
from .access import Token

api = NinjaAPI(
    title="Metadata-Tool",
    version=__version__,
    description="Anyone gets what all libraries may copy. A library's token carries that library's rights.",
    urls_namespace="api",
    auth=Token(),
    docs=Swagger({"validatorUrl": None}),
)
for kind in Kind.values:
    api.add_router(f"/{kind}s", records.router_for(kind))
api.add_router("/deliveries", deliveries.router)


def _refusal(request: HttpRequest, problem: Exception) -> HttpResponse:
    status, detail, findings = 422, str(problem), []
    if isinstance(problem, Invalid):
        detail = invalid_text(problem)
        findings = [finding_json(finding, None) for finding in problem.findings]
    elif isinstance(problem, ValidationError):
        places = [
            (".".join(map(str, found["loc"][1:])).removeprefix("body."), found["msg"]) for found in problem.errors
        ]
        detail = " ".join(f"{place}: {text}." for place, text in places)
        findings = [{"field": place, "level": "error", "message": text} for place, text in places]
    elif isinstance(problem, UnreadableFile):
        detail = refusal_text(problem)
    elif isinstance(problem, AuthenticationError):
        status, detail = 401, _("Send a valid token as “Authorization: Bearer TOKEN”.")
    elif isinstance(problem, Http404):
        status, detail = 404, _("Nothing was found.")
    else:
        status = 409 if isinstance(problem, StaleVersion) else 403
    response = api.create_response(request, {"detail": detail, "findings": findings}, status=status)
    if status == 401:
        response["WWW-Authenticate"] = "Bearer"
    return response


for refused in (Invalid, ValidationError, UnreadableFile, AuthenticationError, Http404, StaleVersion, PermissionDenied):
    api.add_exception_handler(refused, _refusal)  # type: ignore[arg-type]
