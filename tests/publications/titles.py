"""Publications that the tests start from."""

from metadata_tool.catalogue import operations
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.publication_fields import COPIES

THESIS = PublicationRecord(
    type="thesis",
    name="Die Prüfung als Kunst",
    persons=("Muster, Erika|aut|0000-0002-1825-0097",),
    places=("Musterstadt",),
    publisher="Universität Musterstadt",
    year="2024",
    thesis_type="Dissertation",
    thesis_place="Musterstadt, Universität",
    thesis_year="2023",
    doi="10.1000/182",
    archive_access="b",
    access="freier Zugriff",
    subject_groups=("370",),
)
BARCODE = "$69JGQNTPLIEM%"


def copy(accession, **parts):
    return COPIES.join(accession=accession, **parts)


def book(name, *copies, **values):
    return PublicationRecord(type="book", name=name, copies=copies, **values)


def publish(actor, record):
    return operations.create(actor, record, publish=True)


def with_number(actor, number="1140360"):
    actor.library.bafo_number = number
    actor.library.save()
    return actor
