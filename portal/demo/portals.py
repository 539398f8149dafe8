"""How the demo's libraries have arranged their portals."""

from collections.abc import Mapping

from metadata_tool.browsing import arranging
from metadata_tool.browsing.arranging import Move
from metadata_tool.browsing.models import ShelfKind
from metadata_tool.catalogue.models import Entry
from metadata_tool.libraries.actors import Actor

_SUBJECT, _COLLECTION = ShelfKind.SUBJECT, ShelfKind.COLLECTION
# library, key, the name under which it is shown
_JOINED = (("MUS", "jura", "Rechtswissenschaft"), ("MUS", "medizin", "Humanmedizin"))
# library, kind, key, the beginnings of the names
_PICKS = (
    ("MUS", _SUBJECT, "geschichte", ("JSTOR", "Clio-online")),
    ("MUS", _SUBJECT, "humanmedizin", ("PubMed", "Web of Science")),
    ("MUS", _SUBJECT, "rechtswissenschaft", ("beck-online", "EUR-Lex")),
    ("FAB", _COLLECTION, "fuer-die-schule", ("Brockhaus", "Wörterbuchnetz")),
)
_FOR_SCHOOLS = {
    "introduction": "Für Referat und Facharbeit: Beginnen Sie mit einem Lexikon, und suchen Sie dann in der Presse.",
    "introduction_en": "For a talk or an essay: begin with a reference work, and then search the press.",
}


def arrange_portals(actors: Mapping[str, Actor]) -> None:
    for code, key, name in _JOINED:
        shelf = arranging.shelves_of(actors[code].own_library).find(_SUBJECT, key)
        assert shelf is not None
        arranging.describe(actors[code], shelf.parts[0], name=name)
    for code, kind, key, names in _PICKS:
        for name in names:
            entry = Entry.objects.get(data__name__startswith=name)
            arranging.move_pick(actors[code], kind, key, entry.identifier, Move.ADD)
    arranging.introduce(actors["FAB"], _COLLECTION, "fuer-die-schule", **_FOR_SCHOOLS)
