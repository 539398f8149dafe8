"""Days, switches, counts, links and identifiers, from the ways in which people write them."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metadata_tool.schema.checks import clean_value, faults, is_strict
from metadata_tool.schema.days import a_year_later, split_span
from metadata_tool.schema.fields import FIELD, FIELDS
from metadata_tool.schema.resource_numbers import dbis_numbers
from metadata_tool.schema.stated import choice_of

UNDERSTOOD = {
    "licence_end": {
        "2027-12-31": [
            *("31.12.2027", "31.12.27", "12/2027", "12.2027", "2027-12", "2027", "Dezember 2027", "20271231", "46752"),
            *("bis 31. Dez. 2027", "Ende 2027", "12/31/2027", "2027-12-31 00:00:00", "2027-12-31T23:59:59Z"),
        ],
        "2028-02-29": ["02/2028", "Feb 2028", "Feb 28"],
        "": ["unbefristet", "Unbefristet.", "dauerhaft", "perpetual", "-", "31.12.9999", "0000-00-00 00:00:00"],
    },
    "licence_start": {"2027-01-01": ["2027", "01/2027", "ab 2027"], "2027-12-01": ["12/2027"]},
    "trial": {"yes": ["ja", "X", "1", "WAHR", "✓"], "": ["nein", "0", "FALSE", "-"]},
    "use_proxy": {"": ["ja", "x"], "no": ["Nein", "0", "-"]},
    "seats": {"5": ["5", "05", "5,0", "5 Nutzer", "5 concurrent users"], "": ["unbegrenzt", "0", "∞"]},
    "licence_kind": {
        "national": ["national", "Nationallizenz", "DFG-Nationallizenz", "National licence"],
        "local": ["Campuslizenz", "Campus-Lizenz"],
        "pay-per-use": ["Pay per Use"],
        "": ["kostenfrei", "keine"],
    },
    "reach": {"remote": ["Uni-Netz + VPN"], "on-site": ["nur im Lesesaal", "on-site"]},
    "links": {
        "App|https://a.example/": ["App|https://a.example/", "App: https://a.example/", "App (https://a.example/)"],
        "|https://www.a.example": ["www.a.example", "|www.a.example"],
        "|https://a.example/?b=1%7C2": ["https://a.example/?b=1|2"],
    },
    "identifiers": {
        "dbis 1815": ["DBIS 1815", "DBIS-ID: 01815", "https://dbis.ur.de/UBR/resources/1815?lang=de"],
        "zdb 2684381-8": ["2684381-8", "ZDB-ID 2684381-8", "(DE-600)2684381-8", "zdb 26843818"],
        "issn 2434-561X": ["2434-561x", "ISSN 2434561X", "e-ISSN: 2434-561X"],
        "wikidata Q180686": ["Wikidata Q180686"],
    },
}
FAULTY = {
    "licence_end": [
        "30.02.2027",
        "13/2027",
        "01/02/2027",
        "bald",
        "31.12.2027, dann prüfen",
        "3 Monate",
        "ab 2024",
        "1027",
    ],
    "licence_start": ["2025 - 2027", "bis 2027"],
    "trial": ["vielleicht"],
    "seats": ["viele", "-3", "2,5", "1234567", "²"],
    "licence_kind": ["Miete"],
    "links": ["Handbuch", "Klick|javascript:alert(1)", "Datei|ftp://a.example/"],
    "identifiers": ["1815", "dbis abc", "issn 1234-5678", "zdb", "a b|c"],
}


@pytest.mark.parametrize("key", UNDERSTOOD)
def test_what_people_write_is_understood(key):
    expected = {text: stored for stored, texts in UNDERSTOOD[key].items() for text in texts}
    assert {text: clean_value(FIELD[key], text) for text in expected} == expected
    assert [fault for stored in UNDERSTOOD[key] if stored for fault in faults(FIELD[key], stored)] == []


@pytest.mark.parametrize(("key", "text"), [(key, text) for key, texts in FAULTY.items() for text in texts])
def test_anything_else_is_named_and_not_guessed(key, text):
    (fault,) = faults(FIELD[key], clean_value(FIELD[key], text))
    assert f"“{text}”" in fault.render()


@given(
    st.sampled_from([field for field in FIELDS if is_strict(field)]),
    st.lists(st.sampled_from(["2027", "1", "0", "-", ".", "/", "|", " ", "dbis", "issn", "http://a", "٣"]) | st.text()),
)
def test_a_value_without_a_fault_is_in_its_stored_form(field, pieces):
    value = clean_value(field, "".join(pieces))
    if value and not list(faults(field, value)):
        assert clean_value(field, value) == value


@pytest.mark.parametrize(
    ("text", "span"),
    [
        ("2025-2027", ("2025-01-01", "2027-12-31")),
        ("01.04.2025 – 03/2028", ("2025-04-01", "2028-03-31")),
        ("2025-04-01 - 2026-03-31", ("2025-04-01", "2026-03-31")),
        ("vom 1.4.2025 bis unbefristet", ("2025-04-01", "")),
        ("seit 2019", ("2019-01-01", "")),
        ("1947-2015", None),
        ("2027-12", None),
        ("2027-12-31", None),
        ("2027-13-45", None),
    ],
)
def test_a_span_gives_both_days(text, span):
    assert split_span(text) == span


def test_a_year_later_keeps_the_end_of_february():
    days = [date(2028, 2, 29), date(2027, 2, 28), date(2028, 2, 28), date(2026, 12, 31)]
    assert [*map(a_year_later, days)] == [date(2029, 2, 28), date(2028, 2, 29), date(2029, 2, 28), date(2027, 12, 31)]


@pytest.mark.parametrize(
    ("url", "is_dbis"),
    [
        ("http://dbis.uni-regensburg.de/frontdoor.php?titel_id=1815", True),
        ("https://rzblx10.uni-regensburg.de/dbinfo/detail.php?bib_id=ubr&colors=&titel_id=1815&x=1", True),
        ("https://dbis.ur.de/resources/1815", True),
        ("https://dbis.ur.de/UBR/resources/1815/", True),
        ("https://dbis.ur.de/UBR/warpto?ubr_id=UBR&resource_id=1815&license_type=3", True),
        ("https://proxy.example/login?url=https%3A%2F%2Fdbis.ur.de%2Fresources%2F1815", True),
        ("https://andere.de/resources/1815", False),
        ("https://dbis.ur.de.example/resources/1815", False),
        ("https://dbis.ur.de/detail.php?alt_titel_id=1815", False),
        ("https://dbis.ur.de/UBR/browse/subjects/1815", False),
    ],
)
def test_a_dbis_number_is_found_in_its_links(url, is_dbis):
    assert dbis_numbers([url]) == (["dbis 1815"] if is_dbis else [])


def test_among_kinds_of_licence_only_what_is_free_is_no_kind():
    texts = (
        "frei zugänglich",
        "Campuslizenz (VPN)",
        "Testzugang",
        "nicht frei",
        "frei im Lesesaal",
        "Kauf, Campuslizenz",
    )
    assert [choice_of(FIELD["licence_kind"], text) for text in texts] == ["", "local", None, None, None, None]
