"""What a digest tells, and when."""

import re
from datetime import timedelta

import pytest

from metadata_tool.catalogue import licences, operations
from metadata_tool.catalogue.proposals import closing
from metadata_tool.digests.models import Mailed, Topic
from metadata_tool.exchange.incoming import importing, jobs
from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.models import Member
from metadata_tool.links import checking, problems
from metadata_tool.links.fetching import FAILED, Answer
from tests.cast import (
    MINIMAL,
    adopt,
    deliver,
    edit,
    fresh,
    holding_of,
    in_days,
    member,
    merge,
    previewed,
    run_job,
    undo_merge,
)
from tests.catalogue.proposals.steps import accept, propose
from tests.digests.steps import SITE, mailed, run, subscribe
from tests.pages.forms import texts

DAMAGED = b'[{"name": '


def break_link(url):
    return [checking.note(url, Answer(FAILED)) for _check in range(3)][-1]


@pytest.fixture
def everything(cast):
    """The owner has one event of each topic."""
    ours = cast.publish(name="Eigenes")
    theirs = operations.create(cast.writer, MINIMAL.changed({"name": "Fremdes", "url": ""}), publish=True)
    adopt(cast.owner, theirs, licence_end=in_days(20))
    edit(cast.writer, theirs, fees="1 €")
    propose(cast.copier, ours, "Siehe Impressum", publisher="Neu")
    break_link(ours.record.url)
    return ours, theirs, previewed(cast.owner, DAMAGED)


def test_one_message_has_all_topics_and_comes_once(cast, everything, mail_server, client_for):
    subscribe(cast.owner)
    assert run() == (0, "Digests sent: 1\n", "")
    (message,) = mail_server.take().values()
    text = " ".join(message.get_content().split())
    assert (message["Subject"], message.get_content_type()) == ("Metadata-Tool: 5 new notices", "text/plain")
    for words in (
        "Failed deliveries (1)",
        "Fremdes The licence ends on",
        "Eigenes COP kurz proposes a correction: Provider. Remark: Siehe Impressum",
        "Fremdes Changed: Fees.",
        f"Eigenes {MINIMAL.url}",
        f"switch it off: {SITE}/tool/digest/",
    ):
        assert words in text
    paths, client = re.findall(rf"{SITE}(\S+)", text), client_for(cast.owner)
    assert [client.get(path, follow=True).status_code for path in paths] == [200] * 6
    assert texts(client.get("/tool/"), "//*[@id='failed-deliveries']//a") == ["Liste"]
    assert (run().output, mail_server.take()) == ("Digests sent: 0\n", {})


def test_what_has_been_dealt_with_is_not_mailed(cast, everything, mail_server):
    ours, theirs, delivery = everything
    subscribe(cast.owner)
    licences.renew(cast.owner, theirs.identifier, holding_of(cast.owner, theirs).version)
    operations.acknowledge(cast.owner, theirs.identifier, fresh(theirs).version)
    closing.decline(cast.owner, ours.proposals.get().pk)
    problems.approve(cast.owner, ours.identifier, break_link(ours.record.url))
    importing.discard(delivery)
    assert mailed(mail_server, cast.owner) == ""


def test_only_those_who_asked_and_still_belong_get_mail(cast, everything, mail_server):
    reader, inactive = (member(cast.owner.library, role) for role in ("reader", "editor"))
    subscribe(reader, inactive, cast.central, cast.stranger)
    subscribe(cast.owner, is_on=False)
    inactive.user.is_active = False
    inactive.user.save()
    Member.objects.filter(user=reader.user).delete()
    assert (run().status, mail_server.take()) == (0, {})


def test_a_reader_hears_of_no_delivery_and_nobody_of_a_muted_topic(cast, everything, mail_server):
    reader = member(cast.owner.library, "reader")
    subscribe(reader, topics=[Topic.DELIVERIES, Topic.LINKS])
    assert re.findall(r"(\w+) \(\d\)", mailed(mail_server, reader)) == ["links"]


def test_a_member_of_two_libraries_gets_one_message_whose_links_switch(cast, everything, mail_server, client_for):
    Member.objects.create(user=cast.stranger.user, library=cast.owner.library, role="editor")
    adopt(cast.stranger, everything[1], licence_end=in_days(5))
    subscribe(cast.stranger)
    text, client = mailed(mail_server, cast.stranger), client_for(cast.stranger)
    assert re.findall(r"Bibliothek (\w+) =", text) == ["OWN", "STR"]
    pages = [client.get(path, follow=True) for path in re.findall(rf"{SITE}(/tool/for/\S+)", text)]
    assert [(x.status_code, x.context["actor"].library.code) for x in pages] == [(200, "OWN")] * 5 + [(200, "STR")]


