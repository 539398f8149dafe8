from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from metadata_tool.catalogue.models import Kind
from metadata_tool.exchange.outgoing.exporting import export, parse_since
from metadata_tool.exchange.outgoing.selection import OWN, PORTAL, Selection
from metadata_tool.formats import FORMATS
from metadata_tool.libraries.actors import Actor

from ..base import ToolCommand, refusal


class Command(ToolCommand):
    help = "Write records to a file or to standard output, and the export's report to standard error."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--format", choices=FORMATS, required=True)
        parser.add_argument("--library", metavar="CODE", help="apply its rights, overrides and concordances")
        parser.add_argument("--scope", choices=[OWN, PORTAL], help="own with a library, else portal")
        parser.add_argument("--kind", choices=Kind.values)
        parser.add_argument("--since", metavar="DATE", help="only what has changed since then")
        parser.add_argument("--drafts", action="store_true", help="include drafts")
        parser.add_argument("--output", metavar="FILE")

    def handle(self, **options: Any) -> None:
        library = self.library(options["library"]) if options["library"] else None
        if options["scope"] == OWN and library is None:
            raise refusal(_("--scope own needs --library."))
        since = parse_since(options["since"]) if options["since"] else None
        if options["since"] and since is None:
            raise refusal("--since: " + _("This is no date. Write it as YYYY-MM-DD."))
        actor = Actor(library) if library else Actor(central=True)
        selection = Selection(
            actor,
            options["scope"] or (OWN if library else PORTAL),
            since,
            drafts=options["drafts"],
            kind=options["kind"] or Kind.RESOURCE,
        )
        content, report = export(selection, FORMATS[options["format"]])
        self.write_bytes(content, options["output"])
        for identifier, finding in report:
            self.tell_finding(finding, identifier, kind=selection.kind)
        self.tell(_("Records written: %s.") % report.records)
