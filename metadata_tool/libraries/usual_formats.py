"""The format with which a library's download page opens."""

from concordance.database.waiting import unless_busy

from ..formats import FORMATS
from .actors import Actor
from .models import Library, UsualFormat


def last_format(library: Library, kind: str) -> str | None:
    return library.usual_formats.filter(kind=kind, format__in=FORMATS).values_list("format", flat=True).first()


def note_download(actor: Actor, kind: str, format_name: str) -> None:
    """What a program fetches with a token is a partner's choice, not the library's."""
    if actor.user is None or last_format(actor.own_library, kind) == format_name:
        return
    with unless_busy():
        UsualFormat.objects.bulk_create(
            [UsualFormat(library=actor.own_library, kind=kind, format=format_name)],
            update_conflicts=True,
            unique_fields=["library", "kind"],
            update_fields=["format"],
        )
