"""How today's interface would break a program that was written against a pinned one. Additions break nothing."""

import json
import re
from importlib import import_module

from tests.stored.interface import describe, describe_member

# OpenAPI's keys that are written for people.
PROSE = ("description", "summary", "title", "version")
LIMITS = {"enum", "const", "pattern", "format", "minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"}


def python_breaks(pinned):
    for key, was in pinned.items():
        module, _, name = key.partition(":")
        name, _, member = name.partition(".")
        try:
            value = import_module(module)
            if name:
                value = getattr(value, name)
            now = describe_member(value, member) if member else describe(value)
        except (ImportError, AttributeError) as problem:
            yield f"{key} is gone: {problem}"
            continue
        if not _is_still(was, now):
            yield f"{key} was {was}, and is {now}"


def _is_still(was, now):
    if isinstance(was, list):
        return isinstance(now, list) and takes_every_call(was, now)
    if was == "class":  # it may get a constructor of its own
        return now == "class" or isinstance(now, list)
    return was in ("module", now)


def takes_every_call(was, now):
    """Whether each call that fitted the parameters `was` means the same with the parameters `now`."""
    by_place = [parameter for parameter in was if parameter[0] not in ":*"]
    if len(now) < len(by_place) or not all(map(_serves, by_place, now)):
        return False
    rest = now[len(by_place) :]
    if any(re.match(r"\*\w", parameter) for parameter in was) and rest and rest[0][0] not in ":*":
        return False  # a new parameter would take the first of `*args`
    for old in was[len(by_place) :]:
        new = next((new for new in rest if _serves(old.lstrip(":"), new.lstrip(":"))), None)
        if new is None:
            return False
        rest.remove(new)
    return all("=" in parameter or parameter.startswith("*") for parameter in rest)


def _serves(old, new):
    """A parameter may gain a default, but neither lose nor change one."""
    return new == old or new.startswith(f"{old}=")


def command_breaks(pinned, present):
    for key, was in pinned.items():
        if key not in present:
            yield f"{key} is gone"
        elif was and not _same_argument(was, present[key]):
            yield f"{key} was {was}, and is {present[key]}"
    for key, now in present.items():
        if key not in pinned and key.split()[0] in pinned and now["required"]:
            yield f"{key} is new, and required"


def _same_argument(was, now):
    return (
        all(was[key] == now[key] for key in ("dest", "nargs", "default"))
        and (was["required"] or not now["required"])
        and (not now["choices"] or bool(was["choices"] and set(was["choices"]) <= set(now["choices"])))
    )


def api_breaks(was, now):
    """All that was described is still there. Requests need no more, and answers promise no less."""
    yield from openapi_breaks(was, now)
    schemas, present = was["components"]["schemas"], now["components"]["schemas"]
    operations = [operation for methods in was["paths"].values() for operation in methods.values()]
    taken = _schemas_in([operation.get("requestBody") for operation in operations], schemas)
    given = _schemas_in([operation["responses"] for operation in operations], schemas)
    for name in sorted(schemas.keys() & present.keys()):
        old, new = (set(schema[name].get("required", ())) for schema in (schemas, present))
        if name in taken and new - old:
            yield f"{name} requires {sorted(new - old)}"
        if name in given and old - new:
            yield f"{name} no longer promises {sorted(old - new)}"


def _schemas_in(part, schemas):
    """The names of those that it refers to, also through others."""
    found, waiting = set(), [part]
    while waiting:
        new = set(re.findall(r"#/components/schemas/(\w+)", json.dumps(waiting.pop()))) - found
        found |= new
        waiting += [schemas[name] for name in new]
    return found


def openapi_breaks(was, now, place=""):
    if isinstance(was, dict) and isinstance(now, dict):
        yield from _object_breaks(was, now, place)
    elif isinstance(was, list) and isinstance(now, list):
        for item in was:
            if all(any(openapi_breaks(item, other)) for other in now):
                yield f"{place} has lost {item}"
    elif was != now:
        yield f"{place} was {was!r}, and is {now!r}"


def _object_breaks(was, now, place):
    for key, inner in was.items():
        if key == "required" or (key in PROSE and isinstance(inner, str)):
            continue
        if key not in now:
            yield f"{place} {key} is gone"
        elif not _is_widened(key, inner, now[key]):
            yield from openapi_breaks(inner, now[key], f"{place} {key}")
    if "type" in was and (limits := LIMITS & now.keys() - was.keys()):
        yield f"{place} is limited by {sorted(limits)}"
    is_named_schema = re.fullmatch(r" components schemas \w+", place)  # `api_breaks` judges those
    if not is_named_schema and (more := _required(now) - _required(was)):
        yield f"{place} requires {sorted(more)}"


def _is_widened(key, was, now):
    """A higher limit, or more choices in a pattern such as `^(a|b)$`."""
    if key in ("maxLength", "maxItems", "maximum"):
        return now >= was
    if key == "pattern":
        old, new = (re.fullmatch(r"\^\(([\w|-]*)\)\$", pattern) for pattern in (was, now))
        return bool(old and new) and set(old[1].split("|")) <= set(new[1].split("|"))
    return False


def _required(described):
    """What a schema, an operation, a parameter or a request's body demands."""
    demanded = described.get("required")
    names = set(demanded) if isinstance(demanded, list) else set()
    if demanded is True:
        names.add("itself")
    return names | {parameter["name"] for parameter in described.get("parameters", ()) if parameter.get("required")}
