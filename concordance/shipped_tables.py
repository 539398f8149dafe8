import csv
from importlib.resources import files


def shipped_table(name: str) -> list[dict[str, str]]:
    text = files("concordance").joinpath("data", f"{name}.tsv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))
