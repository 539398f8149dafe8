"""How often the search has a relevant record among its first five. python -m benchmarks.relevance [tuning]"""

from benchmarks.site import DATA, SAMPLES, rows_of  # isort: skip

import re
import sqlite3
import sys
from collections import defaultdict
from collections.abc import Callable

from django.db import transaction
from django.test import RequestFactory

from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.exchange.incoming.importing import import_file
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.search.queries import parse
from portal import demo
from portal.public.search.ways_out import ways_out
from portal.public.site import Site

Engine = Callable[[str], list[int]]


def load_demo() -> dict[int, str]:
    demo.install()
    return {entry.pk: entry.record.name for entry in Entry.objects.filter(state="published")}


def load_zuerich() -> dict[int, str]:
    """Its themes are codes, so all records get the subject 310, which tells none apart."""
    actor = Actor(Library.objects.create(code="ZUE", short_name="Zürich", name="Zürich"), "editor")
    defaults = [("access", "frei"), ("type", "Datenbank"), ("subjects", "310")]
    with (SAMPLES / "lists/zuerich-ogd-de.csv").open("rb") as file:
        import_file(actor, Source(file), "zuerich", defaults=defaults, columns={"theme": ""})
    return dict(Holding.objects.values_list("entry", "delivered_id"))


def engines() -> dict[str, Engine]:
    site = Site(RequestFactory().get("/"))
    texts = {}
    for entry in site.entries().order_by("sort_key"):
        r = entry.record
        subjects = [site.subjects[notation].label for notation in r.subjects]
        parts = (
            r.name,
            r.short_name,
            *r.alternative_names,
            *r.keywords,
            *subjects,
            r.description,
            r.coverage,
            r.publisher,
        )
        texts[entry.pk] = " ".join(parts).lower()
    index = sqlite3.connect(":memory:")
    index.execute("CREATE VIRTUAL TABLE plain USING fts5(text)")
    index.executemany("INSERT INTO plain (rowid, text) VALUES (?, ?)", texts.items())

    def ours(query: str) -> list[int]:
        hits, cards = site.find(parse(query))
        return list(cards.best_first(hits.scores))

    def page(query: str) -> list[int]:
        hits, cards = site.find(parse(query))
        if cards:
            return ours(query)
        return [row.entry.pk for row in ways_out(site, parse(query), hits, site.cards())["nearest"]]

    def fts5(query: str) -> list[int]:
        words = " ".join(f'"{word}"' for word in re.findall(r"\w+", query))
        return [key for (key,) in index.execute("SELECT rowid FROM plain WHERE plain MATCH ? ORDER BY rank", [words])]

    return {
        "Metadata-Tool": page,
        "Metadata-Tool, without the nearest": ours,
        "Substring": lambda query: [
            key for key, text in texts.items() if all(w in text for w in query.lower().split())
        ],
        "Plain FTS5": fts5,
    }


def main(part: str) -> None:
    rows = [row for row in rows_of(DATA / "queries.tsv") if row["part"] == part]
    ranks: dict[tuple[str, str], list[int]] = defaultdict(list)
    for collection, load in (("demo", load_demo), ("zuerich", load_zuerich)):
        with transaction.atomic():
            keys = load()
            for name, engine in engines().items():
                for row in (row for row in rows if row["collection"] == collection):
                    relevant, found = row["relevant"].split(" | "), engine(row["query"])
                    rank = next((at for at, key in enumerate(found, 1) if keys[key] in relevant), 0)
                    for group in (collection, "all"):
                        ranks[name, group].append(rank)
                    if part == "tuning" and name == "Metadata-Tool" and rank != 1:
                        print(f"rank {rank} of {len(found)}: {row['query']} ({row['kind']}): {relevant[:2]}")
            transaction.set_rollback(True)
    print("| Search | Collection | Queries | In the first five | Mean reciprocal rank |\n|---|---|---|---|---|")
    for (name, group), listed in sorted(ranks.items()):
        success = sum(1 for rank in listed if 0 < rank <= 5) / len(listed)
        reciprocal = sum(1 / rank for rank in listed if rank) / len(listed)
        print(f"| {name} | {group} | {len(listed)} | {success:.0%} | {reciprocal:.2f} |")


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "test")
