"""Each library has its own name and address for a database, and it is still described once."""

from contextlib import closing

import pytest

from metadata_tool.catalogue.merges.duplicates import likely_duplicates
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.incoming.match.duplicate_check import Matcher
from metadata_tool.exchange.incoming.match.survey import Survey
from metadata_tool.formats import read_records
from metadata_tool.formats.shared.source import Source
from tests.cast import MINIMAL, adopt, as_bytes, counted, deliver, give_up, outcomes, previewed, run_job
from tests.exchange.incoming.test_linear_work import growth

EBSCO = "https://search.ebscohost.com/login.aspx"
PROXY = "https://ezproxy.cop.example/login?url="


def row(name, url=None, **values):
    own = f"https://cop.example/go/{name.encode().hex()}"
    return MINIMAL.changed({"name": name, "url": own if url is None else url} | values)


def found(actor, *rows):
    """For each row, how it is matched and with which names."""
    with closing(Survey()) as survey:
        survey.take(read_records(Source.of(as_bytes(list(rows))))[1], lambda: None)
        matcher, said = Matcher(actor, survey), []
        for batch in survey.batches():
            matcher.load([incoming.record for incoming in batch])
            said += [described(matcher.match(incoming.record)) for incoming in batch]
        return said


def described(match):
    if match.sure:
        return f"sure: {match.sure.record.name}"
    if match.clear:
        assert match.clear is match.doubtful[0]
        return f"{match.reason}: {match.clear.record.name}"
    return f"asked: {', '.join(one.record.name for one in match.doubtful)}" if match.doubtful else "new"


@pytest.mark.parametrize(
    ("delivered", "result"),
    [
        (row("EconLit"), "name: EconLit"),
        (row("EconLit", url=""), "name: EconLit"),
        (row("Econ Lit Online [via EBSCOhost]"), "variant: EconLit"),
        (row("Wirtschaftsliteratur", alternative_names=["EconLit"]), "variant: EconLit"),
        (row("Literatur der AEA"), "variant: EconLit"),
        (row("EconLit (ProQuest)"), "asked: EconLit"),
        (row("EconLit with Full Text"), "asked: EconLit"),
        (row("EconLit (EBSCO)", f"{PROXY}{EBSCO}?custid=cop&db=ecn"), "sure: EconLit"),
        (row("EconLit", "https://search-ebscohost-com.ezproxy.cop.example/login.aspx?db=ecn"), "sure: EconLit"),
        (row("Wirtschaftsliteratur", f"{EBSCO}?custid=cop&db=ecn"), "url: EconLit"),
        (row("Wirtschaftsliteratur", f"{EBSCO}?custid=cop&db=buh"), "new"),
    ],
)
def test_a_database_is_recognised_under_the_second_librarys_name_and_address(cast, delivered, result):
    cast.publish(name="EconLit", url=f"{EBSCO}?custid=own&defaultdb=ecn", alternative_names=["Literatur der AEA"])
    assert found(cast.copier, delivered) == [result]


def test_the_librarys_template_tells_its_proxy(cast):
    cast.publish(name="Scopus", url="https://www.scopus.com/")
    delivered = row("Scopus", "https://www.cop.example/extern?ziel=https://www.scopus.com/")
    assert found(cast.copier, delivered) == ["name: Scopus"]
    cast.copier.library.proxy_template = "https://www.cop.example/extern?ziel={url}"
    assert found(cast.copier, delivered) == ["sure: Scopus"]


def test_a_clear_namesake_is_still_a_question_by_default(cast):
    entry, file = cast.publish(name="Scopus"), [row("Scopus (Elsevier)")]
    assert [candidate["id"] for candidate in previewed(cast.copier, file).items.get().candidates] == [entry.identifier]
    assert [outcomes(deliver(cast.copier, file)) for _ in range(2)] == [{"created": 1}, {"unchanged": 1}]


