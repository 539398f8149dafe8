from typing import Any

from django.utils.translation import gettext as _

from metadata_tool.catalogue.indexing import rebuild

from ..base import ToolCommand


class Command(ToolCommand):
    help = "Make the search index anew from the catalogue. Searching goes on meanwhile; saving waits."

    def handle(self, **options: Any) -> None:
        with self.progress_bar() as progress:
            count = rebuild(progress)
        self.stdout.write(_("Records indexed: %s.") % count)
