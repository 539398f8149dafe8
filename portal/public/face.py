"""A library's logo and its colours. Their addresses change with them, so browsers may keep them for good."""

import base64
import hashlib
from functools import lru_cache
from typing import NamedTuple

from django.db.models import FilteredRelation, Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe

from metadata_tool.libraries.face.colours import channels, palette_of
from metadata_tool.libraries.face.models import Face, Logo
from metadata_tool.libraries.models import Library

_LASTING = {"Cache-Control": "public, max-age=31536000, immutable", "X-Content-Type-Options": "nosniff"}


class Sheet(NamedTuple):
    text: str
    digest: str  # of the text, which a new release can change too


class ShownFace(NamedTuple):
    """What the portal's pages need."""

    own: Face
    sheet: Sheet | None


@lru_cache(maxsize=1024)
def sheet_for(colour: str) -> Sheet:
    palette = palette_of("#" + channels(colour).hex())  # so nothing but a colour gets into the sheet
    context = {
        "palette": palette,
        "accent_channels": ", ".join(map(str, channels(palette.accent))),
        "deep_channels": ", ".join(map(str, channels(palette.deep))),
    }
    text = render_to_string("portal/public/face_colours.css", context)
    return Sheet(text, hashlib.sha256(text.encode()).hexdigest()[:16])


def libraries_with_face_of(code: str | None) -> QuerySet[Library]:
    """All libraries, and in the same query this one's face. Those of the others would only slow each page."""
    if not (code and code.isalpha()):
        return Library.objects.all()
    only_this = FilteredRelation("face", condition=Q(code=code))
    # The stubs do not know that an annotated relation can be selected.
    return Library.objects.annotate(loaded_face=only_this).select_related("loaded_face")  # type: ignore[misc]


def shown_face(library: Library | None) -> ShownFace | None:
    """Of the library for which `libraries_with_face_of` was asked."""
    face = getattr(library, "loaded_face", None)
    if face is None:
        return None
    return ShownFace(face, sheet_for(face.colour) if face.colour else None)


def _checked(code: str) -> str:
    """The consortium's portal has no face, and PostgreSQL refuses some characters."""
    if not code.isalpha():
        raise Http404
    return code


@require_safe
def logo(request: HttpRequest, digest: str, code: str = "") -> HttpResponse:
    stored = get_object_or_404(Logo.objects.select_related("library__face"), library__code=_checked(code))
    current = stored.library.face.logo
    if digest != current:
        return redirect("logo", code, current)
    return HttpResponse(base64.b64decode(stored.png), "image/png", headers=_LASTING)


@require_safe
def colours(request: HttpRequest, digest: str, code: str = "") -> HttpResponse:
    face = get_object_or_404(Face.objects.exclude(colour=""), library__code=_checked(code))
    sheet = sheet_for(face.colour)
    if digest != sheet.digest:
        return redirect("colours", code, sheet.digest)
    return HttpResponse(sheet.text, "text/css; charset=utf-8", headers=_LASTING)
