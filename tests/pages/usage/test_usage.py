"""The pages and files in which a library sees its clicks."""

import csv
import io
from datetime import date

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from lxml import html
from python_calamine import CalamineWorkbook

from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Role
from metadata_tool.usage.figures import Figures
from metadata_tool.usage.models import Beginning, DayCount
from metadata_tool.usage.periods import Period
from portal import demo
from portal.demo.clicks import add_clicks
from tests.cast import adopt, deliver, give_up, member, merge, numbered, run_job
from tests.usage.clicking import LICENSED, click, clicked_on, empty_spool  # noqa: F401


@pytest.fixture
def entry(cast):
    """It has 1,200 clicks in 2030 and 5 in 2031, and it is March 2031."""
    with time_machine.travel("2030-06-01 12:00") as clock:
        Beginning.objects.all().delete()
        Beginning.objects.create(day=date(2030, 6, 10))
        entry = cast.publish(name="=1+1", access=LICENSED, licence_end="2031-12-31", cancel_by="2031-09-30")
        clicked_on("2030-07-07", cast.owner, entry, 1200)
        clicked_on("2031-02-02", cast.owner, entry, 4)
        clock.move_to("2031-03-03 12:00")
        cast.publish(name="<r>Neu & <b></r>", access=LICENSED, url="https://neu.example/")
        click("OWN", entry.identifier)
        yield entry


def texts(answer, selector):
    assert answer.status_code == 200
    return [" ".join(found.text_content().split()) for found in html.fromstring(answer.text).cssselect(selector)]


def test_any_member_sees_chart_and_rankings_with_todays_click(cast, entry, client_for):
    answer = client_for(member(cast.owner.library, Role.READER)).get("/tool/usage/")
    assert texts(answer, ".chart .clicks") == ["–", "–", "0", "1,200", *["0"] * 6, "4", "1"]
    months = texts(answer, ".months tbody tr")
    assert (months[0], months[3], months[-1]) == (
        "April 2030 not counted",
        "July 2030 1,200",
        "March 2031 (up to today) 1",
    )
    assert texts(answer, "#least tbody tr") == [
        "<r>Neu & <b></r> held only since 03/03/2031 0",
        "=1+1 until 31/12/2031 cancel by 30/09/2031 1,205",
    ]
    assert texts(answer, "#most .name") == ["=1+1"]
    assert "Counting began only on 10/06/2030" in texts(answer, ".notice")[0]
    assert "not the provider's COUNTER figures" in texts(answer, ".lead-in")[0]


def test_clicks_from_before_a_break_do_not_contradict_the_remark(cast, entry, client_for):
    give_up(cast.owner, entry)
    librarian = client_for(cast.owner)
    assert texts(librarian.get("/tool/usage/"), "#most .remarks") == ["Not among our holdings"]
    adopt(cast.owner, entry)
    assert texts(librarian.get("/tool/usage/"), "#least .tag-unchanged")[1] == "held anew since 03/03/2031"


