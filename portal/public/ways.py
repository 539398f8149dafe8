"""How a reader gets into a resource, in plain words."""

from django.utils.translation import gettext_lazy as _

from concordance.terms.translator import FREE
from metadata_tool.browsing.ways_in import Way, way_of_holding
from metadata_tool.catalogue.models import Holding

WORDS = {
    Way.FREE: _("Free for everyone"),
    Way.FREE_AFTER_REGISTRATION: _("Free, after registration"),
    Way.REMOTE: _("Also from home, with a login"),
    Way.ON_SITE: _("Only on site"),
    Way.REGISTRATION: _("After personal registration"),
    Way.LICENSED: _("Licensed by the library"),
    Way.NOT_HERE: _("Not licensed here"),
}


def way_through(holding: Holding) -> Way:
    record, library = holding.record, holding.library
    on_cd_rom = any(record.on_cd_rom(host.cd_rom_server_url) for host in (library, holding.entry.owner))
    return way_of_holding(library, holding.data, is_free=record.access == FREE, on_cd_rom=on_cd_rom)
