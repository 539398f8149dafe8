"""The one cast of all tests, and the records that they start from."""

import json
from dataclasses import asdict, dataclass
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from concordance.models import Concordance
from concordance.shipped import RVK_IN, RVK_OUT
from metadata_tool.catalogue import operations
from metadata_tool.catalogue.merges import duplicates
from metadata_tool.catalogue.models import Entry, Holding, Level, Merge
from metadata_tool.exchange.incoming import jobs
from metadata_tool.exchange.incoming.importing import import_file, receive
from metadata_tool.exchange.incoming.plan.batch import BatchEdit
from metadata_tool.exchange.models import Options
from metadata_tool.exchange.outgoing.exporting import export
from metadata_tool.exchange.outgoing.selection import Selection
from metadata_tool.formats import FORMATS
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Member, Role, Stamp
from metadata_tool.schema.record import ResourceRecord

PASSWORD = "a-long-test-password"
MINIMAL = ResourceRecord(
    name="Zentralblatt der Tests",
    short_name="Zentralblatt",
    access="freier Zugriff",
    type="Datenbank",
    subjects=("510",),
    url="https://zentralblatt.example/",
)
FULL = ResourceRecord(
    id="OWN00001",
    name="Die Große Prüfdatenbank",
    short_name="Prüfdatenbank",
    access="lizenzierter Zugriff",
    type="Datenbank",
    subjects=("004", "619"),
    updated="20240131",
    url="https://pruef.example/start?a=1&b=2",
    publisher="Müller & Söhne",
    alternative_names=("GPD", "Great Test Database"),
    creator="Institut für Prüfung <Musterstadt>",
    opening_hours_url="https://own.example/zeiten",
    coverage="Europa",
    time_span="1975 - 1990",
    description="Erste Zeile.\nZweite Zeile.",
    terms_of_use="Nur im Haus",
    fees="5 € je Abruf",
    copyright="© Müller",
    languages=("GERMAN", "CZECH"),
    search_hints="Bitte anmelden.",
    keywords=("Prüfung", "Łódź"),
    publisher_description="Ein Verlag.",
    publisher_alternative_names=("M&S",),
    publisher_url="https://mueller.example/",
    fulltext_note="Mit Volltexten",
)
# Each field that the KOBV schema lacks, with a value that is not its default.
DESCRIBED = {
    "description_en": "First line.\nSecond line.",
    "content_types": ("Wörterbuch, Enzyklopädie, Nachschlagewerk", "E-Books"),
    "identifiers": ("zdb 2684381-8", "issn 1234-5679", "dbis 1815"),
}
HELD = {
    "licence_kind": "national",
    "reach": "registration",
    "licence_start": "2020-02-03",
    "licence_end": "2077-07-17",
    "cancel_by": "2076-06-16",
    "trial": "yes",
    "use_proxy": "no",
    "recommended": "yes",
    "seats": "90817",
    "links": ("App; für (alle)|https://app.example/a?b=1;c", "|https://zweiter.example/"),
    "notice": "Heute Wartung.",
    "notice_until": "2075-05-15",
    "own_subjects": ("Pflege; Hebammen",),
    "collections": ("E-Books", "Für die Schule"),
    "internal_note": "Geheimes Kennwort",
    "top_subjects": ("Pflege; Hebammen",),
}
RICH = FULL.changed(DESCRIBED | HELD)


@dataclass
class Cast:
    """A manager each of a library that owns, one that may write, one that may copy, and a stranger."""

    owner: Actor
    writer: Actor
    copier: Actor
    stranger: Actor
    central: Actor

    @classmethod
    def create(cls):
        central = User.objects.create_superuser("central", "central@example.org", PASSWORD)
        managers = [member(add_library(code), Role.MANAGER) for code in ("OWN", "WRI", "COP", "STR")]
        return cls(*managers, Actor(user=central, central=True))

    def publish(self, **values):
        return operations.create(self.owner, MINIMAL.changed(values), publish=True)

    def draft(self, **values):
        return operations.create(self.owner, MINIMAL.changed(values))

    def restrict(self, entry):
        """Give each library the level that its name promises; the stranger may only read."""
        named = {self.writer.library: Level.WRITE, self.copier.library: Level.COPY}
        operations.set_rights(self.owner, entry.identifier, fresh(entry).version, Level.READ, named)
        return fresh(entry)


