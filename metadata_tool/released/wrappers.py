"""Released functions that the project no longer needs, each on top of the one that took its place."""

from django.contrib.auth.models import User

from ..libraries.actors import Actor
from ..libraries.members import admit


def add_member(actor: Actor, username: str, email: str, role: str) -> tuple[User, bool]:
    """Like `admit`, without the link."""
    admission = admit(actor, username, email, role)
    return admission.user, admission.is_new
