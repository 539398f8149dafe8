"""File, columns, terms, duplicates, result."""

import pytest

from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import Delivery
from tests.cast import adopt, counted, deliver, fresh, holding_of, member, outcomes, previewed
from tests.outside import shared
from tests.pages.deliveries.walking import commit, press, step_of, upload
from tests.pages.forms import filled_form, texts

HEAD = "Name;URL;Zugang;Typ;Fach;Beschreibung\n"


def row(name="Bücher", subject="510", description="", url="https://a.example/"):
    return f"{name};{url};frei;Datenbank;{subject};{description}\n"


def begin(client, content, name="liste.csv"):
    return client.get(upload(client, content, name), follow=True)


def result_of(client, content):
    return client.get(f"{upload(client, content)}result/")


def latest():
    return Delivery.objects.latest("pk")


def store(client):
    commit(client, latest().get_absolute_url())


def test_each_step_with_a_question_comes_once_and_has_one_main_button(cast, client_for):
    cast.publish(name="Mühlenarchiv Brandenburg")
    client = client_for(cast.copier)
    page, seen = begin(client, HEAD + row(subject="Quantenkochen") + row("Mühlenarchiv Brandenburg", url="")), []
    while step := step_of(page):
        seen.append((step, texts(page, "//main//*[contains(@class, 'btn-primary')]")))
        page = press(client, page)
    assert seen == [
        ("Columns", ["Next"]),
        ("Terms", ["Next"]),
        ("Duplicates", ["Next"]),
        ("Result", ["Store in the catalogue"]),
    ]


def test_a_missing_column_of_names_is_a_question_and_the_answer_is_remembered(cast, client_for):
    client, content = client_for(cast.owner), "Was;Wo\n1984;https://a.example/\n2001;https://b.example/\n"
    page = begin(client, content)
    assert (step_of(page), texts(page, "//h1/span")) == ("Columns", ["Open question"])
    assert "Which column has the names" in page.text
    page = press(client, page, column0="name")
    assert (step_of(page), texts(page, "//*[@id='id_access_helptext']")) == (
        "Columns",
        ["2 records lack it. Without a default, they stay drafts."],
    )
    press(client, page, access="freier Zugriff", subjects="800")
    assert counted(latest()) == {"created": 2}
    begin(client, content)
    assert counted(latest()) == {"created": 2, "drafts": 2}
    begin(client_for(cast.copier), content)
    assert latest().asks_for_names


def test_a_guessed_column_is_shown_as_one(cast, client_for):
    page = begin(client_for(cast.owner), "Name;Wohin\nEins;https://a.example/\nZwei;https://b.example/\n")
    assert texts(page, "//li[.//*[contains(., 'guessed')]]//label") == ["Wohin"]


@pytest.mark.parametrize("button", ["Next", "File", "Result"])
def test_each_way_out_of_a_step_keeps_a_corrected_column(cast, client_for, button):
    client = client_for(cast.owner)
    page = press(client, begin(client, HEAD + row(description="Grünverlag")), button, column5="publisher")
    if button == "File":
        page = press(client, page, "Result", encoding="utf-8")
    press(client, page, "Check again")
    store(client)
    assert Entry.objects.get().record.publisher == "Grünverlag"


def test_all_settings_can_be_sent_at_once(cast, client_for):
    client = client_for(cast.owner)
    url = upload(client, "Name;Wo\nŁódź;https://a.example/\n".encode("cp1250"))
    client.post(f"{url}settings/", {"column0": "name", "column1": "publisher_url", "encoding": "cp1250"})
    store(client)
    assert (Entry.objects.get().record.name, Entry.objects.get().record.publisher_url) == ("Łódź", "https://a.example/")


def test_the_user_chooses_the_sheets(cast, client_for):
    client = client_for(cast.owner)
    page = begin(client, shared("cases/lists/two-sheets.xlsx").read_bytes(), "liste.xlsx")
    assert (step_of(page), latest().items.count()) == ("File", 3)
    assert step_of(press(client, page, sheets="Frei")) == "Columns"
    assert [item.name for item in latest().items.all()] == ["Kräuterlexikon", "Straßenportal"]


def test_the_columns_step_names_the_sheet_and_leads_to_the_others(cast, client_for):
    client = client_for(cast.owner)
    page = press(client, begin(client, shared("cases/lists/two-sheets.xlsx").read_bytes(), "liste.xlsx"), sheets="Frei")
    assert texts(page, "//*[@id='sheets']") == ["From the sheet: Frei Choose other sheets"]
    assert step_of(press(client, page, "Choose other sheets")) == "File"
    assert texts(begin(client, HEAD + row()), "//*[@id='sheets']") == []


