"""Each record that a batch edit leaves as it is gets its true reason."""

from dataclasses import asdict

import pytest

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Level
from metadata_tool.exchange.incoming.importing import receive
from metadata_tool.exchange.incoming.plan.batch import BatchEdit
from metadata_tool.exchange.models import Options
from tests.cast import adopt, batch, fresh, merge, run_job


def reasons(delivery):
    return [
        (item.outcome, " ".join(finding.message.render() for _line, finding in item.placed_findings))
        for item in delivery.items.all()
    ]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (("add", "keywords", "", "Algebra"), "has this value already"),
        (("add", "fees", "", "5  € je Abruf"), "has this value already"),
        (("add", "fees", "", "frei"), "takes one value, and has another already"),
        (("add", "seats", "", "-"), "“-” counts as no value"),
        (("add", "use_proxy", "", "yes"), "has this value already"),
        (("remove", "keywords", "Alge"), "does not have this value"),
        (("remove", "keywords", "algebra"), "only with other capitals"),
        (("remove", "coverage"), "is empty"),
        (("remove", "type"), "follows from other fields"),
        (("remove", "trial"), "usual setting"),
        (("remove", "trial", "yes"), "does not have this value"),
        (("replace", "coverage", "Europa", "Welt"), "is empty"),
        (("replace", "fees", "Dollar", "€"), "“Dollar” does not occur"),
        (("replace", "fees", "abruf", "Suche"), "only with other capitals"),
        (("replace", "fees", "Abruf", "Abruf"), "would be the same"),
        (("replace", "fees", "", "5 € je Abruf"), "has this value already"),
        (("replace", "subjects", "530", "540"), "does not have this value"),
        (("replace", "subjects", "510", "510"), "has this value already"),
        (("replace", "trial", "yes", "no"), "has this value already"),
        (("publish",), "published already"),
        (("adopt",), "among your holdings already"),
    ],
)
def test_a_change_without_effect_says_why(cast, change, reason):
    cast.publish(keywords=["Algebra"], fees="5 € je Abruf", content_types=["Fachbibliographie"], type="")
    ((outcome, said),) = reasons(batch(cast.owner, *change))
    assert (outcome, reason in said) == ("unchanged", True), said


@pytest.mark.parametrize(
    ("who", "change", "reason"),
    [
        ("copier", ("add", "fees", "", "1 €"), "belongs to OWN kurz, and is not among your holdings. Adopt it"),
        ("stranger", ("add", "fees", "", "1 €"), "cannot be adopted"),
        ("copier", ("add", "search_hints", "", "VPN"), "belongs to a holding"),
        ("stranger", ("adopt",), "OWN kurz, lets your library only read it"),
        ("writer", ("withdraw",), "Only its owner, OWN kurz,"),
        ("owner", ("remove", "subjects"), "would be invalid afterwards: This is needed for publishing."),
    ],
)
def test_a_refused_change_says_why(cast, who, change, reason):
    cast.restrict(cast.publish())
    ((outcome, said),) = reasons(batch(getattr(cast, who), *change))
    assert (outcome, reason in said) == ("rejected", True), said


def test_the_state_is_named_where_it_is_the_obstacle(cast):
    draft = cast.draft()
    assert reasons(batch(cast.owner, "withdraw"))[0][1].startswith("It is a draft.")
    operations.publish(cast.owner, draft.identifier, fresh(draft).version)
    batch(cast.owner, "withdraw")
    assert reasons(batch(cast.owner, "withdraw")) == [("unchanged", "It is withdrawn already.")]
    assert reasons(batch(cast.copier, "adopt")) == [("rejected", "It is withdrawn, so it cannot be adopted.")]


def test_a_record_that_is_gone_by_the_commit_keeps_a_row_and_gives_no_name_away(cast):
    kept, dropped = cast.publish(name="Bleibt"), cast.publish(name="Dublette")
    closed = cast.restrict(cast.draft(name="Geheim"))
    adopt(cast.copier, kept)
    draft = operations.create(cast.copier, kept.record.changed({"name": "Entwurf"}))
    edit = BatchEdit("add", [kept.pk, dropped.pk, closed.pk, draft.pk], "keywords", "", "Neu")
    delivery = run_job(cast.copier, receive(cast.copier, None, "Test", Options(batch=asdict(edit))), "preview")
    merge(cast, kept, dropped)
    operations.set_rights(cast.owner, closed.identifier, fresh(closed).version, Level.READ, {})
    operations.delete_draft(cast.copier, draft.identifier, draft.version)
    run_job(cast.copier, delivery, "commit")
    assert reasons(delivery)[1:] == [
        ("rejected", "The central office has merged it with another record since."),
        ("rejected", "It is closed to your library now."),
        ("rejected", "It has been removed from the catalogue in the meantime."),
    ]
    assert [item.name for item in delivery.items.all()] == ["Bleibt", dropped.identifier, closed.identifier, ""]


def test_the_preview_says_which_databases_become_cd_roms(cast):
    cast.draft(name="Ohne", url="")
    cast.draft(name="Mit")
    for change, warned in ((("publish",), [True, False]), (("remove", "url"), [False, True])):
        assert ["CD-ROM" in reason for _outcome, reason in reasons(batch(cast.owner, *change))] == warned
