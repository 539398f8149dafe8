"""By which subjects a portal browses, and what each of them lists."""

import json
from collections import defaultdict

import pytest
from lxml import html

from concordance.models import Direction, Discipline, Element, Row, Subject
from metadata_tool.browsing.groups import key_for
from metadata_tool.catalogue.models import Holding, State
from metadata_tool.libraries.concordances import own_concordance
from tests.cast import adopt, deliver, in_days, outcomes, use_rvk
from tests.outside import shared
from tests.pages.forms import texts
from tests.portal.public.reading import LICENSED, listed, sections, signposts

OWN, COP = "/libraries/OWN/", "/libraries/COP/"
ENGLISH = {"headers": {"Accept-Language": "en"}}
HEALTH = (
    "Name;URL;Zugang;Typ;Fach\n"
    "Pflegeindex;a.example;lizenziert;Datenbank;Pflege\n"
    "Zahnarchiv;b.example;lizenziert;Datenbank;Zahnheilkunde\n"
    'Heilkunde;c.example;lizenziert;Datenbank;"Pflege; Zahnheilkunde"\n'
    "Urteile;d.example;lizenziert;Datenbank;Jura\n"
)


def named(cast, *pairs, **values):
    return [cast.publish(name=name, short_name="", subjects=subjects.split(), **values) for name, subjects in pairs]


def save_subjects(client, **changes):
    page = client.get("/tool/portal/subjects/")
    (form,) = html.fromstring(page.text).xpath("//form[datalist]")
    data = dict(form.form_values()) | {key.replace("_", "-"): value for key, value in changes.items()}
    return client.post("/tool/portal/subjects/", data)


def test_every_portal_subject_belongs_to_a_discipline(vocabularies):
    assert (list(Subject.objects.filter(disciplines=None)), Discipline.objects.count()) == ([], 37)


def test_an_own_subject_that_is_named_like_a_discipline_has_its_english_name(cast, client):
    adopt(cast.copier, cast.publish(subjects=["430"]), own_subjects=["Germanistik", "Sprecherziehung"])
    assert signposts(client, COP, **ENGLISH) == ["German studies 1", "Sprecherziehung 1"]


def test_the_facet_folds_the_smallest_subjects_away(cast, client):
    named(cast, ("Eins", "004 030 150 330 340 510 540 570"), ("Zwei", "330"), ("Drei", "330"))
    page = client.get("/search/")
    assert texts(page, "//nav[@id='facets']/ul[1]/li")[-2:] == ["Psychologie 1", "Wirtschaftswissenschaften 3"]
    assert texts(page, "//nav[@id='facets']/details[1]//li") == ["Rechtswissenschaft 1"]


def test_the_start_page_and_the_facet_have_the_used_disciplines_by_name(cast, client):
    named(cast, ("Eins", "610 619"), ("Zwei", "610 030"), ("Drei", "930"), ("Vier", "610"))
    cast.draft(subjects=["780"])
    german = [
        "Allgemein und fachübergreifend 1",
        "Archäologie und Alte Geschichte 1",
        "Geschichte 1",
        "Medizin und Gesundheit 3",
    ]
    assert signposts(client) == signposts(client, COP) == german
    assert texts(client.get("/search/"), "//nav[@id='facets']/ul[1]/li") == german
    assert signposts(client, **ENGLISH)[1:] == ["General and multidisciplinary 1", "History 1", "Medicine and health 3"]
    assert sections(client, "/subjects/medizin/") == {"Alle Ressourcen": ["Eins", "Vier", "Zwei"]}
    found = [listed(client, subject=value) for value in ("medizin", "619", "6xx", "nichts")]
    assert found == [["Eins", "Vier", "Zwei"], ["Eins"], ["Eins", "Vier", "Zwei"], []]
    assert client.get("/subjects/nichts/").status_code == 404


def test_the_central_office_edits_the_disciplines(cast, client, client_for):
    named(cast, ("Tiere", "619"))
    office, subjects = client_for(cast.central), dict(Subject.objects.values_list("notation", "pk"))
    medicine = f"/admin/concordance/discipline/{Discipline.objects.get(key='medizin').pk}/change/"
    office.post(medicine, {"name": "Humanmedizin", "key": "anders", "subjects": [subjects["610"]]})
    assert "619 Veterinary medicine" in texts(office.get("/admin/concordance/discipline/"), "//li[@class='warning']")[0]
    office.post(
        "/admin/concordance/discipline/add/", {"name": "Tiermedizin", "key": "vet", "subjects": [subjects["619"]]}
    )
    assert signposts(client) == ["Tiermedizin 1"]
    assert (listed(client, "/subjects/vet/"), texts(client.get("/subjects/medizin/"), "//h1")) == (
        ["Tiere"],
        ["Humanmedizin 0"],
    )


