"""Reading the Markdown of the README, the docs and the help."""

from urllib.parse import unquote, urlsplit

from metadata_tool.pages.help.reading import MARKDOWN, read


def parsed(file):
    """Its tokens in reading order, those within a line among them."""
    return [part for token in MARKDOWN.parse(file.read_text()) for part in token.children or [token]]


def links_in(tokens):
    return [unquote(link) for token in tokens if (link := token.attrGet("href") or token.attrGet("src"))]


def anchors_of(file):
    return [section.anchor for section in read(file.stem, file.read_text()).sections]


def target_of(link, page):
    """The file and the anchor."""
    path, _mark, anchor = link.partition("#")
    return page.parent / path if path else page, anchor


def dead_links(page):
    def is_dead(link):
        file, anchor = target_of(link, page)
        return not file.exists() or (anchor and anchor not in anchors_of(file))

    return [link for link in links_in(parsed(page)) if not urlsplit(link).scheme and is_dead(link)]
