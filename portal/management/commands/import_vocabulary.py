import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from metadata_tool.vocabularies.loading import load, remark_lines, summary_of

from ..base import SOME_REJECTED, ToolCommand, refusal


class Command(ToolCommand):
    help = "Load the GND, a classification, mappings between two, or a word list. The content tells which."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--scheme", metavar="NAME", required=True, help="such as gnd or bk; for mappings ddc:bk")

    def handle(self, file: str, scheme: str, **options: Any) -> None:
        with self.opened(file) as opened:
            report = load(opened, Path(file).name, scheme)
        for line in remark_lines(report):
            self.tell(line)
        if not report.loaded:
            raise refusal(_("The file has no usable line; nothing was changed."))
        self.stdout.write(summary_of(report))
        if report.rejected:
            sys.exit(SOME_REJECTED)
