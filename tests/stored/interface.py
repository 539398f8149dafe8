"""What a release offers to programs: its Python names, its routes, its commands' flags and its OpenAPI description.

`python -m tests.stored.make` pins it. For a release without this file, run it as a script in that release's checkout:
PYTHONPATH=. python …/interface.py FOLDER
"""

import ast
import dataclasses
import inspect
import json
import os
import sys
from enum import Enum
from importlib import import_module
from pathlib import Path

import django
from django.core.management import BaseCommand, get_commands, load_command_class
from django.db.models import Model
from django.urls import URLResolver, get_resolver
from django_tasks.base import Task

PACKAGES = ("concordance", "metadata_tool", "portal")
# Importing these starts the product.
PROGRAMS = ("portal.__main__", "portal.wsgi")


def module_of(path):
    return ".".join(path.with_suffix("").parts).removesuffix(".__init__")


def python_names(root):
    """Each public module, and each public name in it as `module:name`, with what `describe` says of it."""
    found = {}
    for path in sorted(path for package in PACKAGES for path in (root / package).rglob("*.py")):
        module = module_of(path.relative_to(root))
        if module in PROGRAMS or ".migrations" in module:
            continue
        found[module] = "module"
        for name in _public_names(path):
            value = getattr(import_module(module), name)
            found[f"{module}:{name}"] = describe(value)
            if inspect.isclass(value) and value.__module__ == module:
                found |= {f"{module}:{name}.{member}": describe_member(value, member) for member in _members(value)}
    return found


def _public_names(path):
    """What a module defines, and what a package takes from its modules."""
    names = []
    for node in ast.parse(path.read_text()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names += [part.id for target in targets for part in ast.walk(target) if isinstance(part, ast.Name)]
        elif isinstance(node, ast.ImportFrom) and path.name == "__init__.py" and node.level == 1 and node.module:
            names += [alias.asname or alias.name for alias in node.names]
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


def _members(cls):
    """Those written in the class or in a base of ours. What Django adds is Django's promise."""
    names = {name for base in cls.__mro__ if _is_ours(base) for name in vars(base)} | _fields(cls)
    if issubclass(cls, Model):
        names -= {"DoesNotExist", "MultipleObjectsReturned"}
        names -= {relation.get_accessor_name() for relation in cls._meta.related_objects}
        names = {name for name in names if not name.startswith(("get_next_by_", "get_previous_by_"))}
    return sorted(name for name in names if not name.startswith("_"))


def _fields(cls):
    if dataclasses.is_dataclass(cls):
        return {field.name for field in dataclasses.fields(cls)}
    return set(vars(cls).get("__pydantic_fields__", ()))


def describe(value):
    """The parameters of a function or a class, `=` and the value of an enum's member, or `class` or `value`."""
    if isinstance(value, Enum) and isinstance(value, str | int):
        return f"={value.value}"
    if isinstance(value, Task):
        value = value.func
    if (inspect.isroutine(value) and _is_ours(value)) or (inspect.isclass(value) and _has_own_constructor(value)):
        return [_parameter(parameter) for parameter in inspect.signature(value).parameters.values()]
    return "class" if inspect.isclass(value) else "value"


def _is_ours(value):
    return str(getattr(value, "__module__", "")).partition(".")[0] in PACKAGES


def _has_own_constructor(cls):
    ours = [vars(base) for base in cls.__mro__ if _is_ours(base)]
    return any("__init__" in members or "_fields" in members for members in ours)


def describe_member(cls, name):
    if name in _fields(cls):
        return "value"
    if issubclass(cls, Enum) and name in cls.__members__:
        return describe(cls[name])
    member = inspect.getattr_static(cls, name)
    is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
    return describe(getattr(cls, name)) if is_method else "value"


def _parameter(parameter):
    """`name`, `name=default`, `*args` or `**options`. One that can only be named starts with a colon."""
    marks = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**", parameter.KEYWORD_ONLY: ":"}
    text = marks.get(parameter.kind, "") + parameter.name
    if parameter.default is parameter.empty:
        return text
    is_plain = parameter.default is None or isinstance(parameter.default, str | int | float)
    return f"{text}={json.dumps(parameter.default) if is_plain else '…'}"


def routes(resolver=None, prefix="", namespace=""):
    """Each path pattern, followed by the name under which it is reversed."""
    found = []
    for route in (resolver or get_resolver()).url_patterns:
        if isinstance(route, URLResolver):
            inner = f"{namespace}{route.namespace}:" if route.namespace else namespace
            found += routes(route, f"{prefix}{route.pattern}", inner)
        else:
            found.append(f"/{prefix}{route.pattern} {namespace}{route.name}")
    return found


def commands():
    """Our commands, and their arguments as `command flag`. A positional one has its number."""
    found, of_django = {}, {action.dest for action in BaseCommand().create_parser("", "")._actions}
    for name in sorted(name for name, app in get_commands().items() if app == "portal"):
        parser = load_command_class("portal", name).create_parser("metadata-tool", name)
        actions = [action for action in parser._actions if action.dest not in of_django]
        found[name] = {}
        positional = [action for action in actions if not action.option_strings]
        for action in actions:
            for flag in action.option_strings or [str(positional.index(action) + 1)]:
                found[f"{name} {flag}"] = {
                    "dest": action.dest,
                    "nargs": action.nargs,
                    "required": action.required,
                    "default": action.default,
                    "choices": action.choices and list(action.choices),
                }
    return json.loads(json.dumps(found, default=str))


def openapi():
    api = import_module("portal.api.root").api
    return json.loads(json.dumps(api.get_openapi_schema(), default=str))


def pin(root, release):
    folder = release / "interface"
    folder.mkdir()
    for name, entries in (("python", python_names(root)), ("commands", commands())):
        lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in entries.items())
        (folder / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    (folder / "routes.json").write_text(json.dumps(routes(), indent=0) + "\n")
    (folder / "openapi.json").write_text(json.dumps(openapi(), ensure_ascii=False, indent=1) + "\n")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    pin(Path(import_module("portal").__file__).parent.parent, Path(sys.argv[1]))
