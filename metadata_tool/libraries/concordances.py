"""Which concordances libraries use, and loading a concordance file for one."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_noop as _

from concordance.models import Concordance, Direction, Element, free_name
from concordance.terms.files import ParsedFile, parse_lines
from concordance.terms.vocabularies import load_vocabulary

from ..formats.detection import detect_format
from ..formats.shared.limits import UnreadableFile
from ..formats.shared.source import Source
from ..formats.tables.rows import read_term_rows
from .models import Library


def read_concordance_file(source: Source, element: str, direction: str) -> ParsedFile:
    if detect_format(source) not in ("csv", "xlsx", "kobv-txt"):  # a term can be a number such as 245
        raise UnreadableFile(_("This is no table."))
    return parse_lines(read_term_rows(source), element, direction, load_vocabulary())


@transaction.atomic
def own_concordance(library: Library, element: str, direction: str) -> Concordance:
    """The concordance that this library may change: one that it shares, or that is shipped, is copied first."""
    current = library.concordance(element, direction)
    if current and not current.shipped and not current.assignments.exclude(library=library).exists():
        return current
    way = f"{library.code} → Portal" if direction == Direction.IN else f"Portal → {library.code}"
    name = f"{Element(element).label}: {way}"
    if current:
        own = current.copy(name)
    else:
        own = Concordance.objects.create(name=free_name(name), element=element, direction=direction)
    library.assign(own)
    return own


def assign_only_to(concordance: Concordance, libraries: QuerySet[Library]) -> None:
    """These libraries use it, and no other does any longer."""
    for library in Library.objects.filter(assignments__concordance=concordance).exclude(pk__in=libraries):
        library.unassign(concordance.element, concordance.direction)
    for library in libraries:
        library.assign(concordance)
