"""How often the search has a relevant record first. python -m benchmarks.relevance [PART] [--misses]"""

from benchmarks.site import DATA, SAMPLES, rows_of  # isort: skip

import argparse
import csv
import io
import re
import sqlite3
from collections import defaultdict
from collections.abc import Callable

from django.db import transaction
from django.test import Client, RequestFactory

from metadata_tool.catalogue.models import Entry, Holding, Level, State
from metadata_tool.exchange.incoming.importing import import_file
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.schema.record import ResourceRecord
from metadata_tool.search.queries import parse
from portal import demo
from portal.public.search.ways_out import ways_out
from portal.public.site import Site

Engine = Callable[[str], list[int]]
PAGE = "Result page"


def load_demo() -> dict[int, str]:
    demo.install()
    return {entry.pk: entry.record.name for entry in Entry.objects.filter(state=State.PUBLISHED)}


def load_zuerich() -> dict[int, str]:
    """Its themes are codes, so all records get the subject 310, which tells none apart."""
    actor = Actor(Library.objects.create(code="ZUE", short_name="Zürich", name="Zürich"), "editor")
    defaults = [("access", "frei"), ("type", "Datenbank"), ("subjects", "310")]
    import_file(actor, Source(_zuerich_with_addresses()), "zuerich", defaults=defaults, columns={"theme": ""})
    return dict(Holding.objects.filter(entry__state=State.PUBLISHED).values_list("entry", "delivered_id"))


def _zuerich_with_addresses() -> io.BytesIO:
    """Half of its records have none, and would stay drafts."""
    with (SAMPLES / "lists/zuerich-ogd-de.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    for number, row in enumerate(rows):
        writer.writerow(row | {"landingPage": row["landingPage"] or f"https://zuerich.example/{number}"})
    return io.BytesIO(text.getvalue().encode())


def our_engines(site: Site) -> dict[str, Engine]:
    """The librarians' lists give what the API gives."""
    Entry.objects.update(general_level=Level.COPY)  # the API has only what one may copy
    keys = dict(Entry.objects.values_list("identifier", "pk"))

    def page(text: str) -> list[int]:
        hits, cards = site.find(parse(text))
        if cards:
            return list(cards.best_first(hits.scores))
        return [row.entry.pk for row in ways_out(site, parse(text), hits, site.cards())["nearest"]]

    def api(**parameters: str) -> list[int]:
        answer = Client(headers={"host": "localhost"}).get("/api/v1/resources", parameters).json()
        return [keys[item["id"]] for item in answer["items"]]

    return {
        PAGE: page,
        "Lists, and API with nearest": lambda text: api(q=text, nearest="true"),
        "API without nearest": lambda text: api(q=text),
    }


def plain_engines(site: Site) -> dict[str, Engine]:
    texts = {}
    for entry in site.entries().order_by("sort_key"):
        record = entry.record
        assert isinstance(record, ResourceRecord)
        names = record.name, record.short_name, *record.alternative_names
        subjects = [site.subjects[notation].label for notation in record.subjects]
        parts = (*names, *record.keywords, *subjects, record.description, record.coverage, record.publisher)
        texts[entry.pk] = " ".join(parts).lower()
    index = sqlite3.connect(":memory:")
    index.execute("CREATE VIRTUAL TABLE plain USING fts5(text)")
    index.executemany("INSERT INTO plain (rowid, text) VALUES (?, ?)", texts.items())

    def substring(query: str) -> list[int]:
        return [key for key, text in texts.items() if all(word in text for word in query.lower().split())]

    def fts5(query: str) -> list[int]:
        words = " ".join(f'"{word}"' for word in re.findall(r"\w+", query))
        return [key for (key,) in index.execute("SELECT rowid FROM plain WHERE plain MATCH ? ORDER BY rank", [words])]

    return {"Substring": substring, "Plain FTS5": fts5}


class Results:
    def __init__(self, *, tells_misses: bool) -> None:
        self.tells_misses = tells_misses
        self.ranks: dict[tuple[str, str], list[int]] = defaultdict(list)  # 0 where no relevant record is found
        self.shown_in_vain: dict[tuple[str, str], list[bool]] = defaultdict(list)

    def add(self, search: str, row: dict[str, str], found: list[str]) -> None:
        relevant = row["relevant"].split(" | ") if row["relevant"] else []
        rank = next((at for at, name in enumerate(found, 1) if name in relevant), 0)
        for group in (row["collection"], "all"):
            if relevant:
                self.ranks[search, group].append(rank)
            else:
                self.shown_in_vain[search, group].append(bool(found))
        if self.tells_misses and search == PAGE and rank != 1 and (relevant or found):
            print(f"{row['query']}: rank {rank} of {len(found)}. Found {found[:2]}, wanted {relevant[:2]}")

    def print(self) -> None:
        print("| Search | Collection | Queries | First | In the first five | MRR | Shown where there is no answer |")
        print("|---|---|---|---|---|---|---|")
        for (search, group), ranks in sorted(self.ranks.items(), key=lambda pair: pair[0][1]):
            first, five = (sum(0 < rank <= most for rank in ranks) / len(ranks) for most in (1, 5))
            reciprocal = sum(1 / rank for rank in ranks if rank) / len(ranks)
            shown = self.shown_in_vain[search, group]
            in_vain = f"{sum(shown) / len(shown):.0%} of {len(shown)}" if shown else ""
            print(f"| {search} | {group} | {len(ranks)} | {first:.0%} | {five:.0%} | {reciprocal:.2f} | {in_vain} |")


def main(part: str, *, tells_misses: bool = False) -> None:
    rows = [row for row in rows_of(DATA / "queries.tsv") if row["part"] == part]
    if not rows:
        raise SystemExit(f"queries.tsv has no query of the part {part}.")
    results = Results(tells_misses=tells_misses)
    for collection, load in (("demo", load_demo), ("zuerich", load_zuerich)):
        with transaction.atomic():
            names, site = load(), Site(RequestFactory().get("/"))
            asked = [row for row in rows if row["collection"] == collection]
            for row in asked:
                if row["relevant"] and set(names.values()).isdisjoint(row["relevant"].split(" | ")):
                    print(f"{row['query']}: none of its relevant records is published, so it counts as a miss.")
            for search, engine in (our_engines(site) | plain_engines(site)).items():
                for row in asked:
                    results.add(search, row, [names[key] for key in engine(row["query"])])
            transaction.set_rollback(True)
    results.print()


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("part", nargs="?", default="held-out", help="held-out or tuning")
    parser.add_argument("--misses", action="store_true", help="name each query whose first record is not relevant")
    arguments = parser.parse_args()
    main(arguments.part, tells_misses=arguments.misses)
