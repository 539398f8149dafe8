import pytest
from django.core.exceptions import ValidationError

from metadata_tool.libraries.proxy_prefixes import template_from

LOGIN, ATHENS = "https://proxy.example/login", "https://go.openathens.net/redirector/uni.example"


@pytest.mark.parametrize(
    ("typed", "template"),
    [
        ("", ""),
        *((typed, LOGIN + "?url={url}") for typed in (LOGIN, "proxy.example", "https://proxy.example/han/")),
        *((f"{LOGIN}?url={end}", LOGIN + "?url={url}") for end in ("", "$@", "{url}", "https://db.example/?a=1&b=")),
        *((f"{LOGIN}?qurl={end}", LOGIN + "?qurl={url_encoded}") for end in ("", "https%3A%2F%2Fdb.example")),
        (f"{LOGIN}?auth=shibboleth&url=", LOGIN + "?auth=shibboleth&url={url}"),
        *((ATHENS + end, ATHENS + "?url={url_encoded}") for end in ("", "/", "?url=")),
        ("https://vpn.example/go/{url}?x=1", "https://vpn.example/go/{url}?x=1"),
    ],
)
def test_what_a_librarian_knows_becomes_a_template(typed, template):
    assert template_from(typed) == template


@pytest.mark.parametrize(
    ("typed", "note"),
    [
        ("javascript:alert(1)//{url}", "begins with https://"),
        ("https://[/login?url=", "begins with https://"),
        ("https://han.example/han/jstor/", "a single database"),
        ("https://go.openathens.net/", "not clear"),
        ("https://bibliothek.example/fernzugriff.html", "not clear"),
        (f"{LOGIN}?url={{URL}}", "not clear"),
    ],
)
def test_what_is_no_prefix_is_refused(typed, note):
    with pytest.raises(ValidationError, match=note):
        template_from(typed)
