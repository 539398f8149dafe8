import configparser
import io
import zipfile
import zlib
from datetime import date, datetime

import pytest

from metadata_tool.catalogue.errors import Invalid
from metadata_tool.catalogue.models import Entry
from metadata_tool.formats.mab.loan_package import END_MARK, Header, pack, unpack
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.publications import loans
from metadata_tool.publications.copies import copies_of, give_barcodes, holdings_with_copies
from metadata_tool.publications.models import BorrowedCopy, Loan
from metadata_tool.schema.barcodes import make_barcode
from tests.pages.forms import texts
from tests.publications.titles import book, copy, publish, with_number

MAB = b"### 00001nM2.01000024      h\r\n081 2000/0213\r\n084 1140360\r\n087 20011231|20020228\r\n331 Momo\r\n\r\n"
HEADER = Header("1140360", "Bücherei", "20020228", "34", "KÖB", "Fb 123")


def package(content=MAB, *, foreign=False):
    files = pack(content, HEADER, datetime(2002, 2, 7, 17, 18, 59), part_size=55)
    if foreign:
        files["MEDIEN.INI"] = files["MEDIEN.INI"].replace(b"Info=CRC", b"Info=xyz")
    return files


def own_copies(actor):
    return copies_of(holdings_with_copies(actor.library))


def test_a_package_is_as_chapter_4_describes_it():
    files = package()
    ini = configparser.ConfigParser()
    ini.read_string(files.pop("MEDIEN.INI").decode("cp850"))
    assert list(files) == [f"MEDIEN.{number:03}" for number in range(4)]
    archive, mark, rest = b"".join(files.values()).partition(b"BAFO: *** EOF ***")
    assert (mark, rest, zipfile.ZipFile(io.BytesIO(archive)).read("MEDIEN.MAB")) == (END_MARK, b"", MAB)
    for section, content in (("ZipFile", archive), ("File", MAB)):
        signed = int.from_bytes(zlib.crc32(content).to_bytes(4), signed=True)
        assert (ini[section].getint("Size"), ini[section].getint("CRC")) == (len(content), signed)
    assert (ini["To"]["Name"], ini["From"]["Return"], ini["Main"]["Date"]) == ("KÖB", "20020228", "20020207171859")
    assert unpack({name.lower(): content for name, content in package(foreign=True).items()}) == (HEADER, MAB)


@pytest.mark.parametrize("foreign", [False, True])
@pytest.mark.parametrize("name", ["MEDIEN.INI", "MEDIEN.000", "MEDIEN.001", "MEDIEN.003"])
@pytest.mark.parametrize("damage", [None, lambda data: data[:1] + b"\xff" + data[2:], lambda data: data[:5]])
def test_a_damaged_or_missing_part_is_named_and_nothing_is_taken_in(cast, foreign, name, damage):
    files = package(foreign=foreign)
    part = files.pop(name)
    files |= {name: damage(part).replace(b"Size", b"")} if damage else {}
    with pytest.raises(UnreadableFile, match=name):
        loans.take_in(cast.copier, files)
    assert not BorrowedCopy.objects.exists()


def test_a_record_without_a_mandatory_field_refuses_the_package(cast):
    with pytest.raises(UnreadableFile, match="081"):
        loans.take_in(cast.copier, package(MAB + MAB.replace(b"081 2000/0213\r\n", b"")))
    assert not BorrowedCopy.objects.exists()


def test_borrowed_copies_are_listed_by_return_date_until_they_are_marked(cast, client_for):
    earlier = MAB.replace(b"0213", b"0214").replace(b"Momo", b"Zora").replace(b"20020228", b"20020115")
    client, url = client_for(cast.copier), "/tool/publications/borrowed/"
    loans.take_in(cast.copier, package(MAB + earlier))
    assert (texts(client.get(url), "//tbody//strong"), Entry.objects.count()) == (["Zora", "Momo"], 0)
    zora = BorrowedCopy.objects.earliest("due")
    client_for(cast.stranger).post(f"{url}mark/", {"copy": zora.pk, "state": "returned"})
    assert BorrowedCopy.objects.filter(state="here").count() == 2
    client.post(f"{url}mark/", {"copy": zora.pk, "state": "lost"})
    loans.take_in(cast.copier, package(MAB + earlier))
    assert [texts(client.get(url, {"state": x}), "//tbody//strong") for x in ("here", "lost")] == [["Momo"], ["Zora"]]


def test_a_loan_needs_its_numbers_and_leaves_the_supplier_at_home(cast):
    publish(cast.owner, book("Momo", copy("1", supplier="Geheim", invoiced="20000101"), copy("", shelf_mark="K")))
    loan = Loan(recipient="KÖB", reader_number="34", due=date(2030, 1, 2))
    with pytest.raises(Invalid, match=r"no accession number.*no BAFO library number"):
        loans.lend(cast.owner, loan, own_copies(cast.owner))
    loans.lend(with_number(cast.owner), loan, own_copies(cast.owner)[:1])
    content = unpack(loans.package_of(loan))[1]
    assert (b"084 1140360|" in content, b"|20300102\r\n" in content, b"085" in content) == (True, True, False)


def test_barcodes_come_from_the_librarys_counter_and_skip_those_in_use(cast):
    publish(with_number(cast.owner), book("Momo", copy("1"), copy("2", barcode=make_barcode("1140360", 2)), copy("3")))
    for _twice in range(2):
        give_barcodes(cast.owner, [found.key for found in own_copies(cast.owner)])
    assert [found.barcode[12:20] for found in own_copies(cast.owner)] == ["00000001", "00000002", "00000003"]


def test_an_older_package_does_not_undo_a_later_one(cast):
    for content in (MAB.replace(b"20020228", b"20020401"), MAB):
        loans.take_in(cast.copier, package(content))
    assert BorrowedCopy.objects.get().due == date(2002, 4, 1)
