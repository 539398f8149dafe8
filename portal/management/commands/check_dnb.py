import sys
from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from metadata_tool.exchange.wording import level_text, place_text
from metadata_tool.formats.dnb import HOTFOLDER, OAI, check_file
from metadata_tool.schema.findings import has_error

from ..base import SOME_REJECTED, ToolCommand


class Command(ToolCommand):
    help = "Check MARCXML against the delivery rules of the Deutsche Nationalbibliothek."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--via", choices=[HOTFOLDER, OAI], default=HOTFOLDER, help="oai needs the Transfer-URL")

    def handle(self, file: str, **options: Any) -> None:
        counts = {"records": 0, "faulty": 0}
        with self.source(file) as source:
            for checked in check_file(source, options["via"]):
                counts["records"] += 1
                if has_error(checked.findings):
                    counts["faulty"] += 1
                place = place_text(checked.number, checked.line)
                for finding in checked.findings:
                    self.tell(f"{level_text(finding)}: {place}: {finding.field}: {finding.message.render(_)}")
        self.stdout.write(_("Records: %(records)s. With errors: %(faulty)s.") % counts)
        if counts["faulty"]:
            sys.exit(SOME_REJECTED)
