import pytest

from metadata_tool.libraries.models import Library
from metadata_tool.schema.library_urls import common_key, has_account, is_proxied, without_proxy
from tests.outside import shared

TEMPLATE = "https://zugang.ub.example/login?url={url}"
EBSCO = "https://search.ebscohost.com/login.aspx"


@pytest.mark.parametrize(
    ("url", "target"),
    [
        ("https://proxy.ub.example/login?url=https://a.example/?b=1&c=2#d", "https://a.example/?b=1&c=2#d"),
        (
            "https://login.ezproxy.ub.example/login?qurl=https%3a%2f%2fa.example%2f%3fb%3d1&x=1",
            "https://a.example/?b=1",
        ),
        ("https://ezproxy.ub.example:2443/login?auth=shib&url=https://a.example/%20b", "https://a.example/%20b"),
        ("http://libproxy.temple.edu/login?url=www.nexisuni.com", "https://www.nexisuni.com"),
        ("https://wwwdb.dbod.de/login?url=https://www.jstor.org/", "https://www.jstor.org/"),
        ("https://www-a-example-org.proxy.ub.example/start?b=1", "https://www.a.example.org/start?b=1"),
        ("https://link-springer-com.emedien.ub.example/", "https://link.springer.com/"),
        ("https://www-wiso-net-de.uni.idm.oclc.org/", "https://www.wiso-net.de/"),
        ("https://www-moor--atlas-de.ezproxy.ub.example/", "https://www.moor-atlas.de/"),
        ("http://www.abs.gov.au.ezproxy.ub.example:2048/a", "http://www.abs.gov.au/a"),
        ("https://go.openathens.net/redirector/ub.example?url=https%3A%2F%2Fa.example%2Fb", "https://a.example/b"),
        ("https://www-jstor-org.eu1.proxy.openathens.net/", "https://www.jstor.org/"),
        ("https://han.ub.example/han/jstor/www.jstor.org/action?a=1", "https://www.jstor.org/action?a=1"),
        ("http://erf.sbb.spk-berlin.de/han/123/https/www.jstor.org/", "https://www.jstor.org/"),
        ("https://www-1wiso-2net-1de-1008a3c.han.ub.example/a", "https://www.wiso-net.de/a"),
        ("https://proxy.ub.example/login?url=https://a-example-org.proxy.ub.example/", "https://a.example.org/"),
    ],
)
def test_the_providers_address_is_found_behind_a_proxy(url, target):
    assert (is_proxied(url), without_proxy(url), is_proxied(target)) == (True, target, False)


@pytest.mark.parametrize(
    ("template", "url"),
    [
        (TEMPLATE, "https://a-example-org.zugang.ub.example/b"),
        (TEMPLATE, "https://a.example.org.zugang.ub.example/b"),
        (
            "https://www.ub.example/go?to={url_encoded}&x=1",
            "http://www.ub.example/go?to=https%3A%2F%2Fa.example.org%2Fb&x=1",
        ),
        ("https://www.ub.example/extern/{url}", "https://www.ub.example/extern/https://a.example.org/b"),
    ],
)
def test_a_librarys_template_tells_its_own_forms(template, url):
    assert (without_proxy(url), without_proxy(url, template)) == (url, "https://a.example.org/b")


@pytest.mark.parametrize(
    "url",
    [
        "https://han.ub.example/han/jstor/",
        "https://han.ub.example/han/jstor/index.html",
        "http://libproxy.temple.edu/loggedin/cardiosource.htm",
        "https://zugang.ub.example/wiso",
        "https://zugang.ub.example/login?url=javascript:alert(1)",
    ],
)
def test_a_proxied_address_that_hides_its_target_stays(url):
    assert (is_proxied(url, TEMPLATE), without_proxy(url, TEMPLATE)) == (True, url)


@pytest.mark.parametrize(
    "url",
    [
        "http://proxy.dramonline.org",
        "https://www.proxymonitor.org/",
        "https://data.de.proxyinsight.com/",
        "https://viewer.example/?url=https://a.example/b.pdf",
        "https://auth.verlag.example/login?url=https://db.verlag.example/",
        "https://www.verlag.example/login?url=https://db.example/",
        "https://verlag.example/login?url=/start",
        "https://www.china.example/han/dynasty/",
        "https://open-data-de.verlag.example/",
        "https://www.ub.example/digital/",
        "https://opac.www.ub.example/",
        "https://[kaputt/login?url=https://a.example/",
        "",
    ],
)
def test_a_providers_own_address_is_no_proxy(url):
    template = "https://www.ub.example/go?to={url}"
    assert (is_proxied(url, template), without_proxy(url, template), has_account(url)) == (False, url, False)


