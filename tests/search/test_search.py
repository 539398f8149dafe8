import pytest
from django.db import transaction
from hypothesis import given
from hypothesis import strategies as st

from concordance.models import Subject
from metadata_tool.catalogue import indexing, operations
from metadata_tool.catalogue.finding import ranked_keys
from metadata_tool.catalogue.models import Entry
from metadata_tool.search.index import cardbox
from metadata_tool.search.models import Card
from metadata_tool.search.queries import parse
from metadata_tool.search.snippets import Marker
from tests.cast import adopt, deliver, edit, numbered, run_job
from tests.installation import Installation


def found(text, library=None):
    return [Entry.objects.get(pk=key).record.name for key in ranked_keys(text, library)]


def publish(cast, name, **values):
    return cast.publish(name=name, short_name="", **values)


@pytest.mark.parametrize(
    ("text", "queries", "misses"),
    [
        ("Wörterbuch", "Wörterbücher|Woerterbuch|Worterbuch|WOERTERBUECHER|Worterbucher|wörterb*", "Buch"),
        ("Zeitungsarchiv", "Zeitung|Zeitungen|Archiv Zeitung|Archive", "Zeit|Archiv Chemie"),
        (
            "Archiv der Zeitungen",
            'Zeitungsarchiv|"Archiv der Zeitungen"|„der Zeitungen“',
            '"Zeitungen der"|Archiv -Zeitung',
        ),
        ("Chemie", "chemisch|chemische|chemistry|die Chemie", "Chemnitz"),
        ("Straßenverkehr", "Strasse|Straßen|Verkehr|Strassenverkehrs", "Ehre"),
        ("public libraries", "library|Libraries", "liberty"),
        ("journaux et dictionnaires", "journal|dictionnaire", "diction"),
        ("Literaturdatenbank", "Literatur|Datenbanken", "Bank"),
        (
            "Wirtschaft und Länderprofile",
            "Wirtschaft oder Physik|Physik OR Profil|Wirtschaft NOT Physik",
            "Landwirtschaft|Wirtschaft NICHT Länderprofile",
        ),
        ("Wissenschaft", "wissenschaftlich|Wissenschaften", "Schaft"),
    ],
)
def test_a_reader_need_not_guess_the_wording(cast, text, queries, misses):
    publish(cast, "Eins", description=text, type="Fachportal")
    assert [query for query in queries.split("|") if not found(query)] == []
    assert [query for query in misses.split("|") if found(query)] == []


def test_an_exact_name_comes_first_then_names_keywords_and_descriptions(cast):
    publish(cast, "A", description="Über Vögel.")
    publish(cast, "B", keywords=["Vögel"])
    publish(cast, "Vögel der Welt", keywords=["Vögel"], description="Vögel")
    publish(cast, "Ornis", alternative_names=["Die Vögel"])
    assert found("vögel") == ["Ornis", "Vögel der Welt", "B", "A"]


def test_subjects_are_found_by_what_they_are_called_today(cast):
    publish(cast, "Eins", subjects=["540"])
    Subject.objects.filter(notation="540").update(display_name="Stoffkunde")
    assert [found(query) for query in ("Chemie", "chemisch", "Chemistry", "Stoffkunde")] == [["Eins"]] * 4


def test_a_phrase_does_not_run_from_one_value_into_the_next(cast):
    publish(cast, "Eins", keywords=["rote", "Liste"])
    assert (found("rote Liste"), found('"rote Liste"'), found("-rote"), found("-blaue")) == (["Eins"], [], [], ["Eins"])


def test_the_index_follows_each_change_in_its_transaction(cast):
    entry, draft = publish(cast, "Alt"), cast.draft(name="Entwurf")
    with transaction.atomic():
        edit(cast.owner, entry, name="Verworfen")
        assert found("Verworfen")
        transaction.set_rollback(True)
    assert not found("Verworfen")
    adopt(cast.copier, entry, description="Eigenes")
    edit(cast.owner, entry, name="Neu")
    assert (found("Alt"), found("Eigenes"), found("Neu Eigenes", cast.copier.library)) == ([], [], ["Neu"])
    operations.delete_draft(cast.owner, draft.identifier, 1)
    run_job(cast.owner, deliver(cast.owner, numbered(3)).delivery, "undo")
    assert found("Entwurf") == found("Quelle") == []
    cards = list(Card.objects.order_by("pk").values())
    assert (indexing.rebuild(), list(Card.objects.order_by("pk").values()), found("Neu")) == (1, cards, ["Neu"])


def test_no_query_causes_an_error(cast, client):
    publish(cast, "Eins", description="İstanbul ß ǅ ﬁ ½ ²")
    pieces = st.sampled_from([*"\"'-*\\%_:&|!()<>\0 „“İß½²ﬁ\u0301", "NEAR", " OR ", "Eins", "Zeitungsarchiv"])

    @given(st.lists(pieces | st.text(max_size=4), max_size=12).map("".join))
    def ask(text):
        for path in ("/search/", "/suggestions/", "/libraries/OWN/search/"):
            assert client.get(path, dict.fromkeys(["q", "page", "sort"], text)).status_code == 200
        assert client.get("/search/", {"subject": text, "library": text}).status_code == 200

    ask()
    assert client.get("/search/", {"q": "Zeitungsarchiv" * 35}).status_code == 200
    assert (
        client.get("/search/", {"q": " ".join(f"Haus{x}boot" for x in "abcdefghijklmnopqrstuvwxyz")}).status_code == 200
    )
    assert "500 Zeichen" in client.get("/search/", {"q": "x" * 501}).text


def test_a_snippet_is_cut_around_the_first_hit():
    pieces = Marker(parse("Zeitung")).snippet(["Ohne Treffer.", "Wort " * 100 + "Zeitungsarchive und mehr"])
    assert ([text for text, hit in pieces if hit], pieces[0][0][:6]) == (["Zeitungsarchive"], "… Wort")


def test_the_name_of_a_discipline_finds_its_subject(cast):
    publish(cast, "Eins", subjects=["340", "900"])
    assert [found(query) for query in ("Rechtswissenschaft", "Jura", "Geschichtswissenschaft")] == [["Eins"]] * 3


def test_an_everyday_word_finds_its_synonym_after_the_direct_hits(cast):
    publish(cast, "Abfallstatistik")
    publish(cast, "Eins", description="Wege des Mülls.")
    assert found("Müll") == ["Eins", "Abfallstatistik"]


def test_a_process_sees_what_another_has_changed_and_not_what_was_rolled_back(transactional_db, cast):
    publish(cast, "Eins Vogel")
    assert found("Vogel") == ["Eins Vogel"]
    Installation.of_this_test().run("import_records", "-", "--library", "OWN", stdin=b"Name\nZwei Vogel\n")
    with transaction.atomic():
        publish(cast, "Drei Vogel")
        assert len(found("Vogel")) == 3
        transaction.set_rollback(True)
    assert [card.sort_key for card in cardbox.current().filed] == ["eins vogel", "zwei vogel"]
    assert len(cardbox.current().having("kind", "resource")) == 2
