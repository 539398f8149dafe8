"""The steps with which a new library's start page leads to its first list, its portal and its settings."""

from dataclasses import dataclass
from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from metadata_tool.catalogue.library_settings import face_of
from metadata_tool.catalogue.models import State
from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import ClosedFirstSteps, Role

from ..access import member_view

# From its oldest holding.
NEW_FOR = timedelta(days=30)
_UNDER_WAY = (Delivery.Status.WAITING, Delivery.Status.RUNNING, Delivery.Status.READY)


@dataclass(frozen=True)
class FirstSteps:
    has_list: bool  # something that the library holds is published
    has_drafts: bool
    delivery: Delivery | None  # one that was begun
    has_proxy: bool
    has_face: bool
    has_colleagues: bool


def first_steps(actor: Actor) -> FirstSteps | None:
    """Nothing for a library that is no longer new, or for a user who has closed them."""
    library = actor.own_library
    holdings = library.holdings.filter(active=True)
    if holdings.filter(created_at__lt=timezone.now() - NEW_FOR).exists():
        return None
    if ClosedFirstSteps.objects.filter(library=library, user=actor.user).exists():
        return None
    face = face_of(library)
    return FirstSteps(
        has_list=holdings.filter(entry__state=State.PUBLISHED).exists(),
        has_drafts=holdings.filter(entry__state=State.DRAFT).exists(),
        delivery=library.deliveries.filter(status__in=_UNDER_WAY).first(),
        has_proxy=bool(library.proxy_template),
        has_face=bool(face.logo or face.colour or face.welcome or face.welcome_en),
        has_colleagues=library.members.count() > 1,
    )


@member_view(Role.EDITOR)
@require_POST
def close(request: HttpRequest, actor: Actor) -> HttpResponse:
    ClosedFirstSteps.objects.get_or_create(library=actor.own_library, user=actor.user)
    return redirect("start")
