"""Who calls the API."""

from typing import Any

from django.http import HttpRequest
from ninja.security.http import HttpAuthBase

from metadata_tool.libraries.actors import Actor, actor_for_token
from metadata_tool.pages.access import sent_secret

from .schemas import Problem

# For operations that anyone may call.
OPEN: dict[str, Any] = {"security": [{}]}


class Token(HttpAuthBase):
    openapi_scheme = "bearer"

    def __init__(self, *, optional: bool = False) -> None:
        super().__init__()
        self.optional = optional

    def __call__(self, request: HttpRequest) -> Actor | None:
        """A wrong token is refused even where none is needed: its sender would not notice what is missing."""
        secret = sent_secret(request)
        if secret is None:
            return Actor() if self.optional else None
        return actor_for_token(secret)


def actor_of(request: HttpRequest) -> Actor:
    actor: Actor = vars(request)["auth"]
    return actor


def refusals(*statuses: int) -> dict[int, Any]:
    return dict.fromkeys((400, 401, 422, *statuses), Problem)
