"""The bitmaps, against plain dictionaries and lists."""

from importlib import import_module

from django.apps import apps
from hypothesis import given
from hypothesis import strategies as st

from metadata_tool.catalogue import finding
from metadata_tool.search.index import cardbox
from metadata_tool.search.index.keys import FIRST_LOCAL, Keys
from metadata_tool.search.index.scores import first_of, least, total
from metadata_tool.search.models import Card
from tests.cast import adopt, deliver, edit, fresh, numbered

KEYS = st.sampled_from([1, 2, 3, 70_000, FIRST_LOCAL + 1])
PARTS = st.lists(st.dictionaries(KEYS, st.sampled_from([0.5, 1.0, 4.0, 1000.0])), max_size=5)


def packed(by_key):
    return first_of((score, Keys([key])) for key, score in by_key.items())


def unpacked(scores):
    return sorted((key, score) for score, keys in scores.items() for key in keys)


@given(PARTS)
def test_scores_add_up_and_give_their_least(parts):
    listed = {key: [part[key] for part in parts if key in part] for key in sorted(set().union(*parts))}
    assert unpacked(total(map(packed, parts))) == [(key, sum(scores)) for key, scores in listed.items()]
    assert unpacked(least(map(packed, parts))) == [(key, min(scores)) for key, scores in listed.items()]


def test_many_hits_come_in_the_order_of_one_sort(cast, monkeypatch):
    deliver(cast.owner, numbered(330))
    cards = finding.cards(None, public=False)
    score = {key: (1.0, 1.01, 4.0)[key % 3] for key in cards.keys}
    expected = sorted(cards.box.filed, key=lambda card: -score[card.id] * (1 + 6 / (20 + len(card.sort_key))))
    assert list(cards.best_first(packed(score))) == [card.entry for card in expected]
    some = cards & packed(score)[4.0]
    sorted_alone = list(some.filed())
    monkeypatch.setattr("metadata_tool.search.index.cards._SORTED_AT_ONCE", 10)
    assert (list(some.filed()), len(sorted_alone)) == (sorted_alone, 110)


def test_a_renewed_box_equals_a_new_one(cast, monkeypatch):
    monkeypatch.setattr(cardbox, "_BLOCK", 2)
    monkeypatch.setattr(cardbox, "_box", cardbox.Box())
    entries = [cast.publish(subjects=["510"]) for _ in range(5)]
    before = cardbox.current()
    edit(cast.owner, entries[0], name="Anders", subjects=["340", "900"])
    adopt(cast.copier, fresh(entries[4]), subjects=["540"])
    box = cardbox.current()
    new = cardbox.Box().renewed(box.tokens)
    assert (box.by_id, box.columns) == (new.by_id, new.columns)
    assert {value: len(keys) for value, keys in box.columns["subjects"].items()} == {
        "340": 1,
        "510": 4,
        "540": 1,
        "900": 1,
    }
    assert list(before.columns["subjects"]) == ["510"]


def test_cards_have_their_content_types_and_stored_ones_get_them_by_the_upgrade(cast):
    entries = [cast.publish(content_types=["Zeitung", "Portal"]) for _ in range(3)]
    cast.publish()
    adopt(cast.copier, entries[0], content_types=["Noten"])
    adopt(cast.copier, entries[1], name="Anders")
    columns = cardbox.current().columns["content_types"]
    assert {value: len(keys) for value, keys in columns.items()} == {"Noten": 1, "Portal": 4, "Zeitung": 4}
    written = dict(Card.objects.values_list("pk", "content_types"))
    Card.objects.update(content_types="")
    import_module("metadata_tool.search.migrations.0004_content_types").fill(apps, None)
    assert dict(Card.objects.values_list("pk", "content_types")) == written
