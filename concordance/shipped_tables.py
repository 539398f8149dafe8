import csv
from importlib.resources import files


def shipped_table(name: str, package: str = "concordance") -> list[dict[str, str]]:
    text = files(package).joinpath("data", f"{name}.tsv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))
