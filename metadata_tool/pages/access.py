"""The guard in front of every page of the tool."""

import base64
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from ..libraries.actors import Actor, actor_for_user, libraries_of
from ..libraries.models import Role

SESSION_KEY = "library"
# The hidden field with which a form says for which library it was opened.
ACTING_FIELD = "acting_for"
View = Callable[..., HttpResponseBase]


def current_actor(request: HttpRequest) -> Actor | None:
    if not isinstance(request.user, User):
        return None
    if "actor" not in vars(request):
        code = request.session.get(SESSION_KEY)
        chosen = actor_for_user(request.user, code) if code else None
        vars(request)["actor"] = chosen or actor_for_user(request.user)
    actor: Actor | None = vars(request)["actor"]
    return actor


def central_actor(request: HttpRequest) -> Actor:
    """The user in the admin, who acts for no library."""
    user = request.user if isinstance(request.user, User) else None
    return Actor(user=user, central=bool(user and user.is_superuser))


def sent_secret(request: HttpRequest) -> str | None:
    """A token, as a bearer's or as the password of Basic authentication. Harvesters often know only the latter."""
    scheme, _space, value = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return value.strip()
    if scheme.lower() != "basic":
        return None
    try:
        password = base64.b64decode(value).decode().partition(":")[2]
    except ValueError:
        return None
    # Any other password is meant for a proxy in front of the site.
    return password if password.startswith("mt_") else None


def unauthorised() -> HttpResponse:
    text = _("Log in, or send a valid token as “Authorization: Bearer TOKEN”.")
    headers = {"WWW-Authenticate": 'Bearer, Basic realm="Metadata-Tool"'}
    return HttpResponse(f"{text}\n", "text/plain; charset=utf-8", status=401, headers=headers)


def member_view(role: str = Role.READER) -> Callable[[View], View]:
    """Demand a login and this role in the current library. The view gets the actor after the request."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **parameters: Any) -> HttpResponseBase:
            if not isinstance(request.user, User):
                return redirect_to_login(request.get_full_path())
            _return_to_library_of_form(request, request.user)
            actor = current_actor(request)
            if actor is None and request.user.is_superuser:
                return redirect("admin:index")  # there is no library at all, and the checklist begins with that
            if actor is None:
                return render(request, "pages/no_library.html", status=403)
            actor.require(role)
            response = view(request, actor, **parameters)
            add_never_cache_headers(response)
            return response

        return guarded

    return decorate


def _return_to_library_of_form(request: HttpRequest, user: User) -> None:
    """A form acts for the library that it showed, even if the user has switched in another tab since."""
    if code := request.POST.get(ACTING_FIELD, "").replace("\0", ""):
        shown = current_actor(request)
        if shown and shown.own_library.code == code:
            return  # saving the session is a write, and some forms only ask
        actor = actor_for_user(user, code)
        if actor is None:
            raise PermissionDenied(_("You are no member of this library."))
        request.session[SESSION_KEY], vars(request)["actor"] = code, actor


def page_context(request: HttpRequest) -> dict[str, Any]:
    actor = current_actor(request) if hasattr(request, "user") else None
    return {"actor": actor, "my_libraries": libraries_of(actor.user) if actor and actor.user else ()}
