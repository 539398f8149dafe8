from metadata_tool.catalogue import operations
from metadata_tool.catalogue.changes import undated
from metadata_tool.catalogue.models import Entry, Holding, Proposal, Revision
from metadata_tool.libraries.models import Member
from metadata_tool.schema.fields import RESOURCES
from tests.cast import DESCRIBED, FULL, HELD, MINIMAL, RICH, adopt, deliver, download, edit, fresh, holding_of
from tests.pages.forms import filled_form, form_values, texts

NEW = "/tool/resources/new/"


def url(entry, page):
    return f"{entry.get_absolute_url()}{page}/"


def test_every_field_has_its_help_and_its_kobv_tag(cast, client_for):
    page = client_for(cast.owner).get(NEW)
    for field in RESOURCES.entered:
        (shown,) = texts(page, f"//*[@id='field-{field.key}']")
        assert (field.tag and f"KOBV {field.tag}") in shown
        assert field.help in shown


def test_every_value_typed_is_stored(cast, client_for):
    typed = {key: value for key, value in RICH.to_json(RESOURCES.entered).items() if key not in ("links", "use_proxy")}
    labels, addresses = zip(*RICH.labelled_links, strict=True)
    client_for(cast.owner).post(NEW, typed | {"links.label": labels, "links.url": addresses, "publish": ""})
    holding = Holding.objects.get()
    assert holding.record.changed({"updated": RICH.updated}) == RICH
    assert holding.entry.state == "published"


def test_a_draft_needs_only_a_name(cast, client_for):
    client = client_for(cast.owner)
    assert texts(client.post(NEW, {"save": ""}), "//*[@class='field-error']") == ["A record needs a name."]
    client.post(NEW, {"name": "Nur ein Name", "save": ""})
    assert (Entry.objects.get().state, Entry.objects.get().record.short_name) == ("draft", "Nur ein Name")


def test_errors_stand_at_the_field_and_keep_the_input(cast, client_for):
    typed = {
        "name": ["x" * 501],
        "url": ["javascript:alert(1)"],
        "keywords": ["eins", "zwei", ""],
        "subjects": ["530", "004"],
    }
    dates = {"licence_start": "2024-02-01", "licence_end": "2024-01-01"}
    page = client_for(cast.owner).post(NEW, typed | dates | {"publish": ""})
    for key in ("name", "url", "type", "access", "licence_end"):
        assert len(texts(page, f"//*[@id='field-{key}']//*[@class='field-error']")) == 1
    assert {key: form_values(page)[key] for key in typed} == typed
    assert not Entry.objects.exists()


def test_an_untouched_form_changes_nothing_even_with_overlong_delivered_values(cast, client_for):
    deliver(cast.owner, [FULL.changed({"description": "Wort\n" * 500, "alternative_names": ["a", "b", "c"]})])
    entry, client = Entry.objects.get(), client_for(cast.owner)
    adopt(cast.copier, entry)
    revisions = Revision.objects.count()
    for user, page in ((client, "edit"), (client_for(cast.copier), "local")):
        assert user.post(url(entry, page), filled_form(user, url(entry, page))).status_code == 302
    assert Revision.objects.count() == revisions


def test_the_second_of_two_editors_sees_both_versions_and_loses_nothing(cast, client_for):
    entry, client = cast.publish(description="Alt"), client_for(cast.owner)
    mine = filled_form(client, url(entry, "edit"), description="Meine Fassung", fees="Meine Gebühr")
    edit(cast.owner, entry, description="Ihre Fassung", publisher="Ihr Anbieter")
    page = client.post(url(entry, "edit"), mine)
    assert (page.status_code, fresh(entry).record.description) == (409, "Ihre Fassung")
    assert texts(page, "//*[contains(@class, 'offer-theirs')]/*[@class='offer-text']") == ["Ihre Fassung"]
    assert client.post(url(entry, "edit"), form_values(page)).status_code == 302
    record = fresh(entry).record
    assert (record.description, record.fees, record.publisher) == ("Meine Fassung", "Meine Gebühr", "Ihr Anbieter")