def test_each_stage_of_a_licence_is_mailed_once_and_the_next_term_again(cast, mail_server, clock):
    entry = cast.publish()
    adopt(cast.owner, entry, cancel_by=in_days(10), licence_end=in_days(120))
    subscribe(cast.owner)
    told = []
    for night in range(1, 97):
        told += re.findall("The licence (can|ends|ended)", mailed(mail_server, cast.owner))[:1]
        clock.shift(timedelta(days=5))
        if night == 26:
            licences.renew(cast.owner, entry.identifier, holding_of(cast.owner, entry).version)
    assert told == ["can", "ends", "ended", "can", "ends"]


def test_a_day_of_cancellation_comes_with_the_end_and_a_trial_is_called_so(cast, mail_server):
    adopt(cast.owner, cast.publish(), cancel_by=in_days(10), licence_end=in_days(120), trial="yes")
    subscribe(cast.owner)
    assert re.search(r"cancelled until .* ends on .* It is a trial", mailed(mail_server, cast.owner))


def test_each_licence_from_the_central_office_is_mailed(cast, mail_server):
    entry = cast.publish()
    subscribe(cast.copier)
    for kind in ("national", "consortium"):
        licences.license_for(cast.central, entry.identifier, [cast.copier.library], {"licence_kind": kind})
        assert "has entered a licence" in mailed(mail_server, cast.copier)
        assert mailed(mail_server, cast.copier) == ""


def test_a_further_change_is_mailed_but_not_one_of_rights(cast, mail_server):
    entry = cast.publish()
    adopt(cast.copier, entry)
    subscribe(cast.copier)
    edit(cast.owner, entry, publisher="Neu")
    assert "Changed: Provider." in mailed(mail_server, cast.copier)
    cast.restrict(entry)
    assert mailed(mail_server, cast.copier) == ""
    edit(cast.owner, entry, publisher="Neuer")
    assert "Changed: Provider." in mailed(mail_server, cast.copier)
    operations.withdraw(cast.owner, entry.identifier, fresh(entry).version)
    assert "has withdrawn" in mailed(mail_server, cast.copier)


def test_a_merge_is_news_but_repeats_neither_licence_nor_link(cast, mail_server):
    dropped, kept = cast.publish(), operations.create(cast.writer, MINIMAL, publish=True)
    adopt(cast.copier, dropped, licence_end=in_days(20))
    break_link(MINIMAL.url)
    subscribe(cast.copier)
    assert re.findall(r"(\w+) \(\d\)", mailed(mail_server, cast.copier)) == ["due", "links"]
    merge(cast, kept, dropped)
    text = mailed(mail_server, cast.copier)
    assert (re.findall(r"(\w+) \(\d\)", text), "has merged OWN00001 into it" in text) == (["others"], True)
    undo_merge(cast)
    assert "has undone its merge with WRI00001" in mailed(mail_server, cast.copier)


def test_a_link_is_mailed_again_only_if_it_broke_again(cast, mail_server):
    url = cast.publish().record.url
    subscribe(cast.owner)
    break_link(url)
    assert url in mailed(mail_server, cast.owner)
    break_link(url)
    assert mailed(mail_server, cast.owner) == ""
    checking.note(url, Answer("fine"))
    break_link(url)
    assert url in mailed(mail_server, cast.owner)


def test_a_proposal_is_mailed_to_each_owner_and_its_answer_to_the_proposer(cast, mail_server):
    entry = cast.publish()
    first, second = (propose(cast.copier, entry, fees=fees) for fees in ("1 €", "2 €"))
    subscribe(cast.owner, cast.writer, cast.copier, topics=[Topic.PROPOSALS])
    assert "Proposed corrections (2)" in mailed(mail_server, cast.owner)
    operations.hand_over(cast.owner, entry.identifier, entry.version, cast.writer.library)
    assert "Proposed corrections (2)" in mailed(mail_server, cast.writer)
    accept(cast.writer, first)
    closing.decline(cast.writer, second.pk, "Zu teuer")
    text = mailed(mail_server, cast.copier)
    assert ("has been accepted" in text, "has been declined. Reason: Zu teuer" in text) == (True, True)


