"""What the libraries of the random sequences describe. However a record changes, its name keeps its topic."""

import re

from hypothesis import strategies as st

from tests.cast import MINIMAL

RESOURCES = ("Moorkunde", "Deichbau")
BOOKS = ("Momo",)
TOPICS = (*RESOURCES, *BOOKS)

# How a row of a file is made: see `row`.
ROWS = st.fixed_dictionaries(
    {
        "topic": st.sampled_from(TOPICS),
        "identifier": st.sampled_from(
            ["none", "none", "own", "second own", "count", "public 1", "public 2", "public 7"]
        ),
        "variant": st.sampled_from(["usual", "usual", "own address", "other name", "both"]),
        "local": st.booleans(),
        "draft": st.sampled_from([False, False, False, True]),
    }
)
# Each library describes this one for itself, so there is something to merge from the start.
DUPLICATE = {"topic": "Deichbau", "identifier": "none", "variant": "own address", "local": True, "draft": False}


def topic_of(record):
    (topic,) = {topic for topic in TOPICS if topic in record.name}
    return topic


def local_values(holding):
    """Each value that a library sets for itself has a word of its own, such as `eigen17`."""
    return set(re.findall(r"eigen\d+", repr(holding.data)))


def identifier_for(code, topic, sort):
    if sort.startswith("public"):
        return f"{code}0000{sort[-1]}"
    return {"none": "", "own": f"liste-{topic}", "second own": f"dublette-{topic}", "count": "1"}[sort]


def row(code, word, *, topic, identifier, variant, local, draft):
    """As JSON. `word` is the local value, if it gets one."""
    name = f"{topic} Archiv" if variant in ("other name", "both") else topic
    host = f"{topic}.{code}" if variant in ("own address", "both") else topic
    values = {"id": identifier_for(code, topic, identifier), "name": name, "url": f"https://{host.lower()}.example/"}
    if topic in BOOKS:
        return values | {"kind": "publication", "type": "" if draft else "book", "copies": [word] if local else []}
    values |= {"subjects": [] if draft else ["510"], "search_hints": word if local else ""}
    return {"access": MINIMAL.access, "type": MINIMAL.type, **values}


def deletion(code, *, topic, identifier, **_others):
    """As MARCXML, with nothing but its identifier."""
    control = f'<controlfield tag="001">{identifier_for(code, topic, identifier)}</controlfield>'
    return f"<collection><record><leader>00000dai a2200000 c 4500</leader>{control}</record></collection>"
