import pytest

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry, Proposal
from tests.cast import MINIMAL, RICH, adopt, deliver, edit, fresh, member
from tests.catalogue.proposals.steps import accept, propose, stored
from tests.pages.forms import filled_form, form_values, texts
from tests.publications.titles import THESIS, publish

DECISION = "//form[contains(@action, '/decline/')]"


def send(client, entry, **changes):
    url = f"{entry.get_absolute_url()}propose/"
    return client.post(url, filled_form(client, url, **changes), follow=True)


def rich_resource(cast):
    return operations.create(cast.owner, RICH.changed({"subjects": ("619", "004")}), publish=True)


def thesis(cast):
    return publish(cast.owner, THESIS)


def delivered(cast):
    deliver(cast.owner, [MINIMAL.changed({"url": "https://dbis.ur.de/resources/1815", "description": "a\n\n\n\nb"})])
    return Entry.objects.get()


@pytest.mark.parametrize("make", [rich_resource, thesis, delivered])
def test_the_form_proposes_only_what_was_typed(cast, client_for, make):
    entry, client = make(cast), client_for(cast.copier)
    refused = send(client, entry, remark="Bleibt <stehen>")
    assert "nothing to propose" in refused.text
    assert form_values(refused)["remark"] == ["Bleibt <stehen>"]
    assert "Your proposal is with OWN kurz" in send(client, entry, publisher="Neu", internal_note="x").text
    assert Proposal.objects.get().values == {"publisher": "Neu"}


def test_the_form_has_the_shared_description_and_nothing_local(cast, client_for):
    entry = rich_resource(cast)
    adopt(cast.copier, entry, publisher="Unser Wert")
    values = filled_form(client_for(cast.copier), f"{entry.get_absolute_url()}propose/")
    assert values["publisher"] == [RICH.publisher]
    assert {field.key for field in entry.table.local}.isdisjoint(name.partition(".")[0] for name in values)


def test_a_form_that_was_open_during_the_owners_change_reverts_nothing(cast, client_for):
    entry, client = cast.publish(), client_for(cast.copier)
    url = f"{entry.get_absolute_url()}propose/"
    values = filled_form(client, url, publisher="Neu")
    edit(cast.owner, entry, fees="2 €")
    client.post(url, values)
    assert Proposal.objects.get().values == {"publisher": "Neu"}


def test_the_comparison_has_todays_value_and_tells_of_the_change(cast, client_for):
    entry, client = cast.publish(publisher="Erst"), client_for(cast.owner)
    proposal = propose(cast.copier, entry, publisher="Vorgeschlagen")
    values = filled_form(client, "/tool/", DECISION, reason="Danke")
    edit(cast.owner, entry, publisher="Inzwischen")
    refused = client.post(f"{proposal.get_absolute_url()}accept/", values)
    assert texts(refused, "//table//td") == ["Inzwischen", "Vorgeschlagen"]
    assert texts(refused, "//*[contains(@class, 'notice-warning')]//dd") == ["Erst"]
    assert fresh(entry).record.publisher == "Inzwischen"
    client.post(f"{proposal.get_absolute_url()}accept/", form_values(refused, DECISION))
    assert (fresh(entry).record.publisher, stored(proposal).reason) == ("Vorgeschlagen", "Danke")


def test_one_that_cannot_be_accepted_says_why_and_has_no_such_button(cast, client_for):
    entry = cast.publish()
    propose(cast.copier, entry, url="")
    edit(cast.owner, entry, type="Fachportal")
    page = client_for(cast.owner).get("/tool/")
    assert "This type needs a URL" in page.text
    assert texts(page, "//*[@id='proposals']//button") == [f"Decline: {entry}"]


def test_a_reason_reaches_the_proposer_as_text_until_it_is_seen(cast, client_for):
    proposal = propose(cast.copier, cast.publish(), fees="1 €")
    url, proposer = proposal.get_absolute_url(), client_for(cast.copier)
    assert client_for(cast.owner).post(f"{url}decline/", {"reason": "<b>Nein</b>\0", "place": "start"}).url == "/tool/"
    assert texts(proposer.get("/tool/"), "//*[@id='answers']//p") == ["Reason: <b>Nein</b>"]
    proposer.post(f"{url}seen/")
    assert texts(proposer.get("/tool/"), "//*[@id='answers']") == []
    assert "Nein" in proposer.get("/tool/proposals/made/").text


def test_no_third_library_learns_of_it_and_readers_have_no_buttons(cast, client_for):
    entry = cast.restrict(cast.publish())
    propose(cast.copier, entry, "Geheimbemerkung", fees="Geheimpreis")
    for url in ("/tool/", "/tool/proposals/", "/tool/proposals/made/", entry.get_absolute_url()):
        for actor in (cast.writer, cast.stranger):
            page = client_for(actor).get(url).text
            assert ("Geheim" in page, "is waiting for a decision" in page) == (False, False)
    assert "is waiting for a decision" in client_for(cast.owner).get(entry.get_absolute_url()).text
    page = client_for(member(cast.owner.library, "reader")).get("/tool/proposals/")
    assert ("Geheimpreis" in page.text, "cop-manager" in page.text, texts(page, "//main//button")) == (True, False, [])


def test_the_history_names_both_libraries_and_each_readers_own_staff(cast, client_for):
    entry = cast.publish()
    accept(cast.owner, propose(cast.copier, entry, "Geheimbemerkung", fees="1 €"))
    for actor, expected in (
        (cast.owner, "proposed by COP kurz, accepted by OWN kurz (own-manager)"),
        (cast.copier, "proposed by COP kurz (cop-manager), accepted by OWN kurz"),
        (cast.stranger, "proposed by COP kurz, accepted by OWN kurz"),
        (cast.central, "proposed by COP kurz (cop-manager), accepted by OWN kurz (own-manager)"),
    ):
        page = client_for(actor).get(f"{entry.get_absolute_url()}history/")
        assert texts(page, "//*[@class='panel-head']//*[@class='meta']")[0].endswith(expected)
        assert "Geheim" not in page.text


def test_overrides_are_ticked_and_a_refusal_keeps_the_remark(cast, client_for):
    entry, client = cast.publish(), client_for(cast.copier)
    adopt(cast.copier, entry, publisher="Neu", fees="1 €", url="https://zentralblatt.example/?custid=s1")
    url, form = f"{entry.get_absolute_url()}local/propose/", "//main//form"
    assert filled_form(client, url, form)["field"] == ["publisher", "fees"]
    values = filled_form(client, f"{url}?field=fees", form, remark="Bitte")
    refused = client.post(url, values | {"field": []})
    assert "Tick at least one field" in refused.text
    assert form_values(refused, form)["remark"] == ["Bitte"]
    client.post(url, values)
    assert list(Proposal.objects.values_list("values", "remark")) == [({"fees": "1 €"}, "Bitte")]
