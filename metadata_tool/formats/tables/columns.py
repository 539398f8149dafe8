"""Give each column its field: by the user's choice, by an exact heading, by the heading's words, or by its content."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

from metadata_tool.schema.fields import FIELD, Field, Shape
from metadata_tool.schema.publication import KINDS

from ..shared.source import Column
from .contents import Content, is_medium
from .heading_words import meaning_of
from .headings import field_of, heading_key
from .ticks import keys_for_ticks, ticked_values

# What a column may be found to be whatever its heading, in the order of trying.
_BY_CONTENT = (
    *("identifiers", "url", "access", "licence_kind", "reach", "languages", "subjects", "type", "content_types"),
    *("name", "publisher", "time_span", "description"),
)
# Any text may be one of these, so a heading that is known as a whole is enough for a second column.
_FREE_TEXTS = ("creator", "terms_of_use")
# A second column for one of these may hold a related field.
_RELATED = {"access": ("licence_kind", "reach"), "type": ("content_types",)}
_OF_ANOTHER_PAGE = ("provider", "creator", "guide", "terms", "note", "former", "internal", "person", "cost")
_ENOUGH = 0.5
_YEAR = re.compile("[0-9]{4}")
_AMOUNT = re.compile(r"(?:[€£$]|EUR|CHF)? ?(?:\d{3,}|\d{1,3}(?:[.,' ]\d{3})+)(?:[.,][\d-]{1,2})? ?(?:€|EUR|Euro|CHF)?")
_LETTER = re.compile(r"\([A-Z]+\)")  # in place of a heading
_REMARK = re.compile(r"[(\[].*[)\]]")


class Ground(IntEnum):
    """Why a column may be a field. The better ground wins."""

    CHOICE = auto()
    HEADING = auto()
    WORDS = auto()
    SOME_WORDS = auto()
    CONTENT = auto()


@dataclass(frozen=True, order=True, slots=True)
class _Claim:
    ground: Ground
    rank: float
    at: int
    key: str


def assign_fields(
    columns: Sequence[Column],
    contents: Sequence[Content],
    kind: str,
    *,
    choices: Mapping[str, str],
    known: Mapping[str, str],
    attended: bool,
) -> None:
    """`known` has the fields of a format with fixed headings, which nothing but a choice overrules."""
    claims: list[_Claim] = []
    has_licences = _tells_of_licences(columns, known)
    names_at = next((at for at, column in enumerate(columns) if meaning_of(column.heading).sure_key == "name"), None)
    for at, (column, content) in enumerate(zip(columns, contents, strict=True)):
        heading = column.heading
        if heading_key(heading) in choices:
            claims.append(_Claim(Ground.CHOICE, 0, at, choices[heading_key(heading)]))
        elif heading in known or kind != "resource":
            claims.append(_Claim(Ground.HEADING, 0, at, known.get(heading, field_of(heading, kind))))
        else:
            claims += _claims_of(
                at, heading, content, contents, has_licences=has_licences, may_be_names=names_at in (None, at)
            )
    if not attended:
        claims = [claim for claim in claims if not _needs_a_look(claim, columns[claim.at], contents[claim.at])]
    for key in _RELATED:
        claims = _with_rivals_settled(key, claims, columns, contents, known)
    _grant(claims, columns, contents, kind)


def _grant(claims: Sequence[_Claim], columns: Sequence[Column], contents: Sequence[Content], kind: str) -> None:
    fields, taken = KINDS[kind].TABLE.by_key, set[str]()
    for claim in sorted(claims):
        column = columns[claim.at]
        if column.key or claim.key not in fields:
            continue
        if claim.key in taken and not _may_join(fields[claim.key], claim, columns, contents):
            continue
        # A list that corrects values by identifier needs no names, and a wrong guess would rename its records.
        if claim.ground is Ground.CONTENT and claim.key == "name" and "id" in taken and not _has_addresses(contents):
            continue
        column.key, column.guessed = claim.key, claim.ground > Ground.HEADING
        taken.add(claim.key)
    if taken.isdisjoint(("name", "id")):  # "Paket" is a collection only beside a name
        first = min((claim for claim in claims if claim.key == "name" and columns[claim.at].guessed), default=None)
        if first:
            columns[first.at].key = "name"


def _needs_a_look(claim: _Claim, column: Column, content: Content) -> bool:
    """If it were wrong, it would publish a private remark or keep every record a draft."""
    if claim.ground <= Ground.HEADING or not content.cells or content.is_ticks:
        return False
    if claim.key in ("subjects", "type"):
        return content.share_of_values(claim.key) < _ENOUGH / 2
    if claim.key == "description":
        return claim.ground > Ground.WORDS and not _LETTER.fullmatch(column.heading)
    return claim.key == "time_span" and claim.ground is Ground.CONTENT


def _tells_of_licences(columns: Sequence[Column], known: Mapping[str, str]) -> bool:
    headings = (column.heading for column in columns if column.heading not in known)
    return any(meaning_of(heading).notions & {"licence", "cost", "cancel", "trial"} for heading in headings)


def _has_addresses(contents: Sequence[Content]) -> bool:
    return any(content.has_addresses for content in contents)


def _may_join(field: Field, claim: _Claim, columns: Sequence[Column], contents: Sequence[Content]) -> bool:
    """Whether a field that has a column takes this one too."""
    if field.key in ("identifiers", "internal_note", "links"):
        return True
    if ticked_values(columns[claim.at].heading, field.key):
        # "Open Access" with ticks adds nothing to a column that has the access in words.
        places = [claim.at, *(at for at, column in enumerate(columns) if column.key == field.key)]
        return field.key != "access" or all(contents[at].is_ticks for at in places)
    if claim.ground <= Ground.HEADING:
        return field.repeatable or field.shape is Shape.TEXT
    return field.repeatable and claim.ground is Ground.WORDS


def _claims_of(
    at: int, heading: str, content: Content, contents: Sequence[Content], *, has_licences: bool, may_be_names: bool
) -> Iterator[_Claim]:
    meaning, exact = meaning_of(heading), _exact_key(heading)
    if exact and not _contradicts(content, exact, contents):
        # Of "URL" and "Link", the one that is filled.
        yield _Claim(Ground.HEADING, exact == "url" and not content.cells, at, exact)
        if exact == "url" and heading[-1].isdecimal() and content.has_addresses:
            yield _Claim(Ground.SOME_WORDS, 0, at, "links")
        return
    if exact == "fees":
        if content.confirms("access"):
            yield _Claim(Ground.SOME_WORDS, 0, at, "access")
        return
    # "Ende" may be that of the years covered, and a licence that has ended takes its resource out of the portal.
    if meaning.is_vetoed or (meaning.needs_licences and (not has_licences or content.share(_YEAR.fullmatch) > _ENOUGH)):
        return
    if {"access", "end"} <= meaning.notions and content.share(_YEAR.fullmatch) > _ENOUGH:
        return
    yield from _claims_by_words(at, heading, content, ruled_out=exact)
    yield from _claims_by_content(at, heading, content, may_be_names=may_be_names)


def _claims_by_words(at: int, heading: str, content: Content, ruled_out: str) -> Iterator[_Claim]:
    meaning = meaning_of(heading)
    if content.is_ticks:
        yield from (_Claim(Ground.WORDS, meaning.rank + 0.5, at, key) for key in keys_for_ticks(heading))
    ground = Ground.WORDS if meaning.is_whole else Ground.SOME_WORDS
    for place, key in enumerate(meaning.keys):
        if key == ruled_out or (key == "description" and "content_types" in meaning.keys and _lists_contents(content)):
            continue
        if key == meaning.sure_key and _allows(content, key):
            yield _Claim(ground, meaning.rank, at, key)
        elif content.confirms(key) or (key in _FREE_TEXTS and meaning.is_whole and content.allows(key)):
            yield _Claim(Ground.SOME_WORDS, meaning.rank + place / 10, at, key)
    if meaning.keys and content.has_passwords:
        yield _Claim(Ground.SOME_WORDS, meaning.rank, at, "internal_note")
    if meaning.notions - {"?", "resource"} == {"id"} and content.confirms("id"):
        yield _Claim(Ground.SOME_WORDS, meaning.rank, at, "id")
    if ruled_out == "access" and content.share_of_values("licence_end") >= _ENOUGH and "licence" in meaning.notions:
        yield _Claim(Ground.SOME_WORDS, meaning.rank, at, "licence_end")


def _lists_contents(content: Content) -> bool:
    return content.confirms("content_types") and not content.is_prose


def _exact_key(heading: str) -> str:
    """A remark in brackets is passed over, unless it makes something else of it, as in "URL (Anbieter)"."""
    key = field_of(heading)
    if not key or not _REMARK.search(heading):
        return key
    meaning, without = meaning_of(heading), meaning_of(_REMARK.sub("", heading))
    if meaning.is_vetoed and not without.is_vetoed and key in ("name", "url", "description", "type"):
        return ""
    if meaning.sure_key not in ("", key) and meaning.notions != without.notions:
        return ""
    return key


def _contradicts(content: Content, key: str, contents: Sequence[Content]) -> bool:
    """Whether the cells plainly are not what an exact heading says."""
    if not content.cells:
        return False
    if FIELD[key].shape is Shape.URL:
        return not content.may_be_addresses and (content.is_ticks or (key == "url" and _shows_addresses(contents)))
    if key == "name":
        return content.is_ticks and not content.is_distinct
    if key == "access" and _tells_only_from_where(content, contents):
        return True
    if key in ("access", "reach"):
        return content.shows_addresses or content.share(lambda cell: re.fullmatch(r"[\d./ -]{7,}", cell)) > _ENOUGH
    if key == "fees":  # "Kosten" may be what the library pays, which is not for its readers
        is_only_access = not any(other is not content and other.confirms("access") for other in contents)
        return content.share(_AMOUNT.fullmatch) > _ENOUGH or (
            is_only_access and content.share(_says_licensed) > _ENOUGH / 2
        )
    if key == "subjects":
        return content.confirms("type") and content.share_of_values("type") > content.share_of_values(key) + _ENOUGH / 2
    if key == "type":
        is_of_licences = content.confirms("access") and not content.share_of_values("type")
        return is_of_licences or content.share(is_medium) == 1
    return False


def _says_licensed(cell: str) -> bool:
    return cell.lower().startswith(("lizen", "licen"))


def _tells_only_from_where(content: Content, contents: Sequence[Content]) -> bool:
    """While another column tells whether a licence is needed."""
    is_of_reach = content.confirms("reach") and not content.allows("licence_kind")
    return is_of_reach and any(other is not content and other.confirms("access") for other in contents)


def _shows_addresses(contents: Sequence[Content]) -> bool:
    return any(content.shows_addresses for content in contents)


def _allows(content: Content, key: str) -> bool:
    if key == "subjects" and _contradicts(content, key, ()):
        return False
    if key == "access" and content.cells:  # an unknown term would keep each record a draft
        if content.confirms("reach") and not content.share_of_values("access"):
            return False
        return content.share_of_values("access") + content.share_of_values("reach") >= _ENOUGH / 2
    return content.allows(key)


def _claims_by_content(at: int, heading: str, content: Content, *, may_be_names: bool) -> Iterator[_Claim]:
    """A heading that says something else leaves only what is beyond doubt."""
    meaning = meaning_of(heading)
    says_nothing = meaning.notions <= {"?", "resource", "info", "content"}
    is_of_another_page = not meaning.notions.isdisjoint(_OF_ANOTHER_PAGE)
    could_be_names = content.is_names and (may_be_names or "name" in meaning.notions)
    for rank, key in enumerate(_BY_CONTENT):
        if key == "identifiers":
            fits = not is_of_another_page
        elif key == "url":
            fits = content.shows_addresses and not is_of_another_page and not content.confirms("identifiers")
        elif key == "name":
            fits = (not meaning.is_whole or "resource" in meaning.notions) and not is_of_another_page
        elif key in ("description", "publisher", "time_span"):
            fits = says_nothing
        elif key in ("access", "reach") and meaning.notions - {"?"} == {"terms"}:  # "Wer darf?"
            fits = not content.is_ticks
        else:
            fits = not (is_of_another_page or "internal_note" in meaning.keys or content.is_ticks or could_be_names)
        if fits and content.confirms(key):
            yield _Claim(Ground.CONTENT, rank, at, key)


def _with_rivals_settled(
    key: str, claims: list[_Claim], columns: Sequence[Column], contents: Sequence[Content], known: Mapping[str, str]
) -> list[_Claim]:
    """Of "Zugang" and "Lizenz", that one is the access with which most of the cells of both are understood."""
    mine = [claim for claim in sorted(claims, reverse=True) if claim.key == key]
    rivals = sorted({claim.at: claim for claim in mine}.values())
    if len(rivals) < 2:
        return claims
    most_cells = max(len(contents[rival.at].cells) for rival in rivals) or 1

    def understood(claim: _Claim, as_key: str) -> float:
        content = contents[claim.at]
        return content.share_of_values(as_key) * len(content.cells) / most_cells

    def gain(claim: _Claim) -> float:
        return understood(claim, key) - max(understood(claim, other) for other in _RELATED[key]) / 2

    first = rivals[0]
    if first.ground is Ground.CHOICE or columns[first.at].heading in known or key == "type":
        winner = first
    else:
        winner = max((rival for rival in rivals if rival.ground <= Ground.WORDS), key=gain, default=first)
    losers = [rival for rival in rivals if rival != winner and rival.ground is not Ground.CHOICE]
    losers = [loser for loser in losers if not contents[loser.at].is_ticks]
    settled = [claim for claim in claims if claim not in losers]
    for loser in losers:
        shares = {other: contents[loser.at].share_of_values(other) for other in _RELATED[key]}
        other = max(shares, key=shares.__getitem__)
        if shares[other] >= _ENOUGH:
            settled.append(_Claim(max(loser.ground, Ground.SOME_WORDS), loser.rank, loser.at, other))
    return settled
