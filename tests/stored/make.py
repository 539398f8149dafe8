"""Store a small installation and the interface of this release, for all later ones: python -m tests.stored.make NAME"""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

from tests.installation import Installation
from tests.outside import ROOT
from tests.stored.contents import contents_of

_FILL = """
from datetime import date
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Journal
from metadata_tool.catalogue.rights import standing
from metadata_tool.exchange.incoming.mappings import map_for_library
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Token
from metadata_tool.publications import copies, loans, transfer
from metadata_tool.publications.models import Loan
from tests import cast
from tests.publications import test_mab, titles
from tests.vocabularies.files import load_all

owner, other = (Actor(cast.add_library(code), "manager") for code in ("MUS", "BSP"))
User.objects.create_user("leitung").memberships.create(library=owner.library, role="manager")
Token.issue(owner.library)
load_all()
cast.use_rvk(other.library)
cast.deliver(owner, "Name;Fach;Typ;Zugriff\\nZeitungsarchiv;070;Datenbank;frei\\nWartet;Mathe;Datenbank;frei\\n")
cast.deliver(titles.with_number(owner), test_mab.BAFO)
full = operations.create(owner, cast.FULL.changed({"chains": ["s Velo"], "classes": ["bk 55.20"]}), publish=True)
cast.adopt(other, full, fees="2 EUR", **cast.HELD)
cast.edit(owner, full, creator="Neu")
map_for_library(other, "subject", "out", {"619": ("Tiere",)})
gone = operations.create(owner, cast.MINIMAL, publish=True)
operations.set_rights(owner, gone.identifier, 1, 1, {other.library: 3})
operations.withdraw(owner, gone.identifier, 2)
thesis = titles.publish(owner, titles.THESIS)
transfer.attach(standing(owner, thesis.identifier), SimpleUploadedFile("a.pdf", b"%PDF"), "https://mus.example/transfer/")
Journal.objects.create(library=owner.library, title="Hefte", identifier="0317-8471")
loan = Loan(recipient="BSP", reader_number="1", due=date(2030, 1, 1))
loans.lend(owner, loan, copies.copies_of(copies.holdings_with_copies(owner.library)))
loans.take_in(other, loans.package_of(loan))
"""

if __name__ == "__main__":
    release = ROOT / "tests/stored" / sys.argv[1]
    release.mkdir()
    site = Installation(release / "folder")
    site.run("rebuild_index")
    site.run("shell", "--no-imports", "--command", f"exec({_FILL!r}, {{}})")
    site.run("backup", release / "backup.zip")
    (release / "contents.json").write_text(json.dumps(contents_of(site), ensure_ascii=False, indent=0) + "\n")
    with closing(sqlite3.connect(site.folder / "catalogue.sqlite3")) as database:
        database.executescript("PRAGMA journal_mode=DELETE; PRAGMA page_size=1024; VACUUM")
    subprocess.run([sys.executable, "-m", "tests.stored.interface", release], cwd=ROOT, check=True)
    (site.folder / "secret-key").unlink()
    for name in ("locks", "scratch"):
        shutil.rmtree(site.folder / name, ignore_errors=True)
