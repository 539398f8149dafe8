"""What the central office has to set up. Whether a step is done is asked, never stored."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from concordance.models import Heading
from metadata_tool.catalogue.models import Entry, State
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.mail import has_mail_server
from metadata_tool.libraries.managers import managers_with_password, managers_without_password
from metadata_tool.libraries.models import Library, Member
from metadata_tool.vocabularies.models import Upload

from ..models import Page, StepPutAside


@dataclass(frozen=True)
class Step:
    key: str  # also names its template
    title: Any
    is_done: Callable[[], bool]
    is_optional: bool = False


def _missing_pages() -> list[Page.Name]:
    written = set(Page.objects.values_list("name", flat=True))
    return [name for name in Page.Name if name not in written]


def _has_authority_file() -> bool:
    """A heading that was typed in or proposed is not one."""
    return Heading.objects.filter(proposed_by="", gnd__gt="").exists()


STEPS = (
    Step("library", _("Add the first library"), lambda: Library.objects.exists()),
    Step("manager", _("Invite its manager"), lambda: managers_with_password().exists(), is_optional=True),
    Step("imprint", _("Write the imprint and the privacy notice"), lambda: not _missing_pages()),
    Step("mail", _("Name a mail server"), has_mail_server, is_optional=True),
    Step("oai_domain", _("Set the OAI domain, before the first harvest"), lambda: settings.OAI_DOMAIN_IS_SET),
    Step("authority_file", _("Load an authority file"), _has_authority_file, is_optional=True),
)
OPTIONAL = {step.key for step in STEPS if step.is_optional}


class Checklist:
    """The steps as they stand now, and the facts that their texts need."""

    def __init__(self) -> None:
        keys_aside = set(StepPutAside.objects.values_list("key", flat=True)) & OPTIONAL
        self.done = [step for step in STEPS if step.is_done()]
        self.aside = [step for step in STEPS if step not in self.done and step.key in keys_aside]
        self.listed = [step for step in STEPS if step not in self.aside]
        self.open = [step for step in self.listed if step not in self.done]

    @cached_property
    def next(self) -> Step | None:
        """Waiting for an invited manager is nothing to do."""
        return next((step for step in self.open if not (step.key == "manager" and self.invited_manager())), None)

    def first_library(self) -> Library | None:
        return Library.objects.order_by("pk").first()

    def invited_manager(self) -> Member | None:
        return managers_without_password().first()

    def missing_pages(self) -> list[Page.Name]:
        return _missing_pages()

    def can_be_harvested(self) -> bool:
        return Entry.objects.allowing(Actor()).filter(state=State.PUBLISHED).exists()

    def oai_domain(self) -> str:
        return settings.OAI_DOMAIN

    def loading(self) -> Upload | None:
        return Upload.objects.filter(finished=False).first()


def put_aside(key: str) -> None:
    StepPutAside.objects.get_or_create(key=key)


def take_up(key: str) -> None:
    StepPutAside.objects.filter(key=key).delete()
