"""A publication's file: attaching it, and packing it for the DNB's hotfolder."""

import re
import secrets
import shutil
import tempfile
import zipfile
from typing import IO

from anyascii import anyascii
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Q, QuerySet

from ..catalogue.changes import changing
from ..catalogue.dnb_readiness import DnbExport
from ..catalogue.errors import Invalid, StaleVersion
from ..catalogue.indexing import lock_entries
from ..catalogue.models import Action, Entry, State
from ..catalogue.rights import Standing, require
from ..libraries.models import Library
from ..schema.findings import Severity
from ..schema.text import clean_line
from .models import Attachment


def attachment_of(now: Standing) -> Attachment | None:
    """Nothing for anyone but the owner. An entry without a file has that of one which its owner had merged into it."""
    if not now.owns:
        return None
    own = Attachment.objects.filter(entry=now.entry).first()
    return own or merged_attachments(now).filter(entry__owner=now.entry.owner).first()


def has_attachment(library: Library, identifier: str) -> bool:
    """As `attachment_of`, for a form, which knows only its record."""
    meant = Q(entry__identifier=identifier) | Q(entry__merged_into__identifier=identifier)
    return Attachment.objects.filter(meant, entry__owner=library).exists()


def merged_attachments(now: Standing) -> QuerySet[Attachment]:
    """The files of entries that were merged into this one. Each stays its owner's, under its old address."""
    found = Attachment.objects.filter(entry__merged_into=now.entry).select_related("entry").order_by("pk")
    return found if now.actor.central else found.filter(entry__owner=now.actor.library)


def attachment_to_fetch(standing: Standing, identifier: str) -> Attachment | None:
    """The file under this identifier, the entry's own or a merged one's. The DNB gets only what is published."""
    if standing.actor.is_dnb and standing.entry.state != State.PUBLISHED:
        return None
    if standing.entry.identifier == identifier:
        return attachment_of(standing)
    return merged_attachments(standing).filter(entry__identifier=identifier).first()


def attach(now: Standing, upload: UploadedFile | None, address: str) -> None:
    """None takes the file away. Our `address` of it serves as the Transfer-URL, unless the library has another."""
    require(now.owns and now.may_edit)
    new = None
    if upload:
        new = Attachment(entry=now.entry, name=clean_line(upload.name or "")[-200:], size=upload.size or 0)
        new.file.save(secrets.token_hex(12), upload, save=False)
    with changing(now.actor, Action.Cause.ADAPT) as changes:
        lock_entries([now.entry.pk])
        if not Entry.objects.allowing(now.actor).filter(pk=now.entry.pk, owner=now.entry.owner).exists():
            if new:
                new.file.delete(save=False)
            raise StaleVersion  # merged, undone or handed over during the upload
        ours = {address}
        if old := attachment_of(now):
            ours.add(address.replace(now.entry.identifier, old.entry.identifier))
            old.delete()
        if new:
            new.save()
        if now.holding and now.holding.data.get("transfer_url", address).partition("?")[0] in ours:
            data = {key: value for key, value in now.holding.data.items() if key != "transfer_url"}
            if new:
                # With its number, a new file is a change of the record, and the DNB fetches it again.
                data["transfer_url"] = f"{address}?file={new.pk}"
            changes.set_own(now.holding, data)


def hotfolder_package(now: Standing, attachment: Attachment) -> IO[bytes]:
    """A ZIP file with `catalogue_md.xml`, and the publication below `content`."""
    export, record = DnbExport(), now.record.changed({"transfer_url": ""})
    if errors := [finding for finding in export.findings(record) if finding.level is Severity.ERROR]:
        raise Invalid(errors, record.KIND)
    name = re.sub("[^A-Za-z0-9._-]+", "_", anyascii(attachment.name))[-100:].lstrip(".") or record.id
    package = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    with zipfile.ZipFile(package, "w") as archive, attachment.file.open() as content:
        archive.writestr("catalogue_md.xml", b"".join(export.marcxml(record, now.entry.owner)))
        with archive.open(f"content/{name}", "w") as packed:
            shutil.copyfileobj(content, packed)
    package.seek(0)
    return package
