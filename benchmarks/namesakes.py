"""How many of a second library's databases are recognised in the first's list. python -m benchmarks.namesakes [-v]"""

from benchmarks.site import DATA, SAMPLES, rows_of  # isort: skip

import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from django.db import transaction

from metadata_tool.catalogue.models import Entry, Level, State
from metadata_tool.exchange.incoming.importing import import_file
from metadata_tool.exchange.incoming.match.duplicate_check import Match, Matcher
from metadata_tool.exchange.incoming.match.survey import Survey
from metadata_tool.formats import read_records
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Role
from metadata_tool.schema.fields import RESOURCES
from metadata_tool.schema.record import Record
from metadata_tool.schema.text import clean_line
from portal import demo

DEFAULTS = [("access", "lizenzpflichtig"), ("type", "Datenbank"), ("subjects", "000")]
COMPARED = ("name", "alternative_names", "publisher", "description")
RESULTS = ("clear", "asked", "missed", "wrong")
ROWS = {
    "same": "The same, under a like name",
    "renamed": "The same, but renamed",
    "arguable": "Arguable: another platform, edition or part",
    "different": "No counterpart",
}
Results = Iterator[tuple[Record, Match, tuple[str, str]]]


def as_json(records: list[dict[str, Any]]) -> Source:
    return Source.of(json.dumps(records).encode())


def library(code: str) -> Actor:
    return Actor(Library.objects.create(code=code, short_name=code, name=code, isil=f"XX-{code}"), Role.MANAGER)


def matches(actor: Actor, source: Source) -> Iterator[tuple[Record, Match]]:
    """As in a delivery that adopts each clear namesake."""
    with closing(Survey()) as survey:
        survey.take(read_records(source)[1], lambda: None)
        matcher = Matcher(actor, survey)
        for batch in survey.batches():
            matcher.load([incoming.record for incoming in batch])
            for incoming in batch:
                match = matcher.match(incoming.record)
                if taken := match.sure or match.clear:
                    matcher.claimed.add(taken.entry.pk)
                yield incoming.record, match


def judged(match: Match, known: dict[str, str]) -> tuple[str, str]:
    """The record's label, and what became of it. `known` labels the first library's names; all others differ."""
    label = next((label for label in ROWS if label in known.values()), "different")
    if taken := match.sure or match.clear:
        is_right = label in ("same", "renamed") and known.get(taken.record.name) == label
        return label, "clear" if is_right else "wrong"
    offered = [known.get(standing.record.name, "different") for standing in match.doubtful]
    return label, "asked" if label in offered else "missed"


def temple_after_arizona() -> Results:
    first = Source.of((SAMPLES / "lists" / "asu-az-databases.csv").read_bytes())
    second = Source.of((SAMPLES / "libguides" / "temple-az.json").read_bytes())
    import_file(library("ASU"), first, "asu-az-databases.csv", defaults=DEFAULTS)
    known: dict[str, dict[str, str]] = defaultdict(dict)
    for row in rows_of(DATA / "namesakes.tsv"):
        known[row["temple_id"]][clean_line(row["asu"])] = "renamed" if row["note"] == "renamed" else row["label"]
    for record, match in matches(library("TEM"), second):
        yield record, match, judged(match, known[record.id])


def german_names_after_the_demo() -> Results:
    """Each name comes alone, without a description, and with an address that tells nothing."""
    demo.install()
    Entry.objects.update(general_level=Level.COPY, state=State.PUBLISHED)
    actor = library("NEU")
    for row in rows_of(DATA / "namesakes-de.tsv"):
        values = {"name": row["name"], "publisher": row["provider"], "url": "https://ub.example/go/1"}
        for record, match in matches(actor, as_json([values])):
            yield record, match, judged(match, {row["demo"]: row["label"]})


def each_after_its_neighbours(path: str) -> Results:
    """One catalogue's records all differ. Sorted by name, they go to two libraries in turn, under new addresses."""
    records = sorted((one.record for one in read_records(Source.of((SAMPLES / path).read_bytes()))[1]), key=_by_name)
    values = [
        record.to_json(RESOURCES.by_key[key] for key in COMPARED) | {"url": f"https://ub{n % 2}.example/go/{n}"}
        for n, record in enumerate(records)
    ]
    import_file(library("EIN"), as_json(values[::2]), path, defaults=DEFAULTS)
    for record, match in matches(library("ZWE"), as_json(values[1::2])):
        yield record, match, judged(match, {})


def _by_name(record: Record) -> str:
    return record.name


def report(caption: str, results: Results, *, verbose: bool) -> None:
    counts = Counter[tuple[str, str]]()
    with transaction.atomic():
        for record, match, result in results:
            counts[result] += 1
            if verbose and result not in (("same", "clear"), ("different", "missed")):
                print(*result, record.name, [standing.record.name for standing in match.doubtful], sep="\t")
        transaction.set_rollback(True)
    for label, kind in ROWS.items():
        if any(cells := [counts[label, result] for result in RESULTS]):
            print(f"| {caption} | {kind} | {sum(cells)} | {' | '.join(map(str, cells))} |")


def main(*, verbose: bool) -> None:
    print("| Lists | Label | Records | Clear | Asked | Missed, or rightly left alone | Wrongly joined |")
    print("|---|---|---|---|---|---|---|")
    report("Temple after Arizona State", temple_after_arizona(), verbose=verbose)
    report("German names after the demo", german_names_after_the_demo(), verbose=verbose)
    report("GPO, half after half", each_after_its_neighbours("marc/gpo-updating-databases.mrc"), verbose=verbose)
    report("Zürich, half after half", each_after_its_neighbours("lists/zuerich-ogd-de.csv"), verbose=verbose)


if __name__ == "__main__":
    main(verbose="-v" in sys.argv[1:])
