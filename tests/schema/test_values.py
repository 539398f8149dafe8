from dataclasses import fields
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metadata_tool.pages.records.groups import keys_of
from metadata_tool.schema.checks import obstacles, typing_errors
from metadata_tool.schema.dates import parse_date
from metadata_tool.schema.fields import Shape
from metadata_tool.schema.filing import leading_article
from metadata_tool.schema.identifiers import make_identifier
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.text import clean_line, clean_text, shorten, without_html
from metadata_tool.schema.urls import clean_url, is_web_url, url_key
from tests.cast import MINIMAL


@pytest.mark.parametrize("kind", KINDS)
def test_the_record_and_the_form_have_the_fields_of_the_table(kind):
    table = KINDS[kind].TABLE
    assert {(f.name, f.default == ()) for f in fields(KINDS[kind])} >= {(f.key, f.repeatable) for f in table.all}
    assert {f.key for f in table.entered if f.shape is not Shape.KEPT} - {"journal_title"} <= set(keys_of(kind))


def test_text_is_composed_and_loses_control_characters():
    assert clean_line(" Wo\u0308rter\u00adbuch\x00\t der\u00a0Welt\n") == "Wörterbuch der Welt"
    assert clean_text("a \r\n\r\n\r\n\r\n b\rc\n") == "a\n\nb\nc"


@given(st.text())
def test_cleaning_twice_changes_nothing(text):
    assert clean_text(clean_text(text)) == clean_text(text)
    assert clean_line(clean_line(text)) == clean_line(text)


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("<p>Eins &amp;\nzwei</p><p>K&ouml;ln<br/>drei</p>", "Eins & zwei\nKöln\ndrei"),
        ('<a href="https://a.example/">Hilfe</a> <b>fett</b>', "Hilfe (https://a.example/) fett"),
        ("<script>alert(1)</script>Text", "Text"),
        ("Münster <Westf.>, a <b and c> d, R&D, ?a=1&copy=2", "Münster <Westf.>, a <b and c> d, R&D, ?a=1&copy=2"),
    ],
)
def test_html_becomes_plain_text_and_other_brackets_stay(html, text):
    assert clean_text(without_html(html)) == text


@pytest.mark.parametrize(
    ("text", "short"), [("eins zwei drei", "eins zwei"), ("eins, zweiunddrei", "eins"), ("x" * 20, "x" * 9)]
)
def test_shortening_ends_at_a_word(text, short):
    assert shorten(text, 9) == short


def test_a_bare_host_gets_its_scheme():
    assert clean_url("www.example.org/a b") == "https://www.example.org/a%20b"


@pytest.mark.parametrize(
    "text", ["javascript:alert(1)", "ftp://a.example/", "http://", "http://a b/", "http://[x", "n/a"]
)
def test_only_web_addresses_are_urls(text):
    assert not is_web_url(clean_url(text))


def test_spellings_of_one_address_share_a_key():
    assert url_key("http://WWW.a.example:80/x/index.html?b=2&a=1&utm_source=z#top") == url_key(
        "https://a.example/x/?a=1&b=2"
    )
    assert url_key("https://a.example/?db=1") != url_key("https://a.example/?db=2")
    assert url_key("https://a.example/#/db/1") != url_key("https://a.example/#/db/2")


@pytest.mark.parametrize(
    "text",
    ["20240131", "20240131120000.0", "2024-01-31", "2024-01-31T08:00:00", "31.1.2024", "31.01.24", "31/01/2024",
     "1/31/2024", "31. Januar 2024", "Jan 31, 2024", "31-Jan-24"],
)  # fmt: skip
def test_dates_as_people_type_them(text):
    assert parse_date(text) == date(2024, 1, 31)


@pytest.mark.parametrize("text", ["01/02/2024", "20241301", "gestern", "00000000"])
def test_an_ambiguous_or_impossible_date_is_not_guessed(text):
    assert parse_date(text) is None


@pytest.mark.parametrize(
    ("name", "languages", "article"),
    [
        ("Die Zeit", ["GERMAN"], "Die "),
        ("The Lancet", ["GERMAN"], "The "),
        ("L'Année philologique", [], "L'"),
        ("Die casting handbook", ["ENGLISH"], ""),
        ("A to Z maps", ["ENGLISH"], ""),
        ("Los Angeles Times", [], ""),
        ("DIE Datenbank", ["GERMAN"], ""),
        ("Dienste", [], ""),
    ],
)
def test_leading_articles(name, languages, article):
    assert leading_article(name, languages) == article


def test_the_counter_goes_on_with_letters():
    made = [make_identifier("ABC", number) for number in (1, 99_999, 100_000, 100_010, 100_036)]
    assert made == ["ABC00001", "ABC99999", "ABCA0000", "ABCA000A", "ABCA0010"]


def test_only_a_database_can_be_published_without_a_url():
    assert obstacles(MINIMAL.changed({"url": ""})) == []
    assert [f.field for f in obstacles(MINIMAL.changed({"url": "", "type": "Fachportal"}))] == ["url"]


def test_a_url_on_the_cd_rom_server_is_a_cd_rom():
    disc = MINIMAL.changed({"url": "http://cd.example/discs/7"})
    assert disc.on_cd_rom("https://cd.example/discs/")
    assert not disc.on_cd_rom("https://cd.example/disc")
    assert not disc.on_cd_rom()


def test_an_overlong_value_passes_only_while_it_is_unchanged():
    stored = MINIMAL.changed({"fees": "x" * 250, "publisher_alternative_names": ["a", "b", "c"]})
    assert typing_errors(stored, stored) == []
    changed = stored.changed({"fees": "y" * 250, "publisher_alternative_names": ["a", "b", "c", "d"]})
    assert [f.field for f in typing_errors(changed, stored)] == ["fees", "publisher_alternative_names"]
