from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from ... import demo, server
from ...setup import first_account
from ..base import ToolCommand, is_in_use, refusal


class Command(ToolCommand):
    help = "Migrate, then run the web server and a worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="fill an empty data folder with the demo")
        parser.add_argument("--port", type=int, default=8000, metavar="N", help="0 takes a free one")
        parser.add_argument("--host", default="127.0.0.1", metavar="H")

    def handle(self, host: str, port: int, **options: Any) -> None:
        try:
            listener = server.listen(host, port)
        except (OSError, OverflowError) as problem:
            values = {"host": host, "port": port, "cause": problem}
            raise refusal(_("Cannot listen on %(host)s:%(port)s: %(cause)s. Try --port.") % values) from None
        if options["demo"] and not demo.is_installed():
            if is_in_use():
                raise refusal(
                    _("This installation holds real data. For the demo, set METADATA_TOOL_DATA to a new folder.")
                )
            demo.install()
        self.stdout.write(f"Metadata-Tool: {server.address_of(listener, host)}")
        if demo.is_installed():
            self.stdout.write("\n".join(demo.login_lines()))
        else:
            self._tell_what_is_missing()
        self.stdout.flush()
        server.run(listener, host)

    def _tell_what_is_missing(self) -> None:
        if first_account.is_missing():
            self.stdout.write(_("There is no account yet. Make the central office’s in a second terminal:"))
            self.stdout.write(f"  {first_account.own_command()} {first_account.ARGUMENTS}")
            self.stdout.write(_("Then log in at the address above. A checklist leads you from there."))
        elif not settings.OAI_DOMAIN_IS_SET:
            self.tell(_("METADATA_TOOL_OAI_DOMAIN is not set. Set it before anyone harvests over OAI-PMH."))
