from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from metadata_tool.links import checking
from metadata_tool.links.models import Link

from ..base import ToolCommand


class Command(ToolCommand):
    help = "Check the addresses of the published resources."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--library", metavar="CODE", help="only this library's")
        parser.add_argument("--background", action="store_true", help="hand the work to the worker")

    def handle(self, **options: Any) -> None:
        library = self.library(options["library"]) if options["library"] else None
        if options["background"]:
            checking.request_check(library)
            self.stdout.write(_("The worker will check the links."))
            return
        with self.progress_bar() as progress:
            counts = checking.check(checking.addresses(library), progress)
        for status in Link.Status:
            self.stdout.write(f"{status.label}: {counts[status]}")
