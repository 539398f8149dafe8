import re
import threading
import time
from datetime import UTC, datetime, timedelta

import pytest
from django.db import connection
from django.test import Client
from lxml import etree
from sickle import Sickle

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.changes import changing
from metadata_tool.catalogue.models import Entry, Level
from metadata_tool.exchange.incoming.mappings import map_for_library
from metadata_tool.libraries.models import Token
from portal.oai import verbs
from tests.cast import FULL, MINIMAL, a_while_passes, adopt, deliver, edit, fresh, holding_of, numbered, run_job
from tests.outside import assert_valid_xml, run, shared
from tests.publications.titles import THESIS, book, copy, publish

PREFIX = "oai:metadata-tool.example:"


@pytest.fixture(autouse=True)
def _small_pages(monkeypatch):
    monkeypatch.setattr(verbs, "PAGE_SIZE", 4)


def yesterday():
    return f"{datetime.now(UTC) - timedelta(days=1):%Y-%m-%dT%H:%M:%SZ}"


def ask(query, token=None):
    response = Client().get("/oai", query, headers={"Authorization": f"Bearer {token}"} if token else {})
    assert_valid_xml(response.content)
    return etree.fromstring(response.content)


def harvest(token=None, between=lambda: None, **arguments):
    """The identifiers, a deleted one with a minus before it."""
    query, found = {"metadataPrefix": "marc21", **arguments}, []
    while query:
        page = ask({"verb": "ListRecords", **query}, token)
        found += ["-" * bool(x.get("status")) + x[0].text.removeprefix(PREFIX) for x in page.iter("{*}header")]
        following = page.findtext(".//{*}resumptionToken")
        query = following and {"resumptionToken": following}
        between()
    return found


def changes(token=None, **arguments):
    return harvest(token, **{"from": yesterday()}, **arguments)


def withdraw(cast, entry):
    operations.withdraw(cast.owner, entry.identifier, fresh(entry).version)


def test_sickle_and_oai_pmh_harvest_everything_and_then_exactly_the_changes(live_server, transactional_db, cast):
    def by_sickle(method, **arguments):
        records = Sickle(f"{live_server.url}/oai", http_method=method).ListRecords(metadataPrefix="oai_dc", **arguments)
        return [(record.header.identifier, record.deleted) for record in records]

    def by_perl(*arguments):
        text = run("oai_pmh", "--metadataPrefix", "marc21", *arguments, f"{live_server.url}/oai").decode(
            errors="replace"
        )
        return [(name, "deleted" in status) for name, status in re.findall(r"identifier: (.*)\n.*\nstatus:(.*)", text)]

    deliver(cast.owner, numbered(9))
    cast.draft()
    entries = list(Entry.objects.order_by("pk"))
    assert by_sickle("GET") == by_sickle("POST") == by_perl() == [(PREFIX + x.identifier, False) for x in entries[:9]]
    a_while_passes()
    edit(cast.owner, entries[2], fees="1 €")
    withdraw(cast, entries[5])
    expected = [(PREFIX + entries[2].identifier, False), (PREFIX + entries[5].identifier, True)]
    assert by_sickle("GET", **{"from": yesterday()}) == by_perl("--from", yesterday()) == expected


@pytest.mark.parametrize("name", verbs.FORMATS)
def test_every_format_is_valid_for_both_kinds(cast, name):
    operations.create(cast.owner, FULL, publish=True)
    publish(cast.owner, book("Momo", copy("1", supplier="Geheim"), copy("2")))
    for path in ("dnb/A5.1.xml", "mab/band-iso5426-obvsg.mab"):
        deliver(cast.owner, shared(f"samples/{path}").read_bytes())
    token = Token.issue(cast.owner.library, for_dnb=True)
    page = ask({"verb": "ListRecords", "metadataPrefix": name}, token)
    assert (len(page.findall(".//{*}metadata")), b"Geheim" in etree.tostring(page)) == (4, False)
    one = ask({"verb": "GetRecord", "metadataPrefix": name, "identifier": f"{PREFIX}OWN00001"})
    assert "Große Prüfdatenbank" in "".join(one.itertext())


@pytest.mark.parametrize(
    ("query", "answer"),
    [
        ("verb=Identify", "Identify"),
        ("verb=ListSets", "ListSets"),
        (f"verb=ListMetadataFormats&identifier={PREFIX}OWN00001", "ListMetadataFormats"),
        ("verb=ListIdentifiers&metadataPrefix=oai_dc&from=2020-01-01&until=9999-12-31&set=library", "ListIdentifiers"),
        *((query, "badVerb") for query in ("", "verb=x", "verb=Identify&verb=Identify")),
        *(
            (f"verb={query}", "badArgument")
            for query in (
                "Identify&%00<=1",
                "GetRecord&metadataPrefix=oai_dc",
                "ListRecords",
                "ListRecords&metadataPrefix=oai_dc&metadataPrefix=marc21",
                "ListRecords&metadataPrefix=oai_dc&resumptionToken=x",
                "ListRecords&metadataPrefix=oai_dc&from=2020-13-01",
                "ListRecords&metadataPrefix=oai_dc&from=2021-01-01&until=2020-01-01",
                "ListRecords&metadataPrefix=oai_dc&from=2020-01-01&until=2021-01-01T00:00:00Z",
                "ListRecords&metadataPrefix=oai_dc&set=a b",
            )
        ),
        *((f"verb={verb}&resumptionToken=%00x~y", "badResumptionToken") for verb in ("ListRecords", "ListSets")),
        ("verb=ListRecords&metadataPrefix=mods", "cannotDisseminateFormat"),
        *(
            (f"verb=GetRecord&metadataPrefix=oai_dc&identifier={name}", "idDoesNotExist")
            for name in (f"{PREFIX}OWN00003", "OWN00001", "%25%22[%00")
        ),
        *(
            (f"verb=ListRecords&metadataPrefix=oai_dc&{x}", "noRecordsMatch")
            for x in ("set=kind:res", "until=0001-01-01")
        ),
        (f"verb=ListMetadataFormats&identifier={PREFIX}OWN00002", "noMetadataFormats"),
    ],
)
def test_each_request_gets_a_valid_answer_or_its_error_code(cast, query, answer):
    cast.publish()
    withdraw(cast, cast.publish())
    cast.draft()
    content = Client().post("/oai", query, "application/x-www-form-urlencoded").content
    assert_valid_xml(content)
    last = etree.fromstring(content)[-1]
    assert last.get("code", etree.QName(last).localname) == answer


