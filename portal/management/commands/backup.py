from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from portal.storage.backups import back_up
from portal.storage.whole_files import replacing

from ..base import ToolCommand, is_in_use, refusal


class Command(ToolCommand):
    help = "Write the database and the uploads to one file. The server may go on running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")

    def handle(self, file: str, **options: Any) -> None:
        path = Path(file).resolve()
        if path.exists() and not path.is_file():
            raise refusal(_("%s is no ordinary file.") % file)
        if not path.parent.is_dir():
            raise refusal(_("There is no such file or folder: %s") % path.parent)
        if not is_in_use():
            empty = _("The installation in %s has no library and no account.") % settings.DATA_DIR
            if path.exists() and path.stat().st_size:
                raise refusal(empty + " " + _("The existing backup was left alone."))
            self.tell(empty)
        with replacing(path, private=True) as draft:
            gone = back_up(draft)
        for name in gone:
            self.tell(_("The upload %s is gone, and is not in the backup.") % name)
        self.stdout.write(_("The backup is in %s.") % file)
