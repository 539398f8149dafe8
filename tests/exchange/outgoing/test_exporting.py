import gzip
from datetime import timedelta

import pytest
from django.utils import timezone
from lxml import etree

from metadata_tool.catalogue import operations
from metadata_tool.exchange.incoming.mappings import map_for_library
from metadata_tool.exchange.outgoing.exporting import export_report
from metadata_tool.exchange.outgoing.selection import Selection
from metadata_tool.formats import FORMATS
from metadata_tool.libraries.models import Token
from tests.cast import a_while_passes, adopt, download, downloaded, edit, holding_of, use_rvk

LICENSED = "lizenzierter Zugriff"


def portal_records(actor):
    root = etree.fromstring(download(actor, "metalib", scope="portal"))
    return [(record.findtext("fixfield"), record.xpath("varfield[@id='590']/*/text()")) for record in root]


def test_a_licensed_resource_is_written_for_each_holder_and_a_free_one_once(cast):
    licensed, free = cast.publish(access=LICENSED), cast.publish(name="Frei")
    adopt(cast.copier, licensed)
    adopt(cast.copier, free)
    assert portal_records(cast.stranger) == [
        ("COP00001", ["COP kurz", "Bibliothek COP", "COP-Weg 1, 00000 Ort"]),
        ("OWN00001", ["OWN kurz", "Bibliothek OWN", "OWN-Weg 1, 00000 Ort"]),
        ("OWN00002", []),
    ]
    assert [item["id"] for item in downloaded(cast.stranger, scope="portal")] == ["OWN00001", "OWN00002"]
    assert [item["id"] for item in downloaded(cast.copier, scope="portal")] == ["COP00001", "COP00002"]
    assert b"AF3" not in download(cast.owner, "metalib")


def test_a_holding_that_overrides_the_access_is_written_as_it_is_held(cast):
    adopt(cast.copier, cast.publish(), access=LICENSED)
    assert [(identifier, bool(holder)) for identifier, holder in portal_records(cast.central)] == [
        ("COP00001", True),
        ("OWN00001", False),
    ]


def test_a_librarys_export_has_its_overrides_terms_and_opening_hours(cast):
    library = cast.copier.library
    library.opening_hours_url = "https://cop.example/offen"
    library.save()
    use_rvk(library)
    adopt(cast.copier, cast.publish(subjects=["320"], search_hints="Nur OWN"), url="https://cop.example/")
    (item,) = downloaded(cast.copier)
    assert (item["url"], item["opening_hours_url"], item["search_hints"]) == (
        "https://cop.example/",
        library.opening_hours_url,
        "",
    )
    assert (item["subjects"], item["local_subjects"]) == (["320"], ["Politologie"])
    assert b"FIL.01:\tPolitologie\n" in download(cast.copier, "kobv-txt")


def test_what_is_left_out_is_reported(cast):
    cast.draft(name="Entwurf")
    operations.withdraw(cast.owner, cast.publish(name="Alt").identifier, 1)
    operations.give_up(cast.owner, cast.publish(name="Verwaist", access=LICENSED).identifier, 1)
    report = export_report(Selection(cast.owner, "portal"), FORMATS["metalib"])
    assert (report.records, sorted(identifier for identifier, _ in report)) == (0, ["OWN00001", "OWN00002", "OWN00003"])
    assert [item["name"] for item in downloaded(cast.owner, drafts=True)] == ["Entwurf"]


def test_since_goes_by_when_the_catalogue_changed(cast):
    entries = [cast.publish(name=name) for name in ("Unberührt", "Beschreibung", "Bestand")]
    for entry in entries:
        adopt(cast.copier, entry)
    a_while_passes()
    edit(cast.owner, entries[1], fees="1 €")
    adopt(cast.copier, entries[2], fees="2 €")
    since = timezone.now() - timedelta(days=1)
    assert [item["name"] for item in downloaded(cast.copier, since=since)] == ["Beschreibung", "Bestand"]
    assert [item["name"] for item in downloaded(cast.stranger, scope="portal", since=since)] == ["Beschreibung"]


