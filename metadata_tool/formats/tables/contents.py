"""What the cells of a column look like, and which fields they speak for or against."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from statistics import median

from concordance.terms.access import read_access
from concordance.terms.everyday import targets_by_spelling
from concordance.terms.shipped_words import is_term_of
from concordance.terms.variants import spelling_key
from concordance.words.spelling import fold
from metadata_tool.schema.dates import parse_date, spreadsheet_day
from metadata_tool.schema.days import clean_day, split_span, stored_day
from metadata_tool.schema.fields import FIELD, Shape
from metadata_tool.schema.resource_numbers import clean_number, dbis_numbers, is_number
from metadata_tool.schema.stated import choice_of, clean_count, says_nothing
from metadata_tool.schema.text import clean_line

from .grid import NOTHING, link_of
from .word_tables import telling_words

_MOST, _HALF = 0.6, 0.5
_LOOKED_AT = 300  # characters of a cell
_LONGEST_NAME, _SHORTEST_PROSE = 90, 40  # of the median cell
_ADDRESS = re.compile(r"(?:https?://|www\.)\S", re.IGNORECASE)
# A name such as "arXiv.org" looks the same, so this counts only under a heading that asks for an address.
_HOST = re.compile(r"(?:[\w-]+\.)+[a-z]{2,}(?:[/?#:]\S*)?")
_CD_ROM = re.compile(r"\b(?:cd[ -]?roms?|dvds?(?:[ -]?roms?)?)\b|^cds?$", re.IGNORECASE)
_NO_LONGER = re.compile(r"online|\bweb\b|früher|ehemals|vormals|former|previously", re.IGNORECASE)
_MEDIUM = re.compile(r"online|web|www|internet|print|cds?|dvds?|roms?|ressource")
_PASSWORD = re.compile(r"\b(?:passwor[dt]|kennwort|pwd?|pin|login|benutzername|username)\s?[:=]", re.IGNORECASE)
_SMALL_NUMBER = re.compile(r"[0-9]{1,4}[a-z.)]?")
_ANSWER = re.compile(r"(ja|nein|yes|no)(?:$| ?[,;:(–-] ?)(.*?)\)?", re.IGNORECASE)
_YEARS = re.compile(r"(?<![\d.-])\d{4} ?(?:[-–]|ff)(?!\d\d-)|\b(?:ab|seit|since|from) \d{4}")
_PARTS = re.compile(r"[;,|/+]")


def is_address(cell: str) -> bool:
    return bool(_ADDRESS.match(cell))


def tick_of(cell: str) -> str | None:
    """`yes`, `no`, or None for any other text."""
    return choice_of(FIELD["trial"], cell.strip()) if len(cell) < 20 else None


def answer_of(cell: str) -> tuple[str, str] | None:
    """The tick and the remark of a cell such as "ja (Shibboleth)"."""
    found = _ANSWER.fullmatch(cell.strip())
    return (tick_of(found[1]) or "", found[2]) if found else None


def says_cd_rom(cell: str) -> bool:
    return bool(_CD_ROM.search(cell)) and not is_address(cell) and not _NO_LONGER.search(cell)


def has_password(cell: str) -> bool:
    return not is_address(cell) and bool(_PASSWORD.search(cell))


def is_medium(cell: str) -> bool:
    return all(_MEDIUM.fullmatch(word) for word in fold(cell).split())


def _has_word(cell: str, group: str) -> bool:
    return not telling_words(group).isdisjoint(fold(cell).split())


def _is_choice(key: str, cell: str) -> bool:
    return any(choice_of(FIELD[key], part.strip()) for part in (cell, *_PARTS.split(cell)))


def is_access(cell: str) -> bool:
    if len(cell) > 60 or is_address(cell):
        return False
    access = read_access(cell)
    says_so = access is not None and (access.is_free or access.licence_kinds)
    return bool(says_so) or _has_word(cell, "free") or _has_word(cell, "licensed")


def _is_reach(cell: str) -> bool:
    """A campus's network tells no reach, but belongs in such a column. So does "ja, mit Ausweis"."""
    access = read_access(cell)
    if _is_choice("reach", cell) or (answer_of(cell) and not tick_of(cell)):
        return True
    return access is not None and access.is_free is False and not is_access(cell)


