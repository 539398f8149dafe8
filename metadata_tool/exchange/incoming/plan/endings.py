"""The holdings that a complete list lacks, and so ends."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.changes import BATCH
from metadata_tool.catalogue.models import Entry, State
from metadata_tool.catalogue.rights import standings
from metadata_tool.exchange.models import Options, Outcome
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.schema.findings import warning

from ..match.duplicate_check import Matcher
from .steps import Step


def endings(matcher: Matcher, spared: set[int], options: Options, *, has_rejections: bool) -> Iterator[list[Step]]:
    """Use it after all records of the file. Drafts and withdrawn resources are in no library's list."""
    held = Entry.objects.allowing(matcher.actor).filter(
        state=State.PUBLISHED, kind__in=list(matcher.survey.kinds), held=True, pk__lte=matcher.newest
    )  # type: ignore[misc]
    if matcher.survey.carried.isdisjoint(("licence_start", "licence_end")):
        # Such a file has only what runs today, like our own MetaLib, MARC and MAB.
        held = held.exclude(pk__in=matcher.library.holdings.out_of_term(timezone.localdate()).values("entry"))
    listed = matcher.claimed | spared
    missing = [pk for pk in held.order_by("sort_key").values_list("pk", flat=True) if pk not in listed]
    doubts = []
    if missing and has_rejections:
        if options.unattended:
            raise UnreadableFile(_("The file has rejected records, so it is not taken as your complete list."))
        doubts.append(warning("", _("The file has rejected records. Is this resource among them?")))
    for start in range(0, len(missing), BATCH):
        found = standings(matcher.actor, held.filter(pk__in=missing[start : start + BATCH]).order_by("sort_key"))
        yield [Step(Outcome.ENDED, doubts, standing.record, standing) for standing in found.values()]
