"""Who is acting, and for which library."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from concordance.database.waiting import unless_busy

from .models import Library, Member, Role, Token

_RANK: dict[str, int] = {Role.READER: 1, Role.EDITOR: 2, Role.MANAGER: 3}


@dataclass(frozen=True)
class Actor:
    """Without a library and not central, this is an anonymous client."""

    library: Library | None = None
    role: str = Role.READER
    user: User | None = None
    central: bool = False
    is_dnb: bool = False

    def has_role(self, role: str) -> bool:
        return self.central or (self.library is not None and _RANK[self.role] >= _RANK[role])

    @property
    def edits(self) -> bool:
        return self.has_role(Role.EDITOR)

    @property
    def manages(self) -> bool:
        return self.has_role(Role.MANAGER)

    def require(self, role: str) -> None:
        if not self.has_role(role):
            raise PermissionDenied(_("Your role in this library does not allow this."))

    @property
    def own_library(self) -> Library:
        if self.library is None:
            raise PermissionDenied(_("This can be done only for a library."))
        return self.library


def libraries_of(user: User) -> QuerySet[Library]:
    return Library.objects.all() if user.is_superuser else Library.objects.filter(members__user=user)


def actor_for_user(user: User, code: str | None = None) -> Actor | None:
    """The user as a member of this library, or of their first. None where they are no member."""
    if user.is_superuser:
        library = (Library.objects.filter(code=code) if code else Library.objects).order_by("pk").first()
        return Actor(library, Role.MANAGER, user, central=True) if library else None
    memberships = Member.objects.filter(user=user).select_related("library").order_by("pk")
    member = (memberships.filter(library__code=code) if code else memberships).first()
    return Actor(member.library, member.role, user) if member else None


def actor_for_token(secret: str, *, dnb: bool = False) -> Actor | None:
    """The DNB's credential counts only where `dnb` says so."""
    token = Token.objects.select_related("library").filter(digest=Token.digest_of(secret)).first()
    if token is None or (token.for_dnb and not dnb):
        return None
    if token.last_used_on != timezone.localdate():
        with unless_busy():
            Token.objects.filter(pk=token.pk).update(last_used_on=timezone.localdate())
    return Actor(token.library, Role.EDITOR if token.can_write else Role.READER, is_dnb=token.for_dnb)
