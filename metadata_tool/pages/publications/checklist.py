"""The DNB's checklist as pages show it: in the order of the form, each point with the address of its field."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext

from metadata_tool.catalogue.models import Kind
from metadata_tool.catalogue.rights import Standing
from metadata_tool.publications.dnb_checklist import Checklist, Point
from metadata_tool.publications.transfer import attachment_of
from metadata_tool.schema.publication_fields import PUBLICATION_FIELD
from metadata_tool.schema.record import Record

from ..records.display import label_of
from ..records.groups import keys_of


def checklist_in_form(record: Record, *, has_file: bool = False) -> dict[str, Any]:
    return _shown(record, lambda key: f"#field-{key}", has_file=has_file)


def checklist_on_page(standing: Standing) -> dict[str, Any]:
    has_file = attachment_of(standing) is not None
    return _shown(standing.record, lambda key: _address_of(key, standing), has_file=has_file)


def _address_of(key: str, standing: Standing) -> str:
    """Of the form in which the library can change the value that was checked. Empty if there is none."""
    if not standing.may_edit or (PUBLICATION_FIELD[key].local and not standing.holding):
        return ""
    form = "local" if standing.holding and key in standing.holding.overridden else "edit"
    return f"{standing.entry.get_absolute_url()}{form}/#field-{key}"


def _shown(record: Record, address_of: Callable[[str], str], *, has_file: bool) -> dict[str, Any]:
    checklist, order = Checklist.of(record), keys_of(Kind.PUBLICATION)

    def lines(points: list[Point]) -> list[dict[str, str]]:
        return [
            {
                "label": label_of(point.finding.field, Kind.PUBLICATION),
                "url": address_of(point.finding.field),
                "text": point.finding.message.render(gettext),
                "tag": point.tag,
            }
            for point in sorted(points, key=lambda point: order.index(point.finding.field))
        ]

    can_be_delivered = not checklist.errors and (has_file or bool(record["transfer_url"]))
    return {"errors": lines(checklist.errors), "notes": lines(checklist.notes), "can_be_delivered": can_be_delivered}
