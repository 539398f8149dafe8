"""Signs and dates that spreadsheets and web pages leave in a list."""

import pytest

from metadata_tool.schema.text import without_entities
from tests.formats.files import read_one

GERMAN = ["Österreich", "Ärzteblatt", "Wörterbuch", "Bücher", "Straße", "Universität", "Übersee", "Études françaises"]
SIGNS = ["MoorFinder™ Plus", "Preise in €", "5€ Ticket", "Škoda-Archiv", "Œuvres", "Cœur", "Beck’s", "A – Z", "Miloš"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [(name, "cp1252") for name in SIGNS] + [(name, page) for name in GERMAN for page in ("cp1252", "cp850")],
)
def test_a_lone_sign_tells_the_code_page(name, encoding):
    assert read_one(f"Name;URL\n{name};https://a.example/\n".encode(encoding)).name == name


def test_umlauts_tell_mac_roman():
    assert read_one("Name\nWörterbuch der Universität\n".encode("mac-roman")).name == "Wörterbuch der Universität"


@pytest.mark.parametrize(("cell", "day"), [("45356", "20240305"), ("45356,75", "20240305"), ("12345", "")])
def test_a_date_that_has_lost_its_format_is_a_count_of_days(cell, day):
    assert read_one(f"Titel;Stand\nA;{cell}\n").updated == day


def test_only_real_entities_are_decoded():
    assert without_entities("&Eacute;t&#233; &amp;amp; ?a&copy=1&notes;") == "Été &amp; ?a&copy=1&notes;"
