"""The help's files: each has a twin of the same build, and names only what the product has."""

import re
from functools import cache
from pathlib import Path

import django
import polib
import pytest

from metadata_tool.pages.help.contents import GROUPS
from tests.manual import anchors_of, links_in, parsed, target_of
from tests.outside import ROOT

HELP = ROOT / "help"
NAMES = sorted({file.stem for file in HELP.glob("*/*.md")})
BUILDING_BLOCKS = ("ordered_list_open", "bullet_list_open", "list_item_open", "table_open", "th_open", "tr_open")
PLACEHOLDER = re.compile(r"%(?:\(\w+\))?s|\{\w*\}")
UNTRANSLATED = {"A–Z", "DNB"}


def numbers_in(tokens):
    """1,000.5 and 1.000,5 are the same."""
    text = " ".join(token.content for token in tokens)
    return sorted(re.sub("[.,]", "", number) for number in re.findall(r"\d+(?:[.,]\d+)*", text))


def place_of(link, page):
    """Anchors are in the page's language, so a section is told by its number."""
    if link.startswith("https:"):
        return link, 0
    file, anchor = target_of(link, page)
    return file.name, anchors_of(file).index(anchor) if anchor else 0


def build_of(page):
    sections = []
    for token in parsed(page):
        if token.type == "heading_open":
            sections.append([])
        sections[-1].append(token)
    return [
        {
            "heading": tokens[0].tag,
            "blocks": [token.tag for token in tokens if token.type in BUILDING_BLOCKS],
            "links": sorted(place_of(link, page) for link in links_in(tokens)),
            "numbers": numbers_in(tokens),
        }
        for tokens in sections
    ]


def bold_in(page):
    names, is_bold = [], False
    for token in parsed(page):
        if token.type in ("strong_open", "strong_close"):
            is_bold = token.nesting > 0
            names += [""] if is_bold else []
        elif is_bold:
            names[-1] += " " if token.type == "softbreak" else token.content
    return [step.strip() for name in names for step in name.split("→")]


def uncapitalised(text):
    """Forms and the admin give a label its capital."""
    return text[:1].lower() + text[1:]


@cache
def texts_of_the_product(language):
    contrib = Path(django.__file__).parent / "contrib"
    folders = (ROOT, contrib / "admin", contrib / "auth")
    entries = [entry for folder in folders for entry in polib.pofile(folder / "locale/de/LC_MESSAGES/django.po")]
    texts = {entry.msgstr if language == "de" else entry.msgid for entry in entries} | UNTRANSLATED
    return {uncapitalised(text) for text in texts if text}


def is_in_the_product(name, language):
    """As it is, or as a text whose gap another text fills, as in “Add library”."""
    texts = texts_of_the_product(language)
    if uncapitalised(name) in texts:
        return True
    frames = [parts for text in texts if len(parts := PLACEHOLDER.split(text)) == 2]
    gaps = [re.fullmatch("(.+)".join(map(re.escape, parts)), uncapitalised(name)) for parts in frames]
    return any(gap and uncapitalised(gap[1]) in texts for gap in gaps)


def test_the_contents_list_each_page_once():
    assert sorted(name for names in GROUPS.values() for name in names) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_a_page_has_a_twin_of_the_same_build(name):
    assert build_of(HELP / "de" / f"{name}.md") == build_of(HELP / "en" / f"{name}.md")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("## B", "### B"),
        ("| y |\n", ""),
        ("1,000", "100"),
        ("(#b)", "(#a)"),
        ("- z\n", "- z\n- z\n"),
        ("## B", "## B\n## C"),
    ],
)
def test_twins_that_drift_apart_are_noticed(tmp_path, old, new):
    text = "# A\n\n[Up to](#b) 1,000.\n\n## B\n\n| x |\n|---|\n| y |\n\n- z\n"
    page = tmp_path / "a.md"
    page.write_text(text)
    before = build_of(page)
    page.write_text(text.replace(old, new))
    assert build_of(page) != before


@pytest.mark.parametrize("language", ["de", "en"])
def test_what_is_bold_is_a_text_of_the_product(language):
    named = [(page.name, name) for page in sorted(HELP.glob(f"{language}/*.md")) for name in bold_in(page)]
    assert len(named) > 100
    assert [(page, name) for page, name in named if not is_in_the_product(name, language)] == []


def test_a_button_that_the_product_lacks_is_noticed():
    assert is_in_the_product("Bibliothek hinzufügen", "de")
    assert not is_in_the_product("Kaffee hinzufügen", "de")
    assert not is_in_the_product("Adapt locally", "de")
    assert not is_in_the_product("Lokal anpassen", "en")


def test_links_work_in_the_repository_and_in_the_product():
    usable = re.compile(r"https://.+|([a-z0-9-]+\.md)?(#.+)?")
    links = [(page.name, link) for page in HELP.glob("*/*.md") for link in links_in(parsed(page))]
    assert [(page, link) for page, link in links if not usable.fullmatch(link)] == []
