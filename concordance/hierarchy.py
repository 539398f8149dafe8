from collections import defaultdict
from collections.abc import Iterable

Edge = tuple[int, int]


def closing_edges(edges: Iterable[Edge]) -> list[Edge]:
    """Edges without which no cycle is left."""
    targets = defaultdict(list)
    for source, target in edges:
        targets[source].append(target)
    closing, done = [], set[int]()
    for start in list(targets):
        path, on_path = [(start, iter(targets[start]))], {start}
        while path and start not in done:
            node, rest = path[-1]
            following = next(rest, None)
            if following is None:
                path.pop()
                on_path.remove(node)
                done.add(node)
            elif following in on_path:
                closing.append((node, following))
            elif following not in done:
                path.append((following, iter(targets[following])))
                on_path.add(following)
    return closing
