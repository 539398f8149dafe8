from django.test import RequestFactory

from portal.public.related import related_to
from portal.public.rows import rows_for
from portal.public.site import Site
from tests.cast import adopt

LAW, ARTICLES = ["Gesetze und Rechtsprechung"], ["Aufsatzdatenbank"]
REFERENCE = ["Wörterbuch, Enzyklopädie, Nachschlagewerk"]


def related(entry, code=None):
    site = Site(RequestFactory().get("/"), code)
    (row,) = rows_for(site, [entry.pk])
    return [other.record.name for other in rows_for(site, related_to(site, row))]


def test_a_subject_at_the_edge_or_a_word_alone_makes_no_relative(cast):
    law = cast.publish(name="Urteile", subjects=["340", "350", "360"], content_types=LAW, keywords=["Sozialrecht"])
    cast.publish(name="Pflege", subjects=["610", "615", "360"], content_types=ARTICLES)
    cast.publish(name="Urteile der Kritik", subjects=["800"], keywords=["Sozialrecht"])
    assert related(law) == []
    cast.publish(name="Aufsätze", subjects=["340", "350"], content_types=ARTICLES)
    cast.publish(name="Kommentare", subjects=["340", "350"], content_types=LAW)
    cast.draft(name="Entwurf", subjects=["340", "350"], content_types=LAW)
    assert related(law) == ["Kommentare", "Aufsätze"]


def test_resources_for_all_subjects_are_related_only_if_they_are_of_one_kind(cast):
    general = cast.publish(name="Eins", subjects=["000"], content_types=REFERENCE)
    cast.publish(name="Zwei", subjects=["000"], content_types=ARTICLES)
    cast.publish(name="Drei", subjects=["000"], content_types=REFERENCE)
    cast.publish(name="Vier", subjects=["780", "000"], content_types=REFERENCE)
    assert related(general) == ["Drei"]


def test_in_a_crowded_subject_a_word_must_bear_it_out(cast):
    opera = cast.publish(name="Opern im Film", subjects=["780"])
    cast.publish(name="Lexikon der Oper", subjects=["780"])
    for number in range(9):
        cast.publish(name=f"Quelle {number}", subjects=["780"])
    assert related(opera) == ["Lexikon der Oper"]


def test_a_librarys_portal_names_only_what_it_has(cast):
    one, held = (cast.publish(name=name, access="lizenzierter Zugriff") for name in ("Eins", "Zwei"))
    cast.publish(name="Drei", access="lizenzierter Zugriff")
    adopt(cast.copier, held)
    assert (related(one), related(one, "COP")) == (["Drei", "Zwei"], ["Zwei"])
