"""The ways in which one name of a subject or a type is written. They are rules, and none goes by likeness."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ..words.spelling import plain, term_key

# Signs and conjunctions stay in a key: "Kunst, Geschichte" is not "Kunstgeschichte".
_TOKEN = re.compile(r"[^\W_]+|[,;/&+#:>?!]|(?<= )[-–—](?= )|(?<=\w{7})\.(?= )")
_SIGNS = {".": ",", "und": "&", "and": "&", "u": "&", "sowie": "&"}
_SAME_LETTERS = (("ph", "f"), ("slav", "slaw"), ("ization", "isation"))
_SAME_ENDING = re.compile(r"(wissenschaft)en$|(science)s$")

# What stands around a name and leaves it within its subject.
_BEFORE = re.compile(
    r"(?:fach|fachbereich|fachgebiet|fb|fakultät|institut|studiengang|lehramt|bachelor|master)(?: für|:)? "
    r"|(?:department|school|faculty|college) of "
    r"|(?:allgemeine|angewandte|theoretische|praktische|klinische|vergleichende|internationale|experimentelle)s? "
    r"|(?:allg|angew|vergl)\. ?"
    r"|(?:general|applied|theoretical|clinical|comparative|international|experimental) "
    r"|(?:überwiegend|vorwiegend|meist|teilweise|teils|mostly|mainly|partly|auch|nur|vor allem|hauptsächlich) "
    r"|(?:teilw|tlw|überw|vorw|v\. ?a|z\. ?t)\. ?"
)
_AFTER = re.compile(r"(?: (?:allgemein|allg\.|general|u\. ?a\.|etc\.?|courses|resources)|: allgemeines| ?\([^()]*\))$")
# An ending, and what may stand in its place.
_ENDINGS = (
    (re.compile(r"wiss\.?$"), "wissenschaft"),
    (re.compile(r"[ -]?(?:wissenschaft(?:en)?|studien)$"), ""),
    (re.compile(r"(?<=\w{4})s(?:wissenschaft(?:en)?|studien)$"), ""),
    (re.compile(r" (?:studies|sciences?)$"), ""),
    (re.compile(r"[ -]?(?:datenbank|database)$"), ""),
    (re.compile(r"(?<=\w{4})[ -]?(?:sammlung|app|plattform)$| (?:streamen|online|collection|platform)$"), ""),
    (re.compile(r"infos?$"), "informationen"),
    (re.compile(r" lit\.?$"), " literature"),
    (re.compile(r"(?<=\w) (?:sprach- (?:und|&|u\.) literaturwissenschaft)$"), " philologie"),
    (re.compile(r"-db$| db$"), "datenbank"),
    (re.compile(r"(?<=ie)n$|(?<=maschine)n$|(?<=bank)en$|(?<=ung)en$|(?<=form)en$|(?<=text)en$|(?<=nis)se$"), ""),
    (re.compile(r"(werk|portal|archiv|paket|text|kurs|dienst|katalog|nachweis|film|gesetz)e$"), r"\1"),
    (re.compile(r"bücher$"), "buch"),
    (re.compile(r"(?<=\w{3})ies$"), "y"),
    (re.compile(r"(?<=[\w ]{3}[^s])s$"), ""),
)
_SIDE = r"(?:sprachen?|literatur(?:en)?|kultur(?:en)?|languages?|literatures?|cultures?|linguistics)"
_PHILOLOGY = re.compile(rf"(\w+) {_SIDE}(?:,? (?:und |and |& |u\. )?{_SIDE}){{1,3}}")
_MOST_FORMS = 12


@lru_cache(maxsize=8192)
def spelling_key(text: str) -> str:
    """What "Geographie" and "Geografie." share, or "Sport & Freizeit" and "Sport u. Freizeit"."""
    key = ""
    for token in _TOKEN.findall(term_key(text)):
        token = _SIGNS.get(token, token)
        key += _SAME_ENDING.sub(r"\1\2", plain(token)) if token.isalnum() else token
    for written, usual in _SAME_LETTERS:
        key = key.replace(written, usual)
    return key.replace(",&", "&")


def simpler_forms(text: str) -> list[str]:
    """The text, then what it comes down to: "FB Pflegewissenschaften" is also "Pflege".

    It goes one way only, because "Materialwissenschaft" is a subject and "Material" is none.
    """
    forms = [term_key(text)]
    if text.endswith(", allgemein"):  # with a capital, it is the next subject of a list
        forms.append(term_key(text.removesuffix(", allgemein")))
    for form in forms:
        if len(forms) >= _MOST_FORMS:
            break
        forms += [found for found in dict.fromkeys(_one_step_simpler(form)) if found and found not in forms]
    return forms


def _one_step_simpler(text: str) -> Iterator[str]:
    if found := _AFTER.search(text):
        yield text[: found.start()]
    if found := _BEFORE.match(text):
        yield text[found.end() :]
    if found := _PHILOLOGY.fullmatch(text):
        yield f"{found[1]} philologie"
        yield f"{found[1]} studies"
    for ending, replacement in _ENDINGS:
        yield ending.sub(replacement, text.removesuffix("."))
