"""Subjects, access, types and languages as librarians write them, with no concordance."""

import json
from dataclasses import replace

import pytest

from concordance.terms.translator import FREE, LICENSED
from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.exchange.incoming.mappings import map_for_library, unmapped_terms
from metadata_tool.exchange.incoming.plan.defaults import filled
from metadata_tool.exchange.incoming.plan.terms import translate, waiting_term, with_terms
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.record import ResourceRecord
from tests.cast import deliver, outcomes, said
from tests.formats.files import read
from tests.outside import shared
from tests.vocabularies.files import loaded

FULL_TEXTS, BIBLIOGRAPHY = "Volltextdatenbank", "Fachbibliographie"


def in_a_list(translator, heading, cell):
    (incoming,) = read(f'Name;URL;{heading}\nEins;https://a.example/;"{cell}"\n'.encode())
    return translate(incoming, translator)


def waiting(translated):
    return [waiting_term(finding) for finding in translated.findings if finding.blocking]


def held(*keys):
    return [tuple(holding.record[key] for key in keys) for holding in Holding.objects.order_by("pk")]


def test_a_list_in_everyday_words_is_published_and_changes_nothing_the_second_time(cast):
    file = shared("cases/lists/everyday-terms.csv").read_bytes()
    assert said(deliver(cast.owner, file)) == []
    assert held("access", "licence_kind", "type", "content_types", "subjects") == [
        (FREE, "", "Datenbank", (FULL_TEXTS,), ("004",)),
        (FREE, "", "Datenbank", (), ("570",)),
        (LICENSED, "national", "Datenbank", ("Aufsatzdatenbank",), ("610",)),
        (LICENSED, "local", "Datenbank", ("Faktendatenbank",), ("300",)),
    ]
    assert {entry.state for entry in Entry.objects.all()} == {"published"}
    assert outcomes(deliver(cast.owner, file)) == {"unchanged": 4}


def test_every_term_of_a_first_list_is_understood(cast):
    columns = {"titelderdatenbank": "name", "art": "type"}
    result = deliver(cast.owner, shared("cases/lists/first-list.xlsx").read_bytes(), columns=columns)
    assert result.unmapped == {}
    assert held("subjects", "access", "licence_kind", "reach", "languages") == [
        (("000",), LICENSED, "local", "", ("ENGLISH",)),
        (("340",), LICENSED, "local", "", ("GERMAN",)),
        (("330", "650"), LICENSED, "local", "", ("ENGLISH",)),
        (("430", "830"), LICENSED, "national", "", ("GERMAN",)),
        (("430", "830", "000"), FREE, "", "", ("GERMAN",)),
        (("540", "615"), LICENSED, "", "remote", ("ENGLISH",)),
        (("610",), FREE, "", "", ("ENGLISH",)),
        (("330",), LICENSED, "local", "", ("GERMAN", "ENGLISH")),
        (("070",), LICENSED, "local", "", ()),
        (("780",), LICENSED, "local", "", ("ENGLISH",)),
    ]


def test_the_subjects_and_types_of_an_american_library_are_understood_and_keep_their_names(translator):
    for entry in json.loads(shared("samples/libguides/temple-az.json").read_text()):
        subjects, types = (tuple(x["name"] for x in entry.get(key) or ()) for key in ("subjects", "az_types"))
        record = ResourceRecord(subjects=subjects, content_types=types)
        translated = translate(Incoming(record, typed_lists=True), translator)
        assert translated.findings == []
        assert translated.own_subjects == tuple(name for name in subjects if name != "Religion")


@pytest.mark.parametrize(
    ("cell", "subjects", "left_open", "own"),
    [
        ("Jura, Hausfach; Medizin", ("340", "610"), ["Hausfach"], ("Jura", "Hausfach", "Medizin")),
        ("Jura\nVWL + Medizin/Physik", ("340", "330", "610", "530"), [], ("Jura", "VWL", "Medizin")),
        ("Jura und Hausfach", ("340",), ["Hausfach"], ("Jura und Hausfach",)),
        ("Haus und Hof", (), ["Haus und Hof"], ("Haus und Hof",)),
        ("Anglistik, Amerikanistik, Jura", ("420", "810", "820", "340"), [], ("Anglistik, Amerikanistik", "Jura")),
        ("Medizin (Human-, Zahnmedizin)", ("610",), [], ("Medizin (Human-, Zahnmedizin)",)),
        ("Biowissenschaften; Biologie; Algebra", ("570", "510"), [], ("Algebra",)),
        ("Physik und Chemie", ("530", "540"), [], ()),
        ("610; 340 Jura; Musik (780); 4", ("610", "340", "780", "004"), [], ()),
        ("ST 250; Q Wirtschaftswissenschaften", ("330",), ["ST 250"], ()),
        ("IT; it; US History", ("004", "970"), [], ("IT", "US History")),
        ("-", (), [], ()),
    ],
)
def test_a_cell_gives_its_known_subjects_and_the_librarys_names(translator, cell, subjects, left_open, own):
    translated = in_a_list(translator, "Fach", cell)
    assert (translated.record.subjects, waiting(translated), translated.own_subjects) == (subjects, left_open, own)


