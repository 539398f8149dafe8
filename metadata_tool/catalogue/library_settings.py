"""Changing a library's details and its face. The managers' page and the admin both come through here.

A form tells by fingerprints what it showed. So it changes only what its user changed, and is refused only where
someone else has changed the same setting.
"""

import copy
import hashlib
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from concordance.terms.translator import LICENSED

from ..libraries.actors import Actor
from ..libraries.face.logos import Picture
from ..libraries.face.models import Face, Logo
from ..libraries.models import Library, Role
from ..schema.library_urls import without_proxy
from ..schema.text import clean_text
from .indexing import renew_library
from .models import Kind, State

OWN_DETAILS = ("name", "short_name", "address", "opening_hours_url", "cd_rom_server_url", "proxy_template")
# These tell the library from others, to the DNB, on barcodes and in the portal's facets.
CENTRAL_DETAILS = ("region", "isil", "bafo_number")
DETAILS = (*OWN_DETAILS, *CENTRAL_DETAILS)
FACE_TEXTS = ("colour", "welcome", "welcome_en", "contact_name", "contact_email", "contact_phone", "home_url")

# By name. `links` is a list; `logo` is the stored one's digest, a new `Picture`, or empty.
Settings = Mapping[str, Any]


class Overtaken(Exception):
    """Someone else has changed these settings since the form showed them."""

    def __init__(self, stored: Settings) -> None:
        self.stored = stored
        super().__init__(", ".join(stored))


class Trial(NamedTuple):
    name: str
    link: str


def face_of(library: Library) -> Face:
    """As it is stored now, or else an empty one."""
    return Face.objects.filter(library=library.pk).first() or Face(library_id=library.pk)


def settings_of(library: Library) -> dict[str, Any]:
    face = face_of(library)
    details = {name: getattr(library, name) for name in DETAILS}
    return details | {name: getattr(face, name) for name in (*FACE_TEXTS, "links", "logo")}


def fingerprint(value: Any) -> str:
    """A browser's other line ends are no change."""
    if isinstance(value, Picture):
        value = value.digest
    if isinstance(value, str):
        value = clean_text(value)
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def fingerprints(settings: Settings) -> dict[str, str]:
    return {name: fingerprint(value) for name, value in settings.items()}


def changes_in(wanted: Settings, *, seen: Mapping[str, str], stored: Settings) -> dict[str, Any]:
    """What the user has changed and is not so already. A setting without a fingerprint counts as not seen."""
    now = fingerprints(stored)
    changes = {name: value for name, value in wanted.items() if fingerprint(value) not in (seen.get(name), now[name])}
    if overtaken := {name: stored[name] for name in changes if seen.get(name) != now[name]}:
        raise Overtaken(overtaken)
    return changes


def locked(library: Library) -> Library:
    """As it is stored now. Until the transaction ends nobody else changes it, but records can still refer to it."""
    return Library.objects.select_for_update(no_key=True).get(pk=library.pk)


@transaction.atomic
def save_settings(actor: Actor, wanted: Settings, *, seen: Mapping[str, str]) -> None:
    """For the actor's library. Raises `Overtaken` or `ValidationError`, and then stores nothing."""
    actor.require(Role.MANAGER)
    if not actor.central and wanted.keys() & set(CENTRAL_DETAILS):
        raise PermissionDenied(_("Your role in this library does not allow this."))
    library = locked(actor.own_library)
    changes = changes_in(wanted, seen=seen, stored=settings_of(library))
    if _apply(changes, library, DETAILS):
        library.save()  # which tells harvesters
    face = face_of(library)
    if "logo" in changes:
        _replace_logo(face, changes["logo"])
    if _apply(changes, face, (*FACE_TEXTS, "links")) or "logo" in changes:
        face.save()
    if "cd_rom_server_url" in changes:
        renew_library(library)


def _apply(changes: Settings, row: Model, names: tuple[str, ...]) -> bool:
    changed = changes.keys() & set(names)
    for name in changed:
        setattr(row, name, changes[name])
    row.clean_fields(exclude={field.name for field in row._meta.fields} - changed)
    return bool(changed)


def _replace_logo(face: Face, picture: Picture | str) -> None:
    if isinstance(picture, Picture):
        Logo.objects.update_or_create(library_id=face.library_id, defaults={"png": picture.base64})
        face.logo, face.logo_ground = picture.digest, picture.ground
        face.logo_width, face.logo_height = picture.width, picture.height
    else:
        Logo.objects.filter(library=face.library_id).delete()
        face.logo = ""


def trial_of(library: Library, template: str) -> Trial | None:
    """One of the library's licensed databases through this template. Only the manager's browser follows it."""
    if not template:
        return None
    trying = copy.copy(library)
    trying.proxy_template = template
    running = library.holdings.in_term(timezone.localdate()).filter(use_proxy=True)
    published = running.filter(entry__kind=Kind.RESOURCE, entry__state=State.PUBLISHED)
    for holding in published.select_related("entry").order_by("-recommended", "pk").iterator(50):
        record = holding.record
        if record.access != LICENSED or record["reach"] == "on-site":
            continue
        # An address that goes through the proxy already would work whatever the template is.
        url = without_proxy(record.url, library.proxy_template)
        if (link := trying.through_proxy(url)) != url:
            return Trial(record.name, link)
    return None
