"""BAFO's package for interlibrary and block loans (chapter 4): an INI file, and a ZIP file in numbered parts."""

import configparser
import io
import re
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from anyascii import anyascii

from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.text import clean_line

from ..shared.limits import UnreadableFile, file_too_large

END_MARK = b"BAFO: *** EOF ***"
PART_SIZE = 1_450_000  # fits on a 1.44 MB disk, beside the INI file
LARGEST_PACKAGE = 50_000_000
# BAFO has one check number for all parts. Ours, in the field left to programs, tell which part is damaged.
_PART_CHECKS = "CRC der Teile: "
_DAMAGED = _("%(name)s is damaged: its size or its check number (CRC) is not that in the INI file.")
_MISSING = _("%(name)s is missing.")


@dataclass(frozen=True)
class Header:
    lender: str  # its library number
    lender_name: str = ""
    due: str = ""  # YYYYMMDD
    reader_number: str = ""
    recipient: str = ""
    block: str = ""


def signed_crc(content: bytes) -> int:
    return (zlib.crc32(content) + 2**31) % 2**32 - 2**31


def zipped(files: Mapping[str, bytes], moment: datetime) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name, moment.timetuple()[:6]), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def pack(mab: bytes, header: Header, moment: datetime, part_size: int = PART_SIZE) -> dict[str, bytes]:
    """The files by name, the INI file first. The ZIP file's size and CRC are those without the end mark."""
    archive, date = zipped({"MEDIEN.MAB": mab}, moment), f"{moment:%Y%m%d%H%M%S}"
    marked = archive + END_MARK
    parts = [marked[start : start + part_size] for start in range(0, len(marked), part_size)]
    checks = " ".join(str(signed_crc(part)) for part in parts)
    sections: dict[str, dict[str, object]] = {
        "Main": {"Program": "Metadata-Tool", "Info": _PART_CHECKS + checks, "Date": date},
        "ZipFile": {"Name": "MEDIEN.ZIP", "Date": date, "Size": len(archive), "CRC": signed_crc(archive)},
        "File": {"Name": "MEDIEN.MAB", "Date": date, "Size": len(mab), "CRC": signed_crc(mab)},
        "From": {"ID": header.lender, "Name": header.lender_name, "Return": header.due},
        "To": {"ID": header.reader_number, "Name": header.recipient},
        "Info": {"ID": header.block},
    }
    lines = []
    for name, values in sections.items():
        lines += [f"[{name}]", *(f"{key}={clean_line(str(value))}" for key, value in values.items() if value != ""), ""]
    ini = b"".join(c.encode("cp850", "ignore") or anyascii(c).encode() for c in "\r\n".join(lines))
    return {"MEDIEN.INI": ini} | {f"MEDIEN.{number:03}": part for number, part in enumerate(parts)}


def unpack(given: Mapping[str, bytes]) -> tuple[Header, bytes]:
    """From the files, or from one ZIP file that holds them. Raises `UnreadableFile`."""
    files = {name.upper(): content for name, content in given.items()}
    if len(files) == 1 and (only := next(iter(files))).endswith(".ZIP"):
        files = _unzipped(files[only], only)
    names = sorted(name for name in files if name.endswith(".INI"))
    if len(names) != 1:
        raise UnreadableFile(_("Please choose one package at a time.") if names else _MISSING, name="MEDIEN.INI")
    ini = _Ini(names[0], files[names[0]])
    parts = _parts(names[0].removesuffix("INI"), files, ini)
    marked, listed = b"".join(parts.values()).rstrip(b"\x1a\r\n"), ", ".join(parts)
    if not marked.endswith(END_MARK):
        note = _("%(name)s has no end mark. Either it is cut short, or %(next)s is missing.")
        raise UnreadableFile(note, name=list(parts)[-1], next=f"{names[0][:-3]}{len(parts):03}")
    archive = marked.removesuffix(END_MARK)
    # The standard does not say whether the end mark counts.
    if not (ini.describes("ZipFile", archive) or ini.describes("ZipFile", marked)):
        raise UnreadableFile(_DAMAGED, name=listed)
    name = ini.needed("File", "Name").upper()
    mab = _unzipped(archive, listed).get(name)
    if mab is None or not ini.describes("File", mab):
        raise UnreadableFile(_MISSING if mab is None else _DAMAGED, name=name)
    values = (("From", "Name"), ("From", "Return"), ("To", "ID"), ("To", "Name"), ("Info", "ID"))
    return Header(ini.needed("From", "ID"), *(ini.value(*place) for place in values)), mab


class _Ini:
    def __init__(self, name: str, content: bytes) -> None:
        self.name = name
        parser = configparser.ConfigParser(interpolation=None, strict=False, allow_no_value=True, delimiters=["="])
        text = content.removeprefix(b"\xef\xbb\xbf").decode("cp850").rstrip("\x1a")
        try:
            parser.read_file(line.strip() for line in text.splitlines())
        except configparser.Error:
            raise UnreadableFile(_("%(name)s is no INI file."), name=name) from None
        self._sections = {section.lower(): dict(parser[section]) for section in parser.sections()}

    def value(self, section: str, key: str) -> str:
        return clean_line(self._sections.get(section.lower(), {}).get(key.lower()) or "")

    def needed(self, section: str, key: str) -> str:
        if not (value := self.value(section, key)):
            note = _("%(name)s lacks %(key)s in the section [%(section)s].")
            raise UnreadableFile(note, name=self.name, key=key, section=section)
        return value

    def describes(self, section: str, content: bytes) -> bool:
        checks = str(signed_crc(content)), str(zlib.crc32(content))
        return self.needed(section, "Size") == str(len(content)) and self.needed(section, "CRC") in checks


def _parts(stem: str, files: Mapping[str, bytes], ini: _Ini) -> dict[str, bytes]:
    info = ini.value("Main", "Info")
    checks = info.removeprefix(_PART_CHECKS).split() if info.startswith(_PART_CHECKS) else []
    numbers = [int(name[-3:]) for name in files if re.fullmatch(re.escape(stem) + "[0-9]{3}", name)]
    names = [f"{stem}{number:03}" for number in range(len(checks) or max(numbers, default=0) + 1)]
    if missing := [name for name in names if name not in files]:
        raise UnreadableFile(_MISSING, name=", ".join(missing))
    if damaged := [name for name, check in zip(names, checks, strict=False) if str(signed_crc(files[name])) != check]:
        raise UnreadableFile(_DAMAGED, name=", ".join(damaged))
    return {name: files[name] for name in names}


def _unzipped(content: bytes, name: str) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(item.file_size for item in archive.infolist()) > LARGEST_PACKAGE:
                raise file_too_large(LARGEST_PACKAGE)
            return {item.filename.rpartition("/")[2].upper(): archive.read(item) for item in archive.infolist()}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise UnreadableFile(_("%(name)s cannot be unpacked."), name=name) from None
