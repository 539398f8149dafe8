"""A reader finds a subject by the everyday name of a discipline."""

from metadata_tool.catalogue.finding import ranked_keys
from metadata_tool.catalogue.models import Entry

EXPECTED = {
    **dict.fromkeys(["Jura", "jus", "Rechtswissenschaften", "legal studies", "Jurispr*"], "340"),
    **dict.fromkeys(["Soziale Arbeit", '"Social Work"'], "360"),
    **dict.fromkeys(["Paedagogik", "pädagogische"], "370"),
    **dict.fromkeys(["Maschinenbau", "E-Technik"], "620"),
    "Zahnmedizin": "610",
    # A word of a name, and a topic within a subject.
    **dict.fromkeys(["Arbeit", "Onkologie", "Datenschutz"], ""),
}


def test_a_discipline_finds_its_subject_and_a_topic_does_not(cast):
    for number, subject in enumerate(("340", "360", "370", "610", "620")):
        cast.publish(name=f"Quelle {number}", url=f"https://{number}.example/", subjects=[subject])
    subjects = {entry.pk: entry.record.subjects[0] for entry in Entry.objects.all()}
    assert {query: " ".join(subjects[key] for key in ranked_keys(query, None)) for query in EXPECTED} == EXPECTED
