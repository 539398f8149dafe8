from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from metadata_tool.exchange.incoming import jobs
from metadata_tool.exchange.models import Delivery
from metadata_tool.exchange.wording import finding_text
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.schema.findings import Finding

from ..base import ToolCommand, refusal


class Command(ToolCommand):
    help = "Take back a delivery or a batch edit, except for records that were changed or adopted since."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("id", type=int)

    def handle(self, **options: Any) -> None:
        jobs.recover()
        delivery = Delivery.objects.filter(pk=options["id"]).first()
        if delivery is None:
            raise refusal(_("There is no delivery %s.") % options["id"])
        with self.progress_bar() as progress:
            if not jobs.start(delivery, Delivery.Job.UNDO, Actor(delivery.library, Role.EDITOR), report=progress):
                if delivery.is_batch_edit:
                    note = _("Only a stored batch edit can be undone. This one is: %s.")
                else:
                    note = _("Only a committed delivery can be undone. This one is: %s.")
                raise refusal(note % delivery.get_status_display())
        if delivery.failure_finding:
            raise refusal(finding_text(delivery.failure_finding))
        for left in delivery.left_alone:
            self.tell(f"{left['identifier']} {left['name']}: {finding_text(Finding.from_json(left))}")
        if delivery.is_batch_edit:
            note = _("The batch edit is undone. Records left alone: %s.")
        else:
            note = _("The delivery is undone. Records left alone: %s.")
        self.stdout.write(note % len(delivery.left_alone))
