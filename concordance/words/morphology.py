"""Base forms, derivations and compounds of German, English and French words, after the MILOS project. No Django."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple

import Stemmer

from .spelling import fold

LONGEST_WORD = 48
WORD = re.compile(r"[^\W_]+")
_WRITTEN_OUT = re.compile(r"(?<=[ao])e|(?<=[^aeq]u)e|(?<=^u)e")
_UMLAUTS = {"ae": "ä", "oe": "ö", "ue": "ü"}


def _listed(words: str) -> frozenset[str]:
    return frozenset(words.split())


STOP_WORDS = _listed(
    "der die das des dem den ein eine einer eines einem einen und oder in im am an auf aus bei mit nach von vom zu zum "
    "zur fur uber pro je ist sind wird werden als auch sowie a the of and or on for to with from by at about is are as "
    "le la les l de du d et un une sur"
)
# Suffixes that make a word of another class with the same topic: Chem-ie, chem-isch, chem-istry.
_SUFFIX = re.compile(
    r"(.{4,}?)(?:alisch|isch|iker|ik|ismus|istin|ist|istry|ical|ics|ic|ique|ie|ial|iell|ell|al|itat|ity|lich|keit|heit"
    r"|ung|ieren|ierung|ation|erin|er|ing|ed|en|e|y)"
)
_ENDING = re.compile(r"(.{5,}?)(?:ier(?:t|end)|e?nd|e?t|isch|lich|ig)?(?:e[mnrs]?|s)?")
# These look derived or composed, but their parts would lead astray.
_UNDERIVED = _listed(
    "zeitung bildung leitung richtung rechnung stiftung verfassung wetter leiter kammer muster bayern daten partie "
    "meter liter kunstlich wirtlich mode serie karte klasse steuer bauer burger winter polen material general"
)
_NO_HEADS = _listed(
    "schaft schaften ungen lich isch ische heit keit ionen ismus ieren chen lein ende enden ender haft losen tion "
    "ment mente ente enten anten isten inne innen ette iker ling thek wesen weise sten stem ster stes teren oren alle "
    "lisch allen aller eren erin rinnen ales liche lichen ischen rung rungen nisse tisch tische tischen sche schen"
)
_NO_MODIFIERS = _listed("über unter wieder wider gegen inter durch hinter nach einer ober neben zwischen eine ver")
# Shorter words, and words that no dictionary has, are parts only if they stand here.
_FURTHER_PARTS = _listed(
    "amt bau rat weg see tag abo bus rad gas öl ost süd eis ehe tod tal ton ort hof zug not alt neu kur job pkw geo "
    "bio öko web tat uhr art elektro agrar mikro makro neuro sozio astro"
)
_OPAQUE = {"datenbank": ("daten",), "wörterbuch": (), "handbuch": (), "jahrhundert": (), "deutschland": ()}
_LINKS = ("", "s", "es", "n", "en", "e", "er")


class Analysis(NamedTuple):
    """All forms are in the `plain` spelling."""

    surface: str
    bases: frozenset[str]  # with the surface
    roots: frozenset[str]  # what its derivations share
    parts: tuple[str, ...]  # of a compound, as words to analyse in their turn


def words_of(text: str) -> list[str]:
    return WORD.findall(unicodedata.normalize("NFC", text).lower())


@lru_cache(maxsize=1 << 17)
def plain(word: str) -> str:
    """One spelling for Wörterbuch, Woerterbuch and Worterbuch, and for Straße and Strasse."""
    return _WRITTEN_OUT.sub("", fold(word, umlauts=False).replace(" ", ""))[:LONGEST_WORD]


def name_key(text: str) -> str:
    """What two spellings of a heading share."""
    return " ".join(map(plain, words_of(re.sub("¬[^¬]*¬", "", text))))[:300]


_DICTIONARIES: dict[str, Mapping[str, str]] = {}


def _dictionary(language: str) -> Mapping[str, str]:
    """Word form -> base form. This compact kind takes 20 MB for all three languages."""
    if language not in _DICTIONARIES:
        from simplemma.strategies import LOW_MEMORY_DICTIONARY_FACTORY

        _DICTIONARIES[language] = LOW_MEMORY_DICTIONARY_FACTORY.get_dictionary(language)
    return _DICTIONARIES[language]


@cache
def expect_many_words() -> None:
    """Change to the German dictionary that takes 110 MB and answers 17 times as fast."""
    from simplemma.strategies import DefaultDictionaryFactory

    _DICTIONARIES["de"] = DefaultDictionaryFactory().get_dictionary("de")


def load_dictionaries() -> None:
    """For a web server, before it forks: its processes share them, and the first search does not wait."""
    expect_many_words()
    for language in ("en", "fr"):
        _dictionary(language)


@lru_cache(maxsize=1 << 16)
def _german(word: str) -> tuple[str, ...]:
    """The base forms, as a noun first. The dictionary also leads from `arbeit` to `abarbeiten`."""
    found = (_dictionary("de").get(form, "").lower() for form in (word.capitalize(), word))
    return tuple(base for base in found if base and plain(base)[:1] == plain(word)[:1])


@lru_cache(maxsize=1 << 17)
def analyse(word: str) -> Analysis:
    """For a word from `words_of`."""
    surface = plain(word)
    if not word.isalpha() or not 2 < len(word) <= LONGEST_WORD or surface in STOP_WORDS:
        return Analysis(surface, frozenset([surface]), frozenset(), ())
    with_umlauts = re.sub("ae|oe|(?<![aeq])ue", lambda found: _UMLAUTS[found[0]], word)
    spellings = dict.fromkeys([word, with_umlauts, with_umlauts.replace("ss", "ß")])
    german = [base for spelling in spellings for base in _german(spelling)]
    english = _dictionary("en").get(word)
    lemmas = [*german, english or ""] if german or english else [_dictionary("fr").get(word, "")]
    bases = {plain(lemma) for lemma in lemmas if lemma}
    roots = {_root(base) for base in bases}
    if not bases:
        # A stemmer takes off too much, so it has its say only where no dictionary knows the word.
        bases = {Stemmer.Stemmer(language, 0).stemWord(surface) for language in ("german", "english")}
        roots = {_root(surface)}
    parts = () if english else _parts(german[0] if german else with_umlauts)
    if parts and not german and word.endswith(parts[-1]):
        bases |= {plain(word.removesuffix(parts[-1]) + base) for base in _german(parts[-1])}
    return Analysis(surface, frozenset({surface, *bases}), frozenset(roots - bases), parts)


def stem_of(word: str) -> str:
    """How its relatives begin: `deponiert` and `Deponie`, `pendelnde` and `Pendeln`. Nothing if that is too little."""
    found = _ENDING.fullmatch(plain(word)) if word.isalpha() else None
    return _root(found[1]) if found else ""


def _root(base: str) -> str:
    found = _SUFFIX.fullmatch(base)
    return found[1] if found and base not in _UNDERIVED else base


def _is_part(word: str) -> bool:
    return word in _FURTHER_PARTS or (len(word) > 3 and bool(_german(word)))


@lru_cache(maxsize=1 << 16)
def _parts(word: str) -> tuple[str, ...]:
    """Modifier and head. Each may be a compound itself."""
    if word in _OPAQUE:
        return _OPAQUE[word]
    splits = []
    for at in range(2, len(word) - 1):
        head = word[at:]
        if head not in _NO_HEADS and _is_part(head) and (modifier := _modifier(word[:at])):
            splits.append((modifier, head))
    # Two known words before three; then the most even split, as short words turn up by chance.
    return max(splits, key=lambda parts: (_is_part(parts[0]), min(map(len, parts)), len(parts[1])), default=())


def _modifier(text: str) -> str:
    """The word that stands here without its linking letters: Zeitung-s, Schul(e), Wohn(en)."""
    if text in _NO_MODIFIERS:
        return ""
    stems = [text.removesuffix(link) for link in _LINKS if text.endswith(link)]
    longer = [text + ending for ending in ("e", "en") if len(text) > 3]
    known = next((word for word in (*stems, *longer) if _is_part(word)), "")
    return known or next((stem for stem in stems[:2] if len(stem) > 7 and _parts(stem)), "")


@lru_cache(maxsize=1 << 16)
def part_forms(word: str) -> frozenset[str]:
    """The base forms and roots of a compound's parts, and of their parts."""
    analyses = [analyse(part) for part in analyse(word).parts]
    inner = [part_forms(part) for part in analyse(word).parts if len(part) < len(word)]
    return frozenset[str]().union(*(a.bases for a in analyses), *(a.roots for a in analyses), *inner)
