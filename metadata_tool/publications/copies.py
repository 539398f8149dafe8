"""A library's own copies: finding them, and giving them barcodes."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from django.db.models import QuerySet
from django.utils.translation import gettext_noop as _

from ..catalogue.changes import changing
from ..catalogue.errors import Invalid
from ..catalogue.indexing import copy_mark
from ..catalogue.models import GONE, Action, Counter, Holding, Kind
from ..libraries.actors import Actor
from ..libraries.models import Library
from ..schema.barcodes import barcode_digits, make_barcode, scanned_form, typed_form
from ..schema.findings import error
from ..schema.publication import PublicationRecord
from ..schema.publication_fields import COPIES
from ..search.index import fulltext
from ..search.index.fulltext import Probe
from ..search.index.keys import FIRST_LOCAL
from ..search.names import sort_key

NO_NUMBER = _("Your library has no BAFO library number yet. The central office enters it.")


@dataclass(frozen=True)
class Copy:
    record: PublicationRecord
    position: int = 0

    @property
    def key(self) -> str:
        return f"{self.record.id}.{self.position}"

    @property
    def parts(self) -> dict[str, str]:
        return COPIES.split(self.record.copies[self.position])

    @property
    def barcode(self) -> str:
        """As it is printed for people."""
        digits = barcode_digits(self.parts["barcode"])
        return typed_form(digits) if digits else self.parts["barcode"]

    @property
    def notation(self) -> str:
        return self.parts["shelf_mark"] or ", ".join(found["notation"] for found in self.record.parts("notations"))

    @property
    def filing_word(self) -> str:
        return next(iter(self.record.agents), "")

    @property
    def filed(self) -> tuple[str, str]:
        """BAFO's Ordnungswort: the first person, or else the title."""
        return sort_key(PublicationRecord(name=self.filing_word) if self.filing_word else self.record), self.record.name


def holdings_with_copies(library: Library) -> QuerySet[Holding]:
    holdings = library.holdings.filter(active=True, entry__kind=Kind.PUBLICATION, data__has_key="copies")
    return holdings.exclude(entry__state__in=GONE).select_related("entry").order_by("entry__sort_key", "pk")


def copies_of(holdings: Iterable[Holding]) -> list[Copy]:
    records = [record for holding in holdings if isinstance(record := holding.record, PublicationRecord)]
    return [Copy(record, position) for record in records for position in range(len(record.copies))]


def by_keys(library: Library, keys: Iterable[str]) -> list[Copy]:
    wanted = {key for key in keys if key.replace(".", "").isalnum()}
    holdings = holdings_with_copies(library).filter(identifier__among=[key[:8] for key in wanted])
    return [copy for copy in copies_of(holdings) if copy.key in wanted]


def _holders(numbers: Iterable[str]) -> set[int]:
    """The keys of the holdings with a copy of such a number."""
    probe = Probe(tuple(map(copy_mark, numbers)))
    return {card - FIRST_LOCAL for card in fulltext.find([probe])[probe]}


def by_numbers(library: Library, numbers: list[str]) -> dict[str, list[Copy]]:
    """For barcodes in any spelling, and accession numbers."""
    copies = copies_of(holdings_with_copies(library).filter(pk__among=_holders(numbers)))
    marks = [({copy_mark(copy.parts[key]) for key in ("barcode", "accession")}, copy) for copy in copies]
    return {number: [copy for known, copy in marks if copy_mark(number) in known] for number in numbers}


def give_barcodes(actor: Actor, keys: list[str]) -> None:
    """To those of these copies that have none, from the library's counter. Numbers in use are skipped."""
    library = actor.own_library
    with changing(actor, Action.Cause.ADAPT) as changes:
        changes.lock_library()
        bare = [copy for copy in by_keys(library, keys) if not copy.parts["barcode"]]
        if bare and not library.bafo_number:
            raise Invalid([error("", NO_NUMBER)])
        counter = Counter.objects.filter(library=library)
        serials = ((n, make_barcode(library.bafo_number, n)) for n in count(counter.get().last_barcode + 1))
        free = ((serial, digits) for serial, digits in serials if not _holders([digits]))
        holdings = {
            x.identifier: x for x in holdings_with_copies(library).filter(identifier__among=[c.record.id for c in bare])
        }
        for copy, (serial, digits) in zip(bare, free, strict=False):
            holding = holdings[copy.record.id]
            copies = list(holding.data["copies"])
            copies[copy.position] = COPIES.join(**copy.parts | {"barcode": scanned_form(digits)})
            changes.set_own(holding, holding.data | {"copies": copies})
            counter.update(last_barcode=serial)
