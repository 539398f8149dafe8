"""The shipped everyday names, and the rules for their variants."""

import csv

import pytest

from concordance.models import ContentType, DdcClass, Subject
from concordance.shipped_tables import shipped_table
from concordance.terms.access import Access, access_phrases, read_access
from concordance.terms.everyday import everyday_names
from concordance.terms.files import parse_lines
from concordance.terms.translator import Translator
from concordance.terms.vocabularies import load_translator
from metadata_tool.schema.licences import KINDS, REACHES
from tests.outside import shared


def rows(path, delimiter="\t"):
    return list(csv.DictReader(shared(path).read_text().splitlines(), delimiter=delimiter))


def subjects(translator, text):
    return " ".join(sorted(translator.to_portal("subject", text).targets))


@pytest.mark.parametrize("element", ["subject", "type", "content", "language"])
def test_each_shipped_name_gives_the_terms_of_its_row(translator, element):
    listed = {name.text: set(name.targets) for name in everyday_names(element)}
    found = {text: translator.to_portal(element, text) for text in listed}
    assert {text: set(match.targets) for text, match in found.items() if match.known} == listed


def test_each_phrase_about_access_has_known_codes_and_is_read_as_its_row_says():
    for phrase in access_phrases().values():
        assert phrase.licence_kind in ("", *dict(KINDS))
        reach = phrase.reach.replace("network", "")
        assert reach in ("", *dict(REACHES))
        kinds = (phrase.licence_kind,) if phrase.licence_kind else ()
        assert read_access(phrase.text.replace("*", "Muster")) == Access(
            phrase.is_free, kinds, reach, bool(phrase.trial)
        )


def test_the_subjects_and_types_of_dbis_are_understood(translator):
    new = rows("vocabularies/dbis-subjects.tsv")
    for row in new:
        assert set(row["portal_subjects"].split(", ")) <= set(subjects(translator, row["name"]).split()), row
    for old in rows("vocabularies/dbis-subjects-before-2024.tsv"):
        assert subjects(translator, old["name"]), old
        assert translator.understanding("subject").terms_in(f"Jura, {old['name']}") == ["Jura", old["name"]]
    for row in rows("vocabularies/dbis-types.tsv"):
        kinds = translator.kinds_in(row["name"])
        assert (kinds.type, kinds.content_types) == (row["kobv_type"], (row["name"],))


def test_the_subject_groups_of_the_dnb_give_the_subject_of_their_number(translator):
    above = dict(DdcClass.objects.values_list("notation", "subject__notation"))
    groups = [row for row in rows("samples/classifications/sdnb-concepts.csv", ",") if len(row["notation"]) > 2]
    missed = [x for x in groups if above[x["notation"][:3]] not in subjects(translator, x["prefLabel@de"])]
    assert (len(groups), missed) == (104, [])


def test_the_names_of_the_rvk_need_no_concordance(translator):
    assert [x for x in shipped_table("rvk-to-portal") if not subjects(translator, x["library_term"])] == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Paedagogik.", "370"),
        ("Photographie", "770"),
        ("Slavistik", "490 890"),
        ("E Technik", "620"),
        ("Wirtschaftswiss.", "330"),
        ("FB Pflegewissenschaften", "610"),
        ("Angewandte Informatik (B.Sc.)", "004"),
        ("Tourism Studies", "330 910"),
        ("Technik, allgemein", "600"),
        ("Physik, Allgemein", "000 530"),
        ("Baurecht", "340"),
        ("Kunstgesch.", "700"),
        ("Chemie: Allgemeines", "540"),
        ("Elektro- und Informationstechnik", "004 620"),
        ("Mess-, Steuerungs- u. Regelungstechnik", "620"),
        ("Stadtplanung und -entwicklung", "710"),
        ("Earth & Environmental Science", "333 550"),
        ("Anorganische und Organische Chemie", "540"),
        ("Polish Language and Literature", "490 890"),
        ("Kunst, Geschichte", "700 900"),
        ("Wirtschaft/Informatik", "004 330"),
        ("340 Jura", "340"),
        ("01 Informatik", "004"),
        ("54.00 Informatik", "004"),
        ("SQ-SU Informatik", "004"),
        ("530 Physik, 540 Chemie", "530 540"),
        ("Personalmanagement", "650"),
    ],
)
def test_a_variant_is_understood(translator, text, expected):
    assert subjects(translator, text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *(
            "Kommun.",
            "Informatk",
            "Material",
            "Natur",
            "Kultur",
            "Sonstiges",
            "Geschichten",
            "Jura?",
            "Elektro-",
            "C++",
        ),
        *("kein Recht", "alle außer Jura", "Nicht-Jura", "Wirtschaft Recht", "behindertengerecht", "610 Jura"),
    ],
)
def test_what_is_doubtful_gets_no_answer(translator, text):
    assert not translator.to_portal("subject", text).known


def test_a_name_whose_term_was_removed_is_ignored(vocabularies):
    DdcClass.objects.filter(subject__notation__in=["340", "650"]).delete()
    Subject.objects.filter(notation__in=["340", "650"]).delete()
    ContentType.objects.filter(name="Zeitung").delete()
    translator = load_translator()
    assert [subjects(translator, text) for text in ("Jura", "Baurecht", "BWL")] == ["", "", "330"]
    assert not translator.to_portal("type", "Tageszeitungen").known


def test_a_concordance_wins_for_a_variant_and_for_a_part_but_its_codes_stay_apart(translator):
    own = {"geographie": ("550",), "pharmazie": ("610",), "elektrotechnik": ("600",), "a-1": ("100",)}
    translator = Translator(translator.vocabulary, {"subject": own})
    texts = "Geografie (allgemein)", "Chemie und Pharmazie", "Elektro- und Informationstechnik", "A1"
    assert [subjects(translator, text) for text in texts] == ["550", "540 610", "004 600", ""]


def test_the_portals_side_of_a_concordance_file_takes_no_everyday_name(translator):
    parsed = parse_lines([(1, ["Medizin", "610"]), (2, ["Rechtskram", "Jura"])], "subject", "in", translator.vocabulary)
    assert [(row.library_term, row.portal_term) for row in parsed.rows] == [("Medizin", "610")]
    assert parsed.problems == [(2, "“Jura” is no term of the portal.")]


@pytest.mark.parametrize("element", ["subject", "type", "access"])
@pytest.mark.parametrize("piece", ["(", "a,", "1 ", "A ", "a- und ", "x", "Jura und Foo, ", "frei "])
def test_a_huge_cell_of_one_repeated_piece_is_not_understood(translator, element, piece):
    for length in (240, 1900, 100_000):
        assert not translator.to_portal(element, piece * (length // len(piece)) + "Xy").known
