from typing import Any

from ...worker import work
from ..base import ToolCommand


class Command(ToolCommand):
    help = "Run a background worker. `serve` starts one by itself."

    def handle(self, **options: Any) -> None:
        work()
