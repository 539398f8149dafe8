import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import Delivery
from tests.cast import MINIMAL, counted, member, work
from tests.formats.files import read
from tests.pages.forms import filled_form, texts

SETTINGS = "//*[@id='settings']//form"
SHEET = "Angebot;Wo;Fach\nBücher;https://a.example/;Quantenkochen\n"


def upload(client, content, name="liste.csv"):
    content = content.encode() if isinstance(content, str) else content
    return client.post("/tool/deliveries/", {"file": SimpleUploadedFile(name, content)}).url


def settle(client, url, **values):
    client.post(f"{url}settings/", filled_form(client, url, SETTINGS, **values))


def commit(client, url):
    client.post(f"{url}commit/", filled_form(client, url, "//form[contains(@action, 'commit')]"))
    work()


def test_columns_and_encoding_are_corrected_and_the_columns_remembered(cast, client_for):
    client = client_for(cast.owner)
    url = upload(client, SHEET.replace("Bücher", "Łódź").encode("cp1250"))
    assert "No column was recognised" in client.get(url).text
    settle(client, url, column0="name", column1="url", encoding="cp1250")
    assert texts(client.get(url), "//*[@id='records']//li//strong") == ["Łódź"]
    upload(client, SHEET)
    assert counted(Delivery.objects.latest("pk")) == {"created": 1, "drafts": 1}
    upload(client_for(cast.copier), SHEET)
    assert Delivery.objects.latest("pk").status == "failed"


@pytest.mark.parametrize("role", ["editor", "manager"])
def test_only_a_managers_mapping_fills_the_concordance(cast, client_for, role):
    client = client_for(cast.owner if role == "manager" else member(cast.owner.library, role))
    url = upload(client, SHEET.replace("Angebot;Wo", "Name;URL"))
    settle(client, url, type="Datenbank", access="freier Zugriff")
    client.post(f"{url}terms/", filled_form(client, f"{url}terms/", "//main//form", **{"subject0-targets": "530"}))
    commit(client, url)
    assert (Entry.objects.get().state, Entry.objects.get().record.subjects) == ("published", ("530",))
    assert cast.owner.library.translator().to_portal("subject", "Quantenkochen").known == (role == "manager")


def test_questions_are_answered_one_by_one_or_all_at_once(cast, client_for):
    for name in ("Eins", "Zwei"):
        cast.publish(name=name, url=f"https://{name}.example/")
    client = client_for(cast.copier)
    url = upload(client, "Name\nEins\nZwei\n")
    client.post(f"{url}answers/", filled_form(client, f"{url}answers/", "//main//form", answer1="OWN00001"))
    assert counted(Delivery.objects.get()) == {"linked": 1, "created": 1, "drafts": 1}
    client.post(f"{url}answers/", {"all_same": ""})
    assert counted(Delivery.objects.get()) == {"linked": 2}


def test_findings_file_and_template_can_be_downloaded(cast, client_for):
    client, content = client_for(cast.owner), b"Name;URL\n=Formel;ftp://a.example/\n"
    url = upload(client, content, 'Liste "ä".csv')
    assert (
        "1;2;'=Formel;created;URL of the resource;Warning;“ftp://a.example/” is no http"
        in client.get(f"{url}findings/").text
    )
    assert client.get(f"{url}file/").getvalue() == content
    assert [read(client.get(f"/tool/deliveries/template.{name}").content) for name in ("csv", "xlsx")] == [[], []]


def test_a_broken_file_says_where_and_cannot_be_committed(cast, client_for):
    client = client_for(cast.owner)
    url = upload(client, f'[{{"name": "{MINIMAL.name}"}},\n{{"name": "Zw')
    assert texts(client.get(url), "//*[@role='alert']")[0].startswith("Line 2: The file breaks off")
    commit(client, url)
    kept = Delivery.objects.get().file
    client.post(f"{url}discard/")
    assert (Entry.objects.count(), Delivery.objects.count(), kept.storage.exists(kept.name)) == (0, 0, False)


def test_a_batch_edit_applies_to_the_filtered_list(cast, client_for):
    cast.publish(name="Physik", subjects=["530"])
    cast.publish(name="Mathematik")
    client = client_for(cast.owner)
    values = {"operation": "add", "key": "languages", "new": "GERMAN", "preview": ""}
    commit(client, client.post("/tool/deliveries/batch/?subject=530", values).url)
    assert [entry.record.languages for entry in Entry.objects.order_by("pk")] == [("GERMAN",), ()]
