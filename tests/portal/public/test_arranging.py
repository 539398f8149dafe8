"""Top picks, collections and hidden resources, also through merges, undos, hand-overs and repeated deliveries."""

import pytest
from django.test import Client

from metadata_tool.browsing import arranging, hiding
from metadata_tool.catalogue import operations
from tests.cast import MINIMAL, adopt, deliver, edit, fresh, in_days, member, merge, run_job, undo_merge
from tests.pages.forms import texts
from tests.portal.public.reading import LICENSED, listed, sections, signposts

COP = "/libraries/COP/"
MATHS = f"{COP}subjects/mathematik/"
NOTICES = "//main/div[contains(@class, 'notice')]"


@pytest.fixture
def editor(cast, client_for):
    return client_for(member(cast.copier.library, "editor"))


def publish(cast, *names, **values):
    return [cast.publish(name=name, short_name="", url=f"https://{name}.example/", **values) for name in names]


def move(editor, shelf="subjects/mathematik", **what):
    data = {name: getattr(value, "identifier", value) for name, value in what.items()}
    return editor.post(f"/tool/portal/{shelf}/arrange/", data, follow=True)


def picks(path=MATHS):
    return sections(Client(), path).get("Top-Empfehlungen", [])


def test_an_editor_chooses_and_orders_top_picks(cast, editor):
    a, b, c, _d = publish(cast, "Aal", "Bär", "Cent", "Dorn")
    (other,) = publish(cast, "Noten", subjects=["780"])
    for entry in (c, a, other, b, a):
        move(editor, add=entry)
    assert picks() == ["Cent", "Aal", "Noten", "Bär"]
    assert texts(move(editor, up=b), NOTICES) == ["“Bär” is in place 3 of 4."]
    move(editor, up=c), move(editor, down=other), move(editor, down=c), move(editor, remove=b)
    assert sections(Client(), MATHS) == {"Top-Empfehlungen": ["Aal", "Cent", "Noten"], "Alle weiteren": ["Bär", "Dorn"]}
    assert signposts(Client(), COP)[0] == "Mathematik 5"
    assert picks("/subjects/mathematik/") == picks("/libraries/STR/subjects/mathematik/") == []


def test_only_the_librarys_editors_get_the_controls(cast, editor, client_for):
    publish(cast, "Aal")
    others = [Client(), client_for(cast.owner), client_for(member(cast.copier.library, "reader"))]
    offered = [texts(client.get(f"{MATHS}?arrange"), "//button[@form='arrange']") for client in (editor, *others)]
    assert offered == [["Put at the top: Aal"], [], [], []]
    assert move(others[1], add="OWN00001", acting_for="COP").status_code == 403


def test_what_the_portal_lacks_cannot_be_a_top_pick(cast, editor, monkeypatch):
    a, b = publish(cast, "Aal", "Bär")
    (closed,) = publish(cast, "Fremd", access=LICENSED)
    assert texts(move(editor, add=closed), NOTICES) == ["Your portal does not have this resource."]
    assert [move(editor, add=x).status_code for x in (cast.draft(), "\0", "")] == [404] * 3
    assert move(editor, "subjects/nichts", add=a).status_code == 404
    monkeypatch.setattr(arranging, "MOST_PICKS", 1)
    move(editor, add=a)
    assert (texts(move(editor, add=b), NOTICES), picks()) == (["A page has at most 1 top picks."], ["Aal"])


def test_a_pick_keeps_its_place_while_its_licence_pauses(cast, editor):
    entries = publish(cast, "Aal", "Bär", "Cent", access=LICENSED)
    for entry in entries:
        adopt(cast.copier, entry), move(editor, add=entry)
    adopt(cast.copier, entries[1], licence_end=in_days(-1))
    move(editor, up=entries[2])
    assert picks() == ["Cent", "Aal"]
    adopt(cast.copier, entries[1], licence_end="", url="https://eigen.example/")
    assert picks() == ["Cent", "Bär", "Aal"]


