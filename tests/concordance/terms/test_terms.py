import pytest

from concordance.models import Concordance, DdcClass, Language, Row, Subject
from concordance.terms.vocabularies import load_translator
from tests.outside import ROOT, shared


def test_the_vocabularies_are_there_from_the_start(vocabularies):
    assert (Subject.objects.count(), DdcClass.objects.count(), Language.objects.count()) == (104, 905, 42)
    assert sorted(concordance.rows.count() for concordance in Concordance.objects.all()) == [42, 42, 42, 51, 110]


@pytest.mark.parametrize("name", ["portal-subjects", "ddc-third-level", "languages", "rvk-to-portal", "portal-to-rvk"])
def test_the_shipped_tables_agree_with_the_published_ones(name):
    ours, theirs = ROOT / f"concordance/data/{name}.tsv", shared(f"vocabularies/{name}.tsv")
    columns = 2 if name == "portal-to-rvk" else None  # its notes are translated
    assert [line.split("\t")[:columns] for line in ours.read_text().splitlines()] == [
        line.split("\t")[:columns] for line in theirs.read_text().splitlines()
    ]


@pytest.mark.parametrize(
    ("element", "text", "key"),
    [
        ("subject", "mathematik", "510"),
        ("subject", "510 Mathematik", "510"),
        ("subject", "(004) Datenverarbeitung; Informatik", "004"),
        ("subject", "4", "004"),
        ("subject", "20", "020"),
        ("subject", "Algebra", "510"),
        ("subject", "512 Algebra", "510"),
        ("subject", "333.79", "333"),
        ("subject", "025.04/2", "020"),
        ("subject", "636.089", "619"),
        ("subject", "636.1", "630"),
        ("subject", "Religion", "200"),
        ("access", "Subscription", "lizenzierter Zugriff"),
        ("access", "FREE", "freier Zugriff"),
        ("type", "search engine", "Suchmaschine"),
        ("language", "Französisch", "FRENCH"),
        ("language", "nla", "DUTCH"),
        ("language", "cs", "CZECH"),
    ],
)
def test_the_portal_reads_its_terms_in_any_spelling(translator, element, text, key):
    assert translator.to_portal(element, text).targets == (key,)


@pytest.mark.parametrize("text", ["35.11", "040", "100 Allgemeines", "20 Jahrhundert", "Quantenkochen"])
def test_another_scheme_does_not_pass_for_the_ddc(translator, text):
    assert not translator.to_portal("subject", text).known


def test_marc_loses_no_zeros(translator):
    assert not translator.to_portal("subject", "4", lost_zeros=False).known


def test_a_label_under_several_subjects_is_ambiguous(translator):
    assert translator.to_portal("subject", "Menschenbild").candidates == ("120", "210", "230")


def test_a_term_is_mapped_or_without_equivalent_or_not_mapped_yet(vocabularies):
    concordance = Concordance.objects.create(name="Eigene", element="subject", direction="in")
    concordance.take_rows(
        [
            Row(library_term="MINT", portal_term="510"),
            Row(library_term="mint", portal_term="530"),
            Row(library_term="Physik", no_equivalent=True),
            Row(library_term="Offen"),
        ]
    )
    found = [load_translator([concordance]).to_portal("subject", term) for term in ("Mint", "Physik", "Offen")]
    assert [(match.targets, match.known) for match in found] == [(("510", "530"), True), ((), True), ((), False)]


def test_the_old_parsers_language_codes_are_shipped(vocabularies):
    table = Concordance.objects.get(name__contains="KMA").table()
    names = ["czech", "chinese", "german", "dutch", "english", "spanish", "french", "italian"]
    assert [table[name][0] for name in names] == ["cze", "zho", "deu", "nla", "eng", "esl", "fra", "ita"]
