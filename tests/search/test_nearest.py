"""The nearest records on the result page, in the librarians' lists and in the API."""

from django.urls import reverse

from metadata_tool.libraries.models import Token
from tests.cast import adopt
from tests.pages.forms import texts
from tests.publications.titles import THESIS, publish

ROWS, LISTED = "//ol[contains(@class, 'results')]//a[@class='name']", "//tbody//a[@class='name']"
CLOSEST = "These come closest:"
REFERENCE = ["Wörterbuch, Enzyklopädie, Nachschlagewerk"]


def asked(client, actor=None, **parameters):
    headers = {"Authorization": f"Bearer {Token.issue(actor.library, can_write=True)}"} if actor else {}
    answer = client.get("/api/v1/resources", parameters, headers=headers).json()
    return answer["nearest"], answer["count"], [item["name"] for item in answer["items"]]


def test_only_what_is_about_the_topic_is_near_and_all_three_agree(cast, client, client_for):
    for name, subject, values in [
        ("Care", "610", {"keywords": ["Pflege"], "description": "Mit Anleitung zur Suche."}),
        ("Bytes", "004", {"description": "Ein Plan für Muster."}),
        ("Wörterbuch des Englischen", "420", {"content_types": REFERENCE}),
        ("Großes Lexikon", "030", {"content_types": REFERENCE}),
        ("Kunst im Netz", "700", {"description": "Auch Bände über Gärten."}),
        ("Flug und Bilder", "620", {"keywords": ["Flug", "Bilder", "öffentlich"]}),
        ("Nachlässe", "020", {"keywords": ["Nachlass"]}),
    ]:
        cast.publish(name=name, short_name="", subjects=[subject], **values)
    expected = {
        "Dekubitus": ["Care"],
        "Onkologie Leitlinien": ["Care"],
        "deep learning": ["Bytes"],
        "Infromatik": ["Bytes"],  # no record has the word, but the subject is found through it
        "Gärten anlegen": ["Kunst im Netz"],
        "Lexikon Astronomie": ["Großes Lexikon"],
        "Wörterbuch Japanisch": [],
        "Zotero Anleitung": [],
        "Fahrplan": [],
        "Strickmuster": [],
        "Pollenflug": [],  # the last part of a compound is not enough
        "Satellitenbilder": [],
        "Sängernachlass": ["Nachlässe"],  # unless it is a topic of its own
        "öffentliche Toiletten": [],
        "Wände": [],  # a word that exists is no slip for Bände
    }
    librarian = client_for(cast.copier)
    assert {q: texts(client.get("/search/", {"q": q}), ROWS) for q in expected} == expected
    assert {q: texts(librarian.get("/tool/catalogue/", {"q": q}), LISTED) for q in expected} == expected
    assert {q: asked(client, q=q, nearest=True)[2] for q in expected} == expected
    assert {asked(client, q=q)[1] for q in expected} == {0}


def test_the_api_gives_the_nearest_on_request_and_says_so(cast, client):
    cast.publish(name="Patente")
    cast.publish(name="Patente der Welt")
    assert asked(client, q="Patente Fahrrad") == asked(client, q="Fahrrad", nearest=True) == (False, 0, [])
    assert asked(client, q="Patente Fahrrad", nearest=True, offset=1) == (True, 2, ["Patente der Welt"])
    assert asked(client, q="Patente Welt", nearest=True) == (False, 1, ["Patente der Welt"])
    assert asked(client, q="-Patente", nearest=True) == asked(client, q="?", nearest=True) == (False, 0, [])


def test_the_nearest_keep_to_the_rights_and_a_draft_changes_nothing(cast, client, client_for):
    cast.publish(name="Patente")
    cast.restrict(cast.publish(name="Patente der Welt"))
    cast.draft(name="Patente für Fahrräder")
    cast.draft(name="Geheimnisse")
    assert asked(client, cast.stranger, q="Patente Fahrrad", nearest=True, drafts=True) == (True, 1, ["Patente"])
    assert asked(client, cast.copier, q="Patente Fahrrad", nearest=True)[1] == 2
    assert asked(client, cast.owner, q="Patente Fahrrad", nearest=True, drafts=True)[:2] == (False, 1)
    stranger = client_for(cast.stranger)
    assert texts(stranger.get("/tool/catalogue/?q=Patente+Fahrrad"), LISTED) == ["Patente", "Patente der Welt"]
    for query in ("Geheimnisse Fahrrad", "Geheimnise"):
        assert texts(stranger.get("/tool/catalogue/", {"q": query}), LISTED) == []
    assert "Geheimnisse" in texts(client_for(cast.owner).get("/tool/catalogue/?q=Geheimnisse+Zebra"), LISTED)


def test_a_list_says_that_they_are_the_nearest_and_keeps_to_its_filters(cast, client_for):
    adopt(cast.copier, cast.publish(name="Eins", subjects=["600"]), name="Unsere Patente")
    adopt(cast.copier, cast.publish(name="Patente im Recht", subjects=["340"]))
    cast.publish(name="Patente für Fahrräder", subjects=["600"])
    client = client_for(cast.copier)
    page = client.get("/tool/holdings/?q=Patente+Fahrrad&subject=600")
    assert (texts(page, "//main//h2"), texts(page, LISTED)) == ([CLOSEST], ["Unsere Patente"])
    assert (texts(page, "//h1/span"), "Search the shared catalogue" in page.text) == (["0"], True)
    assert CLOSEST not in client.get("/tool/holdings/?q=Patente").text


def test_a_batch_edit_never_acts_on_the_nearest(cast, client_for):
    cast.publish(name="Patente")
    client = client_for(cast.owner)
    (batch,) = texts(client.get("/tool/holdings/?q=Patente"), "//a[contains(., 'Batch edit')]")
    page = client.get("/tool/holdings/?q=Patente+Fahrrad")
    assert (texts(page, LISTED), batch in page.text) == (["Patente"], False)
    assert [
        client.get(reverse("deliveries:batch"), {"q": q}).context["count"] for q in ("Patente", "Patente Zebra")
    ] == [1, 0]


def test_the_list_of_publications_has_the_nearest_too(cast, client_for):
    publish(cast.owner, THESIS.changed({"name": "Vögel im Buch"}))
    page = client_for(cast.owner).get(reverse("publications:holdings"), {"q": "Vögel Zebra"})
    assert (CLOSEST in page.text, texts(page, LISTED)) == (True, ["Vögel im Buch"])
