"""What a query means, and which hit comes first. All go through the result page."""

import pytest

from concordance.shipped_tables import shipped_table
from tests.pages.forms import texts

NAMES = "//ol[contains(@class, 'results')]//a[@class='name']"
ARTICLES, REFERENCE = "Aufsatzdatenbank", "Wörterbuch, Enzyklopädie, Nachschlagewerk"


@pytest.fixture
def publish(cast):
    return lambda name, **values: cast.publish(name=name, short_name="", **values)


@pytest.fixture
def hits(client):
    def matching(query):
        page = client.get("/search/", {"q": query})
        return [] if "Kein genauer Treffer" in page.text else texts(page, NAMES)

    return matching


def test_a_title_comes_before_an_alternative_name(publish, hits):
    publish("Grimm", alternative_names=["Deutsches Wörterbuch"])
    publish("Großes Wörterbuch der Sprachen")
    assert hits("Woerterbuecher") == ["Großes Wörterbuch der Sprachen", "Grimm"]


def test_a_cd_rom_comes_after_an_equal_online_resource_but_not_after_a_weak_one(publish, hits):
    publish("Vögel kompakt", url="")
    publish("Vögel der weiten Welt")
    publish("Tiere", description="Auch Vögel.")
    assert hits("Vögel") == ["Vögel der weiten Welt", "Vögel kompakt", "Tiere"]


@pytest.mark.parametrize("words", ["Aufsätze", "Artikel", "Fachzeitschriften", "papers", "journal articles"])
def test_an_everyday_word_finds_its_content_type(publish, hits, words):
    publish("Eins", subjects=["150"], content_types=[ARTICLES])
    publish("Zwei", subjects=["150"], content_types=[REFERENCE])
    publish("Drei", subjects=["540"], content_types=[ARTICLES])
    assert hits(f"{words} Psychologie") == ["Eins"]


def test_the_first_subject_and_the_first_content_type_count_most(publish, hits):
    publish("A", subjects=["610", "150"], content_types=[REFERENCE, ARTICLES])
    publish("B mit langem Namen", subjects=["150", "610"], content_types=[ARTICLES, REFERENCE])
    assert hits("Psychologie") == hits("Aufsätze") == ["B mit langem Namen", "A"]


def test_a_subject_that_the_word_names_comes_before_one_that_only_has_it(publish, hits):
    publish("A", subjects=["950"])
    publish("B mit langem Namen", subjects=["900"])
    assert hits("Geschichte") == ["B mit langem Namen", "A"]


@pytest.mark.parametrize(
    "query",
    ["Datenbank für Vögel", "wo finde ich Literatur über Vögel", "Vogeldatenbank", "how do I find research on birds"],
)
def test_the_words_around_a_topic_need_not_match(publish, hits, query):
    publish("Eins", type="Fachportal", description="Alle Vögel.")
    publish("Zwei", description="Wo ich Literatur finde.")
    assert hits(query) == ["Eins"]


@pytest.mark.parametrize(
    "query", ['Vögel "Forschung"', "Vögel Forschung*", "Vögel Literatur", "WER Vögel", "Forschung"]
)
def test_such_a_word_must_match_where_it_is_meant(publish, hits, query):
    publish("Eins", description="Alle Vögel.")
    publish("Zwei", description="WER hat Forschung, Literatur und Vögel.")
    assert hits(query) == ["Zwei"]


def test_a_hit_with_a_dispensable_word_comes_first(publish, hits):
    publish("Vögel im Bild")
    publish("Vögel in der Forschung")
    assert hits("Forschung Vögel") == ["Vögel in der Forschung", "Vögel im Bild"]


@pytest.mark.parametrize(
    ("text", "query"),
    [("Luftschadstoffe", "air pollution"), ("Machine learning", "künstliche Intelligenz"), ("Steuerfuß", "tax rates")],
)
def test_a_synonym_may_have_several_words(publish, hits, text, query):
    publish("Eins", description=text)
    publish("Zwei", description="Steuern, Luft und Kunst.")
    assert hits(query) == ["Eins"]


def test_a_compound_that_is_not_the_sum_of_its_parts_is_not_found_by_them(publish, hits):
    publish("Eins", description="Die Schrift jener Zeit.")
    assert hits("Zeitschrift") == []


@pytest.mark.parametrize(
    ("query", "marked"),
    [("Zeitschrift", ["Zeitschriften"]), ("Patentrecht", ["Recht", "Patente"]), ("wo finde ich Patente", ["Patente"])],
)
def test_only_what_the_query_means_is_marked(publish, client, query, marked):
    publish("Eins", description="Wo ich Zeitschriften in Frakturschrift finde, Steuerrecht und das Recht der Patente.")
    assert texts(client.get("/search/", {"q": query}), "//mark") == marked


@pytest.mark.parametrize(
    ("language", "query", "snippet", "marked"),
    [
        ("en", "lighthouse", "All about lighthouses.", ["lighthouses"]),
        ("de", "lighthouse", "All about lighthouses.", ["lighthouses"]),
        ("de", "Leuchtturm", "Alles über Leuchttürme.", ["Leuchttürme"]),
        ("en", "Leuchtturm", "All about lighthouses.", []),
    ],
)
def test_both_descriptions_are_searched(publish, client, language, query, snippet, marked):
    publish("Eins", description="Alles über Leuchttürme.", description_en="All about lighthouses.")
    page = client.get("/search/", {"q": query}, headers={"Accept-Language": language})
    assert (texts(page, NAMES), texts(page, "//mark")) == (["Eins"], marked)
    assert snippet in texts(page, "//ol[contains(@class, 'results')]//p")


def test_the_words_for_content_types_cover_the_shipped_types():
    assert [row["type"] for row in shipped_table("content-words")] == [
        x["name"] for x in shipped_table("content-types")
    ]