def add_library(code):
    return Library.objects.create(
        code=code,
        short_name=f"{code} kurz",
        name=f"Bibliothek {code}",
        address=f"{code}-Weg 1\n00000 Ort",
        isil=f"XX-{code}",
    )


def member(library, role):
    name = f"{library.code.lower()}-{role}"
    user = User.objects.create_user(name, f"{name}@example.org", PASSWORD)
    Member.objects.create(user=user, library=library, role=role)
    return Actor(library, role, user)


def use_rvk(library):
    for concordance in Concordance.objects.filter(name__in=[RVK_IN, RVK_OUT]):
        library.assign(concordance)


def fresh(entry):
    return Entry.objects.get(pk=entry.pk)


def holding_of(actor, entry):
    return Holding.objects.get(library=actor.library, entry=entry)


def edit(actor, entry, **values):
    entry = fresh(entry)
    return operations.edit(actor, entry.identifier, entry.version, entry.record.changed(values))


def adopt(actor, entry, **values):
    """Adopt if need be, and set local values."""
    holding = operations.adopt(actor, entry.identifier)
    record = holding.record.changed(values)
    return operations.adapt(actor, entry.identifier, fresh(entry).version, holding.version, record)


def give_up(actor, entry):
    operations.give_up(actor, entry.identifier, holding_of(actor, entry).version)


def in_days(count):
    """A day as records have it."""
    return (timezone.localdate() + timedelta(days=count)).isoformat()


def merge(cast, kept, dropped):
    sides = [(entry.identifier, fresh(entry).version) for entry in (kept, dropped)]
    return duplicates.merge(cast.central, *sides)


def undo_merge(cast):
    """The last one."""
    return duplicates.undo_merge(cast.central, Merge.objects.filter(undone_by=None).first().pk)


def as_bytes(content):
    """Bytes, text, or a list of records as JSON."""
    if isinstance(content, list):
        content = json.dumps([item.to_json() if isinstance(item, ResourceRecord) else item for item in content])
    return content.encode() if isinstance(content, str) else content


def deliver(actor, content, **options):
    return import_file(actor, Source.of(as_bytes(content)), "delivery", **options)


def numbered(count, **values):
    return [
        MINIMAL.changed({"id": f"x{n}", "name": f"Quelle {n}", "url": f"https://{n}.example/"} | values)
        for n in range(count)
    ]


def outcomes(result):
    return {key: count for key, count in result.counts.items() if count and key != "records"}


def said(result):
    return [f"{found.finding.field}: {found.finding.message.render()}" for found in result.findings]


def download(actor, name="json", **selection):
    return b"".join(export(Selection(actor, **selection), FORMATS[name])[0])


def downloaded(actor, **selection):
    return json.loads(download(actor, **selection))


def a_while_passes():
    """All changes so far were made nine days ago."""
    Stamp.objects.update(at=timezone.now() - timedelta(days=9))


def work():
    """Do what the background worker would do now."""
    for waiting in DBTaskResult.objects.ready():
        waiting.claim("test")
        waiting.task.call(*waiting.args_kwargs["args"])


def previewed(actor, content, **options):
    """A delivery as the browser starts it."""
    delivery = receive(actor, Source.of(as_bytes(content)), "Liste", Options(**options))
    return run_job(actor, delivery, "preview")


def run_job(actor, delivery, job):
    assert jobs.start(delivery, job, actor)
    work()
    delivery.refresh_from_db()
    return delivery


def batch(actor, operation, *values):
    """On all entries, previewed and committed."""
    entries = list(Entry.objects.order_by("pk").values_list("pk", flat=True))
    delivery = receive(actor, None, "Sammeländerung", Options(batch=asdict(BatchEdit(operation, entries, *values))))
    return run_job(actor, run_job(actor, delivery, "preview"), "commit")


def counted(delivery):
    return {key: count for key, count in delivery.summary["counts"].items() if count and key != "records"}
