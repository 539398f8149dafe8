from typing import Any

from django.core.management import call_command

from metadata_tool.exchange import jobs

from ..base import ToolCommand


class Command(ToolCommand):
    help = "Run a background worker. `serve` starts one by itself."

    def handle(self, **options: Any) -> None:
        jobs.recover()
        call_command("db_worker", reload=False, startup_delay=False, interval=0.5, verbosity=0)
