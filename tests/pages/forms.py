from lxml import html


def filled_form(client, url, selector="//form[@id='entry']", /, **changes):
    """What a browser would send from this page, with some values changed."""
    return form_values(client.get(url), selector, **changes)


def form_values(response, selector="//form[@id='entry']", **changes):
    values = {}
    for name, value in html.fromstring(response.text).xpath(selector)[0].form_values():
        values.setdefault(name, []).append(value)
    return values | changes


def texts(response, xpath):
    return [" ".join(node.text_content().split()) for node in html.fromstring(response.text + "<p>").xpath(xpath)]
