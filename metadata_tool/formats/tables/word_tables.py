"""The words by which headings, cells and sheets are told, from the tables in `data`."""

from functools import cache

from concordance.shipped_tables import shipped_table


def word_table(name: str) -> list[dict[str, str]]:
    return shipped_table(name, __package__)


@cache
def telling_words(group: str) -> frozenset[str]:
    """Folded words that tell what a column or a sheet is. They are never a value's translation."""
    return next(frozenset(row["words"].split()) for row in word_table("telling-words") if row["group"] == group)
