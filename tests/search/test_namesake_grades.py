"""Each pair has two addresses that tell nothing, unless it says otherwise."""

import pytest

from metadata_tool.schema.record import ResourceRecord
from metadata_tool.search.namesakes.profile import Profile
from metadata_tool.search.namesakes.verdict import Grade, grade

MOORS = "Aufsätze und Karten zur Entstehung, Vegetation und Renaturierung der Hochmoore."
MOORS_AGAIN = "Literatur zur Vegetation der Hochmoore, mit Entstehung und Schutz."
STARS = "Messwerte und Spektren der Planeten aus den Sonden der Raumfahrt."


def profile(side, url):
    values = {"name": side} if isinstance(side, str) else side
    return Profile(ResourceRecord.from_json({"url": url} | values))


def verdicts(first, second):
    a, b = profile(first, "https://ub1.example/go/1"), profile(second, "https://ub2.example/go/2")
    words = {Grade.APART: "apart", Grade.QUESTION: "question"}
    return {words.get(found, "clear") for found in (grade(a, b), grade(b, a))}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Scopus", "SCOPUS"),
        ("Duden online", "Duden"),
        ("Mühlenarchiv Online", "Mühlenarchiv"),
        ("Kräuterlexikon (EBSCO)", "Kräuterlexikon"),
        ("EconLit (EBSCO)", "EconLit"),
        ("EconLit [via EBSCOhost]", "EconLit (EBSCO)"),
        ("EconLit via Moorportal", "EconLit"),
        ("Sociological Abstracts - ProQuest", "ProQuest Sociological Abstracts"),
        ("APA PsycInfo", "PsycINFO"),
        ("Brill's New Jacoby", {"name": "New Jacoby", "publisher": "Brill"}),
        ("AACR: American Association for Cancer Research", "American Association for Cancer Research"),
        ("ERIC (Education Resources Information Center)", "ERIC"),
        ("ERIC (Education Resources Information Center)", "Education Resources Information Center (ERIC)"),
        ({"name": "Index Theologicus", "alternative_names": ["IxTheo"]}, "IxTheo"),
        ("Nautos (ehemals Perinorm)", "Perinorm"),
        ("TorfIndex mit Moorkarten", "TorfIndex + Moorkarte"),
        ("Arts & Humanities Citation Index", "Arts and Humanities Citation Index (1975-present)"),
        ("Early American Fiction (1789-1875)", "Early American Fiction"),
        ("Torfkunde Teil II", "Torfkunde, Teil 2"),
        ("Kindlers Literatur Lexikon", "Kindlers Literaturlexikon (Nationallizenz)"),
        ("Deutsche Biographie", "Deutsche Biografie"),
        ("IEEE Xplore Digital Library", "IEEE Xplore"),
        ("Amtsblatt (Köln)", "Amtsblatt Köln"),
        ("Springer E-Books", "E-Books (Springer)"),
        ("Handelsblatt", {"name": "Handelsblatt", "url": "https://www.handelsblatt.com/"}),
        ({"name": "Reaxys", "publisher": "Elsevier B.V."}, {"name": "Reaxys", "publisher": "Elsevier"}),
        ({"name": "Toxnet", "publisher": "NLM"}, {"name": "Toxnet", "publisher": "National Library of Medicine"}),
        ({"name": "Mercur", "description": MOORS}, {"name": "Mercur", "description": MOORS_AGAIN}),
        (
            {"name": "Naturwissen: Moore Europas", "description": MOORS},
            {"name": "Moore Europas", "description": MOORS_AGAIN},
        ),
        (
            {"name": "Propylaeum – Fachdienst Altertum", "url": "https://propylaeum.de/", "access": "freier Zugriff"},
            "Propylaeum",
        ),
    ],
)
def test_one_database_under_two_names(first, second):
    assert verdicts(first, second) == {"clear"}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("ERIC (EBSCO)", "ERIC (ProQuest)"),
        ("TorfIndex mit Moorkarten", "TorfIndex + Archiv"),
        *((name, name) for name in ("Stadtarchiv", "Geoportal", "Landesbibliographie", "Heimatlexikon")),
        ("Nautos (ehemals Perinorm: Bauwesen)", "Nautos"),
        ("EBSCO EconLit", "ProQuest EconLit"),
        ("MEDLINE (Ovid)", {"name": "PubMed", "alternative_names": ["MEDLINE"], "url": "https://pubmed.nih.gov/"}),
        ({"name": "EconLit", "publisher": "Ovid"}, {"name": "EconLit", "url": "https://search.ebscohost.com/?db=ecn"}),
        ("EconLit with Full Text", "EconLit"),
        ("CINAHL Complete", "CINAHL"),
        ("Römpp Lexikon Chemie (CD-ROM)", "Römpp Lexikon Chemie"),
        ("Sanborn Maps (Arizona)", "Sanborn Maps"),
        ("Chicago Tribune (1849-1998)", "Chicago Tribune"),
        ("Times Digital Archive (1785-2012)", "Times Digital Archive (1785-2019)"),
        ("Oxford Dictionary of Moors Online", "Oxford Dictionary of Moors, Second Edition"),
        ("Routledge Encyclopedia of Moors", "Encyclopedia of Moors"),
        ("DNP", {"name": "Der Neue Pauly", "alternative_names": ["DNP"]}),
        ({"name": "Torfkunde Nord", "alternative_names": ["Torfkunde"]}, "Torfkunde"),
        ({"name": "Bauzonen", "publisher": "Stadt Köln"}, {"name": "Bauzonen", "publisher": "Stadt Bonn"}),
        ({"name": "Bauzonen", "url": "https://www.stadt-koeln.de/b"}, "Bauzonen"),
        (
            {"name": "Bauzonen", "url": "https://www.koeln.de/b", "description": "Bauzonen in Köln"},
            {"name": "Bauzonen", "url": "https://www.bonn.de/b", "description": "Bauzonen in Bonn"},
        ),
        ({"name": "Mercur", "description": MOORS}, {"name": "Mercur", "description": STARS}),
        (
            {"name": "Moore Europas nach Alter, Tiefe, Lage und Besitzer", "description": MOORS},
            {"name": "Moore Europas nach Alter, Tiefe, Lage", "description": MOORS},
        ),
        ({"name": "juris: Recht der Länder", "url": "https://www.juris.de/"}, "juris"),
    ],
)
def test_a_librarian_might_object(first, second):
    assert verdicts(first, second) == {"question"}


