from datetime import timedelta

from metadata_tool.catalogue import licences
from metadata_tool.catalogue.models import Holding
from metadata_tool.catalogue.proposals.reading import awaiting_decision, unseen_answers
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.schema.fields import FIELD, RESOURCES
from portal import demo


def test_the_demo_shows_every_newer_field_on_whatever_day_it_is_made(vocabularies, clock, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    clock.shift(timedelta(days=4000))
    demo.install()
    records = [holding.record for holding in Holding.objects.filter(entry__kind="resource")]
    assert [field.key for field in RESOURCES.newer if not any(record[field.key] for record in records)] == []
    for key in ("licence_kind", "reach"):
        assert {record[key] for record in records} == {"", *dict(FIELD[key].choices)}
    actors = [Actor(library) for library in Library.objects.order_by("pk")]
    ended = [[due.has_ended for due in licences.falling_due(actor)] for actor in actors]
    assert ended == [[True, False, False, False], [True, False, False], [False, False]]
    assert all(map(licences.licence_news, actors))
    assert (awaiting_decision(actors[0]).count(), unseen_answers(actors[0]).count()) == (1, 1)
