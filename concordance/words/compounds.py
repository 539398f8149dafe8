"""The compound splitter for German: Zeitung-s-archiv, Schul-buch."""

from functools import lru_cache

from .dictionaries import german_bases, word_list

_NO_HEADS = word_list(
    "schaft schaften ungen lich isch ische heit keit ionen ismus ieren chen lein ende enden ender haft losen tion "
    "ment mente ente enten anten isten inne innen ette iker ling thek wesen weise sten stem ster stes teren oren alle "
    "lisch allen aller eren erin rinnen ales liche lichen ischen rung rungen nisse tisch tische tischen sche schen"
)
_NO_MODIFIERS = word_list("über unter wieder wider gegen inter durch hinter nach einer ober neben zwischen eine ver")
# Shorter words, and words that no dictionary has, are parts only if they stand here.
_FURTHER_PARTS = word_list(
    "amt bau rat weg see tag abo bus rad gas öl ost süd eis ehe tod tal ton ort hof zug not alt neu kur job pkw geo "
    "bio öko web tat uhr art elektro agrar mikro makro neuro sozio astro"
)
_OPAQUE = {"datenbank": ("daten",), "wörterbuch": (), "handbuch": (), "jahrhundert": (), "deutschland": ()}
_LINKS = ("", "s", "es", "n", "en", "e", "er")


def _is_part(word: str) -> bool:
    return word in _FURTHER_PARTS or (len(word) > 3 and bool(german_bases(word)))


@lru_cache(maxsize=1 << 16)
def split_compound(word: str) -> tuple[str, ...]:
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
    longer = [f"{text}e", f"{text}en"] if len(text) > 3 else []
    known = next((word for word in (*stems, *longer) if _is_part(word)), "")
    return known or next((stem for stem in stems[:2] if len(stem) > 7 and split_compound(stem)), "")
