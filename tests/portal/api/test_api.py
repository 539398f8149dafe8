import json
import subprocess
import sys

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.incoming import jobs
from metadata_tool.libraries.models import Token
from tests.cast import DESCRIBED, HELD, MINIMAL, RICH, adopt, as_bytes, fresh, numbered, work
from tests.publications.titles import THESIS, publish
from tests.stored.contents import RELEASES

ROOT = "/api/v1/"


def caller(actor=None, write=True):
    headers = {"Authorization": f"Bearer {Token.issue(actor.library, can_write=write)}"} if actor else {}
    client = Client(headers=headers | {"Accept-Language": "en"})

    def call(method, path, body=None, **files):
        options = {} if files or method == "get" else {"content_type": "application/json"}
        response = getattr(client, method)(ROOT + path, files or body, **options)
        return response.status_code, response.json()

    return call


@pytest.mark.parametrize("key", ["mab_fields", "marc_fields", "local_fields", "local_marc_fields"])
def test_no_record_grows_over_the_limit(cast, key):
    call, book = caller(cast.owner), {"type": "book", "name": "Buch"}
    status, answer = call("post", "publications", book | {key: "ü" * 600_000})
    assert (status, answer["findings"][0]["field"], "1 MB" in answer["detail"]) == (422, key, True)
    assert call("post", "publications", book | {"notes": ["x" * 2000], key: "x" * 997_000})[0] == 201
    more = {"version": 1, "holding_version": 1, "description": "x" * 2000}
    assert [call("patch", f"publications/OWN00001{part}", more)[0] for part in ("", "/holding")] == [422, 422]
    file = SimpleUploadedFile("Liste", as_bytes([{"kind": "publication", "id": "OWN00001", "review": "x" * 2000}]))
    assert call("post", "deliveries", file=file)[1]["rejected"] == 1
    assert (Entry.objects.get().version, call("get", "publications/OWN00001")[1]["holding_version"]) == (1, 1)


def test_the_newer_keys_are_set_read_and_emptied(cast):
    call, typed = caller(cast.owner), {"trial": True, "use_proxy": False, "recommended": True, "seats": 90817}
    sent = RICH.to_json(RICH.TABLE.entered) | typed
    status, answer = call("post", "resources", sent | {"licence_end": "17.07.2077", "licence_kind": "Nationallizenz"})
    assert (status, {key: answer[key] for key in sent}) == (201, sent)
    assert call("put", "resources/OWN00001", answer) == (200, answer)
    emptied = {"licence_end": "", "trial": False, "use_proxy": True, "seats": None, "links": [], "internal_note": ""}
    answer = call("patch", "resources/OWN00001/holding", {"version": 1, "holding_version": 1, **emptied})[1]
    assert {key: answer[key] for key in sent} == sent | emptied


def test_a_client_of_the_release_empties_no_newer_key_with_put(cast):
    operations.create(cast.owner, RICH, publish=True)
    pinned = json.loads((RELEASES[0] / "interface/openapi.json").read_text())["components"]["schemas"]
    call = caller(cast.owner)
    before = call("get", "resources/OWN00001")[1]
    known = {key: before[key] for key in pinned["Resource"]["properties"] if key != "fees"}
    assert known.keys().isdisjoint(DESCRIBED | HELD)
    status, after = call("put", "resources/OWN00001", known | {"search_hints": "Neu"})
    changed = {key: value for key, value in after.items() if value != before[key] and key != "updated"}
    assert (status, changed) == (200, {"fees": "", "search_hints": "Neu", "version": 2, "holding_version": 2})


def test_a_token_that_only_reads_gets_no_internal_note_and_its_answer_empties_none(cast):
    operations.create(cast.owner, RICH, publish=True)
    answer = caller(cast.owner, write=False)("get", "resources/OWN00001")[1]
    assert (answer["internal_note"], answer["licence_end"]) == (None, RICH.licence_end)
    assert caller(cast.owner)("put", "resources/OWN00001", answer)[1]["internal_note"] == RICH.internal_note


def test_bad_licence_values_are_named_at_their_keys(cast):
    bad = {"identifiers": ["1815"], "reach": "weit", "cancel_by": "30.02.2027", "seats": -1, "links": ["x|ftp://a"]}
    days = {"licence_start": "2027-01-02", "licence_end": "2027-01-01"}
    status, answer = caller(cast.owner)("post", "resources", MINIMAL.to_json() | bad | days)
    assert (status, [finding["field"] for finding in answer["findings"]]) == (422, [*bad, "licence_end"])


def test_a_content_type_gives_the_type_and_a_dbis_link_its_number(cast):
    sent = MINIMAL.to_json() | {
        "type": "",
        "content_types": ["subject repository"],
        "links": ["dbis.ur.de/resources/9"],
    }
    answer = caller(cast.owner)("post", "resources", sent)[1]
    assert (answer["state"], answer["type"], answer["identifiers"]) == ("published", "Dokumentenserver", ["dbis 9"])


def test_search_gives_the_best_first_within_the_callers_rights(cast):
    cast.publish(name="Anderes", description="Vögel")
    cast.restrict(cast.publish(name="Vögel der Welt"))
    cast.publish(name="Vögel")
    cast.draft(name="Vögel im Entwurf")
    publish(cast.owner, THESIS.changed({"name": "Vögel im Buch"}))

    def found(actor, path="resources", **query):
        answer = caller(actor)("get", path, {"q": "Vogel", **query})[1]
        return answer["count"], [item["name"] for item in answer["items"]]

    assert found(None) == found(cast.stranger, drafts=True) == (2, ["Vögel", "Anderes"])
    assert found(cast.copier, limit=1, offset=1) == (3, ["Vögel der Welt"])
    assert (found(cast.owner, drafts=True)[0], found(None, "publications")) == (4, (1, ["Vögel im Buch"]))
    assert found(None, q="") == (2, ["Anderes", "Vögel"])


