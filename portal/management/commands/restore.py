from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from concordance.models import Concordance, Scheme
from portal.storage.backups import restore
from portal.storage.sqlite_file import is_damaged

from ..base import DAMAGED, ToolCommand, is_in_use, refusal


class Command(ToolCommand):
    help = "Fill this installation from a backup, made on either database. Stop the server and the workers first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--overwrite", "--force", action="store_true", help="replace all that is stored")

    def prepare(self, options: dict[str, Any]) -> None:
        """A damaged file is only read, for the identifiers that it has given out."""
        if not is_damaged():
            super().prepare(options)
        elif not options["overwrite"]:
            raise refusal(_(DAMAGED))

    def handle(self, file: str, **options: Any) -> None:
        if not options["overwrite"] and _holds_data():
            raise refusal(_("This installation holds data. To replace all of it, add --overwrite."))
        with self.opened(file) as content, self.progress_bar() as progress:
            restored = restore(content, progress)
        if restored.set_aside:
            self.tell(_("The damaged file is kept as %s.") % restored.set_aside)
        if not restored.knows_identifiers:
            self.tell(
                _(
                    "The replaced data could not all be read, so identifiers from after the backup may be given out "
                    "again. Let the libraries first deliver their latest downloads, and ask harvesters to start anew."
                )
            )
        self.stdout.write(_("The backup is restored."))


def _holds_data() -> bool:
    return Scheme.objects.exists() or Concordance.objects.filter(shipped=False).exists() or is_in_use()
