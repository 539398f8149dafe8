from collections import Counter

import pytest

from concordance.models import Subject
from concordance.shipped_tables import shipped_table
from metadata_tool.catalogue.models import Entry
from metadata_tool.catalogue.subjects.suggesting import SubjectSuggester
from tests.cast import deliver

SURE = {
    "the container does not decide": (
        "ACM Digital Library", "Journals of the Association for Computing Machinery for education and research.", "004"
    ),
    "nor does it in German": (
        "Digitale Bibliothek", "Archiv des Verlags mit Fachliteratur zur Chemie für Forschung und Lehre.", "540"
    ),
    "an encyclopaedia of a discipline": ("Enzyklopädie", "Nachschlagewerk und Lexikon der Physik.", "530"),
    "a general encyclopaedia": ("Wissen", "Ein Universallexikon mit Bildern.", "030"),
    "all disciplines": ("Verlagspaket", "Zeitschriften aus allen Fachgebieten.", "000"),
    "a list of disciplines": ("Archiv", "Aufsätze aus Musik, Chemie, Recht, Philosophie und Mathematik.", "000"),
    "the name above such a list": ("Psychology Index", "Also medicine, law, education, music and business.", "150"),
    "a newspaper": ("Tagblatt", "Alle Ausgaben der Tageszeitung seit 1995.", "070"),
    "old newspapers": ("British Newspapers 1600-1900", "Historical newspapers from London.", "940"),
    "the history of an area": ("Quellen zur Geschichte Chinas", "", "950"),
    "the history of several areas": ("Geschichte", "Quellen aus Europa und Amerika.", "900"),
    "an excluded area": ("World History", "Articles on history, excluding the United States.", "900"),
    "the history of a discipline": ("Bibliografie zur Musikgeschichte", "", "780"),
    "the law of something": ("Umweltrecht", "", "340"),
    "a language's dictionary": ("Wörterbuch der französischen Sprache", "", "440"),
    "a language's literature": ("Italienische Lyrik", "", "850"),
    "related subjects": ("Kompendium", "Chirurgie, Arzneimittel und Krankheiten.", "610"),
    "a name written in one word": ("OpenChemistry", "", "540"),
    "German Art is no art": ("Zählung", "Daten zu jeder Art von Fahrzeug, die im Verkehr war.", "380"),
}  # fmt: skip


@pytest.fixture
def suggest(vocabularies):
    return SubjectSuggester().subjects


@pytest.mark.parametrize(("name", "text", "notation"), SURE.values(), ids=SURE)
def test_a_clear_subject_is_first_and_alone_is_sure(suggest, name, text, notation):
    found = suggest(name, text)
    assert (found[0].value, [x.value for x in found if x.is_sure]) == (notation, [notation])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Digital Library", "An archive of the publisher's journals for education and research."),
        ("Literaturdatenbank", "Wählen Sie die Art der Suche: Das geht recht schnell."),
        ("Media Images", "Documents, letters and video from the archives."),
        ("", ""),
    ],
)
def test_words_that_any_database_could_have_make_nothing_sure(suggest, name, text):
    assert not any(found.is_sure for found in suggest(name, text))


def test_two_equal_subjects_are_both_offered_and_neither_is_sure(suggest):
    assert {x.value: x.is_sure for x in suggest("Musik und Mathematik", "")[:2]} == {"510": False, "780": False}


def test_the_reason_is_spelt_as_in_the_text(suggest):
    assert suggest("Index", "Articles on Social Work and POVERTY.")[0].words == ["Social Work", "POVERTY"]


def test_the_catalogue_gives_suggestions_but_never_sure_ones(cast):
    rows = "".join(f"Quorx {number};https://q{number}.example/;780\n" for number in range(12))
    deliver(cast.owner, f"Name;URL;Fach\n{rows}", defaults=[("type", "Datenbank"), ("access", "frei")])
    assert [(x.value, x.is_sure) for x in SubjectSuggester().subjects("Quorx", "Quorx")] == [("780", False)]
    assert SubjectSuggester(newest=Entry.objects.earliest("pk").pk - 1).subjects("Quorx", "Quorx") == []


def test_only_the_beginning_of_a_very_long_text_can_make_a_subject_sure(suggest):
    found = suggest("x" * 100_000, "Botanik. " + "1800-" * 20_000 + " Recht," * 20_000)
    assert [x.value for x in found if x.is_sure] == ["580"]


def test_the_shipped_tables_name_only_subjects_of_the_portal(vocabularies):
    named = {row["notation"] for row in shipped_table("subject-cues")}
    named |= {row[key] for row in shipped_table("subject-areas") for key in ("history", "literature", "language")}
    related = Counter(x for row in shipped_table("subject-families") for x in ", ".join(row.values()).split(", "))
    assert named | set(related) <= {"", *Subject.objects.values_list("notation", flat=True)}
    assert set(related.values()) == {1}