def test_a_record_is_created_read_and_changed_with_its_version(cast):
    call = caller(cast.owner)
    status, made = call("post", "resources", MINIMAL.to_json() | {"access": "frei", "languages": ["ger"]})
    assert (status, made["state"], made["access"], made["languages"]) == (201, "published", MINIMAL.access, ["GERMAN"])
    path = f"resources/{made['id']}"
    assert call("get", path) == (200, made) == call("put", path, made)
    assert call("patch", path, {"version": 1, "fees": "1 €"})[1].items() >= {"version": 2, "name": MINIMAL.name}.items()
    assert [call("patch", path, body)[0] for body in ({"version": 1}, {"fees": ""}, {"version": 2, "fee": ""})] == [
        409,
        422,
        422,
    ]
    status, refusal = call("patch", path, {"version": 2, "subjects": ["Unsinn"], "name": "x" * 501})
    assert (status, [finding["field"] for finding in refusal["findings"]]) == (422, ["name", "subjects"])
    assert call("patch", path, {"version": 2, "state": "withdrawn"})[1]["state"] == "withdrawn"
    assert call("post", "resources", {"name": "Halb"})[1]["state"] == "draft"


def test_an_adopters_own_values_stay_out_of_the_shared_description(cast):
    entry, call = cast.restrict(cast.publish()), caller(cast.writer)
    held = call("post", f"resources/{entry.identifier}/adopt")[1]
    held = call("patch", f"resources/{held['own_id']}/holding", held | {"fees": "2 €"})[1]
    assert (held["own_id"], held["overridden"]) == ("WRI00001", ["fees"])
    assert call("put", f"resources/{entry.identifier}", held | {"creator": "Neu", "search_hints": "So"})[0] == 200
    assert (fresh(entry).record.fees, fresh(entry).record.creator, fresh(entry).record.search_hints) == ("", "Neu", "")


@pytest.mark.parametrize("kind", ["resources", "publications"])
def test_a_token_carries_its_librarys_rights(cast, kind):
    entry = cast.restrict(cast.publish() if kind == "resources" else publish(cast.owner, THESIS))
    adopt(cast.owner, entry)
    path, body = f"{kind}/{entry.identifier}", {"version": entry.version, "holding_version": 1}
    callers = [
        caller(),
        caller(cast.owner, write=False),
        *map(caller, (cast.stranger, cast.copier, cast.writer, cast.owner)),
    ]
    for request, statuses in (
        (("get", path), [404, 200, 404, 200, 200, 200]),
        (("patch", path, body), [401, 403, 404, 403, 200, 200]),
        (("patch", f"{path}/holding", body), [401, 403, 404, 403, 403, 200]),
        (("post", f"{path}/adopt"), [401, 403, 403, 200, 200, 200]),
        (("post", kind, {"name": "Neu"}), [401, 403, 201, 201, 201, 201]),
    ):
        assert [call(*request)[0] for call in callers] == statuses, request
    Token.objects.all().delete()
    assert callers[-1]("get", kind)[0] == 401


def test_a_delivery_is_pushed(cast, monkeypatch):
    def push(call, content, **choices):
        return call("post", "deliveries", file=SimpleUploadedFile("liste", as_bytes(content)), **choices)

    call = caller(cast.owner)
    assert push(caller(cast.owner, write=False), numbered(2))[0] == 403
    assert (push(call, numbered(2), dry_run=True)[1]["created"], Entry.objects.count()) == (2, 0)
    status, outcome = push(call, [*numbered(2, access=""), {"id": "x"}], default="access=frei")
    assert (status, outcome["created"], outcome["drafts"], outcome["findings"][0]["record"]) == (201, 2, 0, 3)
    assert push(call, "[{")[0] == push(call, numbered(1), default="access=nie")[0] == 422
    monkeypatch.setattr(jobs, "SMALL_FILE", 0)
    status, waiting = push(call, numbered(3))
    work()
    path = f"deliveries/{waiting['delivery']}"
    assert (status, call("get", path)[1]["created"], caller(cast.copier)("get", path)[0]) == (202, 1, 404)


def test_schemathesis_finds_no_server_error(live_server, transactional_db, cast, tmp_path):
    cast.publish()
    publish(cast.owner, THESIS)
    (tmp_path / "schemathesis.toml").write_text(
        '[[operations]]\ninclude-path-regex = "resources/"\nparameters = { id = "OWN00001" }\n'
        '[[operations]]\ninclude-path-regex = "publications/"\nparameters = { id = "OWN00002" }\n'
    )
    command = [
        *(sys.executable, "-m", "schemathesis.cli", "run", f"{live_server.url}{ROOT}openapi.json", "--seed", "1"),
        *("--checks", "not_a_server_error,status_code_conformance,response_schema_conformance"),
        *("--phases", "fuzzing", "--max-examples", "8", "--suppress-health-check", "all"),
        *("--header", f"Authorization: Bearer {Token.issue(cast.owner.library, can_write=True)}"),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "Tested: 16" in done.stdout) == (0, True), done.stdout[-3000:] + done.stderr