def test_a_delivery_that_fails_anew_is_mailed_and_one_that_was_made_good_is_not(cast, mail_server):
    subscribe(cast.owner)
    delivery = previewed(cast.owner, DAMAGED)
    assert "Failed deliveries (1)" in mailed(mail_server, cast.owner)
    delivery.stored_options["encoding"] = "latin-1"
    assert run_job(cast.owner, delivery, "preview").status == "failed"
    assert "Failed deliveries (1)" in mailed(mail_server, cast.owner)
    previewed(cast.owner, DAMAGED)
    run_job(cast.owner, previewed(cast.owner, [MINIMAL]), "commit")
    assert mailed(mail_server, cast.owner) == ""


def test_an_undo_whose_worker_died_is_mailed(cast, mail_server):
    subscribe(cast.owner)
    deliver(cast.owner, [MINIMAL])
    Delivery.objects.update(job="undo", status="running")
    jobs.recover()
    assert "It could not be undone. The work was interrupted." in mailed(mail_server, cast.owner)


def test_a_long_list_is_cut_and_its_rest_does_not_come_later(cast, mail_server):
    for number in range(13):
        adopt(cast.owner, cast.publish(name=f"Quelle {number}"), licence_end=in_days(number + 1))
    subscribe(cast.owner)
    text = mailed(mail_server, cast.owner)
    assert re.findall(r"Quelle (\d+)", text) == [str(number) for number in range(10)]
    assert f"and 3 more: {SITE}/tool/ " in text
    assert mailed(mail_server, cast.owner) == ""


def test_each_member_reads_their_own_language(cast, everything, mail_server):
    editor = member(cast.owner.library, "editor")
    subscribe(cast.owner)
    subscribe(editor, language="de")
    run()
    english, german = (message.get_content() for message in mail_server.take().values())
    assert "Licences falling due" in english
    assert re.search(r"Fällige Lizenzen.*Die Lizenz endet am \d\d\.\d\d\.\d{4}", german, re.DOTALL)


def test_users_text_stays_in_its_place_in_the_body(cast, mail_server):
    hostile = "Böse\r\nBcc: x@elsewhere.example\r\n.\r\n-- \r\n"
    cast.owner.library.name = hostile
    cast.owner.library.save()
    propose(cast.copier, cast.publish(), hostile + "ä" * 1900, fees="1 €")
    subscribe(cast.owner)
    run()
    ((recipient, message),) = mail_server.take().items()
    lines = message.get_content().splitlines()
    assert (recipient, message["Bcc"], lines.count("-- ")) == (cast.owner.user.email, None, 1)
    assert not any("Böse" in value for value in message.values())
    assert "  Remark: Böse Bcc: x@elsewhere.example . --" in lines


def test_notes_go_once_their_event_is_long_past_but_never_before(cast, mail_server, clock):
    kept, settled = (cast.publish(url=f"https://{name}.example/").record.url for name in ("kaputt", "heil"))
    subscribe(cast.owner)
    for url in (kept, settled):
        break_link(url)
    assert "Broken links (2)" in mailed(mail_server, cast.owner)
    checking.note(settled, Answer("fine"))
    for _run in range(2):
        clock.shift(timedelta(days=200))
        assert (mailed(mail_server, cast.owner), Mailed.objects.count()) == ("", 1)
    subscribe(cast.owner, is_on=False)
    run()
    subscribe(cast.owner)
    assert mailed(mail_server, cast.owner) == ""
    subscribe(cast.owner, is_on=False)
    clock.shift(timedelta(days=91))
    assert (mailed(mail_server, cast.owner), Mailed.objects.count()) == ("", 0)


@pytest.mark.parametrize(
    ("https", "hosts", "site"),
    [
        (False, ["localhost"], SITE),
        (True, ["neu.example", "katalog.example"], SITE),
        (True, ["neu.example", "localhost"], "https://neu.example"),
    ],
)
def test_links_follow_a_site_that_has_moved(cast, everything, mail_server, settings, https, hosts, site):
    settings.SECURE_SSL_REDIRECT, settings.ALLOWED_HOSTS = https, hosts
    subscribe(cast.owner)
    assert set(re.findall(r"(\S+?)/tool/", mailed(mail_server, cast.owner))) == {site}
