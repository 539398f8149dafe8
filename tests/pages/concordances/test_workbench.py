import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from concordance.models import Concordance
from concordance.shipped import RVK_IN
from concordance.terms.suggestions import Suggester
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.incoming.mappings import editing, map_for_library
from tests.cast import deliver, numbered, use_rvk
from tests.pages.forms import filled_form, form_values, texts

IN, OUT = "/tool/concordances/subject/in/", "/tool/concordances/subject/out/"
CONFIRM = "//form[input/@name='confirmed']"


@pytest.fixture
def manager(cast, client_for):
    return client_for(cast.owner)


def table(cast, direction="in"):
    return cast.owner.library.concordance("subject", direction).spelled_table()


@pytest.mark.parametrize(
    ("element", "term", "key", "sure"),
    [
        ("subject", "Biologie", "570", True),
        ("subject", "Rechtswissenschaften", "340", True),
        ("subject", "History", "900", True),
        ("subject", "Mathe", "510", True),
        ("subject", "Mathem", "510", False),
        ("subject", "Maschinenbua", "620", False),
        ("subject", "http://terms.example/theme/EDUC", "370", False),
        ("type", "Volltextdatenbank", "Datenbank", True),
        ("access", "Campuslizenz", "lizenzierter Zugriff", True),
        ("access", "Campuslizens", "lizenzierter Zugriff", False),
        ("language", "frz.", "FRENCH", True),
    ],
)
def test_suggestions(vocabularies, element, term, key, sure):
    assert Suggester(element).suggest(term)[0] == (key, sure)


def test_nonsense_gets_no_suggestion(vocabularies):
    assert Suggester("subject").suggest("Xyzzy") == []


def test_mapping_a_delivered_term_completes_the_drafts_that_waited(cast, manager):
    deliver(cast.owner, [*numbered(2, subjects=["Quantenkochen"]), *numbered(3, subjects=["Rest"], access="")[2:]])
    assert texts(manager.get(f"{IN}?tab=gaps"), "//*[@class='term-row']/div[1]") == ["Quantenkochen 2×", "Rest 1×"]
    chosen = {"subject0-targets": ["530", "640"], "subject1-targets": ["000"]}
    manager.post(IN, filled_form(manager, f"{IN}?tab=gaps", "//main//form", **chosen))
    found = [(entry.state, entry.record.subjects) for entry in Entry.objects.order_by("pk")]
    assert found == [("published", ("530", "640")), ("published", ("530", "640")), ("draft", ("000",))]
    assert "Every term is mapped" in manager.get(f"{IN}?tab=gaps").text


def test_assigning_a_concordance_in_the_admin_completes_drafts_too(cast, client_for):
    deliver(cast.owner, numbered(1, subjects=["Politologie"]))
    office, url = client_for(cast.central), f"/admin/libraries/library/{cast.owner.library.pk}/change/"
    office.post(
        url, filled_form(office, url, "//form[@id='library_form']", subject_in=Concordance.objects.get(name=RVK_IN).pk)
    )
    assert Entry.objects.get().state == "published"


def test_a_shared_concordance_is_copied_and_history_takes_a_change_back(cast, manager):
    use_rvk(cast.owner.library)
    manager.post(IN, {"subject-term": "Physik", "subject-none": "on"})
    manager.post(IN, {"remove": "Sport"})
    assert (table(cast)["Physik"], "Sport" in table(cast)) == ((), False)
    assert Concordance.objects.get(name=RVK_IN).table()["physik"] == ("530",)
    manager.post(IN, filled_form(manager, f"{IN}?tab=history", CONFIRM))
    assert table(cast)["Sport"] == ("790",)


def test_coverage_proposal_and_trial_outward(cast, manager):
    manager.post(IN, {"subject-term": "MINT", "subject-targets": ["510", "530"]})
    manager.post(OUT, {"subject-term": "530", "subject-targets": "Physik | Optik"})
    manager.post(OUT, filled_form(manager, f"{OUT}?tab=proposal", CONFIRM))
    assert table(cast, "out") == {"530": ("Physik", "Optik"), "510": ("MINT",)}
    assert texts(manager.get(OUT), "//nav[@class='tabs']//*[@class='count']") == ["102"]
    tried = [
        texts(manager.get(url, {"try": term}), "//p[@role='status']")[0]
        for url, term in ((OUT, "Algebra"), (IN, "mint"), (OUT, "Chemie"))
    ]
    assert tried == ["→ MINT", "→ 510 Mathematics · 530 Physics", "Not mapped yet"]


def test_an_upload_is_previewed_and_only_the_portals_terms_get_in(cast, manager):
    def upload(content):
        return manager.post(f"{IN}?tab=file", {"upload": "", "file": SimpleUploadedFile("a", content)})

    assert "not recognised" in upload(b"\x89PNG\r\n\x1a\n\0\0\0\1\2\3").text
    page = upload(b"MINT;Physik\n")
    assert cast.owner.library.concordance("subject", "in") is None
    manager.post(IN, form_values(page, CONFIRM))
    manager.post(IN, {"confirmed": '{"Falsch": ["999"], "Null\\u0000": 1}'})
    manager.post(IN, {"confirmed": '{"Falsch": ["999"]}'})
    assert table(cast) == {"MINT": ("530",)}


def test_a_shared_concordances_history_names_only_the_readers_own_colleagues(cast, client_for):
    concordance = map_for_library(cast.owner, "subject", "in", {"MINT": ("510",)})
    cast.copier.library.assign(concordance)
    with editing(cast.central, concordance):
        concordance.set_terms({"Jura": ("340",)})

    def authors(actor):
        return texts(client_for(actor).get("/tool/concordances/subject/in/?tab=history"), "//h2/span")

    outsider = "no member of your library"
    assert authors(cast.copier) == [outsider, outsider]
    assert authors(cast.owner) == [outsider, "own-manager"]
    assert authors(cast.central) == ["central", "own-manager"]
