import json
import sys
from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext

from concordance.headings.authority import Authority
from concordance.headings.chains.permuting import entries_of
from concordance.headings.chains.syntax import parse
from concordance.models import Heading
from metadata_tool.schema.text import clean_line

from ..base import SOME_REJECTED, ToolCommand


class Command(ToolCommand):
    help = "Check a subject chain against the RSWK, or with - one a line from standard input. Prints JSON lines."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("chain")

    def handle(self, **options: Any) -> None:
        texts = [options["chain"]]
        if texts == ["-"]:
            with self.source("-") as source:
                texts = [line for _number, line in source.lines() if line.strip()]
        chains = [parse(clean_line(text)) for text in texts]
        authority, failed = Authority(chains), False
        # Without an authority file, every heading would be missing from it.
        has_file = Heading.objects.exclude(indicator__in="fz").exists()
        for chain in chains:
            remarks = [remark for remark in authority.check(chain) if has_file or remark.rule != "A7"]
            errors = [remark.render(gettext) for remark in remarks if remark.is_error]
            warnings = [remark.render(gettext) for remark in remarks if not remark.is_error]
            entries = [] if errors else [str(entry) for entry in entries_of(chain)]
            result = {"chain": str(chain), "errors": errors, "warnings": warnings, "permutations": entries}
            self.stdout.write(json.dumps(result, ensure_ascii=False))
            failed = failed or bool(errors)
        if failed:
            sys.exit(SOME_REJECTED)