def test_only_the_unknown_part_is_a_gap_and_its_mapping_completes_the_draft(cast):
    library = cast.owner.library
    deliver(cast.owner, "Name;URL;Zugang;Typ;Fach\nEins;a.example;gratis;Lexika;Jura & Hausfach\n")
    assert unmapped_terms([library], "subject", library.translator()) == [("Hausfach", 1)]
    map_for_library(cast.owner, "subject", "in", {"Hausfach": ("640",)})
    assert (Entry.objects.get().state, held("subjects")) == ("published", [(("340", "640"),)])


@pytest.mark.parametrize(
    ("cell", "access", "implied"),
    [
        ("frei zugänglich, ohne Anmeldung", FREE, {}),
        ("nicht kostenpflichtig", FREE, {}),
        ("frei nach Registrierung", FREE, {"reach": "registration"}),
        ("Nationallizenz (DFG)", LICENSED, {"licence_kind": "national"}),
        ("deutschlandweit frei zugänglich (DFG-geförderte Nationallizenz)", LICENSED, {"licence_kind": "national"}),
        ("Campuslizenz, VPN", LICENSED, {"licence_kind": "local", "reach": "remote"}),
        ("Campuslizenz, kein Fernzugriff", LICENSED, {"licence_kind": "local", "reach": "on-site"}),
        ("Allianzlizenz", LICENSED, {"licence_kind": "consortium"}),
        ("Kauf (5 Nutzer)", LICENSED, {"licence_kind": "purchase", "seats": "5"}),
        ("Campuslizenz + Nationallizenz", LICENSED, {}),
        ("nur im Lesesaal", LICENSED, {"reach": "on-site"}),
        ("vor Ort oder über Shibboleth", LICENSED, {"reach": "remote"}),
        ("Testzugang bis 31.12.2070", LICENSED, {"trial": "yes", "licence_end": "2070-12-31"}),
        ("free trial", LICENSED, {"trial": "yes"}),
        ("frei im Campusnetz", LICENSED, {}),
        ("kostenlos mit Bibliotheksausweis", LICENSED, {}),
        ("nicht frei im Web", LICENSED, {}),
        ("kein Open Access", LICENSED, {}),
        ("Museumslizenz", LICENSED, {}),
        ("Lizenz der Landesbibliothek, Internet", LICENSED, {}),
        ("Lizenz, nur in der Zentralbibliothek", LICENSED, {"reach": "on-site"}),
        ("Landeskonsortium, nur im Sonderlesesaal", LICENSED, {"licence_kind": "consortium", "reach": "on-site"}),
        ("nur im Werksnetz", LICENSED, {"reach": "on-site"}),
    ],
)
def test_an_access_cell_tells_of_the_licence_too(translator, cell, access, implied):
    translated = in_a_list(translator, "Zugang", cell)
    assert (translated.record.access, translated.implied_values, translated.findings) == (access, implied, [])


@pytest.mark.parametrize(
    "cell",
    [
        *("nicht lizenziert", "keine Nationallizenz", "teilweise frei", "frei oder Lizenz", "Campuslizenz, gekündigt"),
        *("ohne VPN/Shibboleth", "kein Fernzugriff per VPN", "ohne Anmeldung oder Lizenz", "VPN: nein", "online"),
        *("Registrierung", "Campuslizenz?", "frei bis 2070", "nicht mehr frei"),
        *(
            "frei für unsere Ärzte",
            "frei (nur HU)",
            "frei (Angebot der Hochschule)",
            "CC-Lizenz",
            "Fernzugriff geplant",
        ),
        *("Lizenz ab Sommer", "früher Nationallizenz", "Freilizenz"),
    ],
)
def test_a_doubtful_access_cell_stays_open_as_a_whole(translator, cell):
    translated = in_a_list(translator, "Zugang", cell)
    assert (translated.record.access, translated.implied, waiting(translated)) == ("", {}, [cell])