def test_no_record_is_missed_while_the_catalogue_changes(cast):
    deliver(cast.owner, numbered(14))
    entries = list(Entry.objects.order_by("pk"))
    early = iter(entries)

    def change():
        withdraw(cast, next(early))
        edit(cast.owner, entries[-1], fees=str(time.monotonic()))

    assert harvest(between=change) == [entry.identifier for entry in entries]


def test_a_record_that_leaves_a_view_or_a_set_is_deleted_there(cast):
    copier, stranger = (Token.issue(actor.library) for actor in (cast.copier, cast.stranger))
    closed, moved = cast.publish(), cast.publish()
    adopt(cast.writer, moved)
    undone = deliver(cast.owner, numbered(1)).delivery
    a_while_passes()
    cast.restrict(closed)
    assert (changes(), changes(stranger), changes(copier)) == (["-OWN00001"], ["-OWN00001"], [])
    a_while_passes()
    edit(cast.owner, closed, fees="1 €")
    assert (changes(), changes(copier)) == ([], ["OWN00001"])
    a_while_passes()
    edit(cast.owner, moved, subjects=["540"])
    operations.give_up(cast.writer, moved.identifier, holding_of(cast.writer, moved).version)
    sets = "subject:510", "library:WRI", "subject:540", "subject:530"
    assert [changes(set=spec) for spec in sets] == [["-OWN00002"], ["-OWN00002"], ["OWN00002"], []]
    run_job(cast.owner, undone, "undo")
    operations.set_rights(cast.owner, closed.identifier, fresh(closed).version, Level.COPY, {})
    assert harvest() == ["OWN00001", "OWN00002", "-OWN00003"]


def test_a_holding_or_a_concordance_changes_the_records_that_it_alters(cast):
    token, first = Token.issue(cast.copier.library), cast.publish()
    cast.publish(subjects=["540"])
    adopt(cast.copier, first)
    a_while_passes()
    adopt(cast.copier, first, internal_note="nur hier")
    assert changes(token) == []
    adopt(cast.copier, first, fees="2 €")
    assert (changes(token), changes()) == (["OWN00001"], [])
    a_while_passes()
    map_for_library(cast.copier, "subject", "out", {"540": ("Stoffe",)})
    assert (changes(token), changes()) == (["OWN00002"], [])
    assert {"Stoffe", "2 €"} <= set(ask({"verb": "ListRecords", "metadataPrefix": "marc21"}, token).itertext())


def test_the_set_for_the_dnb_has_the_ready_ones_and_only_its_credential_gets_the_transfer_url(cast):
    ready = THESIS.changed({"transfer_url": "https://own.example/geheim.pdf"})
    for record in (ready, THESIS, ready.changed({"publisher": ""})):
        publish(cast.owner, record)
    publish(cast.copier, ready.changed({"transfer_url": "https://cop.example/a.pdf"}))
    dnb = Token.issue(cast.owner.library, for_dnb=True)
    assert (harvest(dnb, set="dnb"), harvest(set="dnb")) == (["OWN00001"], ["OWN00001", "COP00001"])
    tokens = dnb, None, Token.issue(cast.owner.library), Token.issue(cast.copier.library, for_dnb=True)
    pages = [etree.tostring(ask({"verb": "ListRecords", "metadataPrefix": "marc21"}, token)) for token in tokens]
    assert [b"geheim.pdf" in page for page in pages] == [True, False, False, False]
    assert Client().get("/exports/OWN/json", headers={"Authorization": f"Bearer {dnb}"}).status_code == 401


def test_an_import_that_commits_after_a_harvest_began_is_in_the_next_one(transactional_db, cast):
    written, harvested = threading.Event(), threading.Event()

    def long_import():
        with changing(cast.owner, "delivery") as pending:
            pending.create(MINIMAL, "published")
            pending.flush()
            written.set()
            harvested.wait(60)
        connection.close()

    (thread := threading.Thread(target=long_import)).start()
    written.wait(60)
    time.sleep(1.1)  # datestamps have whole seconds
    page = ask({"verb": "ListRecords", "metadataPrefix": "oai_dc"})
    harvested.set()
    thread.join()
    assert (page[-1].get("code"), harvest(**{"from": page[0].text})) == ("noRecordsMatch", ["OWN00001"])
    time.sleep(1.1)
    assert harvest(**{"from": ask({"verb": "Identify"})[0].text}) == []
