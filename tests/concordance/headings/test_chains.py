import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from concordance.classes import abk
from concordance.headings.chains.permuting import entries_of, filing_key, patterns_of
from concordance.headings.chains.rules import check
from concordance.headings.chains.syntax import parse, pattern_text
from tests.outside import shared


def rules(text, errors):
    return [remark.rule for remark in check(parse(text)) if remark.is_error == errors]


def test_the_rulebooks_chains_pass_and_most_of_its_permutations_are_reproduced():
    with shared("samples/gnd/rswk-example-chains.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert (len(rows), [row["chain"] for row in rows if rules(row["chain"], True)]) == (222, [])
    assert all(str(parse(row["chain"])) == row["chain"] for row in rows)
    printed = [row for row in rows if row["permuted_chains"]]
    same = [x for x in printed if " || ".join(map(str, entries_of(parse(x["chain"])))) == x["permuted_chains"]]
    assert (len(printed), len(same)) == (31, 26)
    assert all(" ".join(map(pattern_text, patterns_of(parse(row["chain"])))) == row["patterns"] for row in same)


@pytest.mark.parametrize(
    ("rule", "texts"),
    [
        ("C1", "Musik|x Musik|q Musik"),
        ("S1", "s Musik ;|s|s A / |s A <B|s A <B <C>>|s A <>|p Kleist ¬von"),
        ("L1", " ; ".join(f"g Ort{n}" for n in range(11))),
        ("O1", "f Atlas ; s Musik|f Wörterbuch ; s Technik|s A ; f Kongress ; g Köln <1982> ; g Bonn"),
        ("O2", "z Geschichte 1900 ; f Atlas|z Prognose"),
        ("O3", "s Musik ; z Weltgeschichte|s Musik ; f Enzyklopädie"),
        ("O4", "s A ; f Kongress|s A ; f Ausstellung ; g Köln|s A ; f Kongress ; g Köln <1981-1982>"),
        ("T1", "s A ; z Geschichte 19. Jh.|s A ; z Geschichte 0-100|s A ; z Geschichte <1900>|s A ; z Mittelalter"),
        ("T2", "s A ; z Geschichte 1950-1900|s A ; z Geschichte 500-300 v. Chr."),
        ("T3", "s A ; z Kulturgeschichte"),
        ("F2", "s A ; f Atlas 1900-1950"),
        ("P1", "s A ; s B ((11))|s A ; s B ((213))|p A / t B ; s C ((132))|p A / t B ; s C ((321))"),
    ],
)
def test_each_error_rule_has_chains_that_fail_it(rule, texts):
    assert [rules(text, True) for text in texts.split("|")] == [[rule]] * len(texts.split("|"))


@pytest.mark.parametrize(
    ("rule", "text"),
    {
        "S4": "g Münster <Westfalen> <Diözese>", "S6": "s Alter / s Arbeit", "S7": "s gueule", "L5": "s A ; s A",
        "L2": "g A ; g B ; g C ; g D ; g E ; g F ; g G", "L3": "s A ; s B ; s C ; s D", "L6": "s A ; s Thema",
        "L7": "p A ; s Werk", "O5": "s A ; p B", "O6": "s A ; g B", "O7": "s A ; z Geschichte ; s B",
        "O8": "f CD-ROM ; f Atlas", "T2": "s A ; z Geschichte 1900 – 1900", "T3": "s Kunstgeschichte",
        "T4": "s A ; z Geschichte 1900-9000", "F1": "f Einwohnerbuch", "F3": "s A ; f Biographie 1900-1950",
        "F4": "f Bericht ; f Zeitschrift", "E1": "f Lernprogramm", "E2": "f Kinderbuch ; f CD-ROM",
        "P2": "s A ; f Atlas ((21))",
    }.items(),
)  # fmt: skip
def test_a_doubtful_chain_gets_a_warning_and_no_error(rule, text):
    assert (rules(text, False), rules(text, True)) == ([rule], [])


@pytest.mark.parametrize(
    "text", ["s OS/2 ; f Film 35 mm", "g A;z Geschichte 200 v. Chr.–100", "g Englisch ; f Wörterbuch ; s Technik"]
)
def test_what_only_looks_wrong_passes(text):
    assert check(parse(text)) == []


def test_chains_file_heading_by_heading_and_years_in_their_order():
    filed = ["g Köln", "g Köln ; z Geschichte", "g Köln ; z Geschichte Anfänge-900", "g Köln ; z Geschichte 50 v. Chr.",
             "g Köln ; z Geschichte 900", "g Köln ; z Geschichte 1200", "c Köln / Dom", "g Köln-Deutz",
             "s ¬Die¬ Kohle"]  # fmt: skip
    assert sorted(set(filed), key=lambda text: filing_key(parse(text))) == filed


@given(
    st.lists(
        st.sampled_from([*"sfzpgx;/<>¬- (){}", "s A", " ; ", " / ", "Geschichte", "Kongress", "19", "((", "))"])
    ).map("".join)
)
def test_any_text_can_be_checked_and_permuted(text):
    chain = parse(text)
    assert all(remark.render() for remark in check(chain))
    assert all(sorted(map(str, entry.links)) == sorted(map(str, chain.links)) for entry in entries_of(chain))


@pytest.mark.parametrize(
    ("text", "meaning", "under"),
    [
        ("46.01", "Tiere: history", "46 46.01"),
        ("35.11.42", "combination of Chemie and class 42", "35 35.11.42 42"),
        ("35.10.27.99", "Chemie, special field 27: other topics", "35 35.10.27 35.10.27.99"),
        (
            "46.50.70.19",
            "Tiere, subdivision 50, subdivision 70: still to be classed more finely",
            "46 46.50 46.50.70 46.50.70.19",
        ),
        ("46.11.35.20", "combination of Tiere and Chemie, subdivision 20", "46 46.11.35 46.11.35.20 35 35.20"),
    ],
)
def test_an_abk_notation_is_explained_and_found_under_its_classes(text, meaning, under):
    notation = abk.parse(text)
    assert notation.explain(lambda x: {"46": "Tiere", "35": "Chemie"}.get(x, "")) == meaning
    assert (str(notation), notation.found_under()) == (text, under.split())


@pytest.mark.parametrize("text", ["", "4.1", "20", "35.25", "35.11", "35.10", "35.11.05", "35.10.01", "35.15", "35.95"])
def test_a_wrong_abk_notation_is_refused(text):
    with pytest.raises(abk.BadNotation):
        abk.parse(text)
