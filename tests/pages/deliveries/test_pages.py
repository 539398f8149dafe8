from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import Delivery
from tests.cast import MINIMAL
from tests.formats.files import read
from tests.pages.deliveries.walking import commit, upload
from tests.pages.forms import texts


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
    assert texts(client.get(url, follow=True), "//*[@role='alert']")[0].startswith("Line 2: The file breaks off")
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
