"""A generated catalogue: the demo's real descriptions, mixed sentence by sentence, with a long tail of rarer words."""

import random
import re
import string
import tomllib
from collections.abc import Iterator
from itertools import accumulate, product

from django.utils import timezone

from benchmarks.site import ROOT
from concordance.models import Concordance
from concordance.shipped import RVK_OUT
from concordance.shipped_tables import shipped_table
from concordance.terms.vocabularies import load_translator
from metadata_tool.catalogue.changes import BATCH, changing
from metadata_tool.catalogue.models import Entry
from metadata_tool.catalogue.rights import standings
from metadata_tool.formats.marc import marcxml
from metadata_tool.formats.shared.outgoing import Export, Outgoing
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.schema.record import ResourceRecord

CODES = ["B" + "".join(letters) for letters in product(string.ascii_uppercase[:10], repeat=2)]
OWNER, PARTNER = CODES[:2]
_DEMO = tomllib.loads((ROOT / "portal/demo/resources.toml").read_text())["resource"]
_REAL = [item for item in _DEMO if item.get("url") and not item.get("state")]
_SENTENCES = [sentence for item in _REAL for sentence in re.split(r"(?<=\.) ", item.get("description", "")) if sentence]
_TOPICS = sorted(
    {word for row in shipped_table("ddc-third-level") for word in re.findall(r"[A-ZÄÖÜ]\w{4,}", row["label"])}
)
_HEADS = "archiv bibliographie forschung geschichte index lexikon portal quellen register statistik texte".split()  # noqa: SIM905
WORDS = _TOPICS + [topic + head for head in _HEADS for topic in _TOPICS]
random.Random(0).shuffle(_TOPICS)
WORDS[: len(_TOPICS)] = _TOPICS
_ZIPF = list(accumulate(1 / (rank + 20) for rank in range(len(WORDS))))


def words(chance: random.Random, count: int) -> list[str]:
    return chance.choices(WORDS, cum_weights=_ZIPF, k=count)


def records(count: int) -> Iterator[ResourceRecord]:
    chance, subjects = random.Random(1), [row["notation"] for row in shipped_table("portal-subjects")]
    for number in range(count):
        model, topics = chance.choice(_REAL), words(chance, 8)
        kept = {x.key: model[x.key] for x in ResourceRecord.TABLE.all if x.key in model and not x.newer}
        own = {
            "id": f"db-{number}",
            "name": f"{topics[0]} und {topics[1]}: {topics[2]} {chance.choice(_REAL)['name']}"[:100].strip(),
            "short_name": "",
            "alternative_names": [],
            "url": f"https://www.anbieter{number % 3000}.example/db/{number}",
            "subjects": chance.sample(subjects, chance.randint(1, 3)),
            "keywords": sorted(set(topics[2:6])),
            "description": " ".join([f"Zu {topics[6]} und {topics[7]}.", *chance.sample(_SENTENCES, 4)]),
            "updated": "20250101",
        }
        yield ResourceRecord.from_json(kept | own).completed()


def write_file(count: int, path: str) -> None:
    with open(path, "wb") as file:
        file.writelines(marcxml.write(map(Outgoing, records(count)), Export(load_translator(), timezone.localdate())))


def add_libraries() -> None:
    for number, code in enumerate(CODES):
        Library.objects.create(code=code, short_name=code, name=f"Bibliothek {code}", region=f"Region {number % 5}")
    Library.objects.get(code=PARTNER).assign(Concordance.objects.get(name=RVK_OUT))


def adopt() -> None:
    """The partner holds a fifth of the catalogue, and the others as much again. Each fifth holding has overrides."""
    chance, keys = random.Random(2), list(Entry.objects.values_list("pk", flat=True))
    for library in Library.objects.exclude(code=OWNER):
        actor = Actor(library, "editor")
        chosen = sorted(chance.sample(keys, len(keys) // (5 if library.code == PARTNER else 490)))
        with changing(actor, "adopt") as changes:
            for start in range(0, len(chosen), BATCH):
                found = standings(actor, Entry.objects.allowing(actor).filter(pk__in=chosen[start : start + BATCH]))
                for standing in found.values():
                    holding = changes.hold(standing)
                    if chance.random() < 0.2:
                        changes.set_own(holding, {"terms_of_use": "Nur im Haus", "search_hints": "Bitte anmelden."})
                changes.flush()
