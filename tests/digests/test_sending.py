"""Whatever the mail server does, each member gets their digest, and gets it once."""

import io

import pytest

from metadata_tool.digests.models import Mailed
from metadata_tool.digests.sending import send_digests
from portal.storage.backups import back_up, restore
from tests.cast import adopt, edit, in_days
from tests.digests.steps import run, subscribe
from tests.threads import at_once


@pytest.fixture
def addresses(cast):
    """Three members have a digest waiting."""
    entry, actors = cast.publish(), (cast.writer, cast.copier, cast.stranger)
    for actor in actors:
        adopt(actor, entry)
    edit(cast.owner, entry, fees="1 €")
    subscribe(*actors)
    return [actor.user.email for actor in actors]


def test_a_server_that_is_down_loses_nothing(cast, addresses, mail_server):
    mail_server.stop()
    status, output, errors = run()
    assert (status, output, errors.count("cannot be used")) == (2, "Digests sent: 0\n", 1)
    assert "wait for the next run: 3" in errors
    adopt(cast.writer, cast.publish(), licence_end=in_days(3))
    mail_server.start()
    assert run().status == 0
    subjects = {address: message["Subject"] for address, message in mail_server.take().items()}
    assert [subjects[address].split()[1] for address in addresses] == ["2", "1", "1"]


@pytest.mark.parametrize(("fault", "cause"), [("refused", "550 No such mailbox"), ("dropped", "closed")])
def test_one_failure_does_not_stop_the_others(addresses, mail_server, fault, cause):
    getattr(mail_server, fault).add(addresses[0])
    status, _output, errors = run()
    assert (status, list(mail_server.take())) == (1, addresses[1:])
    assert f"wri-manager: The mail to {addresses[0]} was not taken" in errors
    assert cause in errors
    getattr(mail_server, fault).clear()
    assert (run().status, list(mail_server.take())) == (0, addresses[:1])


def test_a_server_that_fails_half_way_gets_only_the_rest_next_time(addresses, mail_server):
    mail_server.room = 1
    assert (run().status, list(mail_server.take())) == (1, addresses[:1])
    mail_server.room = None
    assert (run().status, list(mail_server.take())) == (0, addresses[1:])


def test_a_refused_sender_is_reported_once(addresses, mail_server):
    mail_server.refuses_senders = True
    status, _output, errors = run()
    assert (status, errors.count("530 Log in first"), Mailed.objects.count()) == (2, 1, 0)


def test_a_missing_goodbye_is_no_failure(addresses, mail_server):
    mail_server.drops_at_goodbye = True
    assert (run().status, list(mail_server.take())) == (0, addresses)
    assert (run().status, mail_server.take()) == (0, {})


def test_a_message_that_was_taken_but_not_confirmed_comes_again_under_its_id(addresses, mail_server):
    mail_server.unconfirmed.add(addresses[0])
    run()
    first = {address: message["Message-ID"] for address, message in mail_server.take().items()}
    mail_server.unconfirmed.clear()
    run()
    assert len(set(first.values())) == 3
    assert [message["Message-ID"] for message in mail_server.take().values()] == [first[addresses[0]]]


@pytest.mark.parametrize("address", ["", "a@b.example\nBcc: c@d.example", "a@b.example, c@d.example"])
def test_an_account_without_a_valid_address_is_named(cast, addresses, mail_server, address):
    cast.writer.user.email = address
    cast.writer.user.save()
    status, _output, errors = run()
    assert (status, list(mail_server.take())) == (1, addresses[1:])
    assert "wri-manager: The account has no valid e-mail address." in errors


def test_without_a_mail_server_digests_wait(addresses, mail_server, settings):
    settings.EMAIL_HOST = ""
    status, _output, errors = run()
    assert (status, "METADATA_TOOL_EMAIL_HOST" in errors) == (2, True)
    settings.EMAIL_HOST = "127.0.0.1"
    assert (run().status, list(mail_server.take())) == (0, addresses)


def test_an_installation_without_mail_and_subscribers_has_a_quiet_night(cast):
    adopt(cast.owner, cast.publish(), licence_end=in_days(3))
    assert run() == (0, "Digests sent: 0\n", "")


def test_a_dry_run_prints_and_uses_nothing_up(addresses, mail_server):
    output = run("--dry-run").output
    assert (output.count("Changed: "), f"To: {addresses[0]}" in output, mail_server.take()) == (3, True, {})
    assert (run().status, list(mail_server.take())) == (0, addresses)


def test_runs_at_once_send_each_digest_once(transactional_db, addresses, mail_server):
    assert sorted(outcome.sent for outcome in at_once(send_digests, send_digests, send_digests)) == [0, 0, 3]
    assert list(mail_server.take()) == addresses


def test_a_restored_backup_knows_who_wants_mail_and_what_was_sent(transactional_db, addresses, mail_server):
    mail_server.refused.add(addresses[0])
    run()
    mail_server.take()
    mail_server.refused.clear()
    file = io.BytesIO()
    back_up(file)
    restore(file, lambda share: None)
    assert (run().status, list(mail_server.take())) == (0, addresses[:1])
