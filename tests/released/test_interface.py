"""A program written against a release keeps working."""

import json

import pytest

from tests.released.breaks import api_breaks, command_breaks, openapi_breaks, python_breaks, takes_every_call
from tests.stored import interface
from tests.stored.contents import RELEASES

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def pinned(release, name):
    return json.loads((release / "interface" / f"{name}.json").read_text())


@each_release
def test_released_names_resolve_and_take_the_released_arguments(release):
    assert list(python_breaks(pinned(release, "python"))) == []


@each_release
def test_released_routes_have_their_paths_and_names(release):
    assert set(pinned(release, "routes")) - set(interface.routes()) == set()


@each_release
def test_released_commands_have_their_flags_and_defaults(release):
    assert list(command_breaks(pinned(release, "commands"), interface.commands())) == []


@each_release
def test_the_api_offers_what_its_released_description_does(release):
    assert list(api_breaks(pinned(release, "openapi"), interface.openapi())) == []


def test_a_missing_or_changed_name_is_a_break():
    names = {
        "portal.cli:main": [],
        "portal.nowhere": "module",
        "portal.cli:nothing": "value",
        "portal.cli:load_settings": ["path"],
        "portal.models:Page.nothing": "value",
        "metadata_tool.catalogue.rights:Standing.require": "value",
        "metadata_tool.catalogue.models:State.DRAFT": "=entwurf",
    }
    assert [text.split()[0] for text in python_breaks(names)] == list(names)[1:]


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        (["a", "b=1", ":c"], True),
        (["a=0", "b=1", "d=2", ":c=3", "**more"], True),
        (["a", "b=1", "c=3"], True),
        (["a", ":b=1", ":c"], False),
        (["a", "d=2", "b=1", ":c"], False),
        (["a", "b=2", ":c"], False),
        (["a", "b", ":c"], False),
        (["ab", "b=1", ":c"], False),
        (["a", "b=1"], False),
        (["a", "b=1", ":c", ":d"], False),
    ],
)
def test_parameters_may_only_be_added(now, fits):
    assert takes_every_call(["a", "b=1", ":c"], now) is fits


def test_no_parameter_comes_before_the_further_arguments():
    assert takes_every_call(["a", "*args"], ["a", "*args", ":b=1"])
    assert not takes_every_call(["a", "*args"], ["a", "b=1", "*args"])


@pytest.mark.parametrize(
    "change",
    [
        lambda now: now.pop("export_records --output"),
        lambda now: now["import_records --format"]["choices"].remove("mab"),
        lambda now: now["import_records --complete"].update(default=True),
        lambda now: now["import_records --kind"].update(required=True),
        lambda now: now.update({"backup --new": {"required": True}}),
    ],
)
def test_a_missing_or_changed_flag_is_a_break(change):
    now = interface.commands()
    change(now)
    assert len(list(command_breaks(interface.commands(), now))) == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda now: now["paths"].pop("/api/v1/deliveries"),
        lambda now: now["paths"]["/api/v1/resources"]["get"]["parameters"].pop(0),
        lambda now: now["paths"]["/api/v1/resources"]["get"]["parameters"].append({"name": "x", "required": True}),
        lambda now: now["components"]["schemas"]["Outcome"]["properties"].popitem(),
        lambda now: now["components"]["schemas"]["Outcome"].update(type="array"),
        lambda now: now["components"]["schemas"]["Outcome"]["required"].pop(),
        lambda now: now["components"]["schemas"]["NewResource"].update(required=["fees"]),
        lambda now: now["paths"]["/api/v1/resources"]["get"]["parameters"][0]["schema"].update(enum=["x"]),
    ],
)
def test_a_missing_or_changed_part_of_the_api_is_a_break(change):
    now = interface.openapi()
    change(now)
    assert len(list(api_breaks(interface.openapi(), now))) == 1


@pytest.mark.parametrize(
    ("narrow", "wide"), [({"pattern": "^(a|b|)$"}, {"pattern": "^(a|c-d|b|)$"}), ({"maxItems": 2}, {"maxItems": 3})]
)
def test_the_api_may_take_more_but_not_less(narrow, wide):
    assert not list(openapi_breaks(narrow, wide))
    assert list(openapi_breaks(wide, narrow))
