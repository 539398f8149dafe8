from playwright.sync_api import expect

from metadata_tool.catalogue.models import Entry
from tests.outside import run
from tests.publications.titles import BARCODE, book, copy, publish, with_number


def test_the_form_shows_what_the_type_needs_and_what_the_dnb_still_misses(cast, page_for):
    page = page_for(cast.owner)
    page.goto("/tool/publications/new/")
    page.locator("#id_type").select_option("book")
    expect(page.get_by_label("Zugangsnummer")).to_be_visible()
    expect(page.get_by_label("Prüfungsjahr")).to_be_hidden()
    page.locator("#id_type").select_option("issue")
    expect(page.get_by_text("Ein Zeitschriftenheft braucht keinen.")).to_be_visible()
    page.locator("#id_type").select_option("thesis")
    expect(page.get_by_text("Ein Zeitschriftenheft braucht keinen.")).to_be_hidden()
    expect(page.get_by_label("Zugangsnummer")).to_be_hidden()
    expect(page.locator("#dnb")).to_contain_text("Erscheinungsjahr")
    persons = page.locator("#field-persons")
    persons.get_by_label("Name").fill("Muster, Erika")
    persons.get_by_role("button", name="Hinzufügen").click()
    page.keyboard.type("Beispiel, Bert")
    persons.get_by_label("Rolle").last.select_option("dgs")
    typed = {"name": "Titel", "places": "Ort", "publisher": "Uni", "year": "2024", "thesis_type": "Dissertation",
             "thesis_place": "Ort, Uni", "thesis_year": "2023"}  # fmt: skip
    for key, text in typed.items():
        page.fill(f"[name={key}]", text)
    page.locator("#id_archive_access").select_option("b")
    expect(page.locator("#dnb")).to_contain_text("Für die DNB fehlt nur die Datei")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_role("button", name="Veröffentlichen").click()
    expect(page.get_by_role("heading", name="Titel", exact=True)).to_be_visible()
    assert Entry.objects.get().record.persons == ("Muster, Erika|aut", "Beispiel, Bert|dgs")


def test_a_package_goes_from_one_library_to_another(cast, page_for, tmp_path):
    publish(with_number(cast.owner), book("Momo", copy("2000/0213", barcode=BARCODE)))
    publish(cast.owner, book("Die rote Zora", copy("2000/0214")))
    page = page_for(cast.owner)
    page.goto("/tool/publications/copies/")
    page.get_by_label("Die rote Zora").check()
    page.get_by_role("button", name="An eine Bibliothek verleihen").click()
    page.fill("[name=numbers]", BARCODE)
    page.fill("[name=recipient]", "Bibliothek COP")
    page.fill("[name=reader_number]", "34")
    page.fill("[name=due]", "2099-03-06")
    page.get_by_role("button", name="Paket erstellen").click()
    expect(page.locator("tbody strong")).to_have_text(["Momo", "Die rote Zora"])
    for name in ("MEDIEN.INI", "MEDIEN.000"):
        with page.expect_download() as download:
            page.get_by_role("link", name=name).click()
        download.value.save_as(tmp_path / download.value.suggested_filename)

    page = page_for(cast.copier)
    page.goto("/tool/publications/borrowed/")
    page.set_input_files("#files", tmp_path / "MEDIEN.INI")
    page.get_by_role("button", name="Einlesen").click()
    expect(page.get_by_role("alert")).to_contain_text("MEDIEN.000 fehlt")
    page.set_input_files("#files", sorted(tmp_path.iterdir()))
    page.get_by_role("button", name="Einlesen").click()
    expect(page.locator("tbody tr")).to_contain_text(["06.03.2099"] * 2)
    page.get_by_label("Momo").check()
    page.get_by_role("button", name="zurückgegeben").click()
    expect(page.locator("tbody strong")).to_have_text(["Die rote Zora"])


def test_zbar_reads_the_printed_labels(cast, page_for, tmp_path):
    publish(with_number(cast.owner), book("Momo", copy("1", barcode=BARCODE), copy("2")))
    page = page_for(cast.owner, device_scale_factor=3)
    page.goto("/tool/publications/copies/")
    page.get_by_label("Alle auswählen").check()
    page.get_by_role("button", name="Etiketten drucken").click()
    page.wait_for_url("**/labels/")
    page.emulate_media(media="print")
    page.screenshot(path=tmp_path / "labels.png")
    codes = [found["barcode"] for found in Entry.objects.get().holdings.get().record.parts("copies")]
    assert sorted(run("zbarimg", "--quiet", "--nodbus", tmp_path / "labels.png").decode().split()) == sorted(
        f"CODE-39:{code}" for code in codes
    )


def test_a_subject_group_whose_caption_begins_with_the_typed_word_comes_first(cast, page_for):
    page = page_for(cast.owner)
    page.goto("/tool/publications/new/")
    page.locator("#id_type").select_option("thesis")
    picker = page.locator("#field-subject_groups")
    picker.evaluate("field => field.closest('details')?.setAttribute('open', '')")
    for word in ("Theater", "Sport", "Jura"):
        picker.locator("input[role=combobox]").press_sequentially(f"{word}\n")
    assert picker.locator("select").evaluate("select => select.tomselect.items") == ["792", "796", "340"]
    page.goto("/tool/resources/new/")
    page.get_by_role("combobox", name="Fachgebiete").press_sequentially("Informatik\n")
    assert page.locator("[name=subjects]").evaluate("select => select.tomselect.items") == ["004"]
