"""Records whose fitting subjects are known, each either for tuning or for the test."""

from benchmarks.site import DATA, ROOT, SAMPLES, rows_of  # isort: skip

import html
import json
import re
import tomllib
from hashlib import sha256
from typing import NamedTuple

from metadata_tool.formats import read_records
from metadata_tool.formats.shared.source import Source
from metadata_tool.schema.text import clean_line

LISTS = {"asu": "asu-az-databases.csv", "zuerich": "zuerich-ogd-de.csv"}
# Nearly any subject would count as right for a database that Temple files under so many.
GENERAL_FROM = 10
GENERAL = "000"


class Labelled(NamedTuple):
    part: str
    name: str
    description: str
    subjects: tuple[str, ...]


def collections() -> dict[str, list[Labelled]]:
    return {"temple": _temple(), **{name: _model_labelled(name) for name in LISTS}, "german": _german()}


def _temple() -> list[Labelled]:
    """Its records without subjects are left out, as nothing could judge a suggestion for them."""
    notations = {row["name"]: row["subjects"].split(" | ") for row in rows_of(DATA / "temple-subjects.tsv")}
    found = []
    for record in json.loads((SAMPLES / "libguides" / "temple-az.json").read_bytes()):
        names = [subject["name"] for subject in record.get("subjects") or []]
        if not names:
            continue
        subjects = {notation for name in names for notation in notations[name]}
        if len(names) >= GENERAL_FROM:
            subjects = {GENERAL}
        part = "test" if sha256(str(record["id"]).encode()).digest()[0] % 2 else "tuning"
        found.append(Labelled(part, _text(record["name"]), _text(record["description"]), tuple(sorted(subjects))))
    return found


def _model_labelled(collection: str) -> list[Labelled]:
    source = Source.of((SAMPLES / "lists" / LISTS[collection]).read_bytes())
    records = {found.record.id or found.record.name: found.record for found in read_records(source)[1]}
    labelled = []
    for row in rows_of(DATA / "subjects.tsv"):
        if row["collection"] == collection:
            record = records[clean_line(row["record"])]
            labelled.append(Labelled(row["part"], record.name, record.description, tuple(row["subjects"].split(" | "))))
    return labelled


def _german() -> list[Labelled]:
    """Descriptions written for tuning, and the demo's for the test."""
    tuning = [
        Labelled("tuning", row["name"], row["description"], tuple(row["subjects"].split(" | ")))
        for row in rows_of(DATA / "german-descriptions.tsv")
    ]
    demo = tomllib.loads((ROOT / "portal" / "demo" / "resources.toml").read_text(encoding="utf-8"))["resource"]
    described = [record for record in demo if record.get("subjects") and record.get("description")]
    return tuning + [Labelled("test", x["name"], x["description"], tuple(x["subjects"])) for x in described]


def _text(markup: str) -> str:
    return clean_line(html.unescape(re.sub("<[^<>]*>", " ", markup)))
