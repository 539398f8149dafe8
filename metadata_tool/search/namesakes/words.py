"""The words of a database's name, and what kind of word each is. The lists are model-written."""

import re
from collections.abc import Iterable
from functools import lru_cache

from ..likeness import fold_with_signs

Words = tuple[str, ...]

_POSSESSIVE = re.compile(r"(?<=\w)['’]s\b")
_PLUS = re.compile(r"(?<=\w\w)\+(?![\w+])")
_AT = re.compile(r"(?<=[a-z])@(?=[a-z])")
_UMLAUT = re.compile(r"(?<=[aou])e")
_SPELLINGS = (("paedi", "pedi"), ("catalogue", "catalog"), ("centre", "center"), ("ph", "f"), ("archaeo", "archeo"))
_ROMAN = {numeral: str(n) for n, numeral in enumerate(["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"], 1)}
_ELECTRONIC = re.compile(r"\be (?=book|journal|paper|medi|ressource|resource|learning|zeitschrift)")


@lru_cache(maxsize=8192)
def words_of(text: str) -> Words:
    """Folded, and in one spelling."""
    folded = fold_with_signs(_AT.sub("a", _PLUS.sub(" plus", _POSSESSIVE.sub("", text))))
    return tuple(_ROMAN.get(word, word) for word in respelt(folded).split())


def respelt(folded: str) -> str:
    for spelling, usual in _SPELLINGS:
        folded = folded.replace(spelling, usual)
    return _UMLAUT.sub("", _ELECTRONIC.sub("e", folded))


def listed(text: str) -> frozenset[str]:
    return frozenset(words_of(text))


SMALL = listed("the of and for in on to at der die das des dem den und für zur zum im von le la les l de du et")
_MEDIUM = listed("online database datenbank onlineausgabe onlinedatenbank")
# A bracket with one of these tells how the library gets in, and not what is there.
ACCESS = listed(
    "access allianzlizenz anmeldung campuslizenz campusnetz fernzugriff frei free kostenfrei kostenlos link links "
    "lizenz lizenziert login nationallizenz neu new registration registrierung shibboleth test testzugang trial vpn "
    "zugang zugriff"
)
# Publishers sell one name in several sizes and parts.
EDITIONS = listed(
    "advanced archiv archive archives backfile backfiles basic basis classic complete core corporate current elite "
    "essential essentials expanded extra full fulltext global international kompakt light lite main plus premier "
    "premium pro professional retrospective select standard supplement ultimate volltext"
)
# These can end a name without making it another: `IEEE Xplore Digital Library`.
KINDS = listed(
    "bibliothek collection digital encyclopedia enzyklopädie lexikon library literaturdatenbank platform plattform "
    "portal verbund web website"
)
# A run of years after one of these is mostly a part of it that is sold by itself.
SERIALS = listed(
    "anzeiger chronicle courier gazette globe guardian herald inquirer journal magazin magazine mail news newspaper "
    "newspapers observer post presse rundschau spiegel tageblatt telegraph times tribune weekly zeit zeitung zeitungen"
)
# Any town, university or publisher may have something that is called by these words alone.
_GENERIC = listed(
    "abschlussarbeit abstract academic adressbuch agenda akte aktuell all allgemein alt amt amtlich amtsblatt annual "
    "anzeiger archiv archival archive article artikel atlas audio aufsatz bekanntmachung bericht bestand bevölkerung "
    "bibliographie bibliographies bibliography bibliothek bild book buch budget bulletin campus catalog census chronik "
    "city collection content council county course data databases dataset daten datenbanken dictionaries dictionary "
    "digital digitalisat digitalisiert directory discovery dissertation document dokument ebook ejournal electronic "
    "elektronisch elearning elibrary emedien encyclopedia enzyklopädie epaper eresource eressource exam fernleihe film "
    "findbuch forschung foto gazette gemeinde general geodaten gesetz government guide handbook handbuch handschrift "
    "haushalt historic historical historisch hochschule hochschulschrift home homepage image index information "
    "institutional intranet jahrbuch journal karte katalog kreis land landkreis lehrbuch lexikon libraries library "
    "local lokal magazine manuscript map media mediathek medien mietspiegel minute mitteilung museum nachlass "
    "nachricht nachschlagewerk national news newsletter newspaper norm official onleihe opac open opus ortsrecht "
    "paper patent periodical photo photograph portal presse pressespiegel primo protokoll public publication "
    "publikation quelle record reference regional register report repositorium repository research reserve resource "
    "ressource sammlung satzung schrift search semesterapparat server service source special staat stadt städtisch "
    "standard state statistic statistical statistik statistisch streaming suche text theses thesis universität "
    "university urkunde verordnung verzeichnis video virtual virtuell volltext web website wörterbuch yearbook "
    "zeitschrift zeitung"
) | listed("zensus wahl wahlergebnis einwohner bürger geo heimat kirche ort schule umwelt uni verwaltung")
# German builds names of that kind without end: `Baumkataster`, `Ratsinformationssystem`.
_HEADS = tuple(listed(
    "anzeiger archiv atlas bericht bestand bibliographie bibliothek blatt buch bücher chronik daten datenbank ergebnis "
    "karte kataster katalog lexikon liste plan portal register sammlung schrift server spiegel statistik suche system "
    "verzeichnis zeitung"
))  # fmt: skip
# After a topic, these make the name of one work: `Mühlenarchiv`. Each town has its own `Baumkataster`.
_HEADS_OF_WORKS = tuple(listed("archiv bibliographie datenbank lexikon portal"))
_NATIONWIDE = ("bundes", "deutsch", "euro", "welt")
_ENDINGS = ("", "e", "n", "s", "en", "er", "es", "se")


def telling(words: Words) -> Words:
    """Without articles and words such as `Online`, unless that is all."""
    return tuple(word for word in words if word not in SMALL and word not in _MEDIUM) or words


def _stems(word: str) -> Iterable[str]:
    return (word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending))


@lru_cache(maxsize=8192)
def is_generic(word: str) -> bool:
    if word.isdecimal() or word in _MEDIUM or word in ("teil", "part", "band", "volume", "reihe", "series"):
        return True
    if not _GENERIC.isdisjoint(_stems(word)):
        return True
    # `Bibliothekskatalog`
    starts = (stem.removesuffix(head) for stem in _stems(word) for head in _HEADS if stem.endswith(head))
    return any(not _GENERIC.isdisjoint([*_stems(start), f"{start}e"]) for start in starts)


@lru_cache(maxsize=8192)
def is_common(word: str) -> bool:
    """Generic, or a compound that ends in such a word. `Handelsblatt` is one too, so other signs may outweigh it."""
    if is_generic(word):
        return True
    is_one_of_a_kind = word.startswith(_NATIONWIDE) or word.endswith(_HEADS_OF_WORKS)
    return not is_one_of_a_kind and any(stem.endswith(_HEADS) for stem in _stems(word))


def marks_of(words: Words) -> frozenset[str]:
    """What tells the parts and sizes of one product apart: numbers, single letters and editions."""
    return frozenset(word for word in words if word.isdecimal() or len(word.rstrip("+#")) == 1 or word in EDITIONS)


def abbreviates(short: str, words: Words) -> bool:
    """Its letters begin the name and stand in it in their order, and most words begin with one of them."""
    if len(short) < 2 or len(short) * 2 > sum(map(len, words)) or not (main := telling(words)):
        return False
    letters = iter("".join(words))
    if short[0] not in (words[0][0], main[0][0]) or not all(letter in letters for letter in short):
        return False
    return sum(word[0] in short for word in main) * 3 >= len(main) * 2