def test_delivered_picks_follow_the_list_and_keep_the_editors_changes(cast, editor):
    def file(*top):
        rows = (
            f"{x};{x}.example;frei;Datenbank;Rechnen;510;{'Rechnen' if x in top else ''}\n"
            for x in ("Aal", "Bor", "Cent", "Dorn")
        )
        return "Name;URL;Zugang;Typ;Eigene Fächer;Fachgebiete;Top-Empfehlung in\n" + "".join(rows)

    path = f"{COP}subjects/rechnen/"
    first = deliver(cast.copier, file("Aal", "Bor", "Cent"))
    move(editor, "subjects/rechnen", up="COP00003"), move(editor, "subjects/rechnen", remove="COP00001")
    deliver(cast.copier, file("Aal", "Bor", "Cent"))
    assert picks(path) == ["Cent", "Bor"]
    second = deliver(cast.copier, file("Aal", "Cent", "Dorn"))
    assert picks(path) == ["Cent", "Dorn"]
    run_job(cast.copier, second.delivery, "undo")
    assert picks(path) == ["Cent", "Bor"]
    run_job(cast.copier, first.delivery, "undo")
    assert Client().get(path).status_code == 404
    deliver(cast.copier, file("Aal", "Bor", "Cent"))  # these are new records
    assert picks(path) == ["Aal", "Bor", "Cent"]


def test_a_pick_follows_a_merge_its_undoing_and_a_hand_over(cast, editor):
    kept, double, other = publish(cast, "Aal", "Doppel", "Cent")
    move(editor, add=other), move(editor, add=double)
    merge(cast, kept, double)
    assert picks() == ["Cent", "Aal"]
    move(editor, up=kept)
    undo_merge(cast)
    operations.hand_over(cast.owner, other.identifier, fresh(other).version, cast.writer.library)
    assert picks() == ["Doppel", "Cent"]
    merge(cast, other, double)
    assert picks() == ["Cent"]
    move(editor, remove=other)
    assert picks() == []


def test_joined_subjects_have_the_picks_and_the_introduction_of_both(cast, editor):
    (a,), (b,) = publish(cast, "Aal"), publish(cast, "Noten", subjects=["780"])
    move(editor, add=a), move(editor, "subjects/musikwissenschaft", add=b)
    move(editor, "subjects/musikwissenschaft", introduction="Klang.")
    music = arranging.shelves_of(cast.copier.library).find("subject", "musikwissenschaft")
    arranging.describe(cast.copier, music.parts[0], name="Mathematik")
    move(editor, up=b)
    assert (picks(), texts(Client().get(MATHS), "//div[@class='prose']")) == (["Noten", "Aal"], ["Klang."])
    arranging.describe(cast.copier, music.parts[0], name="")
    assert (picks(), picks(f"{COP}subjects/musikwissenschaft/")) == (["Aal"], ["Noten"])


def test_a_collection_has_its_holdings_its_picks_and_an_introduction(cast, editor, client):
    held, free, _other = publish(cast, "Aal", "Bär", "Cent")
    adopt(cast.copier, held, collections=["Für die Schule"])
    assert (
        editor.post("/tool/portal/collections/new/", {"name": " für die  Schule"}).url
        == f"{COP}collections/fuer-die-schule/?arrange"
    )
    shelf, path = "collections/fuer-die-schule", f"{COP}collections/fuer-die-schule/"
    move(editor, shelf, add=free), move(editor, shelf, introduction="<b>Fett</b>\r\n\r\nZwei.")
    assert sections(client, path) == {"Top-Empfehlungen": ["Bär"], "Alle weiteren": ["Aal"]}
    assert (signposts(client, COP, "collections"), listed(client, f"{COP}search/", collection="fuer-die-schule")) == (
        ["Für die Schule 2"],
        ["Aal", "Bär"],
    )
    english = {"headers": {"Accept-Language": "en"}}
    assert texts(client.get(path, **english), "//div[@class='prose']/p") == ["<b>Fett</b>", "Zwei."]
    move(editor, shelf, introduction_en="Bold.")
    assert [texts(client.get(path, **x), "//div[@class='prose']/p")[0] for x in (english, {})] == [
        "Bold.",
        "<b>Fett</b>",
    ]
    assert "2000" in texts(move(editor, shelf, introduction="x" * 2001), NOTICES)[0]
    assert "Holdings name" in texts(editor.post(f"/tool/portal/{shelf}/delete/", follow=True), NOTICES)[0]
    adopt(cast.copier, held, collections=[])
    assert signposts(client, COP, "collections") == ["Für die Schule 1"]
    editor.post(f"/tool/portal/{shelf}/delete/")
    assert (client.get(path).status_code, client.get("/collections/fuer-die-schule/").status_code) == (404, 404)