def test_two_libraries_catalogues_at_one_firm_stay_apart(cast):
    cast.publish(name="Online-Katalog", url="https://opac.firma.example/?bibid=own")
    assert found(cast.copier, row("Online-Katalog", "https://opac.firma.example/?bibid=cop")) == [
        "asked: Online-Katalog"
    ]
    assert found(cast.copier, row("Katalog", f"{PROXY}https://opac.firma.example/?bibid=own")) == [
        "sure: Online-Katalog"
    ]


def test_a_platforms_address_behind_a_proxy_matches_nothing(cast):
    cast.publish(name="Compendex", url="https://village.example/")
    rows = row("Compendex Archive", f"{PROXY}https://village.example/"), row("Inspec", "https://village.example/")
    assert [result.partition(":")[0] for result in found(cast.copier, *rows)] == ["asked", "asked"]


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("better", "result"),
    [
        (row("Scopus"), "name: Scopus"),
        (row("Scopus Online", f"{PROXY}https://www.scopus.com/"), "sure: Scopus"),
        (row("Zitationen", identifiers=["dbis 7"]), "sure: Scopus"),
    ],
)
def test_the_better_row_gets_the_entry_wherever_it_stands(cast, monkeypatch, better, result, step):
    monkeypatch.setattr("metadata_tool.exchange.incoming.match.survey.BATCH", 1)
    cast.publish(name="Scopus", url="https://www.scopus.com/", identifiers=["dbis 7"])
    best, other = found(cast.copier, *[better, row("Scopus (Elsevier)")][::step])[::step]
    assert (best, other in ("new", "asked: Scopus")) == (result, True)


def test_two_rows_that_are_as_good_are_both_questions_but_a_repeat_is_no_rival(cast):
    cast.publish(name="EconLit")
    assert found(cast.copier, row("EconLit (EBSCO)"), row("EconLit (Ovid)")) == ["asked: EconLit"] * 2
    assert found(cast.copier, row("EconLit"), row("EconLit", fees="1 €")) == ["name: EconLit", "asked: EconLit"]


def test_each_platform_finds_its_own_entry(cast):
    cast.publish(name="ERIC (EBSCO)", url="https://1.example/")
    cast.publish(name="ERIC (ProQuest)", url="https://2.example/")
    assert found(cast.copier, row("ERIC [via ProQuest]"), row("ERIC - EBSCOhost")) == [
        "variant: ERIC (ProQuest)",
        "variant: ERIC (EBSCO)",
    ]
    assert found(cast.copier, row("ERIC")) == ["asked: ERIC (EBSCO), ERIC (ProQuest)"]


def test_of_two_equal_entries_only_the_librarys_own_is_clear(cast):
    cast.publish(name="Scopus", url="https://1.example/")
    second = cast.publish(name="SCOPUS", url="https://2.example/")
    adopt(cast.copier, second)
    assert found(cast.stranger, row("Scopus")) == ["asked: Scopus, SCOPUS"]
    assert found(cast.copier, row("Scopus")) == ["name: SCOPUS"]


@pytest.mark.parametrize(
    ("delivered", "result"),
    [
        (row("Perinorm", publisher="Ein neuer Verlag"), "name: Perinorm"),
        (row("Perinorm", url=""), "name: Perinorm"),
        (row("Perinorm (Ovid)"), "asked: Perinorm"),
        (row("Perinorm Europa", f"{PROXY}https://normen.example/?db=1"), "asked: Perinorm"),
        (row("Amtsblatt"), "asked: Amtsblatt"),
    ],
)
def test_the_librarys_own_holding_may_have_moved_but_is_not_renamed(cast, delivered, result):
    cast.publish(name="Perinorm", publisher="Beuth", url="https://normen.example/?db=1")
    cast.publish(name="Amtsblatt")
    assert found(cast.owner, delivered) == [result]


