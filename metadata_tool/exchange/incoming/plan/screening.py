"""Settle what needs no look at the catalogue: damaged records, and repeats within the file."""

import hashlib
from dataclasses import replace

from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.models import DELIVERED_ID_LENGTH
from metadata_tool.exchange.models import NEW, Options
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.findings import error, has_error, warning
from metadata_tool.schema.publication import PublicationRecord

from ..match.survey import Survey
from .remarks import nameless
from .steps import Step, left_out

_SAME_URL = _("Record %(number)s has the same name and URL. It gets this row's subjects and keywords too.")
_SAME_NUMBER = _("Record %(number)s is the same resource. It gets this row's subjects, keywords and identifiers too.")


class Screen:
    """Each check gives the step of a record that it leaves out, or else None."""

    def __init__(self, survey: Survey, options: Options) -> None:
        self.survey, self.options = survey, options
        self._first: dict[object, int] = {}  # the first record with an identifier, a content or a name

    def overtaken(self, incoming: Incoming) -> Step | None:
        if later := self.survey.overtaking(incoming):
            note = _("Record %(number)s has the same identifier and comes later, so it counts.")
            return left_out(incoming, warning("", note, number=later))
        return None

    def damaged(self, incoming: Incoming) -> Step | None:
        record = incoming.record
        if has_error(incoming.findings):
            return left_out(incoming, *incoming.findings)
        if not record.completed().name and ("name" in incoming.carried or not record.id):
            return left_out(incoming, nameless(record))
        if len(record.id) > DELIVERED_ID_LENGTH:
            note = _("The term is longer than %(limit)s characters.")
            return left_out(incoming, error("id", note, limit=DELIVERED_ID_LENGTH))
        return None

    def repeated(self, incoming: Incoming) -> Step | None:
        record = incoming.record
        digest = hashlib.blake2b(repr((record, incoming.guesses)).encode(), digest_size=12).digest()
        if first := self.earlier(digest, incoming):
            return left_out(incoming, warning("", _("This repeats record %(number)s."), number=first))
        twin = self.survey.twins.get(incoming.number)
        if twin and isinstance(record, PublicationRecord) and record.copies:
            return left_out(incoming, warning("", _("This is a further copy of record %(number)s."), number=twin))
        if record.id and (first := self.earlier(("id", record.id), incoming)):
            note = _("Record %(number)s has the identifier “%(id)s” too, with other content.")
            return left_out(incoming, error("id", note, number=first, id=record.id))
        if twin and self.options.answers.get(str(incoming.number)) != NEW:
            note = _SAME_NUMBER if record.references else _SAME_URL
            return replace(left_out(incoming, warning("", note, number=twin)), candidates=[])
        return None

    def earlier(self, key: object, incoming: Incoming) -> int | None:
        """The number of an earlier record with this key."""
        first = self._first.setdefault(key, incoming.number)
        return first if first != incoming.number else None
