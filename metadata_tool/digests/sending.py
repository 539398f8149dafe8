"""A run over all subscribers. An event counts as told only once the mail server has taken the message."""

import smtplib
from contextlib import suppress
from dataclasses import dataclass, field

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import get_connection
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from ..exchange.locks import working_on
from ..libraries.mail import has_mail_server
from .collecting import Digest, collect, drop_old_notes, keep_notes, note_refused, note_sent
from .composing import compose

# In place of a delivery's number: the last that a lock can have.
_LOCK = 2**31 - 1


@dataclass
class Run:
    sent: int = 0
    waiting: int = 0  # digests that were not sent. The next run tries again
    problems: list[str] = field(default_factory=list)


class _NoServer(Exception):
    """No digest can be sent now."""


class _NotTaken(Exception):
    """This digest was not sent. The next may be."""


def send_digests() -> Run:
    """A second run waits for the first, and then finds nothing left."""
    run, has_server = Run(), True
    with working_on(_LOCK):
        for digest in collect():
            keep_notes(digest)
            if not digest.news:
                continue
            if not has_server:
                run.waiting += 1
                continue
            try:
                _send(digest)
                run.sent += 1
            except _NotTaken as problem:
                note_refused(digest)
                run.waiting += 1
                run.problems.append(f"{digest.subscription.user}: {problem}")
            except _NoServer as problem:
                run.waiting += 1
                run.problems.append(str(problem))
                has_server = False
        drop_old_notes()
    return run


def _send(digest: Digest) -> None:
    """On a connection of its own, so that one which the server drops holds up no other digest."""
    if not has_mail_server():
        raise _NoServer(_("No mail server is set. Name one in METADATA_TOOL_EMAIL_HOST."))
    try:
        validate_email(digest.subscription.address)
    except ValidationError:
        raise _NotTaken(_("The account has no valid e-mail address.")) from None
    message, connection = compose(digest), get_connection()
    try:
        try:
            connection.open()
        except OSError as problem:  # SMTP's own errors are among these
            raise _NoServer(_server_text(problem)) from None
        try:
            connection.send_messages([message])
        except smtplib.SMTPSenderRefused as problem:
            raise _NoServer(_server_text(problem)) from None
        except (OSError, ValueError) as problem:
            note = _("The mail to %(address)s was not taken: %(cause)s")
            raise _NotTaken(note % {"address": digest.subscription.address, "cause": _cause(problem)}) from None
        note_sent(digest)
    finally:
        with suppress(OSError):  # what the server has taken is sent, however it says goodbye
            connection.close()


def _server_text(problem: OSError) -> str:
    server = f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}"
    return _("The mail server %(server)s cannot be used: %(cause)s") % {"server": server, "cause": _cause(problem)}


def _cause(problem: Exception) -> str:
    """The server's own answer, where it gave one."""
    if isinstance(problem, smtplib.SMTPRecipientsRefused):
        code, answer = next(iter(problem.recipients.values()))
        return f"{code} {answer.decode(errors='replace')}"
    if isinstance(problem, smtplib.SMTPResponseException) and isinstance(problem.smtp_error, bytes):
        return f"{problem.smtp_code} {problem.smtp_error.decode(errors='replace')}"
    return str(problem)