def test_a_hidden_free_resource_leaves_every_list_of_that_portal(cast, editor, client):
    hidden, _shown = publish(cast, "Aal", "Alge")
    adopt(cast.copier, hidden, recommended="yes", name="Aale")
    editor.post(f"/tool/portal/hidden/{hidden.identifier}/")
    for path in ("", "search/", "a-z/", "subjects/mathematik/", "feed/", "suggestions/?q=aal", "resources/OWN00002/"):
        assert "Aale" not in client.get(COP + path).text, path
    assert listed(client, "/libraries/STR/search/") == listed(client) == ["Aal", "Alge"]
    assert texts(client.get(f"{COP}resources/OWN00001/"), "//h1")[0].startswith("Aale")
    assert texts(editor.get("/tool/portal/hidden/"), "//main//a[@class='name']") == ["Aal"]
    edit(cast.owner, hidden, access=LICENSED)
    assert listed(client, f"{COP}search/") == ["Aale", "Alge"]
    assert "that is free" in texts(editor.post("/tool/portal/hidden/OWN00001/", follow=True), NOTICES)[0]
    edit(cast.owner, hidden, access="freier Zugriff")
    editor.post("/tool/portal/hidden/OWN00001/", {"show": ""})
    assert listed(client, f"{COP}search/") == ["Aale", "Alge"]


def test_another_librarys_free_resources_are_hidden_and_brought_back_at_once(cast, editor, client):
    held, *_others = publish(cast, "Aal", "Alge", "Auster")
    adopt(cast.copier, held)
    operations.create(cast.stranger, MINIMAL.changed({"name": "Fremder Katalog"}), publish=True)
    cast.publish(name="Lizenz", short_name="", access=LICENSED)
    names = "//main//a[@class='name']"
    assert texts(editor.get("/tool/portal/free/"), names) == ["Fremder Katalog", "Auster", "Alge"]
    assert "Please tick" in texts(editor.post("/tool/portal/free/", follow=True), NOTICES)[0]
    editor.post("/tool/portal/free/?owner=nobody", {"all": ""})
    editor.post("/tool/portal/free/?owner=OWN", {"all": ""})
    assert listed(client, f"{COP}search/") == ["Aal", "Fremder Katalog"]
    editor.post("/tool/portal/free/", {"entry": ["STR00001", "OWN00004"]})
    assert texts(editor.get("/tool/portal/hidden/"), names) == ["Fremder Katalog", "Auster", "Alge"]
    editor.post("/tool/portal/hidden/", {"entry": "OWN00002"})
    assert listed(client, f"{COP}search/") == ["Aal", "Alge"]
    editor.post("/tool/portal/hidden/", {"all": ""})
    assert listed(client, f"{COP}search/") == ["Aal", "Alge", "Auster", "Fremder Katalog"]


@pytest.mark.parametrize(("is_held", "after"), [(False, []), (True, ["Aal"])])
def test_hiding_follows_a_merge_unless_the_library_holds_the_kept_resource(cast, client, is_held, after):
    kept, double = publish(cast, "Aal", "Doppel")
    if is_held:
        adopt(cast.copier, kept)
    hiding.hide(cast.copier, double.identifier)
    merge(cast, kept, double)
    assert listed(client, f"{COP}search/") == after
    undo_merge(cast)
    assert listed(client, f"{COP}search/") == ["Aal"]
    merge(cast, kept, double)
    hiding.show_again(cast.copier, kept.identifier)
    assert listed(client, f"{COP}search/") == ["Aal"]


def test_refusals_are_german_on_a_german_page(cast, editor):
    (held,), (other,) = publish(cast, "Aal", access=LICENSED), publish(cast, "Alge", access=LICENSED)
    adopt(cast.copier, held, collections=["Fische"])
    editor.cookies["django_language"] = "de"
    refused = [
        ("/tool/portal/subjects/mathematik/arrange/", {"add": other.identifier}),
        (f"/tool/portal/hidden/{held.identifier}/", {}),
        ("/tool/portal/collections/fische/delete/", {}),
    ]
    told = [texts(editor.post(path, data, follow=True), NOTICES) for path, data in refused]
    assert told == [
        ["Diese Ressource steht nicht in Ihrem Portal."],
        ["Nur eine veröffentlichte freie Ressource lässt sich ausblenden."],
        [
            "Diese Sammlung ist bei Ressourcen in Ihrem Bestand eingetragen. "
            "Entfernen Sie sie dort, oder blenden Sie sie aus."
        ],
    ]