def test_the_german_chart_has_no_commas_in_its_measures(cast, entry, client_for):
    answer = client_for(cast.owner).get("/tool/usage/", headers={"Accept-Language": "de"})
    bars = html.fromstring(answer.text).cssselect(".chart rect")
    assert [float(bar.get("x").rstrip("%")) // (100 / 12) for bar in bars] == [3, 10, 11]
    assert [int(bar.get("height")) for bar in bars] == [148, 2, 2]


@pytest.mark.parametrize(
    ("year", "total"), [("2030", "1,200"), ("2031", "5"), ("2001", "0"), ("9999", "1,205"), ("²", "1,205")]
)
def test_a_calendar_year_can_be_chosen(cast, entry, client_for, year, total):
    for address in ("/tool/usage/", f"/tool/usage/resources/{entry.identifier}/"):
        answer = client_for(cast.owner).get(address, {"year": year})
        assert texts(answer, "#total") == [total]
        assert texts(answer, ".tabs a") == ["Last 12 months", "2031", "2030"]


def test_a_library_sees_only_its_own_clicks_and_licences(cast, entry, client_for):
    adopt(cast.copier, entry)
    other = client_for(cast.copier)
    for address in ("/tool/usage/", f"/tool/usage/resources/{entry.identifier}/"):
        assert texts(other.get(address), "#total") == ["0"]
        assert "30/09/2031" not in other.get(address).text
    assert "1200" not in other.get("/tool/usage/download/csv").text
    assert other.get(f"/tool/usage/resources/{cast.draft().identifier}/").status_code == 404


def test_the_holdings_page_has_the_lasting_address_and_leads_to_the_chart(cast, entry, client_for):
    librarian, chart = client_for(cast.owner), f"/tool/usage/resources/{entry.identifier}/"
    answer = librarian.get(entry.get_absolute_url())
    assert texts(answer, ".copyable") == ["http://testserver/libraries/OWN/go/OWN00001/"]
    assert texts(answer, f"a[href='{chart}']") == ["Clicks by month"]
    merge(cast, Entry.objects.get(identifier="OWN00002"), entry)
    assert texts(librarian.get(chart, follow=True), "#total") == ["1,205"]


def test_the_downloads_have_a_row_a_database_and_a_column_a_month(cast, entry, client_for):
    librarian = client_for(cast.owner)
    answer = librarian.get("/tool/usage/download/csv?year=2031")
    head, first, second = csv.reader(io.StringIO(answer.content.decode("utf-8-sig")), delimiter=";")
    assert "Clicks-OWN-2031-01-2031-12.csv" in answer["Content-Disposition"]
    assert head[7:] == ["Clicks in all", *(f"2031-{month:02}" for month in range(1, 13))]
    assert first[:2] + first[3:] == [
        "'=1+1",
        "OWN00001",
        "2031-12-31",
        "2031-09-30",
        "2031-01-01",
        "",
        *"5041",
        *[""] * 9,
    ]
    assert (second[5], second[7]) == ("2031-03-03", "0")

    book = CalamineWorkbook.from_filelike(io.BytesIO(librarian.get("/tool/usage/download/xlsx?year=2031").content))
    same_head, first, second = book.get_sheet_by_index(0).to_python()
    assert (same_head, first[0], second[0].strip()) == (head, "=1+1", "<r>Neu & <b></r>")
    assert (first[3], first[7:12]) == (date(2031, 12, 31), [5, 0, 4, 1, ""])
    assert librarian.get("/tool/usage/download/marcxml").status_code == 404


def test_clicks_on_what_has_left_the_catalogue_stay_in_the_sum(cast, client_for):
    deliver(cast.owner, numbered(1))
    click("COP", "OWN00001")
    run_job(cast.owner, Delivery.objects.get(), "undo")
    librarian = client_for(cast.copier)
    assert texts(librarian.get("/tool/usage/"), "#most tbody tr") == ["No longer in the catalogue OWN00001 1"]
    assert "No longer in the catalogue;OWN00001" in librarian.get("/tool/usage/download/csv").text


@pytest.mark.parametrize("address", ["", "most/", "least/", "download/xlsx", "resources/OWN00001/"])
def test_the_number_of_queries_does_not_grow_with_the_holdings(cast, client_for, address):
    librarian, counts = client_for(cast.owner), []
    for number in (2, 120):
        deliver(cast.owner, numbered(number, access=LICENSED))
        for entry in Entry.objects.all():
            clicked_on(str(timezone.localdate()), cast.owner, entry, 1)
        click("OWN", "OWN00001")
        with CaptureQueriesContext(connection) as queries:
            assert librarian.get(f"/tool/usage/{address}").status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1] <= 25


def test_the_whole_ranking_has_pages(cast, client_for):
    deliver(cast.owner, numbered(101, access=LICENSED))
    click("OWN", "OWN00001")
    librarian = client_for(cast.owner)
    assert texts(librarian.get("/tool/usage/"), "#least .panel-head a") == ["All 101 running licences"]
    assert texts(librarian.get("/tool/usage/least/?page=2"), ".ranking .name") == ["Quelle 0"]


def test_the_demo_has_used_and_unused_licences(vocabularies, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    demo.install()
    DayCount.objects.all().delete()
    add_clicks()
    for library in Library.objects.all():
        figures = Figures(Actor(library, Role.READER), Period.up_to(timezone.localdate()))
        assert len(list(filter(None, figures.by_month.values()))) >= 3
        assert figures.least_used[0].total * 10 < figures.most_used[0].total
