"""What is wrong with a record's chains and classes."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from concordance.classes import abk
from concordance.classes.notations import ABK, NAMES, is_well_formed, split_class
from concordance.headings.authority import Authority
from concordance.headings.chains.rules import Remark
from concordance.headings.chains.syntax import parse
from concordance.models import Scheme
from metadata_tool.schema.findings import Finding, Message, Severity, error
from metadata_tool.schema.record import Record


def chain_finding(remark: Remark, level: Severity) -> Finding:
    values = {"heading": remark.heading[:200], "other": remark.other[:200]}
    return Finding(Message(remark.template, values, f" (RSWK § {remark.paragraph})"), "chains", level)


def with_resolved_chains(record: Record, *known: Record | None) -> Record:
    """Chains that were stored before stay as they are."""
    kept = {text for other in known if other for text in other.chains}
    authority = Authority(parse(text) for text in record.chains if text not in kept)
    chains = (text if text in kept else authority.resolve(parse(text)).stored for text in record.chains)
    return record.changed({"chains": tuple(dict.fromkeys(chains))})


def subject_errors(record: Record, *known: Record | None) -> Iterator[Finding]:
    kept = {text for other in known if other for text in (*other.chains, *other.classes)}
    chains = [parse(text) for text in with_resolved_chains(record, *known).chains if text not in kept]
    authority = Authority(chains)
    for remark in (remark for chain in chains for remark in authority.check(chain) if remark.is_error):
        yield chain_finding(remark, Severity.ERROR)
    for value in record.classes:
        if value not in kept and (cause := class_fault(value)):
            yield error("classes", gettext_noop("“%(value)s”: %(cause)s"), value=value, cause=cause)


def class_fault(value: str) -> str:
    code, notation = split_class(value)
    scheme = Scheme.objects.filter(code=code).first()
    if not notation or not (scheme or code in NAMES):
        return _("Choose a class from the list, or write a classification's code before the notation.")
    if code == ABK:
        try:
            abk.parse(notation)
        except abk.BadNotation as problem:
            return str(problem)
    elif scheme and scheme.concepts.filter(notation=notation).exists():
        return ""
    elif not is_well_formed(code, notation) or (scheme and scheme.concepts.exists() and code not in ("ddc", "rvk")):
        return _("The classification has no such class.")
    return ""
