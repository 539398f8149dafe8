"""A MARC 21 record, ours or anyone's, as a resource."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from concordance.terms.translator import DATABASE, FREE, LICENSED, SUBJECT_PORTAL
from metadata_tool.schema.resource_numbers import dbis_numbers
from metadata_tool.schema.urls import clean_url, is_web_url

from ..shared.incoming import Collector, Incoming
from ..shared.source import Source
from . import details
from .chains import read_chains, read_classes
from .fields import LINK_LABELS, NOTE_LABELS, PLAIN_FIELDS, DataField, MarcRecord, without_isbd
from .publication_reading import read_publication

_READ = {tag for tag, _indicators, _code in PLAIN_FIELDS.values()}
_READ |= {"016", "022", "024"}
_READ |= {"041", "082", "084", "100", "110", "111", "245", "260", "264", "500", "506", "650", "651", "655"}
# The last five repeat what the record says elsewhere, or tell who made it.
_READ |= {"689", "710", "856", "040", "336", "337", "338", "546"}
_TYPES = {"d": DATABASE, "w": SUBJECT_PORTAL}
_RESTRICTIONS = {"0": FREE, "1": LICENSED}
_NO_LANGUAGE = {"mul", "und", "zxx", "mis"}
_PROSE = {"description", "publisher_description", "terms_of_use", "copyright"}
# German networks mark what does not file with these.
_NON_FILING = re.compile("<<([^<>]*)>>|¬([^¬]*)¬")


def read_marc(records: Iterable[MarcRecord | Incoming], source: Source) -> Iterator[Incoming]:
    """An `Incoming` among the records stands for one that was too damaged to parse, or has only a header."""
    tags: set[str] = set()
    for record in records:
        if isinstance(record, Incoming):
            yield record
            continue
        if (source.kind or _kind_of(record)) == "publication":
            incoming = read_publication(record)
        else:
            chained = any(field.tag == "689" for field in record.data)
            tags.update(field.tag[:3] for field in record.data if not (chained and field.tag[:1] == "6"))
            incoming = _Reading(record).result()
        incoming.deleted, incoming.oai_identifier = record.leader[5:6] in ("d", "D"), record.oai_identifier
        yield incoming
    source.note_unused(tags - _READ)


def _kind_of(marc: MarcRecord) -> str:
    return "resource" if marc.leader[7:8] in ("i", "") else "publication"


def _rank(link: DataField) -> tuple[bool, bool, bool, bool]:
    """The likeliest to be the resource's own address comes first. DBIS's page only describes it."""
    url = clean_url(link.first("u").strip())
    return not is_web_url(url), bool(dbis_numbers([url])), link.indicators[1] != "0", link.indicators[0] != "4"


class _Reading:
    def __init__(self, marc: MarcRecord) -> None:
        self.marc = marc
        self.control = dict(reversed(marc.control))
        self.fields: dict[str, list[DataField]] = defaultdict(list)
        for field in marc.data:
            self.fields[field.tag].append(field)
        self.punctuated = marc.leader[18:19] not in ("c", "n")
        self.collector = Collector(marc.line)

    def result(self) -> Incoming:
        self.collector.add("id", self.control.get("001", ""))
        self.collector.add("updated", self.control.get("005", "").strip()[:8])
        for key, (tag, _indicators, code) in PLAIN_FIELDS.items():
            for field in self.fields[tag]:
                target = "description_en" if key == "description" and details.is_english(field) else key
                for text in field.all(code):
                    self._add(target, text if key in _PROSE else self._bare(text), field)
        if not self.collector.has("description"):  # another's only description serves the KOBV formats too
            for field in self.fields["520"]:
                self._add("description", "" if details.is_our_english(field) else field.first("a"), field)
        for found in details.read_numbers(self.fields):
            self._add(*found)
        self._title()
        self._publisher()
        self._bodies()
        self._notes()
        self._links()
        self._languages()
        self._subjects()
        self._type()
        self._access()
        for chain in read_chains(self.fields["689"]):
            self.collector.add("chains", chain)
        for value in read_classes(self.fields["084"]):
            self.collector.add("classes", value)
        incoming = self.collector.finish()
        # Many systems drop the local field 689, and few have the details, so a record without them says nothing.
        incoming.carried |= {key for key in ("chains", "classes", *details.KEYS) if incoming.record[key]}
        incoming.foreign_terms = True
        return incoming

    def _add(self, key: str, text: str, field: DataField) -> None:
        self.collector.add(key, text if text.isprintable() else " ".join(text.split()), field.line)

    def _bare(self, text: str) -> str:
        return without_isbd(text, punctuated=self.punctuated)

    def _joined(self, field: DataField, codes: str) -> str:
        parts = [self._bare(part).strip() for part in field.all(codes)]
        return "".join(part + (" " if part.endswith(".") else ". ") for part in parts[:-1]) + "".join(parts[-1:])

    def _title(self) -> None:
        if not self.fields["245"]:
            return
        field = self.fields["245"][0]
        name = _NON_FILING.sub(lambda found: found[1] or found[2] or "", self._joined(field, "anp"))
        self._add("name", name, field)
        if name and (subtitle := self._bare(field.first("b"))):
            self._add("alternative_names", f"{name} : {subtitle}", field)

    def _publisher(self) -> None:
        statements = [field for field in self.fields["264"] if field.indicators[1] == "1"] + self.fields["260"]
        if named := [field for field in statements if field.first("b")]:
            # First indicator 3 marks the current publisher of a resource that has had several.
            current = next((field for field in named if field.indicators[0] == "3"), named[0])
            name = self._bare(current.first("b"))
            unbracketed = re.sub(r"^\[([^\[\]]*)\]?$|^([^\[\]]*)\]$", r"\1\2", name) if self.punctuated else name
            self._add("publisher", unbracketed, current)

    def _bodies(self) -> None:
        creators, others = [], []
        for field in self.fields["710"]:
            if "pbl" in field.all("4"):
                self._add("publisher_alternative_names", self._joined(field, "ab"), field)
            elif "cre" in field.all("4"):
                creators.append(field)
            elif not field.first("e").startswith(("publisher", "Verlag")):
                others.append(field)
        main_entries = self.fields["110"] + self.fields["111"] + self.fields["100"]
        if ranked := creators + main_entries + others:
            self._add("creator", self._joined(ranked[0], "ab"), ranked[0])

    def _notes(self) -> None:
        for field in self.fields["500"]:
            text = " ".join(field.first("a").split())
            key = next((key for key, label in NOTE_LABELS.items() if text.startswith(label)), "coverage")
            self._add(key, text.removeprefix(NOTE_LABELS[key]), field)
        if not self.collector.has("keywords") and not self.fields["689"]:
            for field in self.fields["650"] + self.fields["651"]:
                self._add("keywords", self._bare(field.first("a")), field)

    def _links(self) -> None:
        links = [field for field in self.fields["856"] if field.first("u")]
        taken = []
        for key, label in LINK_LABELS.items():
            for field in links:
                if field.first("3").split() == label.split():
                    self._add(key, field.first("u"), field)
                    taken.append(field)
        # Second indicator 2 is a related resource, not this one.
        if own := [field for field in links if field.indicators[1] != "2" and not details.is_further_link(field)]:
            best = min(own, key=_rank)
            self._add("url", best.first("u"), best)
            taken += [field for field in own if field.first("u") == best.first("u")]
        for field in links:
            if field not in taken:
                self._add("links", details.link_in(field), field)

    def _languages(self) -> None:
        # Older records run several codes together in one subfield.
        listed = [text for field in self.fields["041"] for text in field.all("a")]
        for text in listed or [self.control.get("008", "")[35:38]]:
            for code in re.findall("[a-z]{2,3}", text.lower()):
                if code not in _NO_LANGUAGE:
                    self.collector.add("languages", code)

    def _subjects(self) -> None:
        for field in self.fields["082"]:
            for number in field.all("a"):
                self._add("subjects", number, field)
        schemes = ("", "local", "sdnb", "rvk")
        terms = [text for field in self.fields["084"] if field.first("2") in schemes for text in field.all("a")]
        self.collector.incoming.guesses["subjects"] = (*terms, *read_classes(self.fields["084"]))

    def _type(self) -> None:
        if local := [field for field in self.fields["655"] if field.indicators[1] == "4"]:
            self._add("type", self._bare(local[0].first("a")), local[0])
        for field in filter(details.is_our_genre, self.fields["655"]):
            self._add("content_types", self._bare(field.first("a")), field)
        genres = [self._bare(field.first("a")) for field in self.fields["655"]]
        # The first local genre is the type, which may be a library's own word for it.
        further = [self._bare(field.first("a")) for field in self.fields["655"] if field not in local[:1]]
        self.collector.incoming.guesses["content_types"] = tuple(further)
        coded = _TYPES.get(self.control.get("008", "")[21:22])
        self.collector.incoming.guesses["type"] = tuple(filter(None, [*genres, coded]))

    def _access(self) -> None:
        restrictions = self.fields["506"]
        for field in restrictions:
            text = self._bare(field.first("a"))
            # The first is the access, which a library's concordance may word as "Campuslizenz".
            if field is restrictions[0]:
                self._add("access", text, field)
            elif key := details.licence_key(text):
                self._add(key, text, field)
        notes = [self._bare(text) for field in restrictions for text in field.all("af")]
        coded = [_RESTRICTIONS.get(field.indicators[0]) for field in restrictions]
        self.collector.incoming.guesses["access"] = tuple(filter(None, [*notes, *coded]))
