"""A help page, read from its Markdown file."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

from django.conf import settings
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_OTHER_PAGE = re.compile(r"([a-z0-9-]+)\.md(#.*)?")


@dataclass(frozen=True)
class Section:
    """A heading with what follows it. The first section's heading is the page's title."""

    heading: str
    anchor: str
    level: int
    passages: list[str]  # the plain text of each paragraph, step and table row


@dataclass(frozen=True)
class Page:
    name: str
    sections: list[Section]
    html: SafeString

    @property
    def title(self) -> str:
        return self.sections[0].heading

    @property
    def address(self) -> str:
        return address_of(self.name)


def address_of(name: str) -> str:
    return reverse("help:page", args=[name])


@cache
def pages_in(language: str) -> dict[str, Page]:
    folder: Path = settings.ASSETS / "help" / language
    return {file.stem: read(file.stem, file.read_text("utf-8")) for file in sorted(folder.glob("*.md"))}


def read(name: str, markdown: str) -> Page:
    tokens = MARKDOWN.parse(markdown)
    if not tokens or tokens[0].tag != "h1":
        raise ValueError(f"The help page {name}.md must begin with its title, as in “# Renew a licence”.")
    _anchor_headings(tokens)
    _label_cells(tokens)
    _lead_links_into_the_tool(tokens)
    # With `html` off, the renderer escapes all that the file has.
    html = mark_safe(MARKDOWN.renderer.render(tokens, MARKDOWN.options, {}))
    return Page(name, list(_sections(tokens)), html)


def _text_of(inline: Token) -> str:
    return "".join(" " if child.type.endswith("break") else child.content for child in inline.children or ())


def _anchor_headings(tokens: Sequence[Token]) -> None:
    """The anchors are those that GitHub makes, so that one link works there and here."""
    taken = Counter[str]()
    for token, content in pairwise(tokens):
        if token.type == "heading_open":
            anchor = re.sub(r"[^\w -]", "", _text_of(content).lower()).replace(" ", "-")
            token.attrSet("id", f"{anchor}-{taken[anchor]}" if taken[anchor] else anchor)
            taken[anchor] += 1


def _label_cells(tokens: Sequence[Token]) -> None:
    """A phone shows a row's cells below each other, so each needs its column's heading."""
    headings: list[str] = []
    column = 0
    for token, content in pairwise(tokens):
        if token.type == "table_open":
            headings = []
        elif token.type == "tr_open":
            column = 0
        elif token.type == "th_open":
            headings.append(_text_of(content))
            token.attrs = {"scope": "col"}  # in place of an alignment, which would be an inline style
        elif token.type == "td_open":
            token.attrs = {"data-label": headings[column]}
            column += 1


def _lead_links_into_the_tool(tokens: Sequence[Token]) -> None:
    for token in tokens:
        for child in token.children or ():
            if child.type == "link_open" and (found := _OTHER_PAGE.fullmatch(str(child.attrs["href"]))):
                child.attrSet("href", address_of(found[1]) + (found[2] or ""))


def _sections(tokens: Sequence[Token]) -> Iterator[Section]:
    starts = [place for place, token in enumerate(tokens) if token.type == "heading_open"]
    for start, end in pairwise([*starts, len(tokens)]):
        opening, heading, *body = tokens[start:end]
        yield Section(_text_of(heading), str(opening.attrs["id"]), int(opening.tag[1]), _passages(body))


def _passages(tokens: Sequence[Token]) -> list[str]:
    passages: list[str] = []
    cells: list[str] = []
    for token, content in pairwise(tokens):
        if content.type in ("code_block", "fence"):
            passages.append(content.content.strip())
        elif token.type == "paragraph_open":
            passages.append(_text_of(content))
        elif token.type == "td_open":
            cells.append(_text_of(content))
        elif token.type == "tr_close" and cells:
            passages.append(" – ".join(filter(None, cells)))
            cells = []
    return passages
