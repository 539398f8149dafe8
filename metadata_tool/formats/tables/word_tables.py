"""The words by which headings, cells and sheets are told, from the tables in `data`."""

import csv
from functools import cache
from importlib.resources import files


def word_table(name: str) -> list[dict[str, str]]:
    text = files(__package__).joinpath("data", f"{name}.tsv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


@cache
def telling_words(group: str) -> frozenset[str]:
    """Folded words that tell what a column or a sheet is. They are never a value's translation."""
    return next(frozenset(row["words"].split()) for row in word_table("telling-words") if row["group"] == group)
