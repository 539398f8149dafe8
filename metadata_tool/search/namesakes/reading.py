"""Taking a name apart: the name itself, what libraries add to it, and the shorter forms that other lists may have."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from .platforms import leading_platform, platform_called, platforms_in
from .words import ACCESS, KINDS, SMALL, Words, abbreviates, listed, telling, words_of

LONGEST_NAME = 300
OPEN_END = 9999
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_BREAK = re.compile(r": | [-–—|/] ")
_VIA = re.compile(r"(?:^| )(via|über|ueber|bei|on|auf|from) (?=\S)", re.IGNORECASE)
_RENAMED = re.compile(
    r"(?:formerly|previously|now|früher|ehemals|ehem\.|vormals|bisher|jetzt|heute)(?: called| known as)?:? ",
    re.IGNORECASE,
)
_YEARS = re.compile(
    r"(?<![\w-])(?:(?:ab|seit|since|from) (\d{4})|(?:ca?\. ?)?(\d{4}) ?"
    r"(?:(?:[-–—]{1,2}|to|bis) ?(\d{4})|ff\.?|\+|(?:[-–—]{1,2}|to|bis) ?(?:present|current|today|heute|aktuell)?))$",
    re.IGNORECASE,
)
_AUDIENCE = re.compile(r" (?:for|für) (?:libraries|institutions|universities|bibliotheken|hochschulen)$", re.IGNORECASE)
_DOMAIN = re.compile(r"(?<=\w)\.(?:com|org|net|de|eu|info|gov)$", re.IGNORECASE)
_CONJUNCT = re.compile(r" (?:&|and|und) \w+$")
_ADDITION = re.compile(r" (?:with|mit|inkl\.|incl\.|\+) ")
_WHOLE_PLATFORM = listed("all alle databases datenbanken research platform plattform")
_NOTE = ACCESS | SMALL | listed("with mit only nur library bibliothek remote required erforderlich open online")


class Cut(Enum):
    """How a form comes from a name."""

    NONE = auto()
    ABBREVIATION = auto()  # the name has it beside its long form
    RENAMING = auto()  # the name says that it is a former or a later one
    OTHER_NAME = auto()
    PLATFORM = auto()  # without the provider before it
    KIND = auto()  # without `Digital Library` or `.org` after it
    BRACKET = auto()  # without a bracket of unknown meaning
    SERIES = auto()  # without what stands before a colon
    CONJUNCT = auto()  # a long title without its last `and …`
    ADDITION = auto()  # without `with Full Text` or `+ Archive`
    SUBTITLE = auto()  # without what follows a colon or a dash
    END = auto()  # without its last words


class Form(NamedTuple):
    words: Words
    cut: Cut
    dropped: Words = ()

    @property
    def key(self) -> str:
        return "".join(self.words)

    @property
    def is_whole(self) -> bool:
        return self.cut in (Cut.NONE, Cut.ABBREVIATION, Cut.RENAMING, Cut.OTHER_NAME)

    @property
    def may_meet_a_part(self) -> bool:
        """Whether it says anything that another name has it as a part too."""
        return self.is_whole or self.cut in (Cut.PLATFORM, Cut.ADDITION)


@dataclass
class Name:
    words: Words = ()  # with brackets of unknown meaning, but without all else that is added
    via: Words = ()  # the platform, as the name gives it
    years: tuple[int, int] | None = None
    forms: list[Form] = field(default_factory=list)


@lru_cache(maxsize=4096)
def read_name(text: str) -> Name:
    """The result is shared, so do not change it."""
    name, text = Name(), " ".join(text[:LONGEST_NAME].split())
    rest = " ".join(_BRACKET.sub(" ", text).split())
    brackets = _BRACKET.findall(text)
    if not words_of(rest):
        rest, brackets = text, []
    parts = _BREAK.split(_without_additions(name, rest))
    if len(parts) > 1 and (platform_called(words_of(parts[-1])) or _is_a_note(words_of(parts[-1]))):
        brackets.append(parts.pop())
    if len(parts) > 1 and (_is_short_for(parts[0], parts[1]) or _is_short_for(parts[-1], parts[0])):
        short = parts.pop(0 if _is_short_for(parts[0], parts[1]) else -1)
        name.forms.append(Form(words_of(short), Cut.ABBREVIATION))
    rest = " ".join(parts)
    main = telling(words_of(rest))
    unknown: list[str] = []
    for bracket in map(str.strip, brackets):
        if _is_short_for(rest, bracket):
            name.forms.append(Form(main, Cut.ABBREVIATION))
            main, parts = telling(words_of(bracket)), [bracket]
        elif not _is_understood(name, bracket, rest):
            unknown += telling(words_of(bracket))
    name.words = _as_platform((*main, *unknown))
    name.forms.insert(0, Form(name.words, Cut.NONE))
    if unknown:
        name.forms.append(Form(main, Cut.BRACKET, tuple(unknown)))
    else:
        name.forms += _shorter_forms(main, parts)
    name.forms = [form for form in name.forms if form.words]
    return name


def _without_additions(name: Name, text: str) -> str:
    """Notes the platform and the years that end a name without brackets."""
    for found in _VIA.finditer(text, 1):
        after = words_of(text[found.end() :])
        if found[1] == "via" or platform_called(after):
            name.via, text = telling(after), text[: found.start()]
            break
    if (years := _YEARS.search(text)) and words_of(text[: years.start()]):
        name.years, text = _span(years), text[: years.start()]
    return _AUDIENCE.sub("", text.rstrip(" ,:-–—"))


def _span(years: re.Match[str]) -> tuple[int, int]:
    return int(years[1] or years[2]), int(years[3] or OPEN_END)


def _is_understood(name: Name, bracket: str, rest: str) -> bool:
    """Notes what the bracket says."""
    words = words_of(bracket)
    if years := _YEARS.match(bracket):
        name.years = _span(years)
    elif renamed := _RENAMED.match(bracket):
        if _BREAK.search(bracket, renamed.end()):
            return False  # it was a module of the former database, and may still be listed as one
        name.forms.append(Form(telling(words_of(bracket[renamed.end() :])), Cut.RENAMING))
    elif (via := _VIA.match(bracket)) and (via[1].lower() == "via" or platforms_in(words[1:])):
        name.via = telling(words[1:])
    elif platform_called(words):
        name.via = name.via or telling(words)
    elif _is_short_for(bracket, rest):
        name.forms.append(Form(("".join(words),), Cut.ABBREVIATION))
    else:
        return _is_a_note(words)
    return True


def _is_a_note(words: Words) -> bool:
    return _NOTE.issuperset(words) and (not ACCESS.isdisjoint(words) or words in ((), ("online",)))


def _is_short_for(short: str, long: str) -> bool:
    """An abbreviation is one word with several capitals."""
    if " " in short.strip() or sum(map(str.isupper, short)) < 2:
        return False
    letters, words = "".join(words_of(short)), words_of(long)
    # `Teil II` and `(CD-ROM)` abbreviate nothing, and the name's own first word does not either.
    return letters.isalpha() and letters not in (*words, "cdrom", "dvd") and abbreviates(letters, words)


def _as_platform(words: Words) -> Words:
    """`EBSCOhost Research Databases` and `EBSCO (alle Datenbanken)` are the platform as a whole."""
    rest = [word for word in words if word not in _WHOLE_PLATFORM]
    if len(rest) < len(words) and not {"databases", "datenbanken"}.isdisjoint(words):
        platforms = {platform_called((word,)) for word in rest}
        if len(platforms) == 1 and "" not in platforms:
            return words_of(platforms.pop())
    return words_of("EBSCO") if words == words_of("EBSCOhost") else words


def _shorter_forms(main: Words, parts: list[str]) -> list[Form]:
    forms = []
    if count := leading_platform(main)[1]:
        forms.append(Form(main[count:], Cut.PLATFORM, main[:count]))
    end = len(main) - 1 if _DOMAIN.search(parts[-1]) else len(main)
    while end > 1 and main[end - 1] in KINDS:
        end -= 1
    if end < len(main):
        forms.append(Form(main[:end], Cut.KIND, main[end:]))
    if len(parts) > 1:
        head, tail = telling(words_of(parts[0])), telling(words_of(" ".join(parts[1:])))
        forms += [Form(tail, Cut.SERIES, head), Form(head, Cut.SUBTITLE, tail)]
    if len(pieces := _ADDITION.split(" ".join(parts), maxsplit=1)) > 1:
        forms.append(Form(telling(words_of(pieces[0])), Cut.ADDITION, words_of(pieces[1])))
    if len(main) > 5 and _CONJUNCT.search(parts[-1]):
        forms.append(Form(main[:-1], Cut.CONJUNCT, main[-1:]))
    return forms + [Form(main[:-count], Cut.END, main[-count:]) for count in (1, 2, 3) if count < len(main)]
