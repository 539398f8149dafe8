"""Real files go in, and other people's programs read what comes out."""

import io
import json
import re

import pymarc
import pytest
from lxml import etree

from concordance.models import Row
from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.libraries.concordances import own_concordance
from tests.cast import deliver, download, outcomes
from tests.outside import assert_valid_xml, run, shared

GPO_DEFAULTS = [("access", "frei"), ("subjects", "350"), ("type", "Datenbank")]
BC_TERMS = {
    "type": {"Article Index Database": "Datenbank"},
    "subject": {"Anthropology": "300", "History": "900", "Sociology": "300", "Humanities-general": "000",
                "Social sciences-general": "300"},
}  # fmt: skip


def gpo(cast):
    return deliver(cast.owner, shared("samples/marc/gpo-updating-databases.mrc").read_bytes(), defaults=GPO_DEFAULTS)


def boston(cast, mapped):
    for element, terms in BC_TERMS.items() if mapped else ():
        rows = [Row(library_term=term, portal_term=key) for term, key in terms.items()]
        own_concordance(cast.owner.library, element, "in").take_rows(rows)
    return deliver(cast.owner, shared("samples/metalib/bc-xserver-resources-full-01.xml").read_bytes())


@pytest.fixture
def titles(cast):
    gpo(cast)
    boston(cast, mapped=True)
    names = [entry.record.name for entry in Entry.objects.order_by("identifier")]
    assert len(names) == 228
    return names


def test_the_gpo_databases_import_once_and_show(cast, client_for):
    assert (outcomes(gpo(cast)), outcomes(gpo(cast))) == ({"created": 226}, {"unchanged": 226})
    holding = Holding.objects.get(delivered_id="000460508")
    record = holding.record
    assert (record.name, record.url) == (
        "Geographic Names Information System (GNIS)",
        "https://purl.fdlp.gov/GPO/LPS1507",
    )
    assert (record.alternative_names, record.languages, record.updated) == (("GNIS",), ("ENGLISH",), "20161121")
    assert Holding.objects.get(delivered_id="000477138").record.subjects == ("580",)
    assert "Database for names authorized" in client_for(cast.owner).get(holding.entry.get_absolute_url()).text


def test_a_metalib_record_with_unusual_terms_waits_for_its_concordance(cast):
    assert outcomes(boston(cast, mapped=False)) == {"created": 2, "drafts": 1}
    assert outcomes(boston(cast, mapped=True)) == {"updated": 1, "unchanged": 1}
    record = Holding.objects.get(delivered_id="BCL01547", entry__state="published").record
    assert (record.name, record.subjects, record.access) == (
        "Anthropology Plus",
        ("300", "900"),
        "lizenzierter Zugriff",
    )
    assert record.search_hints.endswith("167th record.\n\nPhrase searching is not supported.")
    assert "zgw.ebscohost.com" not in str([list(model.objects.values()) for model in (Entry, Holding)])


def test_xmllint_accepts_the_xml(cast, titles):
    assert_valid_xml(download(cast.owner, "marcxml"))
    assert_valid_xml(download(cast.owner, "mabxml"))
    metalib = etree.fromstring(run("xmllint", "--nonet", "-", stdin=download(cast.owner, "metalib", scope="portal")))
    names = metalib.xpath("//varfield[@id='245']/*/text()")
    assert all(title.replace('"', "'").startswith(name) for title, name in zip(titles, names, strict=True))
    assert all(len(title) > 100 for title, name in zip(titles, names, strict=True) if len(title) != len(name))


def test_pymarc_reads_the_same_titles(cast, titles):
    from_xml = pymarc.parse_xml_to_array(io.BytesIO(download(cast.owner, "marcxml")), strict=True)
    from_iso = list(pymarc.MARCReader(download(cast.owner, "marc")))
    assert [record["245"]["a"] for record in from_xml] == [record["245"]["a"] for record in from_iso] == titles


@pytest.mark.parametrize("name", ["marc", "marcxml"])
def test_yaz_reads_the_same_titles(cast, titles, tmp_path, name):
    (tmp_path / "export").write_bytes(download(cast.owner, name))
    dump = run("yaz-marcdump", "-i", name, tmp_path / "export").decode()
    assert re.findall(r"^245 .. \$a (.*)$", dump, re.MULTILINE) == titles
    assert "<!--" not in dump  # yaz's way of complaining


def test_marclint_misses_only_the_full_stop_that_leader_18_rules_out(cast, titles, tmp_path):
    (tmp_path / "export").write_bytes(download(cast.owner, "marc"))
    report = run("marclint", "--quiet", tmp_path / "export").decode(errors="replace")
    warnings = set(re.findall(r"^\w{3}: .*", report, re.MULTILINE)) - set(titles)
    assert {warning[:30] for warning in warnings} == {
        "245: Must end with . (period).",
        "245: MARC21 allows ? or ! as f",
    }
    assert re.search(rf"^ *{len(titles)} ", report, re.MULTILINE)


@pytest.mark.parametrize(("name", "kind"), [("mab", "disk"), ("mabxml", "XML")])
def test_catmandu_reads_the_same_titles(cast, titles, name, kind):
    content = download(cast.owner, name)
    if name == "mab":
        content = run("iconv", "-f", "cp850", "-t", "utf-8", stdin=content).replace(b"\r", b"")
    records = json.loads(run("catmandu", "convert", "MAB2", "--type", kind, "to", "JSON", stdin=content))
    found = [field[-1] for record in records for field in record["record"] if field[0] == "331"]
    assert [re.sub("[¬\x98\x9c]", "", title) for title in found] == [f"{t} [Elektronische Ressource]" for t in titles]
