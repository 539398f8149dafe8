"""The portal's pages as a reader sees them."""

from lxml import html

from tests.pages.forms import texts

LICENSED = "lizenzierter Zugriff"
NAMES = "//ol[contains(@class, 'results')]//a[@class='name']"


def listed(client, path="/search/", **query):
    return texts(client.get(path, query), NAMES)


def signposts(client, root="/", panel="subjects", **request):
    return texts(client.get(root, **request), f"//section[@id='{panel}']//li")


def sections(client, path, **query):
    """The heading of each section of a subject's or a collection's page, with its names."""
    page = html.fromstring(client.get(path, query).text)
    return {
        section.find("h2").text.strip(): [name.text_content() for name in section.xpath(f".{NAMES}")]
        for section in page.xpath("//div[@id='shelf-lists']/section")
    }
