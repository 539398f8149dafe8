"""What the entry form shows first, and when it unfolds the rest."""

import pytest
from lxml import html

from metadata_tool.catalogue.models import Entry
from metadata_tool.pages.records.form.sections import groups_for
from metadata_tool.pages.records.groups import keys_of
from tests.cast import adopt, edit
from tests.pages.forms import filled_form, texts

NEW = "/tool/resources/new/"
ESSENTIALS = ["name", "url", "description", "content_types", "access", "subjects"]


def visible(page):
    return html.fromstring(page.text).xpath("//*[@data-field][not(ancestor::details[not(@open)])]/@data-field")


def unfolded(page):
    return html.fromstring(page.text).xpath("//form[@id='entry']/details[@open]/@id")


def needed(page):
    return html.fromstring(page.text).xpath("//*[@data-field][.//*[@class='needed']]/@data-field")


@pytest.mark.parametrize("kind", ["resource", "publication"])
@pytest.mark.parametrize("overrides", [False, True])
def test_each_field_has_one_place(kind, overrides):
    placed = [key for group in groups_for(kind, overrides=overrides) for key in group.keys]
    assert sorted(placed) == sorted(keys_of(kind))


def test_the_empty_form_shows_the_essentials_and_names_what_is_folded(cast, client_for):
    page = client_for(cast.owner).get(NEW)
    assert visible(page) == ESSENTIALS
    assert needed(page) == ["name", "url", "content_types", "access", "subjects"]
    assert "Classification Keywords, Languages, Type" in texts(page, "//summary")


def test_values_that_the_form_made_itself_unfold_nothing(cast, client_for):
    client = client_for(cast.owner)
    typed = {"name": "Ein Name, der für einen Kurznamen zu lang ist", "content_types": "Portal", "use_proxy": "on"}
    client.post(NEW, typed)
    entry = Entry.objects.get()
    assert (entry.record.type, bool(entry.record.short_name)) == ("Fachportal", True)
    assert visible(client.get(f"{entry.get_absolute_url()}edit/")) == ESSENTIALS


def test_a_group_with_a_value_or_an_error_is_open(cast, client_for):
    client = client_for(cast.owner)
    page = client.post(NEW, filled_form(client, NEW, fees="1 €", licence_kind="none of them"))
    assert unfolded(page) == ["group-use", "group-licence"]


def test_a_type_of_its_own_is_shown_and_needs_no_content_type(cast, client_for):
    page = client_for(cast.owner).get(f"{cast.publish(short_name='').get_absolute_url()}edit/")
    assert unfolded(page) == ["group-classing"]
    assert needed(page) == ["name", "url", "access", "subjects", "type"]


def test_a_field_that_two_people_changed_is_open_though_empty(cast, client_for):
    entry, client = cast.publish(fees="1 €"), client_for(cast.owner)
    address = f"{entry.get_absolute_url()}edit/"
    mine = filled_form(client, address, fees="")
    edit(cast.owner, entry, fees="2 €")
    assert "group-use" in unfolded(client.post(address, mine))


def test_adapting_starts_with_link_and_licence_and_unfolds_only_overrides(cast, client_for):
    entry = cast.publish(publisher="Verlag", fees="1 €")
    adopt(cast.copier, entry, fees="")
    page = client_for(cast.copier).get(f"{entry.get_absolute_url()}local/")
    assert visible(page)[:4] == ["url", "use_proxy", "licence_kind", "reach"]
    assert unfolded(page) == ["group-use"]
