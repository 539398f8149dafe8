"""Store headings from a file. Loading them again replaces what the file gave before."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from django.db import transaction
from django.db.models import OuterRef, Q, Subquery
from django.utils.translation import gettext as _

from ..database.bulk import insert
from ..hierarchy import closing_edges
from ..models import Heading, Name, Relation
from ..models.headings import HEADING_LENGTH
from ..reports import LoadReport
from ..words.spelling import name_key
from .chains.syntax import Link

LATER = "later"  # stored from the other side, as EARLIER
_COLUMNS = ["indicator", "text", "gnd", "note", "proposed_by", "first_year", "last_year", "is_epoch", "classes"]
_BATCH = 2000
_Stored = tuple[int, str, str, str]  # a heading's row, GND number, indicator and text


@dataclass
class Described:
    heading: Heading
    synonyms: list[str] = field(default_factory=list)
    relations: list[tuple[str, str]] = field(default_factory=list)  # kind, GND number


def load_headings(records: Iterable[Described], report: LoadReport) -> None:
    """Each batch is a transaction of its own, so cataloguing goes on meanwhile."""
    report.what, rest = _("Headings"), iter(records)
    try:
        while batch := list(islice(rest, _BATCH)):
            with transaction.atomic():
                _store({record.heading.gnd: record for record in batch}, report)
    finally:
        _connect(report)


def _store(batch: dict[str, Described], report: LoadReport) -> None:
    texts = [record.heading.text for record in batch.values()]
    alike = Heading.objects.filter(Q(gnd__among=batch) | Q(text__among=texts))
    stored = list(alike.values_list("pk", "gnd", "indicator", "text"))
    _match(batch, stored, report)
    known = [record.heading for record in batch.values() if record.heading.pk]
    new = [record.heading for record in batch.values() if not record.heading.pk]
    Heading.objects.bulk_create(known, update_conflicts=True, update_fields=_COLUMNS, unique_fields=["id"])
    Heading.objects.bulk_create(new)
    _replace_names(batch, known, stored)
    _replace_relations(batch, report)
    report.loaded += len(batch)


def _match(batch: dict[str, Described], stored: list[_Stored], report: LoadReport) -> None:
    """Give each heading the row that it replaces, if any, and a text that no other has."""
    by_number = {gnd: pk for pk, gnd, _indicator, _text in stored}
    by_text: dict[tuple[str, str], tuple[int | None, str]] = {
        (indicator, text): (pk, gnd) for pk, gnd, indicator, text in stored
    }
    for gnd, record in batch.items():
        heading = record.heading
        pk, taken_by = by_text.get((heading.indicator, heading.text), (None, gnd))
        # A proposal, or a heading that was typed in, is taken over.
        heading.pk = by_number.get(gnd) or (pk if not taken_by else None)
        if taken_by != gnd and (taken_by or pk != heading.pk):
            report.note(gnd, _("“%s” is taken by another heading, so this one is qualified by its number.") % heading)
            heading.text = f"{heading.text[: HEADING_LENGTH - 20]} (GND {gnd})"
        by_text[heading.indicator, heading.text] = heading.pk, gnd


def _replace_names(batch: dict[str, Described], known: list[Heading], stored: list[_Stored]) -> None:
    names = []
    # Records have the heading as it was, so after a renaming that leads to the new one.
    before = {pk: Link.of("", text).text for pk, _gnd, _indicator, text in stored}
    for heading in known:
        former = before[heading.pk]
        if former != Link.of("", heading.text).text and former not in batch[heading.gnd].synonyms:
            names.append((heading.pk, former, name_key(former), False, False))
    for record in batch.values():
        own = Link.of("", record.heading.text).text
        for text in dict.fromkeys([own, *record.synonyms]):
            names.append((record.heading.pk, text[:HEADING_LENGTH], name_key(text), text == own, True))
    old = Name.objects.filter(heading__pk__among=[heading.pk for heading in known])
    old.filter(Q(loaded=True) | Q(preferred=True)).delete()
    insert(Name, "heading_id text key preferred loaded", names)


def _replace_relations(batch: dict[str, Described], report: LoadReport) -> None:
    relations = []
    for gnd, record in batch.items():
        for kind, target in dict.fromkeys(record.relations):
            if target == gnd:
                report.note(gnd, _("Its relation to itself was left out."))
            else:
                relations.append((record.heading.pk, kind, target, gnd))
    Relation.objects.filter(loaded_with__among=batch).delete()
    insert(Relation, "source_id kind target_gnd loaded_with", relations)


@transaction.atomic
def _connect(report: LoadReport) -> None:
    waiting = Relation.objects.filter(target=None)
    waiting.update(target=Subquery(Heading.objects.filter(gnd=OuterRef("target_gnd")).values("pk")))
    for relation in Relation.objects.filter(kind=LATER).exclude(target=None):
        Relation.objects.filter(pk=relation.pk).update(
            kind=Relation.Kind.EARLIER, source=relation.target_id, target=relation.source_id
        )
    if count := waiting.count():
        numbers = ", ".join(dict.fromkeys(waiting.order_by("-pk").values_list("target_gnd", flat=True)[:10]))
        if count > 10:
            numbers += ", …"
        note = _("Relations to headings that are not loaded, and that count once these are: %(count)s (%(some)s).")
        report.note("", note % {"count": count, "some": numbers})
    broader = Relation.objects.filter(kind=Relation.Kind.BROADER).exclude(target=None)
    for source, target in closing_edges(broader.values_list("source", "target")):
        closing = broader.filter(source=source, target=target)
        if found := closing.first():
            report.note(found.source, _("“%s” as its broader term closes a cycle, and was left out.") % found.target)
        closing.delete()
