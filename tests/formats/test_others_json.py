"""JSON that others wrote: LibGuides, DBIS, and any objects."""

import json

import pytest

from metadata_tool.formats.shared.limits import UnreadableFile
from tests.cast import deliver
from tests.formats.files import opened, values
from tests.outside import shared

FREE, LICENSED = "freier Zugriff", "lizenzierter Zugriff"
TWO = [{"title": "Eins", "link": "https://a.example/"}, {"title": "Zwei", "link": "https://b.example/"}]
TWO_READ = [{"name": "Eins", "url": "https://a.example/"}, {"name": "Zwei", "url": "https://b.example/"}]


def test_temples_list_is_read_whole():
    source, records = opened(shared("samples/libguides/temple-az.json").read_bytes())
    assert (len(records), [finding for x in records for finding in x.findings]) == (357, [])
    by_name = {incoming.record.name: incoming for incoming in records}
    assert by_name["AccessMedicine"].record.to_json() | {"description": ""} == {
        "id": "2805676",
        "name": "AccessMedicine",
        "access": LICENSED,
        "subjects": ["Medicine", "Psychology"],
        "updated": "20180912",
        "url": "http://www.accessmedicine.com",
        "publisher": "McGraw Hill",
        "description": "",
        "content_types": ["eBooks"],
    }
    unproxied = "arXiv.org", "MRI+ (Mediamark Research & Intelligence)", "TUL Streaming Video"
    assert [by_name[name].guesses.get("access") for name in unproxied] == [(FREE,), (LICENSED,), None]
    assert {by_name[name].record.use_proxy for name in unproxied} == {"no"}
    assert (by_name["A&AePortal"].record.trial, by_name["ACM Digital Library"].record.recommended) == ("yes", "yes")
    assert sum(x.record.internal_note == "REDACTED" for x in records) == 34
    assert repr((records, source.findings, source.columns)).count("REDACTED") == 34


def asset(**more):
    return {"name": "Eins", "url": "https://a.example/", "enable_hidden": "0", "meta": {"enable_proxy": False}} | more


def test_a_library_that_never_uses_the_proxy_switch_says_nothing_of_access():
    (incoming,) = opened(json.dumps([asset(enable_hidden="1")]))[1]
    assert (incoming.guesses, incoming.hidden, incoming.record.access) == ({"type": ("Datenbank",)}, True, "")


@pytest.mark.parametrize(
    ("trial", "until", "end"),
    [(1, "2030-05-31 00:00:00", "2030-05-31"), (0, "2020-05-31 00:00:00", ""), (1, "0000-00-00 00:00:00", None)],
)
def test_only_a_running_trial_has_an_end(trial, until, end):
    (incoming,) = opened(json.dumps([asset(enable_trial=trial, trial_expiration=until)]))[1]
    assert (incoming.record.licence_end if "licence_end" in incoming.carried else None) == end


DBIS = {
    "id": 1815,
    "title": "<em>Mühlen</em> &amp; Wehre",
    "alternative_titles": [{"id": 1, "title": "MuW"}],
    "is_free": False,
    "is_visible": True,
    "traffic_light": "yellow",
    "description": "<p>Lang</p>",
    "description_short": "Kurz",
    "instructions": "Erst anmelden.",
    "note": None,
    "report_time_start": "1950-01-01",
    "report_time_end": None,
    "modified_at": "2025-03-04T10:00:00Z",
    "types": [{"id": 3, "title": "Aufsatzdatenbank"}],
    "subjects": [{"id": 1, "title": "Physik"}],
    "keywords": [{"id": 1, "title": "Mühle"}],
    "authors": [{"id": 1, "title": "Verein"}],
    "countries": [{"id": 1, "title": "Hessen"}],
    "collections": [{"title": "Für alle", "is_visible": True}, {"title": "Geheim", "is_visible": False}],
    "top_resource_entries": [{}],
    "external_ids": [{"namespace": "zdb", "id": "2684381-8", "id_name": "ZDB-ID"}],
    "licenses": [
        {
            "isActive": False,
            "type": {"id": 2},
            "accesses": [{"accessUrl": "https://alt.example/", "isMainAccess": True}],
        },
        {
            "isActive": True,
            "type": {"id": 3},
            "form": {"id": 42},
            "validToDate": "2030-12-31",
            "numberOfConcurrentUsers": 5,
            "internalNotes": "Vertrag 7",
            "publisher": {"title": "Grünverlag"},
            "accesses": [
                {"accessUrl": "https://app.example/", "label": "App"},
                {"accessUrl": "https://hidden.example/", "isMainAccess": True, "is_visible": False},
                {"accessUrl": "https://main.example/", "isMainAccess": True, "is_visible": True},
            ],
        },
    ],
    "novelty": 1,
}