@pytest.mark.parametrize(
    "name",
    [
        "Amtsblatt",
        "Statistisches Jahrbuch 2020",
        "Digitale Sammlungen",
        "Hochschulschriften",
        "E-Books",
        "Online-Katalog",
        "BIBLIOTHEKSKATALOG",
        "Ratsinformationssystem",
        "Baumkataster",
        "Institutional Repository",
    ],
)
def test_a_name_that_any_town_may_have_is_never_clear(name):
    side = {"name": name, "publisher": "Druckhaus Wittich", "description": MOORS}
    assert verdicts(side, side) == {"question"}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Torfkunde Part I", "Torfkunde Part II"),
        ("Torfkunde (Teil A)", "Torfkunde (Teil B)"),
        ("Torfkunde", "Torfkunde II"),
        ("Academic Search Complete", "Academic Search Premier"),
        ("Business Source Ultimate (EBSCO)", "Business Source Premier (EBSCO)"),
        ("Inquirer (1829-1922)", "Inquirer (1922-2001)"),
        ("Lernkurs C++", "Lernkurs C#"),
        ("Lernkurs C++", "Lernkurs C"),
        ("Amtsblatt (Köln)", "Amtsblatt (Bonn)"),
        ("Amtsblatt der Stadt Köln", "Amtsblatt der Stadt Bonn"),
        ("Springer E-Books", "Wiley E-Books"),
        ("Gale Literature", "Literature Online"),
        ("PubMed", "PubMed Central"),
        ("Astrophysics Data System (ADS)", "Archaeology Data Service (ADS)"),
        (
            {"name": "Torfkunde I", "alternative_names": ["Torfkunde"]},
            {"name": "Torfkunde II", "alternative_names": ["Torfkunde"]},
        ),
    ],
)
def test_two_databases_stay_apart(first, second):
    assert verdicts(first, second) == {"apart"}


@pytest.mark.parametrize("name", ["()", "[via]", "via ", " - ", "1990-", "(formerly )", ": :", "Online", "+", "AB: "])
def test_a_name_of_nothing_but_additions_is_not_clear_for_another(name):
    assert verdicts(name, "Scopus") == {"apart"}


@pytest.mark.parametrize("filler", ["(", "a ", "1990-", " via", "(AB) ", "<", " - "])
def test_a_huge_record_of_one_repeated_piece_is_no_namesake(filler):
    side = dict.fromkeys(["name", "publisher", "description"], filler * 50_000)
    assert verdicts(side, "Scopus") == {"apart"}
