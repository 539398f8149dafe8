from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.test_accessibility import RULES
from tests.cast import adopt, edit, holding_of
from tests.catalogue.proposals.steps import propose


def press(page, name):
    page.locator("main").get_by_role("button", name=name).first.click()


def follow(page, name):
    page.locator("main").get_by_role("link", name=name).first.click()


def test_a_correction_goes_from_one_library_to_another_and_back(cast, page_for):
    entry = cast.publish(publisher="Sprnger")
    proposer, owner = page_for(cast.copier), page_for(cast.owner)

    proposer.goto(entry.get_absolute_url())
    follow(proposer, "Korrektur vorschlagen")
    proposer.locator("#id_publisher").fill("Springer")
    proposer.get_by_label("Bemerkung für OWN kurz").fill("So steht es im Impressum.")
    press(proposer, "Vorschlag senden")
    expect(proposer.get_by_role("status")).to_contain_text("OWN kurz")

    owner.reload()
    waiting = owner.locator("#proposals")
    expect(waiting).to_contain_text("So steht es im Impressum.")
    expect(waiting.locator("td")).to_have_text(["Sprnger", "Springer"])
    press(owner, "Korrektur annehmen")
    expect(owner.get_by_role("status")).to_contain_text("angenommen")
    expect(waiting).to_have_count(0)

    proposer.goto("/tool/")
    expect(proposer.locator("#answers .tag")).to_have_text("angenommen")
    press(proposer, "Gesehen")
    expect(proposer.locator("#answers")).to_have_count(0)
    proposer.goto(entry.get_absolute_url())
    expect(proposer.locator("main")).to_contain_text("Springer")
    follow(proposer, "Verlauf")
    expect(proposer.locator("main")).to_contain_text(
        "vorgeschlagen von COP kurz (cop-manager), angenommen von OWN kurz"
    )


def test_an_override_is_proposed_as_it_stands_and_declined_with_a_reason(cast, page_for):
    entry = cast.publish()
    adopt(cast.copier, entry, fees="5 € je Abruf", coverage="Europa")
    proposer, owner = page_for(cast.copier), page_for(cast.owner)

    proposer.goto(entry.get_absolute_url())
    proposer.locator("dd", has_text="5 € je Abruf").get_by_role("link").click()
    press(proposer, "Vorschlag senden")
    expect(proposer.locator("td ins")).to_have_text(["5 € je Abruf"])

    owner.reload()
    owner.get_by_text("Begründung angeben").click()
    owner.get_by_role("textbox", name="Begründung angeben").fill("Das gilt nur bei Ihnen.")
    press(owner, "Ablehnen")
    expect(owner.get_by_role("status")).to_contain_text("abgelehnt")

    proposer.goto("/tool/")
    expect(proposer.locator("#answers")).to_contain_text("Das gilt nur bei Ihnen.")
    assert holding_of(cast.copier, entry).overridden == ["coverage", "fees"]


def test_the_proposers_pages_are_accessible(cast, page_for):
    """The test of all routes looks as the owner, who proposes nothing."""
    entry = cast.publish()
    adopt(cast.copier, entry, fees="1 €")
    proposal = propose(cast.copier, entry, "Bitte", url="", publisher="Neu")
    edit(cast.owner, entry, type="Fachportal", publisher="Anders")
    page, here = page_for(cast.copier, bypass_csp=True), entry.get_absolute_url()
    for url in (here, f"{here}propose/", f"{here}local/propose/", proposal.get_absolute_url(), "/tool/proposals/made/"):
        assert page.goto(url).ok
        assert [found["id"] for found in Axe().run(page, options=RULES).response["violations"]] == [], url
