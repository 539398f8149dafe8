"""Subscribing, and running the command."""

from io import StringIO
from typing import NamedTuple

from django.core.management import CommandError, call_command

from metadata_tool.digests import subscribing
from metadata_tool.digests.models import Topic

SITE = "https://katalog.example"


def subscribe(*actors, **choices):
    for actor in actors:
        usual = {"is_on": True, "address": actor.user.email, "language": "en", "topics": list(Topic), "site": SITE}
        subscribing.choose(actor.user, **usual | choices)


class Outcome(NamedTuple):
    status: int
    output: str
    errors: str


def run(*arguments):
    output, errors = StringIO(), StringIO()
    try:
        call_command("send_digests", *arguments, stdout=output, stderr=errors)
    except CommandError as problem:
        return Outcome(problem.returncode, output.getvalue(), f"{errors.getvalue()}{problem}")
    return Outcome(0, output.getvalue(), errors.getvalue())


def mailed(server, actor):
    """Run the command. Gives the text of the actor's message in one line, or nothing."""
    assert run().status == 0
    message = server.take().get(actor.user.email)
    return " ".join(message.get_content().split()) if message else ""