def test_a_form_with_all_newer_values_changes_nothing_while_untouched(cast, client_for):
    entry, client = operations.create(cast.owner, RICH, publish=True), client_for(cast.owner)
    for page in ("edit", "local"):
        assert client.post(url(entry, page), filled_form(client, url(entry, page))).status_code == 302
    assert Revision.objects.count() == 2


def test_the_releases_form_empties_no_newer_field_but_todays_does(cast, client_for):
    entry, client = operations.create(cast.owner, RICH, publish=True), client_for(cast.owner)
    sent = filled_form(client, url(entry, "edit"), fees="Neu")
    newer = {*DESCRIBED, *HELD, "links.label", "links.url"} - {"licence_start", "trial", "recommended", "internal_note"}
    client.post(url(entry, "edit"), {key: value for key, value in sent.items() if key not in newer})
    assert Holding.objects.get().record.changed({"updated": RICH.updated}) == RICH.changed({"fees": "Neu"})
    client.post(url(entry, "edit"), filled_form(client, url(entry, "edit"), content_types=[], trial=[], seats=""))
    record = Holding.objects.get().record
    assert (record.content_types, record.trial, record.seats) == ((), "", "")


def test_two_editors_of_one_licence_lose_nothing(cast, client_for):
    entry, client = cast.publish(licence_end="2070-01-01", trial="yes"), client_for(cast.owner)
    mine = filled_form(client, url(entry, "local"), licence_end="2071-01-01", trial=[], seats="3")
    adopt(cast.owner, entry, licence_end="2072-02-02", use_proxy="no", links=["App|https://app.example/"])
    page = client.post(url(entry, "local"), mine)
    assert texts(page, "//*[contains(@class, 'offer-theirs')]/*[@class='offer-text']") == ["02/02/2072"]
    client.post(url(entry, "local"), form_values(page))
    assert undated(Holding.objects.get().data) == {
        "licence_end": "2071-01-01",
        "use_proxy": "no",
        "seats": "3",
        "links": ["App|https://app.example/"],
    }


def test_bad_licence_values_stand_at_their_fields(cast, client_for):
    typed = {"identifiers": ["1815"], "seats": ["viele"], "links.label": ["Hilfe", ""], "links.url": ["folgt", ""]}
    page = client_for(cast.owner).post(NEW, typed | {"name": "Name", "save": ""})
    assert [text.partition("”")[0] for text in texts(page, "//*[@class='field-error']")] == [
        *("“1815", "“viele", "“Hilfe|folgt")
    ]
    assert {key: form_values(page)[key] for key in typed} == typed | {"identifiers": ["1815", ""]}


def test_the_form_takes_more_than_the_kobv_formats_and_the_page_says_what_they_get(cast, client_for):
    name, languages = "Wort " * 29 + "Ende", ["GERMAN", "ENGLISH", "FRENCH", "DUTCH", "CZECH"]
    typed = {"name": name, "alternative_names": ["a", "b", "c"], "languages": languages, "content_types": ["Portal"]}
    page = client_for(cast.owner).post(NEW, MINIMAL.to_json() | typed | {"type": "", "publish": ""}, follow=True)
    assert Entry.objects.get().record.to_json().items() >= (typed | {"type": "Fachportal"}).items()
    shortened = texts(page, "//h2[.='Shortened in KOBV exports']/following-sibling::dl/dd")
    assert shortened == [name[:99], "a b", "German English French Dutch"]
    assert f"245:\t{name[:99]}\n" in download(cast.owner, "kobv-txt").decode()


def test_a_form_without_a_version_is_refused(cast, client_for):
    entry, client = cast.publish(), client_for(cast.owner)
    page = client.post(url(entry, "edit"), filled_form(client, url(entry, "edit"), version="", name="Neu"))
    assert (page.status_code, form_values(page)["name"], fresh(entry).version) == (409, ["Neu"], 1)


def test_a_correction_made_while_the_local_form_is_open_becomes_no_override(cast, client_for):
    entry, client = cast.publish(publisher="Alt"), client_for(cast.copier)
    adopt(cast.copier, entry)
    mine = filled_form(client, url(entry, "local"), url="https://cop.example/")
    edit(cast.owner, entry, publisher="Neu")
    client.post(url(entry, "local"), form_values(client.post(url(entry, "local"), mine)))
    assert holding_of(cast.copier, entry).overridden == ["url"]


