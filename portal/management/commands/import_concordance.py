import sys
from argparse import ArgumentParser
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from concordance.models import Direction, Element
from metadata_tool.exchange.incoming.mappings import editing
from metadata_tool.exchange.wording import place_text
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.concordances import own_concordance, read_concordance_file
from metadata_tool.libraries.models import Role

from ..base import SOME_REJECTED, ToolCommand, refusal


class Command(ToolCommand):
    help = "Load a two-column file into a library's concordance. Terms that the file does not name stay."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--library", metavar="CODE", required=True)
        parser.add_argument("--element", choices=Element.values, required=True)
        parser.add_argument("--direction", choices=Direction.values, required=True)
        parser.add_argument("--replace", action="store_true", help="also remove the terms that the file lacks")
        parser.add_argument("--encoding", default="", help="found from the content if not given")

    def handle(self, file: str, element: str, direction: str, **options: Any) -> None:
        library = self.library(options["library"])
        with self.source(file, options["encoding"]) as source:
            parsed = read_concordance_file(source, element, direction)
        for finding in source.findings:
            self.tell_finding(finding)
        for line, cause in parsed.problems:
            self.tell(": ".join([_("Error"), place_text(None, line), cause]))
        if not parsed.rows:
            raise refusal(_("The file has no usable line; nothing was changed."))
        with transaction.atomic():
            concordance = own_concordance(library, element, direction)
            with editing(Actor(library, Role.MANAGER), concordance):
                concordance.take_rows(parsed.rows, replace=options["replace"])
        self.stdout.write(_("%(name)s: rows loaded: %(count)s.") % {"name": concordance, "count": len(parsed.rows)})
        if parsed.problems:
            sys.exit(SOME_REJECTED)
