import pytest

from concordance.words.spelling import fold
from metadata_tool.search.likeness import name_key, same_name, similar_name


@pytest.mark.parametrize(
    ("first", "second", "same", "similar"),
    [
        ("Munzinger Online", "munzinger", True, True),
        ("Deutsches Wörterbuch", "Deutsches Worterbuhc", True, True),
        ("Arts & Humanities", "Arts and Humanities", True, True),
        ("JSTOR", "JSTOR Journal Storage", False, True),
        ("Collection I", "Collection II", False, False),
        ("Zensus 2011", "Zensus 2021", False, False),
        ("Zensus", "Zensus 2021", False, False),
        ("Organic Syntheses", "Inorganic Syntheses", False, False),
        ("Schül. Berufsschule [pro 1000 Einw.]", "Schül. Mittelschule [pro 1000 Einw.]", False, False),
    ],
)
def test_names(first, second, same, similar):
    a, b = fold(first), fold(second)
    assert (same_name(a, b), similar_name(a, b)) == (same, similar)
    assert not same or name_key(a) == name_key(b)
