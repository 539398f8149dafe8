"""A publication's file: attaching it, and packing it for the DNB's hotfolder."""

import re
import secrets
import shutil
import tempfile
import zipfile
from typing import IO

from anyascii import anyascii
from django.core.files.uploadedfile import UploadedFile

from ..catalogue.changes import changing
from ..catalogue.dnb_readiness import DnbExport
from ..catalogue.errors import Invalid
from ..catalogue.models import Action
from ..catalogue.rights import Standing, require
from ..schema.findings import Severity
from ..schema.text import clean_line
from .models import Attachment


def attachment_of(now: Standing) -> Attachment | None:
    """Nothing for anyone but the owner."""
    return Attachment.objects.filter(entry=now.entry).first() if now.owns else None


def attach(now: Standing, upload: UploadedFile | None, address: str) -> None:
    """None takes the file away. Our `address` of it serves as the Transfer-URL, unless the library has another."""
    require(now.owns and now.may_edit)
    new = upload and Attachment(entry=now.entry, name=clean_line(upload.name or "")[-200:], size=upload.size or 0)
    if new and upload:
        new.file.save(secrets.token_hex(12), upload, save=False)
    with changing(now.actor, Action.Cause.ADAPT) as changes:
        Attachment.objects.filter(entry=now.entry).delete()
        if new:
            new.save()
        if now.holding and now.holding.data.get("transfer_url", address).partition("?")[0] == address:
            others = {key: value for key, value in now.holding.data.items() if key != "transfer_url"}
            # With its number, a new file is a change of the record, and the DNB fetches it again.
            changes.set_local(now.holding, others | ({"transfer_url": f"{address}?file={new.pk}"} if new else {}))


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