def test_a_holding_is_found_by_the_librarys_own_name_and_again_after_it_was_given_up(cast):
    entry = cast.publish(name="Perinorm")
    adopt(cast.copier, entry, name="Normenrecherche Nautos")
    assert found(cast.copier, row("Normenrecherche Nautos online")) == ["variant: Normenrecherche Nautos"]
    give_up(cast.copier, entry)
    assert found(cast.copier, row("Perinorm")) == ["name: Perinorm"]


def test_a_holding_that_another_row_stands_for_is_no_namesake(cast):
    deliver(cast.owner, [row("EconLit")])
    assert found(cast.owner, row("EconLit Online"), row("EconLit")) == ["new", "sure: EconLit"]


def test_a_proxied_row_finds_the_holding_that_has_its_address_as_an_override(cast):
    delivered = row("Moorkunde", f"{PROXY}https://moor.example/")
    entry = cast.publish(name="Moorkunde", url="https://moor.example/")
    adopt(cast.owner, entry, url=delivered.url)
    assert outcomes(deliver(cast.owner, [delivered])) == {"unchanged": 1}


def test_another_number_or_a_cd_rom_makes_it_a_question(cast):
    cast.publish(name="Scopus", identifiers=["dbis 7"])
    cast.publish(name="Dubbel", url="")
    rows = row("Scopus", identifiers=["dbis 8"]), row("Dubbel")
    assert found(cast.copier, *rows) == ["asked: Scopus", "asked: Dubbel"]


def test_what_the_library_may_not_adopt_is_never_clear(cast):
    cast.restrict(cast.publish(name="Scopus"))
    cast.draft(name="Reaxys")
    assert found(cast.stranger, row("Scopus (Elsevier)"), row("Reaxys")) == ["new", "new"]


@pytest.mark.parametrize(("first", "second"), [("Part I", "Part II"), ("Complete", "Premier"), ("C++", "C#")])
def test_two_parts_at_one_url_stay_apart_even_with_one_second_name(cast, first, second):
    for actor, part in ((cast.owner, first), (cast.copier, second)):
        file = [row(f"Torfkunde {part}", MINIMAL.url, alternative_names=["Torfkunde"])]
        assert outcomes(deliver(actor, file)) == {"created": 1}
    assert not any(pair.alike for pair in likely_duplicates(cast.central))


def test_the_commit_decides_as_the_preview_did(cast, monkeypatch):
    """The first row moves an entry away from an address that it shared, before the second is looked at."""
    monkeypatch.setattr("metadata_tool.exchange.incoming.match.survey.BATCH", 1)
    deliver(cast.owner, [row("Moorkunde", "https://moor.example/", id="moor")])
    deliver(cast.writer, [row("Torfkunde", "https://moor.example/")])
    file = [row("Moorkunde", id="moor"), row("Torfkunde", f"{PROXY}https://moor.example/"), row("Torfkunde (Ovid)")]
    delivery = previewed(cast.owner, file)
    shown = counted(delivery), list(delivery.items.order_by("number").values_list("outcome", "candidates"))
    run_job(cast.owner, delivery, "commit")
    assert (counted(delivery), list(delivery.items.order_by("number").values_list("outcome", "candidates"))) == shown
    assert (shown[0], Entry.objects.count()) == ({"updated": 1, "linked": 1, "created": 1}, 3)


@pytest.mark.parametrize("name", ["Quelle {n} (EBSCO)", "Moorkunde: Gebiet{n}", "Moorkunde (Ort{n})", "Moorkunde"])
def test_work_grows_in_step_with_a_series_of_like_names(cast, monkeypatch, name):
    monkeypatch.setattr("metadata_tool.exchange.incoming.match.survey.BATCH", 25)

    def prepare(count):
        deliver(cast.owner, [row(name.format(n=n), f"https://own.example/{n}") for n in range(count)])
        file = [row(f"{name.format(n=n)} online", f"https://cop.example/{n}") for n in range(count)]
        return lambda: found(cast.copier, *file)

    assert growth(prepare, 110) < 5
