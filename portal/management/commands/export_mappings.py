from argparse import ArgumentParser
from typing import Any

from concordance.classes.notations import scheme_code
from concordance.models import Mapping
from metadata_tool.vocabularies.mappings import WRITERS

from ..base import ToolCommand


class Command(ToolCommand):
    help = "Write the mappings between classifications."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--format", choices=WRITERS, required=True)
        parser.add_argument("--from", metavar="NAME")
        parser.add_argument("--to", metavar="NAME")
        parser.add_argument("--output", metavar="FILE")

    def handle(self, **options: Any) -> None:
        wanted = {f"{side}_scheme__code": scheme_code(options[side]) for side in ("from", "to") if options[side]}
        mappings = Mapping.objects.filter(**wanted).select_related("from_scheme", "to_scheme")
        self.write_bytes([WRITERS[options["format"]](mappings)], options["output"])
