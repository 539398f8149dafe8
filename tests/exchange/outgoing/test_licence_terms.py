"""Licences begin and end while nobody saves anything, and partners notice."""

from datetime import datetime, time, timedelta

import pytest
from django.test import Client
from django.utils import timezone
from sickle import Sickle

from concordance.terms.translator import LICENSED
from metadata_tool.catalogue import licences, operations
from metadata_tool.catalogue.models import Level
from metadata_tool.exchange.outgoing.exporting import export_report
from metadata_tool.exchange.outgoing.selection import Selection
from metadata_tool.formats import FORMATS
from metadata_tool.libraries.models import Stamp, Token
from tests.cast import adopt, download, downloaded, edit, fresh, give_up, holding_of, in_days
from tests.formats.files import read
from tests.harvester import Harvester

DAY, MINUTE = timedelta(days=1), timedelta(minutes=1)
EXCHANGED = [name for name, file_format in FORMATS.items() if not file_format.has_licences]


@pytest.fixture
def entries(cast, clock):
    """The copier's licence for the first ends today, and for the second begins the day after tomorrow."""
    found = [cast.publish(name=name, access=LICENSED) for name in ("Endet", "Beginnt", "Bleibt")]
    adopt(cast.copier, found[0], licence_end=in_days(0), search_hints="Eigener Hinweis")
    term = {"licence_kind": "national", "licence_start": in_days(2)}
    licences.license_for(cast.central, found[1].identifier, [cast.copier.library], term)
    adopt(cast.copier, found[2], licence_start=in_days(-9), licence_end=in_days(400))
    Stamp.settle()  # as a commit does
    clock.shift(MINUTE)
    return found


def names(actor, name, **selection):
    content = download(actor, name, **selection)
    return [incoming.record.name for incoming in read(content)] if b"COP" in content or name == "xlsx" else []


@pytest.mark.parametrize("name", EXCHANGED)
def test_a_holding_is_in_the_exchange_formats_from_its_first_to_its_last_day(cast, clock, entries, name):
    midnight = timezone.make_aware(datetime.combine(timezone.localdate() + DAY, time.min))
    clock.move_to((midnight - MINUTE).timestamp())
    assert names(cast.copier, name) == ["Endet", "Bleibt"]
    clock.move_to(midnight.timestamp())
    assert names(cast.copier, name) == ["Bleibt"]
    notes = [(key, x.message.render()) for key, x in export_report(Selection(cast.copier), FORMATS[name]) if key]
    assert notes == [
        ("OWN00001", "Left out: your holding of “Endet”, as its licence has ended."),
        ("OWN00002", "Left out: your holding of “Beginnt”, as its licence has not begun."),
    ]
    clock.shift(DAY + timedelta(hours=1))
    assert names(cast.copier, name) == ["Beginnt", "Bleibt"]


@pytest.mark.parametrize("name", ["csv", "xlsx", "json"])
def test_the_librarys_own_tables_keep_it_with_its_days(cast, clock, entries, name):
    clock.shift(DAY)
    found = [(x.record.licence_start, x.record.licence_end) for x in read(download(cast.copier, name))]
    assert found == [("", in_days(-1)), (in_days(1), ""), (in_days(-10), in_days(399))]


def test_590_names_only_libraries_whose_licence_runs(cast, clock, entries):
    def holders():
        lines = download(cast.stranger, "kobv-txt", scope="portal").decode().splitlines()
        values = [line.partition("\t")[2] for line in lines if line.startswith(("245", "590.01"))]
        return [name for name, holder in zip(values[::2], values[1::2], strict=True) if holder == "COP kurz"]

    assert holders() == ["Endet", "Bleibt"]
    clock.shift(2 * DAY)
    assert holders() == ["Beginnt", "Bleibt"]


def test_a_portal_download_has_the_shared_description_in_its_place(cast, clock, entries):
    clock.shift(DAY)
    found = {x.record.name: x.record for x in read(download(cast.copier, "marcxml", scope="portal"))}
    assert (found["Endet"].id, found["Endet"].search_hints, found["Bleibt"].id) == ("OWN00001", "", "COP00003")


def test_since_notices_a_beginning_and_an_end(cast, clock, entries):
    since = timezone.now()
    assert downloaded(cast.copier, since=since) == []
    clock.shift(2 * DAY)
    assert names(cast.copier, "metalib", since=since) == ["Beginnt"]
    assert names(cast.copier, "marcxml", since=since, scope="portal") == ["Beginnt", "Endet"]
    assert names(cast.stranger, "metalib", since=since, scope="portal") == ["Beginnt"]
    assert downloaded(cast.copier, since=timezone.now()) == []