def test_since_counts_a_concordance_or_a_library_as_a_change_of_the_records_that_it_alters(cast):
    def changed(actor=cast.copier):
        names = [item["name"] for item in downloaded(actor, scope="portal", since=timezone.now() - timedelta(days=1))]
        a_while_passes()
        return sorted(names)

    adopt(cast.copier, cast.publish(name="Eigene Fächer"), subjects=["540"])
    cast.publish(name="Mathematik")
    cast.publish(name="Chemie", subjects=["540"])
    a_while_passes()
    map_for_library(cast.copier, "subject", "out", {"510": ("Mathe",)})
    assert changed() == ["Mathematik"]
    map_for_library(cast.copier, "subject", "out", {"510": ("Mathe",), "540": ("Stoffe",)})
    assert changed(cast.stranger) == []
    cast.copier.library.unassign("subject", "out")
    assert changed() == ["Chemie", "Eigene Fächer", "Mathematik"]
    cast.copier.library.isil = "XX-1"
    cast.copier.library.save()
    assert changed() == ["Eigene Fächer"]


def test_a_download_is_compressed_and_answers_conditional_requests(cast, client_for):
    entry, other, client = cast.publish(), cast.publish(name="Fremd"), client_for(cast.copier)
    adopt(cast.copier, entry)
    a_while_passes()
    first = client.get("/exports/COP/marcxml", headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(first.getvalue()) == download(cast.copier, "marcxml")

    def statuses():
        asked = {"If-None-Match": first["ETag"]}, {"If-Modified-Since": first["Last-Modified"]}
        return [client.get("/exports/COP/marcxml", headers=headers).status_code for headers in asked]

    edit(cast.owner, other, fees="1 €")
    assert statuses() == [304, 304]
    for change in (
        lambda: edit(cast.owner, entry, fees="1 €"),
        lambda: map_for_library(cast.copier, "subject", "out", {"510": ("Mathe",)}),
        lambda: operations.give_up(cast.copier, entry.identifier, holding_of(cast.copier, entry).version),
    ):
        first = client.get("/exports/COP/marcxml")
        change()
        assert statuses() == [200, 200]


@pytest.mark.parametrize("name", FORMATS)
def test_a_token_fetches_the_same_bytes_as_a_session(cast, client, client_for, name):
    cast.publish()
    by_token = client.get(
        f"/exports/OWN/{name}", headers={"Authorization": f"Bearer {Token.issue(cast.owner.library)}"}
    )
    by_session = client_for(cast.owner).get(f"/exports/OWN/{name}?scope=own")
    assert by_token.getvalue() == by_session.getvalue() == download(cast.owner, name)
    assert by_token["Content-Disposition"].startswith("attachment")


def test_a_token_opens_only_its_own_library_and_is_not_stored(cast, client):
    secret = Token.issue(cast.copier.library)
    assert client.get("/exports/OWN/json", headers={"Authorization": f"Bearer {secret}"}).status_code == 404
    assert client.get("/exports/COP/json", headers={"Authorization": "Bearer wrong"}).status_code == 401
    assert secret not in str(list(Token.objects.values()))


@pytest.mark.parametrize("query", ["scope=all", "since=bald", "since=2024-13-01", "since=0001-01-01T00:00", "kind=x"])
def test_a_bad_parameter_is_named(cast, client_for, query):
    response = client_for(cast.owner).get(f"/exports/OWN/json?{query}")
    assert (response.status_code, response.text.split(":")[0]) == (400, query.split("=")[0])


def test_the_page_and_the_address_give_the_report(cast, client_for):
    cast.publish(fees="5 €")
    client = client_for(cast.owner)
    assert "€ → EUR" in client.get("/tool/downloads/?format=mab").text
    report = client.get("/exports/OWN/mab?report=1").json()
    assert (report["records"], report["findings"][0]["record"]) == (1, "OWN00001")
