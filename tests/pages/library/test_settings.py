import socket

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from lxml import html

from metadata_tool.libraries.models import Library, Member, Rewording
from metadata_tool.search.models import Card
from tests.cast import adopt, in_days, member
from tests.libraries.faces import lettering, logo_of, set_up, stored, upload
from tests.pages.forms import filled_form, form_values, texts

PAGE, FORM, PREFIX = "/tool/library/", "//form[@id='settings']", "https://login.proxy.example/login?url="
ADMIN_FORM = "//form[@id='library_form']"


@pytest.fixture
def manager(cast, client_for):
    return client_for(cast.owner)


@pytest.fixture
def office(cast, client_for):
    return client_for(cast.central), f"/admin/libraries/library/{cast.owner.library.pk}/change/"


def submit(client, **changes):
    return client.post(PAGE, filled_form(client, PAGE, FORM, **changes))


def again(client, response, **changes):
    return client.post(PAGE, form_values(response, FORM, **changes))


def errors(response):
    return texts(response, "//*[@role='alert']//li")


def licensed(cast, name, **local):
    entry = cast.publish(name=name, url=f"https://{name.lower()}.example/", access="lizenzierter Zugriff")
    adopt(cast.owner, entry, **local)


def test_a_manager_sets_details_and_face(cast, manager):
    plain = {"name": "Neue Bibliothek", "welcome_en": "Hello", "contact_phone": "030 / 123-4"}
    typed = {"address": "Weg 2\r\nOrt", "colour": "005AA0", "home_url": "www.own.example", "proxy_template": PREFIX}
    answer = submit(
        manager, **plain, **typed, link_label_3="Katalog", link_url_3="https://opac.example/", logo=upload()
    )
    assert answer.url == PAGE
    expected = plain | {
        "address": "Weg 2\nOrt",
        "colour": "#005aa0",
        "home_url": "https://www.own.example",
        "proxy_template": PREFIX + "{url}",
        "links": [{"label": "Katalog", "url": "https://opac.example/"}],
        "logo": logo_of(lettering("navy")).digest,
    }
    assert stored(cast.owner).items() >= expected.items()
    submit(manager)
    assert stored(cast.owner).items() >= expected.items()
    submit(manager, remove_logo="on", reset_colour="on", link_label_1="", link_url_1="")
    assert [stored(cast.owner)[name] for name in ("logo", "colour", "links")] == ["", "", []]
    assert not hasattr(Library.objects.get(code="OWN"), "logo")


def test_only_managers_may_and_the_central_offices_details_stay(cast, manager, client_for):
    editor = member(cast.owner.library, "editor")
    assert client_for(editor).post(PAGE, filled_form(manager, PAGE, FORM, name="Meine")).status_code == 403
    submit(manager, code="XXX", isil="DE-1", bafo_number="1234567", region="Anderswo")
    for actor, wanted in ((editor, {"name": "Meine"}), (cast.owner, {"isil": "DE-1"})):
        with pytest.raises(PermissionDenied):
            set_up(actor, **wanted)
    found = Library.objects.values_list("name", "isil", "bafo_number", "region").get(code="OWN")
    assert found == ("Bibliothek OWN", "XX-OWN", "", "")


@pytest.mark.parametrize("through", ["page", "admin"])
def test_the_index_and_harvesters_follow_a_change(cast, manager, office, through):
    cast.publish(url="https://cd.own.example/a")
    client, url, form = (manager, PAGE, FORM) if through == "page" else (*office, ADMIN_FORM)
    client.post(url, filled_form(client, url, form, address="OWN-Weg 1\r\n00000 Ort"))
    assert (Card.objects.get().carrier, Rewording.objects.count()) == ("online", 0)
    client.post(url, filled_form(client, url, form, cd_rom_server_url="https://cd.own.example/", address="Neu"))
    assert Card.objects.get().carrier == "cd-rom"
    assert set(Rewording.objects.values_list("key", flat=True)) == {"cd_rom_server_url", "address"}


def test_a_form_acts_for_the_library_that_it_showed(cast, manager):
    Member.objects.create(user=cast.owner.user, library=cast.writer.library, role="manager")
    shown = manager.get(PAGE)
    manager.post("/tool/switch/", {"library": "WRI"})
    again(manager, shown, welcome="Hallo")
    assert (stored(cast.owner)["welcome"], stored(cast.writer)["welcome"]) == ("Hallo", "")


def test_edits_of_different_settings_are_all_kept(cast, manager, office):
    first, second, central = manager.get(PAGE), manager.get(PAGE), filled_form(*office, ADMIN_FORM, isil="DE-1")
    again(manager, first, address="Neu", logo=upload())
    assert office[0].post(office[1], central).status_code == 302
    again(manager, second, welcome="Hallo")
    now = stored(cast.owner)
    assert (now["address"], now["isil"], now["welcome"], bool(now["logo"])) == ("Neu", "DE-1", "Hallo", True)


@pytest.mark.parametrize("through", ["page", "admin"])
def test_anothers_edit_of_the_same_setting_is_shown_before_it_is_replaced(cast, manager, office, through):
    client, url, form = (manager, PAGE, FORM) if through == "page" else (*office, ADMIN_FORM)
    mine = filled_form(client, url, form, address="Meine", short_name="Kurz")
    set_up(cast.owner, address="Andere")
    refused = client.post(url, mine)
    assert "Someone else has saved “Andere”" in refused.text
    assert (stored(cast.owner)["address"], stored(cast.owner)["short_name"]) == ("Andere", "OWN kurz")
    client.post(url, form_values(refused, form))
    assert (stored(cast.owner)["address"], stored(cast.owner)["short_name"]) == ("Meine", "Kurz")