def test_a_suggested_subject_is_named_by_its_caption(cast, client_for):
    client = client_for(cast.owner)
    url = upload(client, HEAD + row("Gesetze im Netz", subject=""))
    for page in (client.get(f"{url}result/"), client.get(f"{url}findings/")):
        assert "340 Law, justice was suggested because of: Gesetze" in page.text


def test_a_managers_mapping_fills_the_concordance_and_can_be_taken_back(cast, client_for):
    client = client_for(cast.owner)
    page = press(client, begin(client, HEAD + row(subject="Quantenkochen")))
    page = press(client, press(client, page, **{"subject0-targets": "530"}), "Terms")
    assert cast.owner.library.translator().to_portal("subject", "Quantenkochen").targets == ("530",)
    press(client, page, **{"subject-chosen0-targets": []})
    assert not cast.owner.library.translator().to_portal("subject", "Quantenkochen").known
    assert counted(latest()) == {"created": 1, "drafts": 1}


def test_an_editors_mappings_are_remembered_until_a_manager_decides(cast, client_for):
    editor, manager = client_for(member(cast.owner.library, "editor")), client_for(cast.owner)
    content = HEAD + row(subject="Quantenkochen") + row("Hefte", "Wolkenzählen", url="https://b.example/")
    press(editor, press(editor, begin(editor, content)), **{"subject0-targets": "530", "subject1-targets": "550"})
    assert not cast.owner.library.translator().inward
    assert outcomes(deliver(cast.owner, content, dry_run=True)) == {"created": 2}
    assert outcomes(deliver(cast.copier, content, dry_run=True)) == {"created": 2, "drafts": 2}
    bench = "/tool/concordances/subject/in/?tab=choices"
    assert (bench in manager.get("/tool/").text, bench in editor.get("/tool/").text) == (True, False)
    manager.post(bench, filled_form(manager, bench, "//main//form", decide="", **{"subject-chosen1-targets": []}))
    assert cast.owner.library.translator().inward == {"subject": {"quantenkochen": ("530",)}}
    assert outcomes(deliver(cast.owner, content, dry_run=True)) == {"created": 2, "drafts": 1}
    assert bench not in manager.get("/tool/").text


def test_one_click_accepts_all_suggestions_and_keeps_the_users_own_choice(cast, client_for):
    client = client_for(cast.owner)
    page = press(client, begin(client, HEAD + row(subject='"Astronomi; Musikkram; Chemiezeug"')))
    press(client, page, "Accept all suggestions", **{"subject2-targets": "660"})
    store(client)
    assert Entry.objects.get().record.subjects == ("520", "780", "660")


def test_namesakes_are_set_to_adopt_and_one_tick_says_no(cast, client_for):
    names = ["Mühlenarchiv Brandenburg", "Kräuterlexikon des Barnim"]
    for number, name in enumerate(names):
        cast.publish(name=name, url=f"https://{number}.example/", description="Unsere Worte.")
    client = client_for(cast.copier)
    rows = [
        row(f"{name} Online", description="Eure Worte.", url=f"https://cop.example/{at}")
        for at, name in enumerate(names)
    ]
    page = press(client, begin(client, HEAD + "".join(rows)))
    assert texts(page, "//table[@class='pairs']/tbody/tr[1]/*")[:2] == [
        "Mühlenarchiv Brandenburg Online https://cop.example/0 Eure Worte.",
        "Mühlenarchiv Brandenburg OWN kurz https://0.example/ Unsere Worte.",
    ]
    assert counted(latest()) == {"linked": 2}
    page = press(client, press(client, page, other="2"), "Duplicates")
    assert counted(latest()) == {"linked": 1, "created": 1}
    press(client, page, other=[])
    assert counted(latest()) == {"linked": 2}


def test_doubtful_ones_are_answered_one_by_one_or_all_at_once(cast, client_for):
    for number, name in enumerate(["Amtsblatt", "Digitale Sammlungen"]):
        cast.publish(name=name, url=f"https://{number}.example/")
    client = client_for(cast.copier)
    page = press(client, begin(client, HEAD + row("Amtsblatt") + row("Digitale Sammlungen", url="https://b.example/")))
    assert counted(latest()) == {"created": 2}
    page = press(client, press(client, page, answer1="OWN00001"), "Duplicates")
    assert counted(latest()) == {"linked": 1, "created": 1}
    press(client, page, "Exactly the same name")
    assert counted(latest()) == {"linked": 2}