@pytest.mark.parametrize(
    ("own", "common"),
    [
        (f"{EBSCO}?authtype=ip,uid&custid=s1&groupid=main&profile=ehost&defaultdb=ddh", f"{EBSCO}?db=ddh"),
        ("https://search.proquest.com/eric?accountid=1", "https://www.proquest.com/eric"),
        ("https://ebookcentral.proquest.com/lib/ub/home.action", "https://ebookcentral.proquest.com/home.action"),
        ("http://infotrac.galegroup.com/itweb/ub_main?db=AONE", "http://infotrac.galegroup.com/itweb?db=AONE"),
        ("https://go.gale.com/ps/start.do?prodId=ECCO&userGroupName=ub", "https://go.gale.com/ps/start.do?p=ECCO"),
        ("https://link.gale.com/apps/CWI?u=ub", "https://link.gale.com/apps/CWI"),
        ("https://www.wiso-net.de/login?entityID=https://idp.ub.example/", "https://www.wiso-net.de/login"),
        ("https://online.munzinger.de/search?portalid=50000", "https://online.munzinger.de/search"),
        ("https://dbis.ur.de/detail.php?bib_id=ub&colors=&titel_id=7", "https://dbis.ur.de/detail.php?titel_id=7"),
        ("https://dbis.ur.de/UBR/resources/7", "https://dbis.ur.de/resources/7"),
        ("https://ub.naxosmusiclibrary.com/", "https://www.naxosmusiclibrary.com/"),
        ("https://ezproxy.ub.example/login?url=https://a.example/?custid=1", "https://a.example/"),
    ],
)
def test_an_account_is_noticed_and_left_out_of_the_key(own, common):
    assert (has_account(own), has_account(common), common_key(own)) == (True, False, common_key(common))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (f"{EBSCO}?custid=1&defaultdb=eric", f"{EBSCO}?custid=1&defaultdb=psyh"),
        (f"{EBSCO}?profile=dmp", f"{EBSCO}?profile=ehost"),
        ("https://go.gale.com/ps/i.do?p=GVRL&u=ub", "https://go.gale.com/ps/i.do?p=ECCO&u=ub"),
        ("https://a.example/?u=1&id=1", "https://a.example/?u=2&id=1"),
        ("https://han.ub.example/han/jstor/", "https://han.ub.example/han/wiso/"),
    ],
)
def test_what_names_the_database_stays_in_the_key(first, second):
    assert common_key(first) != common_key(second)


@pytest.mark.parametrize("filler", ["a-", "-1", "com.", "proxy", "&url=", "/han/"])
def test_a_huge_address_of_one_repeated_piece_still_has_a_key(filler):
    for url in (f"https://a{filler * 20_000}.ub.example/", f"https://proxy.ub.example/login?{filler * 20_000}"):
        assert common_key(url, TEMPLATE)


@pytest.mark.parametrize(
    "url",
    [
        "https://zugang.ub.example/wiso",
        "https://login.zugang.ub.example/login?url=https://b.example.org/",
        "https://www-a-example-org.zugang.ub.example/start",
        "http://www.a.example.org.zugang.ub.example:2048/start",
    ],
)
@pytest.mark.parametrize("template", [TEMPLATE, TEMPLATE.replace("//", "//login.")])
def test_an_address_is_not_sent_through_the_librarys_proxy_twice(template, url):
    assert Library(proxy_template=template).through_proxy(url) == url


def test_the_librarys_proxy_takes_the_place_of_another():
    link = Library(proxy_template=TEMPLATE).through_proxy("https://ezproxy.fremd.example/login?url=https://a.example/")
    assert link == "https://zugang.ub.example/login?url=https://a.example/"


def test_no_row_of_a_list_with_proxied_links_gets_the_proxy_twice():
    library = Library(proxy_template="https://proxy.bibliothek.musterstadt.example/login?url={url}")
    urls = [line.split(";")[1] for line in shared("cases/lists/proxy-links.csv").read_text().splitlines()[1:]]
    assert [library.through_proxy(url) for url in urls] == urls
    assert [without_proxy(url, library.proxy_template) for url in urls] == [
        "https://www.a.example.org/start",
        "https://b.example.org/",
        "https://c.example.org/",
    ]
