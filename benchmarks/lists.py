"""The share of columns and terms that are understood in libraries' own lists. python -m benchmarks.lists [FOLDER]"""

from benchmarks.site import DATA, rows_of  # isort: skip

import sys
from collections import Counter
from contextlib import suppress
from pathlib import Path

from concordance.terms.translator import FREE, LICENSED, Translator
from concordance.terms.vocabularies import load_translator
from metadata_tool.exchange.incoming.plan.defaults import filled
from metadata_tool.exchange.incoming.plan.terms import translate
from metadata_tool.formats import read_records
from metadata_tool.formats.shared.limits import NoNameColumn
from metadata_tool.formats.shared.source import Source
from metadata_tool.formats.tables.headings import heading_key
from metadata_tool.formats.tables.writing import csv_bytes
from metadata_tool.schema.record import Record

RIGHT, OPEN, WRONG = "right", "open", "wrong"
# A column that is read as the second field gives the first one too. Its cells are then judged in that column.
_WIDER = {"content_types": "type", "licence_kind": "access"}


def columns_found(path: Path) -> dict[str, str]:
    source = Source.of(path.read_bytes())
    source.attended = True  # as in the browser
    with suppress(NoNameColumn):
        list(read_records(source)[1])
    return {column.heading: column.key for column in source.columns}


def record_of(heading: str, key: str, cell: str, translator: Translator) -> Record:
    """What a delivery makes of this cell alone."""
    source = Source.of(b"".join(csv_bytes([["name", heading], ["Mühlenarchiv", cell]])))
    source.column_choices = {heading_key(heading): key}
    (incoming,) = read_records(source)[1]
    return filled(translate(incoming, translator), {})


def values_of(record: Record, key: str, translator: Translator) -> set[str]:
    """As the key spells them."""
    if key == "languages":
        return {translator.vocabulary.terms["language"][name].code for name in record.languages}
    return {{FREE: "free", LICENSED: "licensed"}.get(value, value) for value in record.values(key)}


def judged(record: Record, expected: str, translator: Translator) -> str:
    """Right if it has each expected item. Wrong if one is missing and its field has an unexpected value instead."""
    items = [
        (key, set(values.split(" | "))) for key, _sign, values in (x.partition("=") for x in expected.split(" ; "))
    ]
    missing = {key for key, allowed in items if allowed.isdisjoint(values_of(record, key, translator))}
    for key in missing:
        if values_of(record, key, translator).difference(*(allowed for other, allowed in items if other == key)):
            return WRONG
    return OPEN if missing else RIGHT


def measure(folder: Path) -> tuple[Counter[str], Counter[str]]:
    """Each miss goes to standard error."""
    translator, columns, terms = load_translator(), Counter[str](), Counter[str]()
    keyed = rows_of(folder / "columns.tsv")
    found = {name: columns_found(folder / name) for name in {row["file"] for row in keyed}}
    fields = {}
    for row in keyed:
        allowed = [key.strip("-") for key in row["field"].split(" | ")]
        allowed += [_WIDER[key] for key in allowed if key in _WIDER]
        key = found[row["file"]].get(row["heading"], "")
        verdict = RIGHT if key in allowed else WRONG if key else OPEN
        columns[verdict] += 1
        # A term is judged in the right column, as after the user's correction.
        fields[row["file"], row["heading"]] = key if key and verdict == RIGHT else next(filter(None, allowed), "")
        if verdict != RIGHT:
            print(verdict, *row.values(), f"-> {key}", sep="\t", file=sys.stderr)
    for row in (row for row in rows_of(folder / "terms.tsv") if row["expected"]):
        key = fields[row["file"], row["heading"]]
        record = record_of(row["heading"], key, row["cell"], translator)
        verdict = judged(record, row["expected"], translator)
        terms[verdict] += 1
        if verdict != RIGHT:
            values = record.changed({"name": "", "short_name": ""}).to_json()
            print(verdict, key, row["cell"], row["expected"], f"-> {values}", sep="\t", file=sys.stderr)
    return columns, terms


def main(folders: list[Path]) -> None:
    print("| Lists | What | Count | Understood | Left open | Wrong |")
    print("|---|---|---|---|---|---|")
    for folder in folders:
        for label, counts in zip(("Columns", "Distinct cells"), measure(folder), strict=True):
            share = counts[RIGHT] / counts.total()
            print(f"| {folder.name} | {label} | {counts.total()} | {share:.0%} | {counts[OPEN]} | {counts[WRONG]} |")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]] or sorted((DATA / "lists").iterdir()))