@pytest.mark.parametrize(
    ("code", "query"), [("COP", "marcxml"), ("COP", "mab?scope=portal"), ("STR", "metalib?scope=portal")]
)
@pytest.mark.parametrize(("given", "asked"), [("ETag", "If-None-Match"), ("Last-Modified", "If-Modified-Since")])
def test_a_conditional_download_comes_again_after_each_turn(cast, clock, entries, code, query, given, asked):
    library = (cast.copier if code == "COP" else cast.stranger).library
    client, statuses = Client(headers={"Authorization": f"Bearer {Token.issue(library)}"}), []
    known = client.get(f"/exports/{code}/{query}")[given]
    for pause in (MINUTE, DAY, MINUTE, DAY, DAY):
        clock.shift(pause)
        answer = client.get(f"/exports/{code}/{query}", headers={asked: known})
        statuses.append(answer.status_code)
        known = answer[given]
    assert statuses == [304, 200, 304, 200, 304]


def test_sickle_gets_exactly_the_deletion_and_then_exactly_the_beginning(
    live_server, transactional_db, cast, clock, entries
):
    def harvest(since=None):
        arguments = {"metadataPrefix": "marc21", "set": "library:COP", **({"from": since} if since else {})}
        records = Sickle(f"{live_server.url}/oai").ListRecords(**arguments)
        began = records.oai_response.xml.findtext("{*}responseDate")
        return began, [(record.header.identifier[-8:], record.deleted) for record in records]

    began, found = harvest()
    assert found == [("OWN00001", False), ("OWN00003", False)]
    clock.shift(DAY)
    began, found = harvest(began)
    assert found == [("OWN00001", True)]
    clock.shift(DAY)
    assert harvest(began)[1] == [("OWN00002", False)]


@pytest.fixture
def follow(cast, clock, entries):
    """Gives what the harvester of the copier's set has, and checks that others keep in step too."""
    token = Token.issue(cast.copier.library)
    harvesters = [Harvester(set_spec="library:COP"), Harvester(), Harvester(token), Harvester(token, "library")]

    def step():
        Stamp.settle()
        clock.shift(MINUTE)
        for harvester in harvesters:
            assert harvester.follow() == harvester.full_harvest()
        clock.shift(MINUTE)
        return [int(identifier[-1]) for identifier in sorted(harvesters[0].has)]

    assert step() == [1, 3]
    return step


def test_harvesters_get_a_licence_again_that_is_renewed_after_its_end(cast, clock, entries, follow):
    clock.shift(DAY)
    assert follow() == [3]
    licences.renew(cast.copier, "OWN00001", holding_of(cast.copier, entries[0]).version)
    assert follow() == [1, 3]


@pytest.mark.parametrize("change", ["postpone", "give up", "end"])
def test_harvesters_lose_a_licence_that_began_by_itself(cast, clock, entries, follow, change):
    clock.shift(2 * DAY)
    assert follow() == [2, 3]
    if change == "give up":
        give_up(cast.copier, entries[1])
    elif change == "postpone":
        adopt(cast.copier, entries[1], licence_start=in_days(5))
    else:
        adopt(cast.copier, entries[1], licence_start="", licence_end=in_days(-1))
    assert follow() == [3]


def test_a_harvester_that_was_away_misses_no_turn(cast, clock, entries, follow):
    clock.shift(3 * DAY)
    adopt(cast.copier, entries[1], licence_start="")
    edit(cast.owner, entries[0], fees="1 €")
    assert follow() == [2, 3]


def test_a_closed_record_is_deleted_for_the_library_whose_licence_ends(cast, clock, entries, follow):
    operations.set_rights(cast.owner, "OWN00001", fresh(entries[0]).version, Level.READ, {})
    harvester = Harvester(Token.issue(cast.copier.library))
    assert (follow(), "OWN00001" in harvester.follow()) == ([3], True)
    clock.shift(DAY)
    assert (follow(), "OWN00001" in harvester.follow()) == ([3], False)


def test_a_renewal_in_time_is_no_news_to_other_harvesters(cast, clock, entries):
    harvester = Harvester()
    harvester.follow()
    licences.renew(cast.copier, "OWN00001", holding_of(cast.copier, entries[0]).version)
    Stamp.settle()
    clock.shift(DAY)
    harvester.has = {}
    assert harvester.follow() == {}
