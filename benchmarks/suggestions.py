"""How often a fitting subject is among the first three suggestions. python -m benchmarks.suggestions [tuning]"""

from benchmarks.site import DATA, SAMPLES  # isort: skip

import csv
import sys
from collections import Counter

from metadata_tool.catalogue.subjects.suggesting import SubjectSuggester
from metadata_tool.formats import read_records
from metadata_tool.formats.shared.source import Source
from metadata_tool.schema.record import ResourceRecord
from metadata_tool.schema.text import clean_line
from metadata_tool.vocabularies.loading import load
from portal import demo

LISTS = {"asu": "asu-az-databases.csv", "zuerich": "zuerich-ogd-de.csv"}
VOCABULARIES = {"classifications/bk-concepts.ndjson": "bk", "classifications/sdnb-concepts.ndjson": "sdnb",
                "concordances/ddc_bk_1000.csv": "ddc:bk"}  # fmt: skip


def records_of(name: str) -> dict[str, ResourceRecord]:
    source = Source.of((SAMPLES / "lists" / name).read_bytes())
    return {found.record.id or found.record.name: found.record for found in read_records(source)[1]}


def main(part: str) -> None:
    with (DATA / "subjects.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    bare = {name: hit_rates(rows, name, part) for name in LISTS}
    demo.install()
    for path, scheme in VOCABULARIES.items():
        with (SAMPLES / path).open("rb") as vocabulary:
            load(vocabulary, path, scheme)
    print("| Collection | Records | Most frequent three | New installation | With demo, BK and DNB groups |")
    print("|---|---|---|---|---|")
    for name, (count, baseline, alone) in bare.items():
        print(f"| {name} | {count} | {baseline:.0%} | {alone:.0%} | {hit_rates(rows, name, part)[2]:.0%} |")


def hit_rates(rows: list[dict[str, str]], collection: str, part: str) -> tuple[int, float, float]:
    records, suggester = records_of(LISTS[collection]), SubjectSuggester()
    rows = [row for row in rows if row["collection"] == collection]
    tuning = Counter(subject for row in rows if row["part"] == "tuning" for subject in row["subjects"].split(" | "))
    usual, baseline, hits = {subject for subject, _count in tuning.most_common(3)}, [], []
    for row in (row for row in rows if row["part"] == part):
        record, wanted = records[clean_line(row["record"])], set(row["subjects"].split(" | "))
        baseline.append(bool(wanted & usual))
        hits.append(any(found.value in wanted for found in suggester.subjects(record.name, record.description)))
    return len(hits), baseline.count(True) / len(hits), hits.count(True) / len(hits)


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "test")