def test_a_form_saves_for_the_library_that_it_was_opened_for(cast, client_for):
    Member.objects.create(user=cast.owner.user, library=cast.copier.library)
    client = client_for(cast.owner)
    typed = filled_form(client, NEW, name="Im ersten Tab")
    client.post("/tool/switch/", {"library": "COP"})
    client.post(NEW, typed)
    assert Entry.objects.get().identifier == "OWN00001"
    assert client.post(NEW, typed | {"acting_for": "STR"}).status_code == 403


def test_look_alikes_are_found_by_name_and_by_url(cast, client_for):
    cast.publish(name="JSTOR", short_name="JSTOR", url="https://www.jstor.example/")
    cast.publish(name="Deutsches Wörterbuch", url="https://dwb.example/")
    client = client_for(cast.copier)

    def found(**query):
        return texts(client.get("/tool/resources/look-alikes/", query), "//a")

    assert found(name="jstor arts") == found(url="jstor.example") == ["JSTOR"]
    assert found(name="Woerterb") == found(name="Deutsches Wörterbuhc") == ["Deutsches Wörterbuch"]
    assert found(name="Chemie") == found(name="\0", url="http://[") == []


def test_a_form_without_the_local_fields_does_not_wipe_them(cast, client_for):
    entry, client = cast.publish(), client_for(cast.owner)
    holding = adopt(cast.owner, entry, internal_note="Notiz", search_hints="Hinweis")
    operations.give_up(cast.owner, entry.identifier, holding.version)
    typed = filled_form(client, url(entry, "edit"), fees="1 €")
    operations.adopt(cast.owner, entry.identifier)
    edit(cast.owner, entry, publisher="Neu")
    client.post(url(entry, "edit"), form_values(client.post(url(entry, "edit"), typed)))
    holding = holding_of(cast.owner, entry)
    assert (holding.record.fees, holding.record.search_hints, holding.internal_note) == (
        "1 €",
        "Hinweis",
        "Notiz",
    )


def test_a_save_that_is_no_longer_allowed_gives_back_what_was_typed(cast, client_for):
    given_up, handed_over, client = cast.publish(), cast.publish(), client_for(cast.owner)
    typed = {
        entry: filled_form(client, url(entry, "edit"), internal_note="Mühsam getippt")
        for entry in (given_up, handed_over)
    }
    operations.give_up(cast.owner, given_up.identifier, 1)
    operations.hand_over(cast.owner, handed_over.identifier, 1, cast.copier.library)
    for entry, reason in ((given_up, "not among your holdings"), (handed_over, "The owner is COP kurz")):
        page = client.post(url(entry, "edit"), typed[entry])
        assert (page.status_code, reason in page.text, "Mühsam getippt" in page.text) == (403, True, True)
    assert "Recently handed over" in client_for(cast.copier).get("/tool/").text


def test_a_check_tells_the_errors_for_the_last_button_and_saves_nothing(cast, client_for):
    entry, client = cast.draft(), client_for(cast.owner)
    revisions = Revision.objects.count()
    for address in (NEW, url(entry, "edit")):
        typed = filled_form(client, address, name="Neu", url="www.example.org", type="Datenbank", subjects="530")
        assert client.post(address, typed | {"access": "", "check": "save"}).json() == {"errors": {}}
        errors = client.post(address, typed | {"access": "", "check": "publish"}).json()["errors"]
        assert errors == {"access": "This is needed for publishing."}
    typed = filled_form(client, url(entry, "local"), fees="1 €", check="save")
    assert client.post(url(entry, "local"), typed).json() == {"errors": {}}
    assert Revision.objects.count() == revisions


def test_a_check_of_a_proposal_sends_none(cast, client_for):
    address, client = url(cast.publish(), "propose"), client_for(cast.copier)
    assert client.post(address, filled_form(client, address, fees="1 €", check="save")).json() == {"errors": {}}
    assert not Proposal.objects.exists()
