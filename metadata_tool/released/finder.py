"""Making Python follow the table of moved modules."""

import sys
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from .moved import MOVED

# Such as `formats.marc`, whose code is now in `formats.marc.iso2709`. The old path stays that of the folder.
_NOW_FOLDERS = {old for old, new in MOVED.items() if new.startswith(f"{old}.")}


def _departures() -> dict[str, dict[str, str]]:
    """For each of today's modules, the names and submodules that it has lost, with their new places."""
    departures: dict[str, dict[str, str]] = defaultdict(dict)
    for old, new in MOVED.items():
        if old in _NOW_FOLDERS:
            continue
        module, _, name = old.rpartition(":" if ":" in old else ".")
        if module not in _NOW_FOLDERS:
            module = MOVED.get(module, module)
        departures[module][name] = new
    return dict(departures)


_DEPARTURES = _departures()


def follow_moves(package: str) -> None:
    """For the `__init__` of each top-level package, as any of them may be imported first."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
    _let_forward(sys.modules[package])


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in MOVED and name not in _NOW_FOLDERS:
            return ModuleSpec(name, _Alias())
        if path and (name in _NOW_FOLDERS or name in _DEPARTURES):
            spec = PathFinder.find_spec(name, path)
            if spec and spec.loader:
                spec.loader = _Forwarding(spec.loader)
            return spec
        return None


class _Alias(Loader):
    """Puts the moved module itself under its old path."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


class _Forwarding(Loader):
    """Loads a module as usual, and lets it answer for the names that have left it."""

    def __init__(self, loader: Loader) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        _let_forward(module)


def _let_forward(module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_forward, module.__name__)


def _forward(module: str, name: str) -> Any:
    if name in _DEPARTURES.get(module, ()):
        return resolve_name(_DEPARTURES[module][name])
    if name == "__all__":
        return _for_star_import(module)
    # Python asks for a folder's own modules here too, before it imports them.
    if module in _NOW_FOLDERS and not name.startswith("__") and find_spec(f"{module}.{name}") is None:
        return getattr(import_module(MOVED[module]), name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _for_star_import(module: str) -> list[str]:
    present = vars(import_module(MOVED[module] if module in _NOW_FOLDERS else module))
    departed = [name for name, new in _DEPARTURES.get(module, {}).items() if ":" in new]
    return [name for name in (*present, *departed) if not name.startswith("_")]
