"""Tell a notation from a name, where a list has either in its column of subjects. No Django."""

import re

_SCHEME = r"(?i:ddc|rvk|bk|bkl|abk|sdnb):? ?"
_NUMBER = r"[0-9]{1,3}(?:[.,][0-9/']+X?)?"
_RVK_CLASS = r"[A-Z]{2} ?[0-9]{2,6}(?:\.[0-9]+)?[a-z]?(?: [A-Z][0-9]{1,4})?"
# Two bare capitals are not among these, because "US History" and "IT Recht" are names.
_RVK = rf"{_RVK_CLASS}(?: ?[-–] ?{_RVK_CLASS})?|[A-Z]{{2}} ?[-–] ?[A-Z]{{2}}|[A-Z]"
_NOTATION = rf"(?:{_SCHEME})?(?:{_NUMBER}|{_RVK})|{_SCHEME}[A-Z]{{2}}"
_LEADING = re.compile(rf"\(?({_NOTATION})\)?(?:(?::? [-–] |:? |:)(.+))?")
_TRAILING = re.compile(rf"(.+) \(({_NOTATION})\)")


def caption_beside_notation(text: str) -> tuple[str, str]:
    """Of "340 Jura" or "Informatik (ST 250)", notation and caption. Both are empty for a text without a notation."""
    if found := _LEADING.fullmatch(text):
        return found[1], found[2] or ""
    if found := _TRAILING.fullmatch(text):
        return found[2], found[1]
    return "", ""
