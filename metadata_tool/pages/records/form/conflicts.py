"""Two people have edited at once: merge what can be merged, and show the rest."""

from dataclasses import dataclass
from typing import Any

from metadata_tool.catalogue.history import snapshot_at
from metadata_tool.catalogue.rights import Standing

from ..display import entered_values


@dataclass(frozen=True)
class Merge:
    values: dict[str, Any]  # where both changed a field, mine
    contested: list[str]


def merge(base: dict[str, Any] | None, mine: dict[str, Any], theirs: dict[str, Any]) -> Merge:
    """Without a base nobody knows who changed what, so every difference is contested."""
    values, contested = dict(mine), []
    for key in mine.keys() & theirs.keys():
        if base and mine[key] == base.get(key):
            values[key] = theirs[key]
        elif mine[key] != theirs[key] and not (base and theirs[key] == base.get(key)):
            contested.append(key)
    return Merge(values, contested)


def values_at(
    now: Standing, version: int | None, holding_version: int | None, *, overrides: bool
) -> dict[str, Any] | None:
    """What the form showed when it was opened at these versions."""
    entry = snapshot_at(now.entry, version)
    holding = snapshot_at(now.holding, holding_version) if now.holding else None
    if entry is None:
        return None
    if holding is None:
        return entered_values(now.entry.record_type.from_json(entry["data"]))
    local = {field.key for field in now.entry.table.local}
    own = {key: value for key, value in holding["data"].items() if overrides or key in local}
    return entered_values(now.entry.record_type.from_json(entry["data"] | own))
