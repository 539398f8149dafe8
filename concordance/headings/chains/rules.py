"""What a program can say about a chain. Only an error keeps it from being saved, and nothing here reorders it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date

from .lists import Form, Forms, blocked_topics, form_of, shipped_forms
from .syntax import INDICATORS, Chain, Link, pattern_text
from .years import BASES, LATEST, span_of, split_years

ONLINE, CD_ROM = "Online-Publikation", "CD-ROM"
MOST_CHAINS = 10
_FILLERS = {"Beeinflussung", "Beziehung", "Darstellung", "Kritik", "Thema", "Verhältnis"}
_OEUVRE = {"Werk", "Kunst", "Literatur", "Musik", "Politik"}
_REAL_TOPICS = {"Heilsgeschichte", "Textgeschichte", "Vorgeschichte", "Formgeschichte", "Kurzgeschichte"}
_ABOLISHED = {"Aufsatz", "Festschrift", "Gutachten", "Handbuch", "Multimedia", "Report", "Vortrag"}
_NOT_WITH_JOURNAL = {"Adressbuch", "Bericht", "Bibliographie", "Forschungsbericht", "Katalog", "Literaturbericht",
                     "Telefonbuch"}  # fmt: skip
_ELECTRONIC = re.compile("Online-Publikation|CD-ROM|DVD|Diskette")
_ROLE_ORDER = {"audience": 1, "carrier": 2}


def _(text: str) -> str:
    """Marks a text for the message catalogue."""
    return text


@dataclass(frozen=True)
class Remark:
    rule: str
    paragraph: str
    is_error: bool
    template: str
    heading: str = ""
    other: str = ""

    def render(self, translate: Callable[[str], str] = str) -> str:
        values = {"heading": self.heading[:200], "other": self.other[:200]}
        return f"{translate(self.template) % values} (RSWK § {self.paragraph})"


def error(rule: str, paragraph: str, template: str, heading: object = "", other: object = "") -> Remark:
    return Remark(rule, paragraph, is_error=True, template=template, heading=str(heading), other=str(other))


def warning(rule: str, paragraph: str, template: str, heading: object = "", other: object = "") -> Remark:
    return Remark(rule, paragraph, is_error=False, template=template, heading=str(heading), other=str(other))


TOO_MANY_CHAINS = warning("L4", "13,4", _("A record should have no more than ten chains."))


@dataclass(frozen=True)
class Context:
    forms: Forms = field(default_factory=shipped_forms)
    epochs: frozenset[str] = frozenset()
    carrier: str = ""  # of the record, where it is electronic
    title: str = ""


def check(chain: Chain, context: Context | None = None) -> list[Remark]:
    found = [*_syntax(chain), *_size(chain)]
    if not any(remark.is_error and remark.rule != "L1" for remark in found):
        context = context or Context()
        found += [*_order(chain, context), *_times(chain), *_forms(chain, context)]
        found += [*_own_title(chain, context), *_patterns(chain)]
    return found


def _syntax(chain: Chain) -> Iterator[Remark]:
    for link in chain.links:
        if not all(part.text for part in link.parts):
            yield error("S1", "8,4", _("A heading, or a part of one, is empty."))
        elif not link.indicator or link.indicator not in INDICATORS:
            yield error("C1", "11", _("“%(heading)s” needs one of the indicators p, g, c, s, k, t, z and f."), link)
        for part in link.parts:
            if re.search("[<>]", re.sub("<[^<>]+>", "", part.text)):
                yield error("S1", "10", _("The angle brackets in “%(heading)s” are unpaired, empty or nested."), link)
            elif re.search("> ?<", part.text):
                yield warning("S4", "10,4", _("Several qualifiers share one bracket: “%(heading)s”."), link)
            if part.text.count("¬") % 2:
                yield error("S1", "16", _("The non-filing marks in “%(heading)s” are no pair."), link)
        if link.indicator == "s" and any(part.indicator == "s" for part in link.parts[1:]):
            yield warning("S6", "8,4", _("Two general concepts are two headings: “%(heading)s”."), link)
        if link.text[:1].islower():
            yield warning("S7", "16,1", _("A heading usually begins with a capital: “%(heading)s”."), link)


def _size(chain: Chain) -> Iterator[Remark]:
    links = chain.links
    if len(links) > 10:
        yield error("L1", "13,1", _("A chain has at most ten headings."))
    elif len(links) > 6:
        yield warning("L2", "13,1", _("A chain should have no more than six headings."))
    if [link.order_class for link in links].count("S") > 3:
        yield warning("L3", "13,6", _("With more than three topics, consider two chains."))
    written = [str(link) for link in links]
    for at, link in enumerate(links):
        if link.text and written[at] in written[:at]:
            yield warning("L5", "324,2", _("“%(heading)s” stands twice."), link.text)
        if link.indicator == "s" and link.text in _FILLERS:
            yield warning("L6", "14,4", _("“%(heading)s” seldom adds anything."), link.text)
        if at and links[at - 1].indicator == "p" and link.indicator == "s" and link.text in _OEUVRE:
            yield warning("L7", "116,1", _("Leave out “%(heading)s” if it means the person's whole work."), link.text)


def _order(chain: Chain, context: Context) -> Iterator[Remark]:
    links, classes = chain.links, "".join(link.order_class for link in chain.links)
    body = classes.partition("F")[0]
    yield from _after_forms(chain, context.forms)
    for at, link in enumerate(links):
        name = split_years(link.text)[0]
        if not at and link.indicator == "z" and name in ("Geschichte", "Prognose"):
            yield error("O2", "15,7", _("“%(heading)s” cannot stand first."), link)
        if at and (link.indicator, name) in (("z", "Weltgeschichte"), ("f", "Enzyklopädie")):
            yield error("O3", "406,3" if link.indicator == "z" else "505", _("“%(heading)s” must stand first."), link)
    if "P" in body[1:] and body[0] != "P":
        yield warning("O5", "15,3", _("A person usually stands first."))
    excused = links[0].text in context.epochs or any(link.text in ("Schulbuch", "Lehrmittel") for link in links)
    if body.startswith("S") and "G" in body and not excused:
        yield warning("O6", "15,4", _("A place usually stands before the topics."))
    if re.search("Z.*[PGS]", body):
        yield warning("O7", "15,7", _("A time heading stands last, unless it applies only to what precedes it."))
    if len(body) > 1 and links[0].indicator == "s" and "always" in blocked_topics().get(links[0].text, ()):
        yield warning("O9", "322,3", _("“%(heading)s” is too vague to stand first."), links[0].text)


def _role(link: Link, forms: Forms) -> str:
    if link.indicator != "f":
        return ""
    form, _years = form_of(link.text, forms)
    return form.role if form else ""


def _after_forms(chain: Chain, forms: Forms) -> Iterator[Remark]:
    links, in_forms, in_dictionary, rank = chain.links, False, False, 0
    roles = [_role(link, forms) for link in links]
    for at, link in enumerate(links):
        if link.indicator == "f":
            in_forms, in_dictionary = True, at > 0 and roles[at] == "dictionary"
            if _ROLE_ORDER.get(roles[at], 0) < rank:
                yield warning("O8", "504,1", _("Form headings go by content, then audience, then carrier."))
            rank = _ROLE_ORDER.get(roles[at], 0)
        elif in_forms:
            is_venue = link.indicator == "g" and roles[at - 1] == "event"
            if not (is_venue or (in_dictionary and link.order_class in "GS")):
                yield error("O1", "15,8", _("“%(heading)s” cannot follow a form heading."), link)
        venue = str(links[at + 1]) if at + 1 < len(links) else ""
        if roles[at] == "event" and not re.fullmatch(r"g .*(?:<|, )[0-9]{3,4}>", venue):
            yield error("O4", "504,3", _("“%(heading)s” needs its place and year, such as g Köln <1982>."), link)


def _times(chain: Chain) -> Iterator[Remark]:
    for link in chain.links:
        name, years = split_years(link.text)
        span, is_history = span_of(years), name.endswith("geschichte") and name not in BASES
        if link.indicator == "s" and is_history and name not in _REAL_TOPICS:
            yield warning("T3", "402,3", _("Split “%(heading)s” into a topic and z Geschichte, or add <Fach>."), name)
        if link.indicator != "z":
            continue
        if is_history:
            yield error("T3", "402,3", _("Split “%(heading)s” into a topic and z Geschichte, or add <Fach>."), name)
        elif name not in BASES or (years and not span):
            yield error(
                "T1",
                "403",
                _("“%(heading)s” is no time heading. Write it like Geschichte 1900-1950 or Geschichte 44 v. Chr."),
                link,
            )
        elif span and span[0] > span[1]:
            yield error("T2", "403", _("“%(heading)s” ends before it begins."), link)
        elif span and span[0] == span[1] and "-" in years:
            yield warning("T2", "403", _("One year is enough: “%(heading)s”."), link)
        elif span and name != "Prognose" and date.today().year < span[1] < LATEST:
            yield warning("T4", "401a", _("“%(heading)s” ends in the future."), link)


def _forms(chain: Chain, context: Context) -> Iterator[Remark]:
    forms = []
    for link in chain.links:
        if link.indicator != "f":
            continue
        form, years = form_of(link.text, context.forms)
        if link.text in _ABOLISHED:
            yield warning("F4", "502", _("“%(heading)s” is no longer a form heading."), link.text)
        elif form is None:
            yield warning("F1", "502", _("“%(heading)s” is not in the list of form headings."), link.text)
        if form is None:
            continue
        forms.append(form)
        if link.text.removesuffix(years).strip() != form.name:
            yield warning("F1", "502", _("The preferred form of “%(heading)s” is “%(other)s”."), link.text, form.name)
        if years:
            yield from _form_years(chain, link, form, years)
    yield from _form_combinations(forms, context)


def _form_years(chain: Chain, link: Link, form: Form, years: str) -> Iterator[Remark]:
    indicators = {other.indicator for other in chain.links}
    lacks_person = form.name in ("Autobiographie", "Tagebuch", "Briefsammlung") and "p" not in indicators
    has_topic = form.name in ("Biographie", "Katalog") and "s" in indicators
    if not form.takes_years:
        note = _("“%(heading)s” takes no years. Put z Geschichte %(other)s before it.")
        yield error("F2", "503,1", note, form.name, years)
    elif (span := span_of(years)) and span[0] > span[1]:
        yield error("T2", "403", _("“%(heading)s” ends before it begins."), link)
    elif lacks_person or has_topic:
        yield warning("F3", "503", _("Here the years of “%(heading)s” belong in a time heading."), form.name)


def _form_combinations(forms: list[Form], context: Context) -> Iterator[Remark]:
    names = {form.name for form in forms}
    carriers = {form.name for form in forms if form.role == "carrier"}
    clash = _("“%(heading)s” does not go with “%(other)s”.")
    if "Zeitschrift" in names:
        for name in sorted(names & _NOT_WITH_JOURNAL):
            yield warning("F4", "502", clash, "Zeitschrift", name)
    if electronic := sorted(filter(_ELECTRONIC.match, carriers)):
        for name in sorted(names & {"Elektronische Publikation", "Kinderbuch", "Kindersachbuch"}):
            yield warning("E2", "737a,2", clash, name, electronic[0])
    if not carriers and (context.carrier or names & {"Programm", "Lernprogramm"}):
        note = _("An electronic resource gets its carrier, such as “%(heading)s”.")
        yield warning("E1", "737a,2", note, context.carrier or CD_ROM)


def _own_title(chain: Chain, context: Context) -> Iterator[Remark]:
    if context.title and any(link.printed == context.title and link.indicator == "t" for link in chain.links):
        yield warning("E3", "737a,2", _("A title is a heading only for literature about that work."))


def _patterns(chain: Chain) -> Iterator[Remark]:
    leaders = [chain.links[0]]
    for pattern in chain.patterns or ():
        entry, text = chain.permuted(pattern), pattern_text(pattern)
        if entry is None:
            note = _("The pattern %(heading)s must use each place once, and keep the parts of a heading together.")
            yield error("P1", "8,4", note, text)
            continue
        if entry.links[0] in leaders or entry.links[0].order_class in "ZF":
            yield warning(
                "P2", "15,2", _("The pattern %(heading)s repeats an entry, or begins with a time or a form."), text
            )
        leaders.append(entry.links[0])
