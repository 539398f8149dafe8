"""A chain as text: `g Deutschland {4011882-4} ; s Plastik ; z Geschichte 1350-1550 ((213))`.

Braces hold a GND number. Double brackets hold the permutations that a cataloguer chose in place of the proposed ones.
"""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

INDICATORS = "pgcsktzf"
GND_NUMBER = re.compile(r"[0-9]{1,10}-?[0-9X]")
Pattern = tuple[int, ...]

_CLASSES = {"p": "P", "g": "G", "c": "G", "s": "S", "k": "S", "t": "S", "z": "Z", "f": "F"}
_PATTERNS = re.compile(r" ?\(\(([0-9., ]*)\)\)$")
_NUMBER = re.compile(rf" ?\{{({GND_NUMBER.pattern})\}}$")
_MARKED = re.compile(r"([a-z])(?: (.*))?")


@dataclass(frozen=True, slots=True)
class Part:
    indicator: str
    text: str

    def __str__(self) -> str:
        return f"{self.indicator} {self.text}".strip()

    def split(self) -> tuple[str, str]:
        """The name, and the qualifier if one ends the part."""
        found = re.fullmatch(r"([^<>]+) <([^<>]+)>", self.text)
        return (found[1], found[2]) if found else (self.text, "")


@dataclass(frozen=True, slots=True)
class Link:
    """One heading in a chain."""

    parts: tuple[Part, ...]
    gnd: str = ""

    @classmethod
    def of(cls, indicator: str, text: str, gnd: str = "") -> "Link":
        first, *later = text.split(" / ")
        return cls((Part(indicator, first), *(_part(text, first=False) for text in later)), gnd)

    def __str__(self) -> str:
        return " / ".join(map(str, self.parts))

    @property
    def indicator(self) -> str:
        return self.parts[0].indicator

    @property
    def order_class(self) -> str:
        """P, G, S, Z or F: that of the first part (§ 11,2)."""
        return _CLASSES.get(self.indicator, "")

    @property
    def text(self) -> str:
        """Without indicators."""
        return " / ".join(part.text for part in self.parts)

    @property
    def printed(self) -> str:
        return self.text.replace("¬", "")

    @property
    def stored(self) -> str:
        """The `x` before a later part says nothing, and no format has it."""
        parts = (part.text if part.indicator == "x" and at else str(part) for at, part in enumerate(self.parts))
        return " / ".join(parts) + (f" {{{self.gnd}}}" if self.gnd else "")


@dataclass(frozen=True, slots=True)
class Chain:
    links: tuple[Link, ...]
    patterns: tuple[Pattern, ...] | None = None

    def __str__(self) -> str:
        return " ; ".join(map(str, self.links))

    @property
    def printed(self) -> str:
        return " ; ".join(link.printed for link in self.links)

    @property
    def stored(self) -> str:
        chosen = "" if self.patterns is None else f" (({', '.join(map(pattern_text, self.patterns))}))"
        return " ; ".join(link.stored for link in self.links) + chosen

    @property
    def positions(self) -> list[Pattern]:
        """For each heading, the places of its parts. A pattern counts each part (§ 13,1)."""
        numbers = iter(range(1, 1 + sum(len(link.parts) for link in self.links)))
        return [tuple(next(numbers) for _part in link.parts) for link in self.links]

    def with_links(self, links: list[Link]) -> "Chain":
        """Chosen patterns fit only the headings for which they were chosen."""
        same = [len(link.parts) for link in links] == [len(link.parts) for link in self.links]
        return replace(self, links=tuple(links), patterns=self.patterns if same else None)

    def permuted(self, pattern: Pattern) -> "Chain | None":
        """None unless the pattern has each place once, and keeps the parts of a heading together and in order."""
        starts = {places[0]: (link, places) for link, places in zip(self.links, self.positions, strict=True)}
        chosen = [starts[place] for place in pattern if place in starts]
        fits = tuple(place for _link, places in chosen for place in places) == pattern
        whole = len(set(pattern)) == len(pattern) and len(chosen) == len(self.links)
        return Chain(tuple(link for link, _places in chosen)) if fits and whole else None


def pattern_text(pattern: Pattern) -> str:
    return ("." if len(pattern) > 9 else "").join(map(str, pattern))


def parse_pattern(text: str) -> Pattern:
    return tuple(map(int, re.findall("[0-9]{1,3}" if "." in text else "[0-9]", text)))


@lru_cache(maxsize=4096)
def parse(text: str) -> Chain:
    """Any text gives a chain. What is wrong with it is for the rules to say."""
    text = " ".join(unicodedata.normalize("NFC", text).split())
    patterns = None
    if found := _PATTERNS.search(text):
        text = text[: found.start()]
        patterns = tuple(filter(None, map(parse_pattern, found[1].split(","))))
    return Chain(tuple(_link(piece.strip()) for piece in text.split(";")), patterns)


def _link(text: str) -> Link:
    number = _NUMBER.search(text)
    text = re.sub(r" >", ">", re.sub("< ", "<", text[: number.start()] if number else text))
    # Only a slash with a space on both sides divides parts: OS/2 is one name.
    first, *later = (piece.strip() for piece in re.split(r"(?<= )/(?= |$)", text))
    parts = [_part(first, first=True), *(_part(piece, first=False) for piece in later)]
    if parts[0].indicator in ("z", "f"):
        parts[0] = Part(parts[0].indicator, re.sub(r"(?<=[0-9.e]) ?[-‐‑‒–—] ?(?=[0-9]|$)", "-", parts[0].text))
    return Link(tuple(parts), number[1] if number else "")


def _part(text: str, *, first: bool) -> Part:
    found = _MARKED.fullmatch(text)
    if found and (first or found[1] in INDICATORS + "x"):
        return Part(found[1], found[2] or "")
    return Part("", text)