@pytest.mark.parametrize(
    ("heading", "cell", "values", "words"),
    [
        (
            "Zugang",
            "Konsortium Ressortforschung",
            {"access": LICENSED, "licence_kind": "consortium"},
            "Ressortforschung",
        ),
        ("Zugang", "frei (über PubPsych)", {"access": FREE}, "PubPsych"),
        ("Zugangsweg", "nur vor Ort (2. OG)", {"access": LICENSED, "reach": "on-site"}, "2, OG"),
    ],
)
def test_a_remark_beside_the_access_is_passed_over_and_named(translator, heading, cell, values, words):
    translated = in_a_list(translator, heading, cell)
    assert {key: filled(translated, {})[key] for key in values} == values
    assert [finding.message.values["words"] for finding in translated.findings] == [words]


def test_an_impossible_end_of_a_trial_is_named(translator):
    translated = in_a_list(translator, "Zugang", "Test bis 31.02.2070")
    assert translated.implied_values == {"trial": "yes"}
    assert "“31.02.2070” is no day" in translated.findings[0].message.render()


@pytest.mark.parametrize(
    ("cell", "access", "implied"),
    [
        ("Nationallizenz", FREE, {}),
        ("Nationallizenz (VPN)", FREE, {}),
        ("Turmzimmer, Kauf", LICENSED, {"licence_kind": "purchase"}),
        ("Turmzimmer, Nationallizenz", "", {}),
    ],
)
def test_a_concordance_wins_over_what_an_access_word_implies(translator, cell, access, implied):
    translator = with_terms(translator, {"access": {"Nationallizenz": [FREE], "Turmzimmer": [LICENSED]}})
    translated = in_a_list(translator, "Zugang", cell)
    assert (translated.record.access, translated.implied_values) == (access, implied)


@pytest.mark.parametrize(
    ("cell", "guessed"),
    [("frei", {"access": FREE}), ("Testzugang (VPN)", {"access": LICENSED, "trial": "yes", "reach": "remote"})],
)
def test_what_a_reader_passes_on_about_the_licence_fills_gaps(translator, cell, guessed):
    incoming = Incoming(guesses={"access": (cell,)})
    assert translate(incoming, translator).guessed == guessed
    assert waiting(translate(replace(incoming, record=ResourceRecord(access="gekündigt")), translator)) == ["gekündigt"]


@pytest.mark.parametrize(
    ("cell", "kobv_type", "contents"),
    [
        ("Fachdatenbank", "Datenbank", None),
        ("DVD", "Datenbank", None),
        ("Article Index Database", "Datenbank", ("Aufsatzdatenbank",)),
        ("Volltext/Bibliographie", "Datenbank", (FULL_TEXTS, BIBLIOGRAPHY)),
        ("Bibliografie mit Volltexten", "Datenbank", (BIBLIOGRAPHY, FULL_TEXTS)),
        ("Bibliografie (ohne Volltext)", "Datenbank", (BIBLIOGRAPHY,)),
        ("Aufsatz- und Volltextdatenbank", "Datenbank", ("Aufsatzdatenbank", FULL_TEXTS)),
        ("Suchmaschine, Volltext", "Suchmaschine", (FULL_TEXTS,)),
        ("E-Journals", "Datenbank", (FULL_TEXTS,)),
        ("Zeitschriftenpaket", "Datenbank", (FULL_TEXTS,)),
        ("Konzertvideos", "Datenbank", ("Audio und Video",)),
        ("Fachbibliogr.", "Datenbank", (BIBLIOGRAPHY,)),
        ("Vorschriftensammlung", "Datenbank", ("Gesetze und Rechtsprechung",)),
        ("amtl. Statistik", "Datenbank", ("Statistiken",)),
        ("Aufsätze zur Medizin", "Datenbank", ("Aufsatzdatenbank",)),
        ("Normen im Volltext", "Datenbank", ("Normen und Patente", FULL_TEXTS)),
        ("Preprints", "Dokumentenserver", ("Disziplinäre Repositorien",)),
    ],
)
def test_a_type_cell_gives_type_and_content_types(translator, cell, kobv_type, contents):
    translated = translate(Incoming(ResourceRecord(type=cell), typed_lists=True), translator)
    found = translated.record.type, translated.implied_values.get("content_types"), translated.findings
    assert found == (kobv_type, contents, [])