@lru_cache(maxsize=4096)
def is_subject(cell: str) -> bool:
    return len(cell) <= _LOOKED_AT and is_term_of("subject", cell)


@lru_cache(maxsize=4096)
def _is_type(cell: str) -> bool:
    return not _is_long_text(cell) and (is_term_of("content", cell) or is_term_of("type", cell))


def _is_long_text(cell: str) -> bool:
    return len(cell) >= _SHORTEST_PROSE and _is_sentence(cell)


def _is_day(cell: str) -> bool:
    return bool(stored_day(day := clean_day(cell)) or not day or split_span(cell))


def _is_reference(cell: str) -> bool:
    """An ISSN by its check digit, or a number that names its catalogue."""
    number = clean_number(_PARTS.split(cell)[0].strip())
    return bool(dbis_numbers([cell])) or (number.startswith(("issn ", "zdb ", "dbis ")) and is_number(number))


_IS_VALUE_OF: dict[str, Callable[[str], bool]] = {
    "access": is_access,
    "licence_kind": lambda cell: _is_choice("licence_kind", cell),
    "reach": _is_reach,
    "type": _is_type,
    "content_types": _is_type,
    "subjects": is_subject,
    "own_subjects": is_subject,
    "languages": lambda cell: is_term_of("language", cell),
    "time_span": lambda cell: bool(_YEARS.search(cell)) and len(cell) < _SHORTEST_PROSE,
    "publisher": lambda cell: len(cell) < _LONGEST_NAME and not is_address(cell) and _has_word(cell, "provider"),
    "identifiers": _is_reference,
    "updated": lambda cell: bool(parse_date(cell) or spreadsheet_day(cell)),
    "seats": lambda cell: len(count := clean_count(cell)) < 4 and (count.isdecimal() or not count),
    "links": lambda cell: "http" in cell or "www." in cell,
    **{field.key: _is_day for field in FIELD.values() if field.shape is Shape.DAY},
    **{field.key: lambda cell: bool(tick_of(cell)) for field in FIELD.values() if field.shape is Shape.SWITCH},
}
# A heading alone does not make these: the product acts on their values.
_NEED_THEIR_VALUES = (Shape.DAY, Shape.DATE, Shape.SWITCH, Shape.COUNT)


