from argparse import ArgumentParser
from typing import Any

from metadata_tool.libraries.models import Token

from ..base import ToolCommand


class Command(ToolCommand):
    help = "Print a new token for a library. It is stored hashed and cannot be shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--library", metavar="CODE", required=True)
        parser.add_argument("--write", action="store_true", help="let the token change the library's records")
        parser.add_argument("--dnb", action="store_true", help="the credential with which the DNB harvests")
        parser.add_argument("--label", default="", help="what it is for")

    def handle(self, **options: Any) -> None:
        library = self.library(options["library"])
        self.stdout.write(
            Token.issue(library, label=options["label"][:100], can_write=options["write"], for_dnb=options["dnb"])
        )
