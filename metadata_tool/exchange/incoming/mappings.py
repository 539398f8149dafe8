"""Changing a concordance: its history is kept, and the drafts that waited for it are completed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from django.db import transaction
from django.db.models import QuerySet

from concordance.models import Change, Concordance, Direction
from concordance.terms.translator import Translator
from concordance.words.spelling import term_key
from metadata_tool.catalogue.changes import BATCH, Changes, changing
from metadata_tool.catalogue.models import Action, Entry, State
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.concordances import own_concordance
from metadata_tool.libraries.models import Library, Rewording, Role
from metadata_tool.schema.checks import MISSING, NEEDS_URL
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.findings import Finding
from metadata_tool.schema.record import ResourceRecord, field_value

from ..models import Delivery
from .plan.editors_terms import forget_choices
from .plan.remarks import shortcomings
from .plan.terms import waiting_term

# Source term -> its targets. None removes the term, and no targets mean "no equivalent".
Mappings = Mapping[str, tuple[str, ...] | None]
_RECENT_DELIVERIES = 20


@contextmanager
def editing(actor: Actor, concordance: Concordance) -> Iterator[None]:
    """Change the concordance's rows inside this."""
    actor.require(Role.MANAGER)
    with transaction.atomic():
        Concordance.objects.select_for_update().get(pk=concordance.pk)
        before = concordance.spelled_table()
        yield
        after = concordance.spelled_table()
        changed = [[t, before.get(t), after.get(t)] for t in {**before, **after} if before.get(t) != after.get(t)]
        if changed:
            Change.objects.create(
                concordance=concordance, author=actor.user.username if actor.user else "", terms=changed
            )
        for library in Library.objects.filter(assignments__concordance=concordance):
            if concordance.direction == Direction.IN:
                complete_drafts(actor, library)
            else:
                Rewording.note(library, concordance.element, [str(term) for term, _before, _after in changed])


@transaction.atomic
def map_for_library(actor: Actor, element: str, direction: str, mappings: Mappings) -> Concordance:
    actor.require(Role.MANAGER)
    concordance = own_concordance(actor.own_library, element, direction)
    with editing(actor, concordance):
        concordance.set_terms(mappings)
    if direction == Direction.IN:
        forget_choices(actor.own_library, element, mappings)
    return concordance


def _waiting(libraries: Iterable[Library]) -> QuerySet[Entry]:
    return Entry.objects.filter(owner__in=libraries, state=State.DRAFT).exclude(findings=[])


def complete_drafts(actor: Actor, library: Library) -> None:
    """Give the library's drafts the terms that can now be mapped, and publish those that lack nothing else."""
    keys = list(_waiting([library]).values_list("pk", flat=True))
    if not keys:
        return
    translator, acting = library.translator(), Actor(library, Role.EDITOR, actor.user, actor.central)
    with changing(acting, Action.Cause.MAPPING) as changes:
        for start in range(0, len(keys), BATCH):
            for entry in (
                Entry.objects.allowing(acting).filter(pk__in=keys[start : start + BATCH]).select_related("owner")
            ):
                _complete(changes, entry, translator)
            changes.flush()


def _complete(changes: Changes, entry: Entry, translator: Translator) -> None:
    record, still, mapped = entry.record, [], False
    for finding in map(Finding.from_json, entry.findings):
        term = waiting_term(finding)
        field = FIELD.get(finding.field)
        # A MetaLib category waits under its whole name, but each part can be mapped alone.
        parts = [term, *reversed(term.split(" / "))] if finding.message.values.get("category") else [term]
        matches = [translator.to_portal(field.element, part) for part in parts] if term and field else []
        if field and (match := next((match for match in matches if match.known), None)):
            record = record.changed({field.key: field_value(field, [*record.values(field.key), *match.targets])})
            mapped = True
        elif finding.message.template not in (MISSING, NEEDS_URL):
            still.append(finding)
    if mapped:
        if isinstance(record, ResourceRecord) and not record.type and not any(x.field == "type" for x in still):
            record = record.changed({"type": translator.vocabulary.type_of(record.content_types)})
        still += shortcomings(record, still)
        changes.revise(entry, record, state=State.DRAFT if still else State.PUBLISHED, findings=still)


def unmapped_terms(libraries: list[Library], element: str, translator: Translator) -> list[tuple[str, int]]:
    """Delivered terms that have no mapping yet, the most frequent first."""
    counts: Counter[str] = Counter()
    for findings in _waiting(libraries).values_list("findings", flat=True).iterator(BATCH):
        waiting = (finding for finding in map(Finding.from_json, findings) if waiting_term(finding))
        counts.update(waiting_term(finding) for finding in waiting if FIELD[finding.field].element == element)
    # A draft from before a word was known still waits for it, until a mapping is saved.
    awaited = set(counts)
    recent = Delivery.objects.filter(library__in=libraries).exclude(status=Delivery.Status.UNDONE)[:_RECENT_DELIVERIES]
    for summary in recent.values_list("summary", flat=True):
        counts |= Counter({term: n for key, term, n in summary.get("unmapped", ()) if FIELD[key].element == element})
    once = {term_key(term): (term, count) for term, count in reversed(counts.most_common())}
    return [
        (term, count)
        for term, count in reversed(once.values())
        if not translator.to_portal(element, term, everyday=term not in awaited).known
    ]
