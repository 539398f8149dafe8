from argparse import ArgumentParser
from typing import Any

from metadata_tool.libraries.models import Library

from ..base import ToolCommand


class Command(ToolCommand):
    help = "Add a library."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="three letters")
        parser.add_argument("--short-name", required=True)
        parser.add_argument("--name", required=True)
        parser.add_argument("--address", default="")
        parser.add_argument("--region", default="")
        parser.add_argument("--isil", default="")
        parser.add_argument("--bafo-number", default="", help="seven digits, or the DBS number")

    def handle(self, code: str, **options: Any) -> None:
        details = {
            key: options[key].strip() for key in ("short_name", "name", "address", "region", "isil", "bafo_number")
        }
        library = Library(code=code.upper(), **details)
        library.full_clean()
        library.save()
        self.stdout.write(library.code)
