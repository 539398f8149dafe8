"""Which subject chains the library formats have room for."""

from collections.abc import Iterable

from concordance.headings.chains.syntax import Chain, parse

MOST_CHAINS = 10  # the first indicator numbers the chains, and the second their headings


def writable(texts: Iterable[str]) -> tuple[list[Chain], list[str]]:
    """The chains that MARC and MAB have room for, and the others."""
    fitting, others = list[Chain](), []
    for text in texts:
        chain = parse(text)
        if len(fitting) < MOST_CHAINS and len(chain.links) <= 10 and all(x.order_class and x.text for x in chain.links):
            fitting.append(chain)
        else:
            others.append(text)
    return fitting, others
