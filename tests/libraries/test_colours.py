import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from metadata_tool.libraries.face.colours import GROUNDS, INK, USUAL, WHITE, contrast, palette_of, read_colour
from tests.outside import ROOT

SHEETS = "".join((ROOT / "static/portal" / name).read_text() for name in ("site.css", "public/portal.css"))
SOFT = re.search(r"--soft: (#\w+)", SHEETS)[1]


@pytest.mark.parametrize(("colour", "ratio"), [("#000000", 21), ("#767676", 4.54), ("#777777", 4.48), ("#ff0000", 4)])
def test_contrast_is_wcags(colour, ratio):
    assert contrast(colour, WHITE) == pytest.approx(ratio, abs=0.005)


def test_the_colours_reckoned_with_are_those_of_the_style_sheets():
    assert [colour for colour in (*GROUNDS, INK, USUAL) if colour not in SHEETS] == []


@settings(max_examples=2000)
@given(st.binary(min_size=3, max_size=3).map(lambda rgb: f"#{rgb.hex()}"))
@example("#ffff00")
@example("#ffffff")
@example("#000000")
@example("#777777")
@example("#808080")
@example("#ff0000")
def test_no_colour_breaks_the_contrast(colour):
    found = palette_of(colour)
    pairs = [
        *((found.on_bar, ground) for ground in (found.bar, found.bar_hover)),
        *((found.on_button, ground) for ground in (found.button, found.button_hover)),
        *((text, ground) for text in (found.accent, found.deep) for ground in (WHITE, found.wash, *GROUNDS)),
        *((text, found.wash) for text in (INK, SOFT)),
    ]
    assert [pair for pair in pairs if contrast(*pair) < 4.5] == []
    assert found.bar == colour
    assert found.bar_hover != found.bar
    assert found.wash != WHITE


def test_the_exact_colour_stays_wherever_it_can():
    blue, yellow = palette_of("#003366"), palette_of("#ffdd00")
    assert (blue.bar, blue.button, blue.accent, blue.deep, blue.on_bar) == (*["#003366"] * 4, WHITE)
    assert (yellow.bar, yellow.button, yellow.on_bar) == ("#ffdd00", "#ffdd00", INK)
    assert contrast(yellow.accent, GROUNDS[-1]) < 4.7  # no darker than it must be


def test_a_colour_is_read_as_people_type_it():
    assert [read_colour(text) for text in ("#005AA0", " 005aa0 ", "#05a")] == ["#005aa0", "#005aa0", "#0055aa"]
    assert {read_colour(text) for text in ("blue", "#12345", "#005aa0ff", "#005aa0;}", "")} == {""}