def test_own_subjects_stay_apart_though_they_mean_one_portal_subject(cast, client):
    deliver(cast.copier, HEALTH)
    assert signposts(client, COP) == ["Jura 1", "Pflege 2", "Zahnheilkunde 2"]
    assert texts(client.get(f"{COP}subjects/"), "//main//a") == signposts(client, COP)
    assert (
        listed(client, f"{COP}subjects/pflege/")
        == listed(client, f"{COP}search/", subject="Pflege")
        == ["Heilkunde", "Pflegeindex"]
    )
    assert listed(client, f"{COP}search/", subject="610") == ["Heilkunde", "Pflegeindex", "Zahnarchiv"]
    assert texts(client.get(f"{COP}resources/COP00002/"), "//dl//a[contains(@href, '/subjects/')]") == ["Zahnheilkunde"]
    assert [x["href"] for x in client.get(f"{COP}suggestions/?q=zahnh").json()["suggestions"]] == [
        f"{COP}subjects/zahnheilkunde/"
    ]
    assert texts(client.get(f"{COP}search/?q=Pflege"), "//p[@class='fitting']/a") == ["Fachgebiet: Pflege"]
    assert signposts(client) == ["Medizin und Gesundheit 3", "Rechtswissenschaft 1"]


@pytest.mark.parametrize(
    ("direction", "terms", "joined"),
    [
        (Direction.OUT, ["Zahnheilkunde"], ["zahnheilkunde"]),
        (Direction.IN, ["Pflege", "Zahnheilkunde", "Ungenutzt"], ["pflege", "zahnheilkunde"]),
        (Direction.IN, [], []),
    ],
)
def test_a_free_resource_joins_through_the_concordance(cast, client, direction, terms, joined):
    deliver(cast.copier, f"{HEALTH}Wunden;e.example;lizenziert;Datenbank;Pflege\n")
    named(cast, ("Frei", "610"), ("Fern", "780")), named(cast, ("Fremd", "610"), access=LICENSED)
    concordance = own_concordance(cast.copier.library, Element.SUBJECT, direction)
    Row.objects.bulk_create(Row(concordance=concordance, library_term=term, portal_term="610") for term in terms)
    further = {
        key: sections(client, f"{COP}subjects/{key}/").get("Außerdem zum Fach") for key in ("pflege", "zahnheilkunde")
    }
    assert {key: names for key, names in further.items() if names} == {key: ["Frei"] for key in joined}
    assert len(signposts(client, COP)) == 3


def test_without_a_concordance_it_joins_the_subject_that_is_its_field_of_study(cast, client):
    deliver(cast.copier, HEALTH)
    named(cast, ("Gesetze", "340"))
    assert sections(client, f"{COP}subjects/jura/") == {
        "Alle Ressourcen": ["Urteile"],
        "Außerdem zum Fach": ["Gesetze"],
    }


def test_disciplines_fill_in_while_few_holdings_have_own_subjects(cast, client):
    (
        named(cast, ("Pflegeindex", "610"), own_subjects=["Pflege"]),
        named(cast, ("Stoffe", "540"), own_subjects=["Chemie"]),
    )
    named(cast, ("Kliniken", "610"), ("Formeln", "540"))
    assert signposts(client, OWN) == ["Chemie 2", "Medizin und Gesundheit 1", "Pflege 1"]


def test_a_licence_that_has_ended_leaves_its_subject(cast, client):
    (entry,) = named(cast, ("Alt", "610"), access=LICENSED)
    adopt(cast.copier, entry, own_subjects=["Pflege"], collections=["Liste"], licence_end=in_days(-1))
    assert (signposts(client, COP), signposts(client, COP, "collections")) == (
        ["Es ist noch nichts veröffentlicht."],
        [],
    )


def test_a_manager_renames_joins_and_hides_and_the_next_delivery_leaves_that(cast, client, client_for):
    deliver(cast.copier, HEALTH)
    manager = client_for(cast.copier)
    save_subjects(
        manager, pflege_name="Gesundheit", pflege_english="Health", zahnheilkunde_name="gesundheit", jura_hidden="on"
    )
    assert outcomes(deliver(cast.copier, HEALTH)) == {"unchanged": 4}
    assert (signposts(client, COP), signposts(client, COP, **ENGLISH)) == (["Gesundheit 3"], ["Health 3"])
    for key in ("pflege", "zahnheilkunde", "gesundheit"):
        assert listed(client, f"{COP}subjects/{key}/") == ["Heilkunde", "Pflegeindex", "Zahnarchiv"]
    assert listed(client, f"{COP}subjects/jura/") == ["Urteile"]
    assert texts(manager.get("/tool/portal/subjects/"), "//details[@class='panel']//a") == ["Urteile"]
    save_subjects(manager, zahnheilkunde_name="", jura_hidden="")
    assert signposts(client, COP) == ["Gesundheit 2", "Jura 1", "Zahnheilkunde 2"]


