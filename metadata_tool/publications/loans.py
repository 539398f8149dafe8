"""Lending copies to another library in a package, and taking such a package in."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_noop as _

from concordance.terms.translator import Translator
from concordance.terms.vocabularies import load_vocabulary

from ..catalogue.errors import Invalid
from ..exchange.incoming.plan.terms import translate
from ..formats.mab import disk as mab
from ..formats.mab import loan_package
from ..formats.mab.loan_package import Header
from ..formats.shared.limits import UnreadableFile
from ..formats.shared.outgoing import Export, Outgoing
from ..formats.shared.source import Source
from ..libraries.actors import Actor
from ..libraries.models import Library, Role
from ..schema.dates import parse_date, stamp
from ..schema.findings import error
from ..schema.publication import PublicationRecord
from ..schema.publication_fields import COPIES
from .copies import NO_NUMBER, Copy
from .models import BorrowedCopy, Loan


def lend(actor: Actor, loan: Loan, copies: list[Copy]) -> None:
    actor.require(Role.EDITOR)
    library = loan.library = actor.own_library
    note = _("A copy of “%(name)s” has no accession number. A package needs it.")
    problems = [error("", note, name=copy.record.name) for copy in copies if not copy.parts["accession"]]
    if not copies:
        problems.append(error("", _("Please choose at least one copy.")))
    if not library.bafo_number:
        problems.append(error("", NO_NUMBER))
    if problems:
        raise Invalid(problems, PublicationRecord.KIND)
    terms = {"lent": stamp(timezone.localdate()), "due": stamp(loan.due), "block": loan.block}
    filed = sorted(copies, key=lambda copy: copy.filed)
    loan.records = [_as_sent(copy, library, terms).to_json() for copy in filed]
    loan.save()


def _as_sent(copy: Copy, lender: Library, terms: dict[str, str]) -> PublicationRecord:
    """A record with this copy alone. Supplier and invoice stay at home."""
    parts = {key: text for key, text in copy.parts.items() if not key.startswith(("suppl", "invoiced"))}
    if not parts["owner"]:
        parts |= {"owner": lender.bafo_number, "owner_name": lender.short_name}
    identifier = copy.record.id
    if copy.position:
        identifier += f"-{copy.position + 1}"
    return copy.record.changed(
        {
            "copies": [COPIES.join(**parts | terms)],
            "local_fields": "",
            "local_marc_fields": "",
            "transfer_url": "",
            "id": identifier,
        }
    )


def lent_elsewhere(loan: Loan) -> list[tuple[Copy, Loan]]:
    """Its copies that are in an earlier loan too, which is not due yet."""
    own = {copy.parts["accession"] for copy in copies_in(loan)}
    running = loan.library.loans.filter(pk__lt=loan.pk, due__gte=timezone.localdate()).exclude(recipient=loan.recipient)
    return [(copy, other) for other in running for copy in copies_in(other) if copy.parts["accession"] in own]


def copies_in(loan: Loan) -> list[Copy]:
    return [Copy(PublicationRecord.from_json(values)) for values in loan.records]


def package_of(loan: Loan) -> dict[str, bytes]:
    library, moment = loan.library, timezone.localtime(loan.created_at)
    records = (Outgoing(copy.record, library.institution) for copy in copies_in(loan))
    content = b"".join(mab.write(records, Export(Translator(load_vocabulary()), moment.date())))
    header = Header(library.bafo_number, library.name, stamp(loan.due), loan.reader_number, loan.recipient, loan.block)
    return loan_package.pack(content, header, moment)


@transaction.atomic
def take_in(actor: Actor, files: Mapping[str, bytes]) -> tuple[Header, int]:
    """All of the package or, with `UnreadableFile`, nothing. A copy that is listed already gets its new date."""
    actor.require(Role.EDITOR)
    header, content = loan_package.unpack(files)
    source, translator, rows = Source.of(content, "cp850"), Translator(load_vocabulary()), {}
    source.kind = PublicationRecord.KIND
    for incoming in mab.read(source):
        record = translate(incoming, translator).record
        assert isinstance(record, PublicationRecord)
        row = _borrowed(record, header, incoming.line)
        row.library, rows[row.key] = actor.own_library, row
    count = len(rows)
    for known in actor.own_library.borrowed.filter(key__among=rows):
        if _dates(rows[known.key]) <= _dates(known):  # the same package again, or an older one
            del rows[known.key]
    columns = ["lender", "due", "record", "state"]
    BorrowedCopy.objects.bulk_create(
        rows.values(), 500, update_conflicts=True, update_fields=columns, unique_fields=["library", "key"]
    )
    return header, count


def mark_borrowed(actor: Actor, keys: list[int], state: str) -> int:
    """Gives how many of these copies the actor's library has borrowed. Others stay as they are."""
    actor.require(Role.EDITOR)
    return actor.own_library.borrowed.filter(pk__among=keys).update(state=state)


def _dates(row: BorrowedCopy) -> tuple[date, date]:
    return parse_date(COPIES.split(row.record["copies"][0])["lent"]) or date.min, row.due


def _borrowed(record: PublicationRecord, header: Header, line: int | None) -> BorrowedCopy:
    parts = COPIES.split(next(iter(record.copies), ""))
    parts |= {"owner": parts["owner"] or header.lender, "block": parts["block"] or header.block}
    due = parse_date(parts["due"] or header.due)
    if not (record.name and parts["accession"] and due):
        if not record.name:
            tag = "331"
        elif not parts["accession"]:
            tag = "081"
        else:
            tag = "087"
        note = _("A record of the MAB file lacks the field %(tag)s. A loan needs accession number, date and title.")
        raise UnreadableFile(note, line, tag=tag)
    numbers = "|".join(parts[key] for key in ("owner", "accession", "issue", "ident", "barcode"))
    return BorrowedCopy(
        key=hashlib.sha256(numbers.encode()).hexdigest(),
        lender=(header.lender_name or header.lender)[:200],
        due=due,
        record=replace(record, copies=(COPIES.join(**parts),)).to_json(),
    )