def test_anothers_logo_and_links_are_not_replaced_unseen(cast, manager):
    shown = manager.get(PAGE)
    set_up(cast.owner, logo=logo_of(lettering("red")), links=[{"label": "A", "url": "https://a.example/"}])
    refused = again(manager, shown, logo=upload(), link_label_1="B", link_url_1="https://b.example/")
    assert ["another logo" in text or "A (https://a.example/)" in text for text in errors(refused)] == [True, True]
    again(manager, refused)
    assert stored(cast.owner)["logo"] == logo_of(lettering("navy")).digest


def test_a_form_that_does_not_say_what_it_showed_overwrites_nothing(cast, manager):
    assert len(errors(submit(manager, seen="", address="Neu"))) == 1
    assert stored(cast.owner)["address"] != "Neu"


def test_an_error_drops_neither_the_logo_nor_other_input(cast, manager):
    refused = submit(manager, logo=upload(), welcome="Hallo", picked_colour="#ffdd00", contact_email="nichts")
    assert (len(errors(refused)), stored(cast.owner)["logo"]) == (1, "")
    refused = again(manager, refused, contact_email="a@own.example", logo=upload(b"<svg/>", "logo.svg"))
    assert "export it as PNG" in errors(refused)[0]
    again(manager, refused)
    now = stored(cast.owner)
    assert (now["logo"], now["welcome"], now["colour"]) == (logo_of(lettering("navy")).digest, "Hallo", "#ffdd00")


def test_of_picker_and_typed_colour_the_changed_one_counts(cast, manager):
    steps = [{}, {"picked_colour": "#112233"}, {"colour": "#abc"}, {"picked_colour": "#17414d"}, {"colour": ""}]
    found = [submit(manager, **step) and stored(cast.owner)["colour"] for step in steps]
    assert found == ["", "#112233", "#aabbcc", "#17414d", ""]


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({"colour": "red;}body{display:none"}, "A colour looks like"),
        ({"welcome": "ab\x00"}, "Character 3 is an invisible control character (U+0000)"),
        ({"name": "a\u202eb"}, "U+202E"),
        ({"welcome": "x" * 601}, "at most 600"),
        ({"name": ""}, "required"),
        ({"short_name": "wri KURZ"}, "Another library"),
        ({"home_url": "javascript:alert(1)"}, "begins with https://"),
        ({"link_label_1": "A", "link_url_1": "ftp://a.example/"}, "begins with https://"),
        ({"link_label_2": "A"}, "Give the link an address"),
        ({"link_url_2": "https://a.example/"}, "Give the link a label"),
        ({"contact_phone": "fragen Sie uns"}, "A number looks like"),
        ({"proxy_template": "https://a.example/hilfe"}, "not clear"),
        ({"chosen_logo": "ä"}, "damaged"),
    ],
)
def test_bad_input_is_named_and_nothing_is_stored(cast, manager, changes, note):
    before = stored(cast.owner)
    answer = submit(manager, contact_name="Theke", **changes)
    assert answer.status_code == 200
    assert note in answer.text
    assert stored(cast.owner) == before


def test_a_line_break_counts_as_one_character(cast, manager):
    submit(manager, welcome="\r\n".join(["x" * 59] * 10))
    assert len(stored(cast.owner)["welcome"]) == 599


@pytest.mark.parametrize("wanted", [{"colour": "red"}, {"links": [{"label": "A", "url": "javascript:alert(1)"}]}])
def test_the_rules_hold_without_the_form_too(cast, wanted):
    with pytest.raises(ValidationError):
        set_up(cast.owner, address="Neu", **wanted)
    assert stored(cast.owner)["address"] != "Neu"


def test_the_trial_link_opens_a_licensed_database_through_the_unsaved_prefix(cast, manager, monkeypatch):
    trying = {"try": "", "proxy_template": PREFIX}
    cast.publish()
    licensed(cast, "Direkt", use_proxy="no")
    licensed(cast, "Vorbei", licence_end=in_days(-1))
    licensed(cast, "Lesesaal", reach="on-site")
    assert "nothing to try it with" in submit(manager, **trying).text
    licensed(cast, "Richtig", url="https://ezproxy.old.example/login?url=https://richtig.example/")
    monkeypatch.setattr(socket.socket, "connect", lambda *_arguments: pytest.fail("The server fetched it"))
    tried = submit(manager, **trying, logo=upload())
    assert html.fromstring(tried.text).xpath("//a[@id='trial']/@href") == [f"{PREFIX}https://richtig.example/"]
    assert stored(cast.owner)["proxy_template"] == ""
    again(manager, tried)
    assert stored(cast.owner)["logo"]
    assert "Richtig" in texts(manager.get(PAGE), "//a[@id='trial']")[0]


def test_the_central_office_sees_and_clears_a_face(cast, office):
    set_up(cast.owner, logo=logo_of(lettering("red")), colour="#112233", welcome="<b>Hallo", contact_name="Theke")
    client, url = office
    shown = client.get(url)
    assert texts(shown, "//dl[@class='library-face']/dd")[1:5] == ["#112233", "<b>Hallo", "–", "Theke"]
    client.post(url, form_values(shown, ADMIN_FORM, clear=["logo", "welcome"]))
    assert [stored(cast.owner)[name] for name in ("logo", "welcome", "colour")] == ["", "", "#112233"]