def test_an_unknown_kind_of_database_is_a_database_and_is_named(translator):
    translated = in_a_list(translator, "Typ", "Wappendatenbank")
    assert (translated.record.type, waiting(translated)) == ("Datenbank", [])
    assert [waiting_term(finding) for finding in translated.findings] == ["Wappendatenbank"]
    assert waiting(in_a_list(translator, "Typ", "keine Datenbank")) == ["keine Datenbank"]


def test_a_concordance_wins_for_a_part_of_a_type_cell(translator):
    translator = with_terms(translator, {"type": {"Eigenbau": ["Fachportal"], "Zeitung": []}})
    translated = in_a_list(translator, "Typ", "Zeitung, Volltext, Eigenbau")
    assert (translated.record.type, translated.implied_values) == ("Fachportal", {"content_types": (FULL_TEXTS,)})


def test_a_journal_and_a_catalogue_stay_outside_the_exchange(cast):
    assert outcomes(deliver(cast.owner, "Name;Typ\nEins;E-Journal\nZwei;OPAC\n")) == {"rejected": 2}
    assert outcomes(deliver(cast.owner, "001: a\n245: Drei\n655: E-Journals\n999:\n")) == {"rejected": 1}


@pytest.mark.parametrize(
    ("heading", "cell"), [("Typ", "Lexikon, Allerlei"), ("Inhaltstypen", "Allerlei, Fachdatenbank")]
)
def test_an_unknown_content_type_is_named_and_keeps_no_record_back_that_has_a_type(cast, heading, cell):
    result = deliver(cast.owner, f"Name;URL;Zugang;Fach;{heading}\nEins;a.example;frei;Jura;{cell}\n")
    assert (Entry.objects.get().state, held("type")) == ("published", [("Datenbank",)])
    assert said(result) == ["content_types: “Allerlei” is not mapped to a term of the portal yet."]


def test_an_unknown_content_type_waits_only_where_no_type_is_guessed(translator):
    incoming = Incoming(ResourceRecord(content_types=("Allerlei",)))
    assert waiting(translate(incoming, translator)) == ["Allerlei"]
    translated = translate(replace(incoming, guesses={"type": ("Datenbank",)}), translator)
    assert (waiting(translated), [waiting_term(finding) for finding in translated.findings]) == ([], ["Allerlei"])


@pytest.mark.parametrize(
    ("cell", "languages"),
    [("dt./engl.", "GERMAN ENGLISH"), ("fr-CA", "FRENCH"), ("Deutsch (teils ital.)", "GERMAN ITALIAN"), ("div.", "")],
)
def test_languages_may_be_abbreviated(translator, cell, languages):
    translated = in_a_list(translator, "Sprache", cell)
    assert (" ".join(translated.record.languages), translated.findings) == (languages, [])


def test_in_marc_only_the_access_is_read_in_everyday_words(translator):
    record = ResourceRecord(access="Campuslizenz", type="Zeitschriften")
    translated = translate(Incoming(record, foreign_terms=True, guesses={"subjects": ("BIO",)}), translator)
    assert (translated.record.access, translated.record.type, translated.guessed) == (LICENSED, "", {})


def test_marc_and_publications_give_no_own_subjects(translator):
    foreign = Incoming(ResourceRecord(subjects=("Algebra",)), foreign_terms=True)
    publication = Incoming(PublicationRecord(subjects=("Algebra",)))
    assert [translate(incoming, translator).own_subjects for incoming in (foreign, publication)] == [(), ()]


@pytest.mark.parametrize(
    ("term", "subjects"),
    [
        ("Personalmanagement", ("020",)),
        ("Wirtschaft / Marketing", ("330",)),
        ("Geisteswissenschaften / Germanistik", ("430", "830")),
        ("Jura / Allgemein", ("340",)),
        ("Hausfach / Allgemein", ()),
    ],
)
def test_in_the_standards_formats_the_portals_own_terms_come_first(translator, term, subjects):
    fallbacks = {term: tuple(reversed(term.split(" / ")))} if "/" in term else {}
    incoming = Incoming(ResourceRecord(subjects=(term,)), fallbacks=fallbacks)
    assert translate(incoming, translator).record.subjects == subjects


def test_an_abbreviation_that_is_a_loaded_class_too_is_a_question(cast):
    loaded("fromNotation;toNotation\nIT;860\nIU;860\n", "rvk:ddc")
    translated = in_a_list(cast.owner.library.translator(), "Fach", "IT; IU")
    assert (translated.record.subjects, translated.record.classes) == (("860",), ("rvk IU",))
    assert translated.findings[0].message.render() == "“IT” is ambiguous: it stands under 004, 860."
