from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from concordance.models import Concordance, Scheme

from ...backups import restore
from ..base import ToolCommand, is_in_use, refusal


class Command(ToolCommand):
    help = "Fill this installation from a backup, made on either database. Stop the server and the workers first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--overwrite", "--force", action="store_true", help="replace all that is stored")

    def handle(self, file: str, **options: Any) -> None:
        loaded = Scheme.objects.exists() or Concordance.objects.filter(shipped=False).exists()
        if (loaded or is_in_use()) and not options["overwrite"]:
            raise refusal(_("This installation holds data. To replace all of it, add --overwrite."))
        with self.opened(file) as content, self.progress_bar() as progress:
            restore(content, progress)
        self.stdout.write(_("The backup is restored."))
