"""Whole lists go in, through the command and the API."""

import csv
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.exchange.incoming.mappings import map_for_library, unmapped_terms
from metadata_tool.exchange.incoming.plan.terms import UNMAPPED
from metadata_tool.libraries.models import Token
from metadata_tool.schema.findings import obstacle
from portal.public.rows import link_of
from tests.cast import holding_of
from tests.outside import ROOT, shared

USUAL = ["--default=type=Datenbank", "--default=subjects=000"]
CAREFULLY = ["--namesakes=adopt", "--existing=keep"]


@pytest.fixture
def take(cast, capsys):
    def run(path, *flags, library="OWN"):
        call_command("import_records", str(shared(path)), "--library", library, "--json", *flags)
        report = json.loads(capsys.readouterr().out)
        return {key: value for key, value in report.items() if value and key not in ("delivery", "records")}

    return run


def counts(report):
    return {key: count for key, count in report.items() if key != "findings"}


def messages(report):
    return " ".join(finding["message"] for finding in report.get("findings", ()))


def held():
    return sorted(holding.record.name for holding in Holding.objects.filter(active=True))


def test_a_complete_list_on_two_sheets_ends_nothing(take):
    take("cases/lists/two-sheets-before.csv", *USUAL)
    assert counts(take("cases/lists/two-sheets.xlsx", "--complete", *USUAL)) == {"unchanged": 3}
    report = take("cases/lists/two-sheets.xlsx", "--complete", "--sheet=Lizenziert", *USUAL)
    assert (counts(report), len(held())) == ({"unchanged": 1}, 3)
    assert "No holding ends, because this part of your complete list was not read: Frei" in messages(report)


def test_a_cover_sheet_is_no_list_and_no_reason_to_keep_what_the_list_lacks(cast, take):
    take("cases/lists/two-sheets-before.csv", *USUAL)
    cast.publish()
    assert counts(take("cases/lists/cover-sheet.xlsx", "--complete", *USUAL)) == {"unchanged": 3, "ended": 1}
    assert held() == ["Kräuterlexikon", "Mühlenarchiv", "Straßenportal"]


def test_a_finding_names_its_sheet(cast, capsys):
    call_command("import_records", str(shared("cases/lists/two-sheets.xlsx")), "--library=OWN")
    assert "Record 2, Sheet “Frei”, Line 2" in capsys.readouterr().err


def test_a_list_without_a_header_goes_in_once_its_columns_are_named(take):
    with pytest.raises(CommandError, match="no header"):
        take("cases/lists/no-header.csv")
    with pytest.raises(CommandError, match="“titel” is no field"):
        take("cases/lists/no-header.csv", "--column=A=titel")
    report = take("cases/lists/no-header.csv", "--column=A=name", "--column=C=", "--column=Z=url")
    assert "The file has no column “z”" in messages(report)
    first = Entry.objects.earliest("pk").record
    assert (first.name, first.url, first.access) == ("Mühlenarchiv", "https://muehlen.example.org/", "")


def test_proxied_links_are_not_wrapped_again_and_not_shared(cast, take):
    cast.owner.library.proxy_template = "https://proxy.bibliothek.musterstadt.example/login?url={url}"
    cast.owner.library.save()
    take("cases/lists/proxy-links.csv")
    delivered = [row[1] for row in csv.reader(shared("cases/lists/proxy-links.csv").open(), delimiter=";")][1:]
    entries = Entry.objects.order_by("pk")
    assert [link_of(holding_of(cast.owner, entry)) for entry in entries] == delivered
    assert [entry.record.url for entry in entries] == [
        "https://www.a.example.org/start",
        "https://b.example.org/",
        "https://c.example.org/",
    ]
    assert counts(take("cases/lists/proxy-links.csv")) == {"unchanged": 3}


def test_the_api_takes_sheets_columns_namesakes_and_keep(cast, client):
    kept = cast.publish(name="Kräuterlexikon", url="https://alt.example/", description="Lang.")
    token = Token.issue(cast.copier.library, can_write=True)
    choices = {"sheet": "Frei", "column": "Zugang=description", "namesakes": "adopt", "existing": "keep"}
    file = SimpleUploadedFile("liste.xlsx", shared("cases/lists/two-sheets.xlsx").read_bytes())
    answer = client.post("/api/v1/deliveries", {"file": file, **choices}, headers={"Authorization": f"Bearer {token}"})
    assert (answer.json()["linked"], answer.json()["created"]) == (1, 1)
    record = holding_of(cast.copier, kept).record
    assert (record.url, record.description) == ("https://kraeuter.example.org/", "Lang.")
    assert Entry.objects.latest("pk").record.description == "frei"


def test_a_draft_that_waits_for_a_word_known_by_now_is_still_listed_and_completed(cast):
    entry, library = cast.draft(subjects=[]), cast.owner.library
    Entry.objects.update(findings=[obstacle("subjects", UNMAPPED, term="Jura", category=0).to_json()])
    assert unmapped_terms([library], "subject", library.translator()) == [("Jura", 1)]
    map_for_library(cast.owner, "subject", "in", {"Jura": ("340",)})
    assert Entry.objects.get(pk=entry.pk).state == "published"


def test_a_second_real_list_adopts_its_namesakes_and_both_can_come_again(cast, take):
    arizona = "samples/lists/asu-az-databases.csv", *USUAL, "--default=access=lizenziert", *CAREFULLY
    temple = "samples/libguides/temple-az.json", "--suggest-subjects", *CAREFULLY
    assert counts(take(*arizona)) == {"created": 500}
    described = dict(Entry.objects.values_list("pk", "data"))
    assert "rejected" not in take(*temple, library="COP")

    with (ROOT / "benchmarks/data/namesakes.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE) if row["label"] == "same"]
    same = {(row["temple_id"], " ".join(row["asu"].split())) for row in rows}
    holdings = Holding.objects.filter(library=cast.copier.library, entry__owner=cast.owner.library)
    adopted = {(holding.delivered_id, holding.entry.record.name) for holding in holdings}
    assert adopted <= same
    assert len(adopted) >= 0.95 * len({row["temple_id"] for row in rows if row["note"] != "renamed"})
    assert {key for holding in holdings for key in holding.overridden} <= {"url", "access"}
    assert dict(Entry.objects.filter(pk__in=described).values_list("pk", "data")) == described

    assert counts(take(*arizona)) == {"unchanged": 500}
    assert take(*temple, library="COP")["unchanged"] == 357
