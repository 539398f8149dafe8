"""The further entries of a chain in a browse list (§ 15,10), and how they file."""

import re

from concordance.words.spelling import fold

from .lists import blocked_topics
from .syntax import Chain, Link, Pattern
from .years import span_of, split_years

_LANGUAGE = re.compile(r"\w*(?:isch|deutsch|latein)", re.IGNORECASE)


def patterns_of(chain: Chain) -> tuple[Pattern, ...]:
    """Those that the cataloguer chose, or else the proposed ones."""
    return chain.patterns if chain.patterns is not None else tuple(p for p, advised in candidates(chain) if advised)


def entries_of(chain: Chain) -> list[Chain]:
    return [entry for pattern in patterns_of(chain) if (entry := chain.permuted(pattern))]


def candidates(chain: Chain) -> list[tuple[Pattern, bool]]:
    """A pattern for each heading that could lead an entry, and whether the rulebook advises it."""
    classes, places = [link.order_class for link in chain.links], chain.positions
    end = classes.index("F") if "F" in classes else len(classes)
    if classes.count("Z") == 1 and classes[end - 1] == "Z" and end:
        end -= 1
    # A comparison or an influence starts the sequence anew (§ 15,9).
    groups: list[list[int]] = []
    for at in range(end):
        if not groups or (classes[at] in ("P", "G") and classes[at - 1] in ("S", "Z")):
            groups.append([])
        groups[-1].append(at)
    found = []
    for lead in range(1, end):
        if classes[lead] not in ("P", "G", "S"):
            continue
        order = [*_led_by(lead, groups, classes), *range(end, len(classes))]
        found.append((tuple(place for at in order for place in places[at]), _is_advised(chain, lead)))
    return found


def _led_by(lead: int, groups: list[list[int]], classes: list[str]) -> list[int]:
    own = next(group for group in groups if lead in group)
    others = [at for group in groups if group is not own for at in group]

    def of(wanted: str, among: list[int]) -> list[int]:
        return [at for at in among if (classes[at] or "S") == wanted]

    topics = of("S", own)
    if classes[lead] == "S":
        topics[topics.index(lead)], topics[0] = topics[0], lead
        return [*topics, *of("G", own), *of("P", own), *of("Z", own), *others]
    topics = topics or of("S", others)
    peers = [at for at in of(classes[lead], own) if at != lead]
    rest = [*of("G" if classes[lead] == "P" else "P", own), *of("Z", own)]
    return [lead, *peers, *topics, *rest, *(at for at in others if at not in topics)]


def _is_advised(chain: Chain, lead: int) -> bool:
    link, earlier = chain.links[lead], chain.links[:lead]
    if link.order_class == "G":
        return not any(other.text in ("Schulbuch", "Lehrmittel") for other in chain.links)
    contexts = {"always"}
    for other in earlier:
        if other.indicator == "p":
            contexts.add("person")
        if any(part.indicator == "t" for part in other.parts):
            contexts.add("work")
        if other.indicator == "g" and _LANGUAGE.fullmatch(other.text):
            contexts.add("language")
        elif other.order_class == "G" and [link.order_class for link in chain.links].count("S") == 1:
            contexts.add("place")  # a second topic lifts this (§ 220,4,b)
    return link.indicator != "s" or contexts.isdisjoint(blocked_topics().get(link.text, ()))


def filing_key(chain: Chain) -> str:
    """Heading by heading, then part by part. Dated time headings file by their years (§ 403,1)."""
    return "\x01".join(map(_filed, chain.links))


def _filed(link: Link) -> str:
    name, years = split_years(link.text)
    if link.indicator == "z" and (span := span_of(years)):
        return f"{fold(name)} {span[0] + 10_000:05}{span[1] + 10_000:05}"
    return "\x02".join(fold(re.sub("¬[^¬]*¬", "", part.text)) for part in link.parts)
