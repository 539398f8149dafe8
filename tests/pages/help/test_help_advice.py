"""What the help advises does work."""

from lxml import html

from metadata_tool.catalogue import licences
from metadata_tool.catalogue.subjects.checks import class_fault
from tests.cast import adopt, holding_of
from tests.pages.forms import form_values, texts


def test_a_renewal_is_taken_back_in_the_history(cast, client_for):
    entry, client = cast.publish(), client_for(cast.copier)
    adopt(cast.copier, entry, licence_end="2037-12-31", cancel_by="2037-09-30")
    licences.renew(cast.copier, entry.identifier, holding_of(cast.copier, entry).version)
    assert holding_of(cast.copier, entry).record.licence_end == "2038-12-31"
    page = client.get(f"{entry.get_absolute_url()}history/")
    form = "(//section[.//h2[contains(., 'our holding')]])[2]//form"
    assert texts(page, f"{form}/button") == ["Restore this version"]
    client.post(html.fromstring(page.text).xpath(f"{form}/@action")[0], form_values(page, form))
    record = holding_of(cast.copier, entry).record
    assert (record.licence_end, record.cancel_by) == ("2037-12-31", "2037-09-30")


def test_an_rvk_notation_needs_no_loaded_classification(db):
    assert class_fault("rvk ST 250") == ""
