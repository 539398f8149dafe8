"""A delivery's jobs: starting them, doing them, and taking up those whose process has died."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.utils.translation import gettext_noop as _
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from concordance.database.waiting import unless_busy
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.formats.shared.limits import NoNameColumn, UnreadableFile
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.schema.findings import Finding, Severity, error

from ..locks import working_on
from ..models import Delivery
from ..room import NO_ROOM, is_disk_full
from . import progress
from .commit.running import Progress, commit, planned, preview
from .commit.tally import Tally
from .undo.undoing import undo

logger = logging.getLogger(__name__)
Job, Status = Delivery.Job, Delivery.Status
_MOST_ATTEMPTS = 3
# Below this size a preview takes about a second, so the request that asks for it does it.
SMALL_FILE = 1_000_000
_STARTS_FROM: dict[str, tuple[str, ...]] = {
    Job.PREVIEW: (Status.READY, Status.FAILED),
    Job.COMMIT: (Status.READY,),
    Job.UNDO: (Status.COMMITTED,),
}


@task()
def work_on(delivery_id: int) -> None:
    with working_on(delivery_id):
        delivery = Delivery.objects.filter(pk=delivery_id, status=Status.WAITING).first()
        if delivery:
            do_job(delivery, progress.reporter(delivery_id))


def start(delivery: Delivery, job: str, actor: Actor, *, report: Progress | None = None) -> bool:
    """Hand the job to the worker; with `report`, do it here. False if the delivery has moved on meanwhile."""
    actor.require(Role.EDITOR)
    here = report is not None or (job == Job.PREVIEW and (not delivery.file or delivery.file.size < SMALL_FILE))
    fitting = Delivery.objects.filter(pk=delivery.pk, status__in=_STARTS_FROM[job], previews=delivery.previews)
    if not fitting.exists():  # without waiting for the lock of a job that is running
        return False
    with working_on(delivery.pk):
        with transaction.atomic():
            values = {"status": Status.WAITING, "job": job, "attempts": 0, "task_id": "", "failure": None}
            if not fitting.update(stored_options=delivery.stored_options, user=actor.user, **values):
                return False
            if not here:
                _enqueue(delivery)
        delivery.refresh_from_db()
        if here:
            do_job(delivery, report or progress.reporter(delivery.pk))
    return True


def _enqueue(delivery: Delivery) -> None:
    Delivery.objects.filter(pk=delivery.pk).update(status=Status.WAITING, task_id=work_on.enqueue(delivery.pk).id)


def do_job(delivery: Delivery, report: Progress) -> None:
    """Call it with the delivery's lock. Whatever goes wrong ends up on the delivery."""
    delivery.status, delivery.attempts = Status.RUNNING, delivery.attempts + 1
    delivery.save(update_fields=["status", "attempts"])
    actor, tally = Actor(delivery.library, Role.EDITOR, delivery.user), Tally(delivery)
    try:
        if delivery.job == Job.UNDO:
            undo(actor, delivery, report)
            return
        with _source(delivery) as source, planned(actor, source, delivery.options, tally, report) as plan:
            if delivery.job == Job.COMMIT:
                commit(actor, plan, tally, report, delivery)
            else:
                preview(plan, tally, report, delivery)
                delivery.status, delivery.summary, delivery.previews = (
                    Status.READY,
                    tally.to_json(),
                    delivery.previews + 1,
                )
                delivery.save()
    except Exception as problem:
        if isinstance(problem, OperationalError | InterfaceError) and not is_disk_full(problem):
            raise  # the database is away, so the job stays for `recover`
        fail(delivery, problem, tally)
    finally:
        progress.forget(delivery.pk)


@contextmanager
def _source(delivery: Delivery) -> Iterator[Source | None]:
    if not delivery.file:
        yield None
        return
    with delivery.file.storage.open(delivery.file.name or "", "rb") as file:
        yield Source(file.file, delivery.options.encoding)  # type: ignore[arg-type]


def fail(delivery: Delivery, problem: BaseException | None, tally: Tally | None = None) -> None:
    """None stands for a process that died."""
    line = None
    if isinstance(problem, UnreadableFile):
        finding, line = Finding(problem.message, level=Severity.ERROR), problem.line
    elif isinstance(problem, Invalid):
        finding = problem.findings[0]
    elif isinstance(problem, StaleVersion):
        finding = error("", _("Someone saved one of these resources at the same moment. Please try again."))
    elif is_disk_full(problem):
        logger.error("Delivery %s failed: %s", delivery.pk, problem)
        finding = error("", NO_ROOM)
    elif problem is None:
        finding = error("", _("The work was interrupted. Nothing of it was stored."))
    else:
        logger.error("Delivery %s failed", delivery.pk, exc_info=problem)
        finding = error("", _("An unexpected error stopped the work. Nothing of it was stored."))
    values: dict[str, Any] = {"failure": finding.to_json() | {"line": line}}
    if isinstance(problem, NoNameColumn):
        values["failure"]["lacks_names"] = True
    if tally and delivery.job == Job.PREVIEW:
        values["summary"] = Tally(
            format=tally.format, encoding=tally.encoding, kind=tally.kind, columns=tally.columns, sheets=tally.sheets
        ).to_json()
    status = Status.COMMITTED if delivery.job == Job.UNDO else Status.FAILED
    Delivery.objects.filter(pk=delivery.pk, status__in=[Status.WAITING, Status.RUNNING]).update(status=status, **values)
    delivery.refresh_from_db()


def recover() -> None:
    """Take up again, twice at most, each job that no process works on and no task waits for; otherwise fail it."""
    busy = Delivery.objects.filter(status__in=[Status.WAITING, Status.RUNNING])
    for pk in busy.values_list("pk", flat=True):
        with working_on(pk, wait=False) as free:
            delivery = busy.filter(pk=pk).first() if free else None
            if delivery is None or (
                delivery.task_id and DBTaskResult.objects.ready().filter(pk=delivery.task_id).exists()
            ):
                continue
            if delivery.task_id and delivery.attempts < _MOST_ATTEMPTS:
                with transaction.atomic():
                    _enqueue(delivery)
            else:
                fail(delivery, None)


def recover_in_passing() -> None:
    """For a request that only reads."""
    with unless_busy():
        recover()
