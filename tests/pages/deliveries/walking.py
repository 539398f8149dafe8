"""Going through a delivery's steps as a browser does."""

from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from tests.cast import as_bytes, work
from tests.pages.forms import form_values, texts

FORM = "//form[@id='step']"


def upload(client, content, name="liste.csv"):
    """Gives the delivery's address."""
    return client.post("/tool/deliveries/", {"file": SimpleUploadedFile(name, as_bytes(content))}).url


def press(client, page, button="", **changes):
    """The button with this text, or the main one. Gives the page that it leads to."""
    form = html.fromstring(page.text).xpath(FORM)[0]
    buttons = form.xpath(".//button" if button else ".//button[contains(@class, 'btn-primary')]")
    pressed = next(one for one in buttons if button in " ".join(one.text_content().split()))
    if pressed.get("name"):
        changes[pressed.get("name")] = pressed.get("value", "")
    return client.post(pressed.get("formaction", form.action), form_values(page, FORM, **changes), follow=True)


def step_of(page):
    return "".join(texts(page, "//*[@aria-current='step']"))


def commit(client, url):
    client.post(f"{url}commit/", form_values(client.get(f"{url}result/"), FORM))
    work()
