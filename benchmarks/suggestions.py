"""How good the suggested subjects are. python -m benchmarks.suggestions [tuning]"""

from benchmarks.site import SAMPLES  # isort: skip

import sys
from collections import Counter

from benchmarks.labelled_subjects import Labelled, collections
from metadata_tool.catalogue.subjects.suggesting import SubjectSuggester
from metadata_tool.vocabularies.loading import load
from portal import demo

VOCABULARIES = {"classifications/bk-concepts.ndjson": "bk", "classifications/sdnb-concepts.ndjson": "sdnb",
                "concordances/ddc_bk_1000.csv": "ddc:bk"}  # fmt: skip


def main(part: str) -> None:
    print("| Installation | List | Records | Sure | Right of those | First is right | One of three | Usual three |")
    print("|---|---|---|---|---|---|---|---|")
    labelled = collections()
    report("new", labelled, part)
    load_demo_and_classes()
    del labelled["german"]  # the catalogue now has the demo's records, and so their answers
    report("loaded", labelled, part)


def load_demo_and_classes() -> None:
    demo.install()
    for path, scheme in VOCABULARIES.items():
        with (SAMPLES / path).open("rb") as vocabulary:
            load(vocabulary, path, scheme)


def report(installation: str, labelled: dict[str, list[Labelled]], part: str) -> None:
    suggester = SubjectSuggester()
    for name, records in labelled.items():
        chosen = [record for record in records if record.part == part]
        counts = count_hits(suggester, chosen, usual=most_frequent(records))
        cells = [installation, name, str(len(chosen)), share(counts["sure"], len(chosen))]
        cells.append(share(counts["sure and right"], counts["sure"]))
        cells += [f"{counts[key] / len(chosen):.0%}" for key in ("first", "three", "usual")]
        print(f"| {' | '.join(cells)} |")


def most_frequent(records: list[Labelled]) -> set[str]:
    """What one would suggest without reading the record."""
    counts = Counter(subject for record in records if record.part == "tuning" for subject in record.subjects)
    return {subject for subject, _count in counts.most_common(3)}


def count_hits(suggester: SubjectSuggester, records: list[Labelled], usual: set[str]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for record in records:
        suggested = suggester.subjects(record.name, record.description)
        right = [found.value in record.subjects for found in suggested]
        counts["usual"] += not usual.isdisjoint(record.subjects)
        counts["three"] += any(right)
        if suggested:
            counts["first"] += right[0]
            counts["sure"] += suggested[0].is_sure
            counts["sure and right"] += suggested[0].is_sure and right[0]
    return counts


def share(count: int, total: int) -> str:
    return f"{count / total:.0%} ({count})" if total else "-"


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "test")
