"""Receiving a file: to be previewed in the browser, or to be committed at once where nobody can be asked."""

import secrets
import tempfile
from collections.abc import Iterable
from typing import Any

from django.core.files import File
from django.db import DatabaseError

from metadata_tool.formats.kobv.credentials import copy_without_secrets
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.schema.text import clean_line

from ..locks import working_on
from ..models import Delivery, Options
from . import jobs
from .commit.running import Progress, commit, planned, preview
from .commit.tally import Tally
from .plan.defaults import parse_defaults


def receive(actor: Actor, source: Source | None, name: str, options: Options) -> Delivery:
    """Keep the file, without any credentials in it. The delivery is ready for its first preview."""
    actor.require(Role.EDITOR)
    delivery = Delivery(library=actor.own_library, user=actor.user, name=clean_line(name)[-255:])
    delivery.options, delivery.status, delivery.job = options, Delivery.Status.FAILED, Delivery.Job.PREVIEW
    if source is not None:
        with tempfile.TemporaryFile() as kept:
            copy_without_secrets(source, kept)
            delivery.file.save(secrets.token_hex(12), File(kept), save=False)
    try:
        delivery.save()
    except DatabaseError:
        delivery.file.delete(save=False)
        raise
    return delivery


def push(actor: Actor, source: Source, name: str, options: Options, *, dry_run: bool = False) -> Delivery:
    """For a program. A small file is done on return, a large one is left to the worker."""
    parse_defaults(options.defaults, actor.own_library.translator(), options.kind)
    options.unattended = not dry_run
    delivery = receive(actor, source, name, options)
    if not dry_run:
        Delivery.objects.filter(pk=delivery.pk).update(status=Delivery.Status.READY)
    here = (lambda share: None) if source.size < jobs.SMALL_FILE else None
    jobs.start(delivery, Delivery.Job.PREVIEW if dry_run else Delivery.Job.COMMIT, actor, report=here)
    return delivery


def discard(delivery: Delivery) -> None:
    """Only one that has stored nothing."""
    if Delivery.objects.filter(pk=delivery.pk, status__in=[Delivery.Status.READY, Delivery.Status.FAILED]).delete()[0]:
        delivery.file.delete(save=False)


def import_file(
    actor: Actor,
    source: Source,
    name: str,
    *,
    format_name: str = "",
    defaults: Iterable[tuple[str, str]] = (),
    dry_run: bool = False,
    progress: Progress = lambda share: None,
    **further: Any,
) -> Tally:
    """`further` are `Options`. Raises `UnreadableFile` or, for a default, `Invalid`; then nothing is stored."""
    actor.require(Role.EDITOR)
    options, tally = Options(format=format_name, defaults=list(defaults), unattended=not dry_run, **further), Tally()
    parse_defaults(options.defaults, actor.own_library.translator(), options.kind)
    with planned(actor, source, options, tally, progress) as plan:
        if dry_run:
            preview(plan, tally, progress)
            return tally
        delivery = tally.delivery = receive(actor, source, name, options)
        with working_on(delivery.pk):
            delivery.status, delivery.job = Delivery.Status.RUNNING, Delivery.Job.COMMIT
            delivery.save()
            try:
                commit(actor, plan, tally, progress, delivery)
            except Exception as problem:
                jobs.fail(delivery, problem)
                raise
    return tally