def test_the_result_tells_the_reach_and_stores_only_what_it_has_shown(cast, client_for):
    entry, client = cast.publish(name="Bücher", url="https://a.example/", description="Lang."), client_for(cast.owner)
    adopt(cast.copier, entry)
    page = result_of(client, HEAD + row(description="Kurz.") + row("Hefte", url="https://b.example/"))
    assert texts(page, "//details[@class='offers']/summary") == [
        "Different in the file, and not taken over: Description"
    ]
    page = press(client, page, **{"take-1": "description", "out-2": "on"})
    assert (latest().status, "Nothing is stored yet" in page.text) == ("ready", True)
    assert texts(page, "//*[@class='reach']") == ["This changes the shared description for 1 other library."]
    store(client)
    assert [one.record.description for one in Entry.objects.all()] == ["Kurz."]


def test_a_filter_keeps_the_ticks_and_a_stale_page_stores_nothing(cast, client_for):
    entry, client = cast.publish(name="Bücher", url="https://a.example/", description="Lang."), client_for(cast.owner)
    first = result_of(client, HEAD + row(description="Kurz."))
    page = press(client, first, "in all", existing="replace")
    assert "changed in the meantime" in press(client, first).text
    press(client, page, "updated", **{"take-1": []})
    store(client)
    assert (latest().status, fresh(entry).record.description) == ("committed", "Lang.")


def test_a_button_leads_only_to_a_page_of_the_delivery(cast, client_for):
    client = client_for(cast.owner)
    url = upload(client, HEAD + row())
    assert client.post(f"{url}commit/", {"version": 1, "go": "https://elsewhere.example/"}).url == f"{url}result/"


def test_the_result_corrects_a_sure_subject_and_fills_a_missing_one(cast, client_for):
    client = client_for(cast.owner)
    sure = row("Chemie-Index", "", "Aufsätze zur organischen Chemie und zu chemischen Reaktionen")
    page = result_of(client, HEAD + sure + row("Blau", "", url="https://b.example/"))
    assert [(item.after["subjects"], item.is_draft) for item in latest().items.all()] == [(["540"], False), ([], True)]
    press(client, page, **{"subjects-1": ["660", "615"], "subjects-2": "750"})
    store(client)
    found = [(entry.record.subjects, entry.state) for entry in Entry.objects.order_by("pk")]
    assert found == [(("660", "615"), "published"), (("750",), "published")]


def test_a_mistyped_url_stays_in_its_box_and_is_not_stored(cast, client_for):
    client = client_for(cast.owner)
    page = press(client, result_of(client, HEAD + row(url="")), **{"url-1": "javascript:alert(1)"})
    assert texts(page, "//*[@class='invalid-feedback']")[0].startswith("This is no web address")
    assert counted(latest()) == {"created": 1, "drafts": 1}
    press(client, page, **{"url-1": "www.buecher.example"})
    store(client)
    assert holding_of(cast.owner, Entry.objects.get(state="published")).record.url == "https://www.buecher.example"


def test_where_most_records_lack_their_access_the_main_button_leads_to_the_default(cast, client_for):
    client = client_for(cast.owner)
    page = press(
        client, press(client, result_of(client, "Name;URL;Fach\nBücher;https://a.example/;510\n"), "Check again")
    )
    assert step_of(page) == "Columns"
    press(client, press(client, page, access="freier Zugriff"))
    assert counted(latest()) == {"created": 1}


def test_a_repeated_row_is_one_record_unless_the_user_parts_them(cast, client_for):
    client = client_for(cast.owner)
    page = press(client, begin(client, HEAD + row() + row(subject="530")))
    page = press(client, press(client, page, answer2="new"), "Duplicates")
    assert counted(latest()) == {"created": 2}
    press(client, page, answer2="same")
    assert counted(latest()) == {"created": 1, "unchanged": 1}


def test_no_other_column_takes_the_place_of_a_refused_guess_or_comes_from_another_delivery(cast, client_for):
    client, prose = client_for(cast.owner), "Nach langem Hin und Her haben wir uns für dieses Angebot entschieden"
    content = f"Name;URL;Entscheidung;Begründung\nBücher;https://a.example/;{prose};{prose}\n"
    press(client, begin(client, content), column2="")
    first = latest()
    press(client, begin(client, content), column3="description")
    commit(client, first.get_absolute_url())
    assert Entry.objects.get().record.description == ""


def test_a_default_that_a_program_gave_in_words_outlasts_the_steps(cast, client_for):
    delivery = previewed(cast.owner, "Name;URL\nBücher;https://a.example/\n", defaults=[("access", "frei")])
    client = client_for(cast.owner)
    press(client, press(client, client.get(f"{delivery.get_absolute_url()}reading/")), subjects="510")
    assert counted(latest()) == {"created": 1}
