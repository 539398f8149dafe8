"""One measurement in a process of its own: python -m benchmarks.measures NAME ARGUMENT. It prints JSON."""

import gc
import json
import os
import random
import resource
import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from importlib import import_module
from itertools import islice
from typing import Any

import pymarc
from django.db import connection
from django.db.models import Q
from django.test import Client

from benchmarks import catalogue
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.converting import Conversion
from metadata_tool.exchange.incoming.importing import import_file
from metadata_tool.exchange.outgoing.exporting import export
from metadata_tool.exchange.outgoing.selection import Selection
from metadata_tool.formats import FORMATS
from metadata_tool.formats.marc import marcxml
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.search.models import Card
from portal.oai.arguments import make_token
from portal.oai.verbs import PAGE_SIZE

_QUERIES = 100


def timed(work: Callable[[], Any]) -> dict[str, float]:
    start = time.perf_counter()
    work()
    return {"seconds": time.perf_counter() - start, "MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}


def _actor(code: str) -> Actor:
    return Actor(Library.objects.get(code=code), "editor")


def _write(pieces: Any) -> None:
    with open(os.devnull, "wb") as nowhere:
        nowhere.writelines(pieces)


def our_import(path: str) -> dict[str, float]:
    def work() -> None:
        with open(path, "rb") as file:
            counts = import_file(_actor(catalogue.OWNER), Source(file), "bench").counts
        assert (counts["created"], counts["drafts"]) == (counts["records"], 0), counts

    catalogue.add_libraries()
    return timed(work)


def adopt() -> None:
    catalogue.adopt()
    if connection.vendor == "postgresql":  # as autovacuum would, a minute later
        connection.cursor().execute("VACUUM ANALYZE")


def _partners(name: str) -> Any:
    return export(Selection(_actor(catalogue.PARTNER), "portal"), FORMATS[name], derived=False)[0]


def our_export(name: str) -> dict[str, float]:
    return timed(lambda: _write(_partners(name)))


def pymarc_export() -> dict[str, float]:
    """The records of our export, from memory."""
    listed = list(marcxml.parse(Source.of(b"".join(_partners("marcxml")))))

    def work() -> None:
        with open(os.devnull, "wb") as nowhere:
            writer = pymarc.XMLWriter(nowhere)
            for marc in listed:
                record = pymarc.Record(leader=marc.leader)
                record.add_field(*(pymarc.Field(tag, data=text) for tag, text in marc.control))
                for tag, indicators, subfields, _line in marc.data:
                    record.add_field(
                        pymarc.Field(tag, pymarc.Indicators(*indicators), [pymarc.Subfield(*x) for x in subfields])
                    )
                writer.write(record)

    gc.freeze()  # so that the list does not slow the peer down
    return timed(work)


def our_convert(path: str) -> dict[str, float]:
    with open(path, "rb") as file:
        return timed(lambda: _write(Conversion(Source(file), FORMATS["marcxml"]).run()))


def pymarc_convert(path: str) -> dict[str, float]:
    with open(os.devnull, "wb") as nowhere:
        return timed(lambda: pymarc.map_xml(pymarc.XMLWriter(nowhere).write, path))


def _queries() -> list[str]:
    """Words as often as the catalogue has them; every fifth is one of the commonest, every fourth query has two."""
    chance, common = random.Random(3), ["Geschichte", "Recht", "Zeitschriften", "Literatur", "Volltext", "Medizin"]
    firsts = [chance.choice(common) if n % 5 == 0 else catalogue.words(chance, 1)[0] for n in range(_QUERIES)]
    return [f"{word} {chance.choice(common)}" if n % 4 == 3 else word for n, word in enumerate(firsts)]


def _substring_search(text: str) -> None:
    """Only the database's work and the counting: no page is rendered."""
    fields = ("name", "alternative_names", "keywords", "description", "publisher")
    entries = Entry.objects.filter(state="published")
    for word in text.split():
        entries = entries.filter(Q(*((f"data__{key}__icontains", word) for key in fields), _connector=Q.OR))
    cards = Card.objects.filter(pk__in=entries.values("pk")).order_by("sort_key")
    rows = list(cards.values_list("pk", "subjects", "type", "access", "carrier", "languages", "holders"))
    for column in islice(zip(*rows, strict=True), 1, None):
        Counter("|".join(column).split("|"))
    list(Entry.objects.filter(pk__in=[row[0] for row in rows[:25]]))


def _page(path: str, **query: str) -> None:
    response = _CLIENT.get(path, query)
    assert (response.status_code, b"<error" in response.content) == (200, False)


_CLIENT = Client(headers={"Host": "localhost"})


def search(whose: str) -> dict[str, float]:
    ask = _substring_search if whose == "peer" else lambda text: _page("/search/", q=text)
    import_module("portal.wsgi")  # what a web process does at its start
    ask("Anfang Wörterbücher")
    times = [timed(partial(ask, text))["seconds"] for text in _queries()]
    return {"median": statistics.median(times), "p95": statistics.quantiles(times, n=20)[-1]}


def oai_pages() -> dict[str, float]:
    first, keys = {"metadataPrefix": "marc21"}, Entry.objects.order_by("-pk").values_list("pk", flat=True)
    asked = {"first": first, "last": {"resumptionToken": make_token(first, keys[PAGE_SIZE], 0)}}
    return {
        name: statistics.median(timed(partial(_page, "/oai", verb="ListRecords", **query))["seconds"] for _ in range(9))
        for name, query in asked.items()
    }


def generate(count: str, path: str) -> None:
    catalogue.write_file(int(count), path)


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