@pytest.mark.parametrize("content", [DBIS, [DBIS], {"data": [DBIS]}], ids=["alone", "array", "wrapped"])
def test_a_dbis_resource_gives_its_description_and_its_active_licence(content):
    source, (incoming,) = opened(json.dumps(content))
    assert incoming.record.to_json() == {
        "name": "Mühlen & Wehre",
        "access": LICENSED,
        "subjects": ["Physik"],
        "updated": "20250304",
        "url": "https://main.example/",
        "publisher": "Grünverlag",
        "alternative_names": ["MuW"],
        "creator": "Verein",
        "time_span": "1950 -",
        "description": "Lang",
        "search_hints": "Erst anmelden.",
        "keywords": ["Mühle", "Hessen"],
        "content_types": ["Aufsatzdatenbank"],
        "identifiers": ["dbis 1815", "zdb 2684381-8"],
        "licence_kind": "national",
        "reach": "registration",
        "licence_end": "2030-12-31",
        "recommended": "yes",
        "seats": "5",
        "links": ["App|https://app.example/"],
        "collections": ["Für alle"],
        "internal_note": "Vertrag 7",
    }
    assert (incoming.findings, [finding.message.values for finding in source.findings]) == ([], [{"names": "novelty"}])


def test_dbis_tells_what_is_hidden_and_what_is_not_held():
    records = opened(json.dumps([DBIS | {"is_visible": False}, DBIS | {"traffic_light": "red"}]))[1]
    assert [(x.hidden, x.deleted) for x in records] == [(True, False), (False, True)]


@pytest.mark.parametrize("odd", [None, True, 7, "x", [], {}, [None, [1]], [{"id": {}, "title": [], "accesses": 1}]])
def test_a_value_of_any_shape_breaks_no_reader(odd):
    guide = asset(subjects=0, az_types=0, alt_names=0, description=0, trial_expiration=0)
    for item in (DBIS, guide, TWO[0] | {"more": 0}):
        variants = [item, *(item | {key: odd} for key in item)]
        assert len(opened(json.dumps(variants))[1]) == len(variants)


@pytest.mark.parametrize("items", [[DBIS], [asset(subjects=[{"name": "Physik"}], meta={"enable_proxy": 1})], TWO])
def test_the_same_file_again_changes_nothing(cast, items):
    deliver(cast.owner, json.dumps(items))
    assert deliver(cast.owner, json.dumps(items)).outcomes["unchanged"] == len(items)


def test_objects_are_a_table_whose_columns_can_be_corrected():
    item = {
        "databaseTitle": "Eins",
        "attributes": {"accessUrl": "https://a.example/", "isFree": True, "maxUsers": 5},
        "vendor": {"name": "Grün", "url": "https://verlag.example/"},
        "description": {"de": "Text", "en": "Words"},
        "subjects": [{"id": 1, "title": "Physik"}, "Chemie"],
        "keywords": ["a; b"],
        "links": [{"label": "App", "url": "https://app.example/"}],
        "shelf": "Schule",
    }
    assert values(json.dumps([item]), column_choices={"shelf": "collections"}) == [
        TWO_READ[0]
        | {"access": FREE, "seats": "5", "publisher": "Grün", "publisher_url": "https://verlag.example/"}
        | {"description": "Text", "description_en": "Words", "subjects": ["Physik", "Chemie"], "keywords": ["a; b"]}
        | {"links": ["App|https://app.example/"], "collections": ["Schule"]}
    ]


def test_a_missing_key_is_not_an_empty_one_and_a_stray_value_is_rejected_alone():
    records = opened(json.dumps([TWO[0] | {"vendor": None}, 7, TWO[1]], indent=1))[1]
    assert ["publisher" in records[at].carried for at in (0, 2)] == [True, False]
    assert [finding.level for finding in records[1].findings] == ["error"]


@pytest.mark.parametrize(
    ("wrapper", "unread"),
    [
        ({"title": "Unsere Liste", "count": 2, "next": None, "items": TWO}, []),
        ({"facets": [{"name": str(n)} for n in range(5)], "response": {"numFound": 2, "docs": TWO}}, []),
        ({"licensed": TWO, "free": TWO[:1]}, ["free"]),
        ({"results": TWO, "total": 80}, ["total"]),
        ({"data": TWO, "links": {"next": "https://api.example/?page=2"}}, ["links.next"]),
        ({"data": TWO, "meta": {"has_more": True}}, ["meta.has_more"]),
    ],
)
def test_a_wrapper_tells_what_was_not_read(wrapper, unread):
    source, records = opened(json.dumps(wrapper))
    assert ([x.record.to_json() for x in records], source.unread) == (TWO_READ, unread)


def test_records_inside_groups_count_as_unread():
    assert opened(json.dumps([{"name": "Physik", "databases": TWO}]))[0].unread == ["databases"]


def test_objects_in_a_row_are_records_not_wrappers():
    lines = [json.dumps(item | {"subjects": [{"name": "Physik"}]}) for item in TWO]
    assert values("\n".join(lines)) == [record | {"subjects": ["Physik"]} for record in TWO_READ]


def test_a_wrapper_may_be_larger_than_a_record_but_must_end():
    content = json.dumps({"data": [{"title": f"Nr. {n}", "info": "x" * 1000} for n in range(1500)]})
    assert len(values(content)) == 1500
    with pytest.raises(UnreadableFile, match="breaks off"):
        opened(content[:-1])
