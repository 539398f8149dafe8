"""The notation of the Allgemeine Bibliotheksklassifikation (MILOS study, chapter 4.1)."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

_ASPECTS = {
    "00": gettext_noop("%s: general"),
    "01": gettext_noop("%s: history"),
    "02": gettext_noop("%s: philosophy and theory"),
    "03": gettext_noop("%s: methods and techniques"),
    "04": gettext_noop("%s: training, organisation"),
    "05": gettext_noop("%s: policy, publications"),
    "06": gettext_noop("%s: applications"),
    "07": gettext_noop("%s: computer applications, software"),
    "08": gettext_noop("%s: data collections"),
    "09": gettext_noop("%s: research"),
    "19": gettext_noop("%s: still to be classed more finely"),
    "99": gettext_noop("%s: other topics"),
}
_SPECIAL, _COMBINED = "10", "11"


class BadNotation(ValueError):
    pass


@dataclass
class Notation:
    """The parts before the first 11, and the notation that is combined with them."""

    parts: list[str] = field(default_factory=list)
    combined: "Notation | None" = None

    def __str__(self) -> str:
        if self.combined:
            return ".".join([*self.parts, _COMBINED, str(self.combined)])
        return ".".join(self.parts)

    def found_under(self) -> list[str]:
        """Itself and all above it. A combination stands under both its classes."""
        parts = str(self).split(".")
        above = [
            ".".join(parts[:end]) for end in range(1, len(parts) + 1) if parts[end - 1] not in (_SPECIAL, _COMBINED)
        ]
        if self.combined:
            above += self.combined.found_under()
        return list(dict.fromkeys(above))

    def explain(self, label: Callable[[str], str]) -> str:
        """`label` gives a class's name, or nothing."""
        text = label(self.parts[0]) or _("class %s") % self.parts[0]
        for at, part in enumerate(self.parts[1:], 1):
            name = label(".".join(self.parts[: at + 1]))
            if part in _ASPECTS:
                text = _(_ASPECTS[part]) % text
            elif self.parts[at - 1] == _SPECIAL:
                text = _("%(whole)s, special field %(part)s") % {"whole": text, "part": name or part}
            elif part != _SPECIAL:
                text = name or _("%(whole)s, subdivision %(part)s") % {"whole": text, "part": part}
        if self.combined:
            return _("combination of %(first)s and %(second)s") % {
                "first": text,
                "second": self.combined.explain(label),
            }
        return text


def parse(text: str) -> Notation:
    if not re.fullmatch(r"[0-9]{2}(?:\.[0-9]{2}){0,40}", text):
        raise BadNotation(_("An ABK notation is pairs of digits between full stops, such as 35.11.42."))
    whole = current = Notation()
    for part in text.split("."):
        is_class, linked = "30" <= part <= "89", current is not whole or _SPECIAL in current.parts
        if not current.parts and not is_class:
            raise BadNotation(_("A class begins with a number from 30 to 89, not with %s.") % part)
        if current.parts[-1:] == [_SPECIAL] and not "20" <= part <= "89":
            raise BadNotation(_("After the code 10 comes a number from 20 to 89, not %s.") % part)
        if "20" <= part <= "29" and not linked:
            raise BadNotation(_("%s is reserved for subdivisions after the codes 10 and 11.") % part)
        if "12" <= part <= "18" or "90" <= part <= "98":
            raise BadNotation(_("%s has no meaning in the ABK.") % part)
        if part == _COMBINED:
            current.combined = Notation()
            current = current.combined
        else:
            current.parts.append(part)
    if current.parts[-1:] in ([], [_SPECIAL]):
        raise BadNotation(_("The codes 10 and 11 cannot stand last."))
    return whole
