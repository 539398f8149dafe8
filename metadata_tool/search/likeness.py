"""When two names mean one resource. All functions take folded names, with or without signs."""

import re

from rapidfuzz.distance import OSA

from concordance.words.spelling import fold

NAME_KEY_LENGTH = 120
_FILLERS = frozenset("online datenbank database the der die das des und and of fur for le la les".split())  # noqa: SIM905
_NUMBER = re.compile(r"\d|^[ivx]+$")
_UMLAUT = re.compile(r"(?<=[aou])e")
_SIGNED_LETTER = re.compile(r"(?<![^\W_])([A-Za-z](?:\+\+|[+#]))(?![^\W\d_])")


def fold_with_signs(name: str) -> str:
    """As `fold`, but `C++`, `C#` and `C` are three words. Only a single letter keeps its sign."""
    if "+" not in name and "#" not in name:
        return fold(name)
    pieces = _SIGNED_LETTER.split(name)
    return " ".join(filter(None, (piece.lower() if n % 2 else fold(piece) for n, piece in enumerate(pieces))))


def without_signs(name: str) -> str:
    return name.replace("+", "").replace("#", "")


def _core(name: str) -> list[str]:
    words = _UMLAUT.sub("", name).split()
    return [word for word in words if word not in _FILLERS] or words


def core_of(name: str) -> str:
    """Equal for two spellings of one name."""
    return "".join(_core(name))


def name_key(name: str) -> str:
    """What names that are the `same_name` nearly always share, so that an index can find the candidates."""
    words = _core(without_signs(name))
    return " ".join(sorted({word if _NUMBER.search(word) else word[:3] for word in words}))[:NAME_KEY_LENGTH]


def _covers(longer: list[str], shorter: list[str]) -> bool:
    """Each word stands in the longer name too. A long word may have one slip, but Makro- is not Mikro-."""
    return all(
        word in longer
        or (
            len(word) >= 5
            and word.isalpha()
            and any(word[:2] == other[:2] and OSA.distance(word, other, score_cutoff=1) <= 1 for other in longer)
        )
        for word in shorter
    )


def same_name(first: str, second: str) -> bool:
    """The same words, apart from their order, slips, and words such as `Online`."""
    a, b = _core(first), _core(second)
    return bool(a) and ("".join(a) == "".join(b) or (_covers(a, b) and _covers(b, a)))


def similar_name(first: str, second: str) -> bool:
    """Also where one adds words to the other, unless they are numbers. Enough only beside a common URL."""
    shorter, longer = sorted((_core(first), _core(second)), key=len)
    numbers = [{word for word in words if _NUMBER.search(word)} for words in (shorter, longer)]
    return same_name(first, second) or (bool(shorter) and numbers[0] == numbers[1] and _covers(longer, shorter))