class Content:
    """The filled cells among the first of a column."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._given = cells

    @cached_property
    def _filled(self) -> list[tuple[str, str]]:
        """Text and hyperlink."""
        cells = ((clean_line(cell[:_LOOKED_AT]), link_of(cell)) for cell in self._given)
        return [(text, link) for text, link in cells if not says_nothing(text) and text not in NOTHING]

    @cached_property
    def cells(self) -> list[str]:
        return [text for text, _link in self._filled]

    def share(self, test: Callable[[str], object]) -> float:
        passed = {cell for cell in set(self.cells) if test(cell)}
        return sum(cell in passed for cell in self.cells) / max(len(self.cells), 1)

    def share_of_values(self, key: str) -> float:
        return self.share(_IS_VALUE_OF[key])

    @cached_property
    def has_addresses(self) -> bool:
        """Mostly, leaving aside the cells that say "CD-ROM" instead."""
        found = [bool(link) or is_address(text) for text, link in self._filled if not says_cd_rom(text)]
        return sum(found) > len(found) * _HALF

    @cached_property
    def shows_addresses(self) -> bool:
        """As their text, unlike linked names."""
        return self.has_addresses and self.share(is_address) >= self.share(lambda cell: not says_cd_rom(cell)) * _HALF

    @cached_property
    def may_be_addresses(self) -> bool:
        return any(link or is_address(text) or _HOST.fullmatch(text) for text, link in self._filled)

    @cached_property
    def is_ticks(self) -> bool:
        return self.share(tick_of) > 0.8

    @cached_property
    def is_distinct(self) -> bool:
        """A list may name a database once for each of its subjects."""
        return len(set(self.cells)) > len(self.cells) * _HALF

    @cached_property
    def is_words(self) -> bool:
        has_letters = self.share(lambda cell: any(map(str.isalpha, cell))) >= _HALF
        return has_letters and not (self.is_ticks or self.shows_addresses or self.share(_is_mail) > _HALF)

    @cached_property
    def is_names(self) -> bool:
        if not (self.is_words and self.is_distinct and median(map(len, self.cells)) <= _LONGEST_NAME):
            return False
        return self.share(_is_code) < _MOST and self.share(_is_term) < 0.8

    @cached_property
    def is_prose(self) -> bool:
        if not (self.is_words and self.is_distinct):
            return False
        return self.share(lambda cell: len(cell) >= _SHORTEST_PROSE and _is_sentence(cell)) >= _HALF

    @cached_property
    def has_passwords(self) -> bool:
        return self.share(has_password) > 0

    def confirms(self, key: str) -> bool:
        """Whether the cells alone look like the field's values."""
        if FIELD[key].shape is Shape.URL:
            return self.has_addresses and (key != "url" or self.is_distinct or not self.shows_addresses)
        if key in ("description", "description_en"):
            return self.is_prose and not self.has_passwords
        if key == "name":
            return self.is_names
        if key == "internal_note":
            return self.is_words
        if key == "id":
            return self.allows(key) and self.share(_is_code) == 1
        if key == "subjects":  # "Recht" and "Zeitungen" are kinds of content too
            return self.share_of_values(key) >= max(_MOST, self.share_of_values("type"))
        if key == "links" and self.has_addresses:
            return True
        if key == "seats" and self.is_ticks:
            return False
        return key in _IS_VALUE_OF and self.share_of_values(key) >= (_HALF if key == "publisher" else _MOST)

    def allows(self, key: str) -> bool:
        """Whether the cells leave a heading its meaning. An empty column does."""
        shape = FIELD[key].shape
        if not self.cells or key in ("internal_note", "fulltext_note"):
            return True
        if shape in (Shape.URL, Shape.LINK):
            return self.may_be_addresses or self.share(_IS_VALUE_OF["links"]) > 0
        if key == "reach" and self.share(answer_of) >= _MOST:
            return not self.is_ticks
        if shape in _NEED_THEIR_VALUES or key in ("licence_kind", "reach"):
            return self.share_of_values(key) >= 0.4
        if key == "id":
            # Rows are numbered anew when one is added.
            return len(set(self.cells)) == len(self.cells) and self.share(_SMALL_NUMBER.fullmatch) < _HALF
        if key in ("identifiers", "subjects", "time_span", "coverage", "fees"):
            return not self.is_ticks and (key == "identifiers" or not self.shows_addresses)
        if key == "short_name" and self.share(lambda cell: len(cell) < 4 and not cell.isupper()) > _HALF:
            return False  # the initials of staff
        if key in ("name", "short_name"):
            return self.is_words and self.is_distinct
        if key == "type" and self.share(is_medium) > _HALF:
            return False
        return self.is_words and not self.has_passwords


def _is_mail(cell: str) -> bool:
    return "@" in cell and " " not in cell


def _is_code(cell: str) -> bool:
    return " " not in cell and sum(map(str.isdecimal, cell)) >= len(cell) / 3


def _is_term(cell: str) -> bool:
    """Many names end in a kind of content, as "Kräuterlexikon" does. So only a word of the table counts."""
    is_listed = any(spelling_key(cell) in targets_by_spelling(element) for element in ("content", "type"))
    return is_subject(cell) or is_listed or (is_access(cell) and cell.count(" ") < 3) or is_medium(cell)


def _is_sentence(cell: str) -> bool:
    """Unlike a long list of terms."""
    return cell.count(" ") >= 4 + 2 * len(_PARTS.findall(cell))
