"""Why a batch edit leaves a record as it is."""

from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.models import Entry, State
from metadata_tool.catalogue.rights import Standing
from metadata_tool.schema.fields import Field
from metadata_tool.schema.findings import Finding, error

HAS_VALUE = _("The record has this value already.")
LACKS_VALUE = _("The record does not have this value.")
IS_EMPTY = _("The field is empty.")
IS_FILLED = _("The field takes one value, and has another already. “Replace a value” overwrites it.")
IS_USUAL = _("It has its usual setting already.")
IS_DERIVED = _("The value follows from other fields of the record, so it would come back at once.")
SAYS_NOTHING = _("“%(value)s” counts as no value.")
SAME_TEXT = _("The text would be the same afterwards.")
TEXT_NOT_FOUND = _("The text “%(text)s” does not occur in the field.")
OTHER_CASE = _("The field has “%(text)s” only with other capitals and small letters.")
IS_HELD = _("It is among your holdings already.")
IN_STATE = {State.PUBLISHED: _("It is published already."), State.WITHDRAWN: _("It is withdrawn already.")}
WOULD_BE_INVALID = _("The record would be invalid afterwards:")


def why_not_changed(standing: Standing, field: Field) -> Finding:
    """For a library without a holding."""
    if field.local:
        return error(field.key, _("This field belongs to a holding, and the record is not among your holdings."))
    if standing.may_adopt:
        note = _("It belongs to %(owner)s, and is not among your holdings. Adopt it to change it for your library.")
    else:
        note = _("It belongs to %(owner)s, is not among your holdings, and cannot be adopted.")
    return error("", note, owner=str(standing.entry.owner))


def why_not_adopted(standing: Standing) -> Finding:
    if standing.entry.state == State.WITHDRAWN:
        return error("", _("It is withdrawn, so it cannot be adopted."))
    return error("", _("Its owner, %(owner)s, lets your library only read it."), owner=str(standing.entry.owner))


def why_state_stays(standing: Standing) -> Finding:
    if standing.owns:
        return error("", _("It is a draft. Only what is published can be withdrawn."))
    return error("", _("Only its owner, %(owner)s, can publish or withdraw it."), owner=str(standing.entry.owner))


def why_out_of_reach(entry: Entry | None) -> Finding:
    """For a record that was in the list when the batch edit was begun."""
    if entry is None or entry.state == State.UNDONE:
        return error("", _("It has been removed from the catalogue in the meantime."))
    if entry.state == State.MERGED:
        return error("", _("The central office has merged it with another record since."))
    return error("", _("It is closed to your library now."))
