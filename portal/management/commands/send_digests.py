from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from metadata_tool.digests.collecting import collect
from metadata_tool.digests.composing import compose
from metadata_tool.digests.sending import send_digests

from ..base import NOTHING_DONE, SOME_REJECTED, ToolCommand


class Command(ToolCommand):
    help = "Mail each member who wants it what is new among the things that need attention."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="print the messages, and send and note nothing")

    def handle(self, **options: Any) -> None:
        if options["dry_run"]:
            for message in (compose(digest) for digest in collect() if digest.news):
                self.stdout.write(f"To: {', '.join(message.to)}\nSubject: {message.subject}\n\n{message.body}\n")
            return
        run = send_digests()
        self.stdout.write(_("Digests sent: %s") % run.sent)
        for problem in run.problems:
            self.tell(problem)
        if run.waiting:
            note = _("Digests that wait for the next run: %s") % run.waiting
            raise CommandError(note, returncode=SOME_REJECTED if run.sent else NOTHING_DONE)
