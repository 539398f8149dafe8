"""What one step in the chain editor makes of a chain. A step is a verb, mostly a heading's place, and an argument."""

from dataclasses import replace

from concordance.headings.authority import Authority, propose
from concordance.headings.chains.guessing import with_indicator
from concordance.headings.chains.permuting import patterns_of
from concordance.headings.chains.syntax import INDICATORS, Chain, Link, parse, parse_pattern


def after_step(text: str, step: str, proposed_by: str) -> Chain:
    verb, _space, argument = step.partition(" ")
    chain = parse(text) if text else Chain(())
    if verb == "add":
        return _with_added(chain, parse(argument))
    if verb == "tidy":
        return _with_added(Chain(()), chain)
    if verb == "toggle" and chain.links:
        return _with_toggled(chain, argument)
    place, _space, argument = argument.partition(" ")
    if place not in map(str, range(len(chain.links))):
        return chain
    if verb == "propose":
        propose(chain.links[int(place)], proposed_by)
        return chain
    if verb in ("categorise", "rename"):
        return _with_changed(chain, int(place), verb, argument)
    return _with_moved(chain, int(place), verb)


def _with_added(chain: Chain, added: Chain) -> Chain:
    """A whole chain that is pasted keeps its patterns."""
    links = [link for link in added.links if link.text]
    links = Authority([added]).categorised(links, first=not chain.links)
    return Chain((*chain.links, *links)) if chain.links else added.with_links(links)


def _with_toggled(chain: Chain, pattern: str) -> Chain:
    chosen = set(patterns_of(chain)) ^ {parse_pattern(pattern)}
    proposed = set(patterns_of(replace(chain, patterns=None)))
    return replace(chain, patterns=None if chosen == proposed else tuple(sorted(chosen)))


def _with_changed(chain: Chain, place: int, verb: str, argument: str) -> Chain:
    links = list(chain.links)
    old = links[place]
    if verb == "categorise":
        links[place] = with_indicator(old, argument if argument in tuple(INDICATORS) else "s")
    else:
        links[place : place + 1] = _renamed(old, argument, is_first=place == 0)
    return chain.with_links(links)


def _renamed(old: Link, text: str, *, is_first: bool) -> list[Link]:
    """One heading keeps its category, unless another indicator is typed before it."""
    typed = parse(text)
    links = [link for link in typed.links if link.text]
    if len(links) == 1 and old.indicator and not links[0].indicator:
        return [with_indicator(links[0], old.indicator)]
    return Authority([typed]).categorised(links, first=is_first)


def _with_moved(chain: Chain, place: int, verb: str) -> Chain:
    links = list(chain.links)
    moved = links.pop(place)
    if verb == "earlier":
        links.insert(max(place - 1, 0), moved)
    elif verb != "remove":
        links.insert(place + 1, moved)
    return Chain(tuple(links))