def test_two_managers_keep_each_others_changes(cast, client, client_for):
    deliver(cast.copier, HEALTH)
    manager = client_for(cast.copier)
    (stale,) = html.fromstring(manager.get("/tool/portal/subjects/").text).xpath("//form[datalist]")
    save_subjects(manager, jura_name="Recht", pflege_hidden="on")
    manager.post("/tool/portal/subjects/", dict(stale.form_values()) | {"jura-english": "Law"})
    assert (signposts(client, COP), signposts(client, COP, **ENGLISH)[0]) == (["Recht 1", "Zahnheilkunde 2"], "Law 1")


def test_a_name_that_is_too_long_is_named_and_nothing_is_saved(cast, client, client_for):
    deliver(cast.copier, HEALTH)
    page = save_subjects(client_for(cast.copier), jura_name="x" * 201, pflege_name="Gesundheit")
    assert "200" in texts(page, "//div[@aria-labelledby='of-jura']/p")[0]
    assert ('value="Gesundheit"' in page.text, signposts(client, COP)[1]) == (True, "Pflege 2")


def test_a_manager_chooses_the_disciplines_and_all_addresses_keep_working(cast, client, client_for):
    deliver(cast.copier, HEALTH)
    use_rvk(cast.copier.library)
    manager = client_for(cast.copier)
    manager.post("/tool/portal/subjects/source/", {"source": "disciplines"})
    assert signposts(client, COP) == ["Medizin und Gesundheit 3", "Rechtswissenschaft 1"]
    assert texts(client.get(f"{COP}subjects/"), "//a[@class='branch']") == [
        "Sozialwissenschaften, Soziologie 1",
        "Technik 3",
    ]
    assert listed(client, f"{COP}subjects/pflege/") == ["Heilkunde", "Pflegeindex"]
    manager.post("/tool/portal/subjects/source/", {"source": "own"})
    assert (signposts(client, COP)[0], len(listed(client, f"{COP}subjects/medizin/"))) == ("Jura 1", 3)


def test_any_name_gets_an_address_of_its_own_and_stays_text(cast, client, client_for):
    names = ["C", "C++", "C#", "E/A <b>Technik</b>", "../..", "?", "中国", "Ökologie", "ä" * 200]
    for number, name in enumerate(names):
        cast.publish(name=f"Quelle {number}", own_subjects=[name], collections=[name])
    links = html.fromstring(client.get(OWN).text).xpath("//ul[@class='signposts']//a")
    pages = [(link[0].text, listed(client, link.get("href"))) for link in links]
    assert sorted(pages) == sorted([(name, [f"Quelle {number}"]) for number, name in enumerate(names)] * 2)
    assert save_subjects(client_for(cast.owner)).status_code == 302
    assert key_for("Öko-Systeme") == key_for("oeko systeme")


def test_a_subject_is_listed_by_name_or_by_content_type(cast, client):
    (
        cast.publish(name="Beides", content_types=["Zeitung", "E-Books"]),
        cast.publish(name="Blatt", content_types=["Zeitung"]),
    )
    cast.publish(name="Anderes"), cast.publish(name="Zuerst", recommended="yes", content_types=["Zeitung"])
    path = f"{OWN}subjects/mathematik/"
    assert sections(client, path) == {"Top-Empfehlungen": ["Zuerst"], "Alle weiteren": ["Anderes", "Beides", "Blatt"]}
    assert list(sections(client, path, sort="content").items())[1:] == [
        ("E-Books", ["Beides"]),
        ("Zeitung", ["Beides", "Blatt"]),
        ("Sonstige", ["Anderes"]),
    ]


def test_temples_subjects_list_what_its_librarians_put_there(cast, client):
    file = shared("samples/libguides/temple-az.json").read_text()
    named(cast, ("Freie Geschichte", "900"))
    deliver(cast.copier, file, defaults=[("access", "lizenziert"), ("subjects", "000")])
    usable = Holding.objects.in_term(in_days(0)).filter(library=cast.copier.library, entry__state=State.PUBLISHED)
    names = {holding.delivered_id: holding.record.name for holding in usable}
    assert len(names) >= 350
    put, featured = defaultdict(set), defaultdict(set)
    for asset in (asset for asset in json.loads(file) if asset["id"] in names):
        for subject in asset.get("subjects", ()):
            (featured if subject["featured"] == "1" else put)[subject["name"]].add(names[asset["id"]])
    links = html.fromstring(client.get(COP).text).xpath("//section[@id='subjects']//li/a")
    assert [link[0].text for link in links] == sorted({*put, *featured}, key=key_for)
    assert len(links) == 65
    for link in links:
        subject, found = link[0].text, sections(client, link.get("href"))
        assert set(found.get("Top-Empfehlungen", ())) == featured[subject], subject
        assert set(found.get("Alle weiteren") or found.get("Alle Ressourcen", ())) == put[subject], subject
    assert sections(client, f"{COP}subjects/history/")["Außerdem zum Fach"] == ["Freie Geschichte"]
