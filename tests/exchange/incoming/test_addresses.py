"""Whose URL a record has, and when one without is a CD-ROM."""

import pytest

from metadata_tool.catalogue.models import Entry
from tests.cast import batch, deliver, fresh, holding_of, outcomes, previewed, run_job, said
from tests.pages.forms import filled_form, texts

PROXY = "https://proxy.own.example/login?url="
ACCOUNT = "https://search.ebscohost.com/login.aspx?custid=s123456&defaultdb=mua"
DEFAULTS = [("access", "lizenziert"), ("type", "Datenbank"), ("subjects", "510")]


@pytest.fixture(autouse=True)
def _proxy(cast):
    cast.owner.library.proxy_template = PROXY + "{url}"
    cast.owner.library.save()


def send(actor, url, **options):
    return deliver(actor, f"Name;URL\nMühlenarchiv Brandenburg;{url}\n", defaults=DEFAULTS, **options)


def asked(actor, content, **options):
    return previewed(actor, content, defaults=DEFAULTS, asks=True, **options)


def urls(actor):
    entry = Entry.objects.get()
    return entry.record.url, holding_of(actor, entry).record.url


@pytest.mark.parametrize("existing", ["keep", "replace"])
def test_the_shared_url_follows_the_address_behind_the_proxy(cast, existing):
    for target in ("https://a.example/", "https://b.example/"):
        send(cast.owner, PROXY + target, existing=existing, namesakes="adopt")
        assert urls(cast.owner) == (target, PROXY + target)
        assert outcomes(send(cast.owner, PROXY + target, existing=existing)) == {"unchanged": 1}
    last = send(cast.owner, "https://c.example/", existing=existing, namesakes="adopt")
    assert (urls(cast.owner), holding_of(cast.owner, Entry.objects.get()).overridden) == (
        ("https://c.example/",) * 2,
        [],
    )
    run_job(cast.owner, last.delivery, "undo")
    assert urls(cast.owner) == ("https://b.example/", PROXY + "https://b.example/")


def test_a_proxied_form_of_the_described_url_goes_to_the_holding(cast):
    entry = cast.publish(name="Mühlenarchiv Brandenburg", url="https://a.example/")
    send(cast.owner, PROXY + "http://a.example", existing="keep")
    assert urls(cast.owner) == ("https://a.example/", PROXY + "http://a.example")
    assert fresh(entry).version == entry.version


def test_a_proxy_that_hides_the_provider_leaves_a_draft_and_asks(cast):
    hidden = "https://han.own.example/han/muehlen/"
    assert outcomes(send(cast.owner, hidden)) == {"created": 1, "drafts": 1}
    assert outcomes(send(cast.owner, hidden)) == {"unchanged": 1, "drafts": 1}
    assert urls(cast.owner) == ("", hidden)
    send(cast.owner, hidden, rows={"1": {"url": "https://a.example/"}})
    assert (urls(cast.owner), Entry.objects.get().state) == (("https://a.example/", hidden), "published")
    assert outcomes(send(cast.owner, hidden)) == {"unchanged": 1}


def test_neither_a_batch_edit_nor_the_form_shares_a_proxied_url(cast, client_for):
    entry, client = cast.publish(url="https://a.example/"), client_for(cast.owner)
    page = f"{entry.get_absolute_url()}edit/"
    refused = client.post(page, filled_form(client, page, url=PROXY + "https://b.example/"))
    assert "The provider&#x27;s is https://b.example/" in refused.text
    batch(cast.owner, "replace", "url", "https://", PROXY + "https://")
    assert urls(cast.owner) == ("https://a.example/", PROXY + "https://a.example/")


def test_a_later_adopter_is_asked_for_its_own_account(cast, client_for):
    send(cast.owner, ACCOUNT)
    entry, request = Entry.objects.get(), "The shared URL carries another library's account"
    assert any(request in text for text in said(send(cast.copier, "", namesakes="adopt", dry_run=True)))
    assert request in batch(cast.stranger, "adopt").items.get().findings[0]["template"]
    page = client_for(cast.writer).post(f"{entry.get_absolute_url()}adopt/", follow=True)
    assert texts(page, "//*[contains(@class, 'notice-warning')]")[0].startswith(request)
    own = ACCOUNT.replace("123456", "987654")
    send(cast.copier, "", namesakes="adopt", rows={"1": {"url": own}})
    assert urls(cast.copier) == (ACCOUNT, own)


def test_unattended_a_record_without_any_address_is_still_a_cd_rom(cast):
    assert outcomes(send(cast.owner, "")) == {"created": 1}


def test_an_unused_column_of_addresses_makes_no_cd_roms(cast):
    content = "Name;Wohin\nMühlenarchiv;https://a.example/\nKräuterlexikon;https://b.example/\n"
    result = deliver(cast.owner, content, defaults=DEFAULTS, columns={"wohin": ""})
    assert outcomes(result) == {"created": 2, "drafts": 2}
    assert outcomes(deliver(cast.owner, content, defaults=DEFAULTS, columns={"wohin": ""}, cd_roms=True)) == {
        "updated": 2
    }
    assert {entry.state for entry in Entry.objects.all()} == {"published"}


def test_in_the_browser_only_the_file_or_the_user_makes_a_cd_rom(cast):
    content = "Name;URL\nEins;\nZwei;CD-ROM\nDrei;\nVier;\n"
    rows = {"3": {"is_cd_rom": True}, "4": {"url": "https://vier.example/"}}
    run_job(cast.owner, asked(cast.owner, content, rows=rows), "commit")
    expected = [("draft", ""), ("published", ""), ("published", ""), ("published", "https://vier.example/")]
    assert [(entry.state, entry.record.url) for entry in Entry.objects.order_by("pk")] == expected
    run_job(cast.owner, asked(cast.owner, content), "commit")
    deliver(cast.owner, content.removesuffix("Vier;\n"), defaults=DEFAULTS)
    assert [(entry.state, entry.record.url) for entry in Entry.objects.order_by("pk")] == expected


@pytest.mark.parametrize(
    ("url", "is_asked"),
    [
        ("https://libguides.uni.example/m", True),
        ("https://go.own.example/m", True),
        ("https://muehlen.example/", False),
    ],
)
def test_an_adopter_is_asked_where_the_shared_url_is_a_librarys_redirect(cast, url, is_asked):
    send(cast.owner, url)
    assert any("Please enter" in text for text in said(send(cast.copier, "", namesakes="adopt"))) == is_asked


def test_the_providers_address_follows_one_that_hid_it(cast):
    for url in ("https://han.own.example/han/muehlen/", "https://a.example/"):
        deliver(cast.owner, f"ID;Name;URL\nk1x;Mühlenarchiv;{url}\n", defaults=DEFAULTS)
        if "han" in url:
            assert batch(cast.owner, "publish").items.get().outcome == "rejected"
    assert (urls(cast.owner), Entry.objects.get().state) == (("https://a.example/",) * 2, "published")


def test_the_same_file_does_not_erase_a_url_that_was_typed_in_the_preview(cast):
    own = ACCOUNT.replace("123456", "987654")
    for actor, url in ((cast.owner, ACCOUNT), (cast.copier, own)):
        send(actor, "", namesakes="adopt", rows={"1": {"url": url}})
        assert outcomes(send(actor, "")) == {"unchanged": 1}
    assert urls(cast.copier) == (ACCOUNT, own)
