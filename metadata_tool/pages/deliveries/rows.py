"""One row of a delivery's result: what it shows, and what the user has ticked or typed in it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from concordance.terms.vocabularies import Captions
from metadata_tool.catalogue.models import GONE, State
from metadata_tool.exchange.incoming.plan.addresses import ANY_URL
from metadata_tool.exchange.incoming.plan.steps import LEFT_OUT
from metadata_tool.exchange.models import Item, Outcome, RowChoice
from metadata_tool.exchange.wording import field_label, with_captions
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.findings import Finding
from metadata_tool.schema.text import clean_line
from metadata_tool.schema.urls import clean_url

from ..records.display import Difference, differences, texts_of
from ..records.form.widgets import TermSelect

_PLAIN = ("publisher", "type", "content_types", "subjects", "access", "licence_kind", "reach", "identifiers")
# Values that do not tell what they are.
_LABELLED = ("licence_start", "licence_end", "cancel_by", "seats", "trial")
_LONGEST_URL = 2000


@dataclass(frozen=True)
class Change:
    difference: Difference
    is_applied: bool
    has_tick: bool


@dataclass
class Row:
    item: Item
    choice: RowChoice
    captions: Captions
    outcome_label: Any = ""
    is_undone: bool = False  # its delivery
    is_left_alone: bool = False  # by that undo

    @property
    def is_left_out(self) -> bool:
        """By its tick, or by the answer to a possible duplicate."""
        return any(finding.message.template == LEFT_OUT for _line, finding in self.item.placed_findings)

    @property
    def is_taken_back(self) -> bool:
        has_changed = self.item.outcome not in (Outcome.UNCHANGED, Outcome.REJECTED)
        return self.is_undone and has_changed and not self.is_left_alone

    @property
    def has_page(self) -> bool:
        return self.item.entry is not None and self.item.entry.state not in GONE

    @property
    def can_be_left_out(self) -> bool:
        return self.choice.left_out or self.item.outcome not in (Outcome.UNCHANGED, Outcome.REJECTED)

    @property
    def findings(self) -> list[tuple[int | None, Finding]]:
        return [(line, with_captions(finding, self.captions)) for line, finding in self.item.placed_findings]

    @property
    def glance(self) -> list[str]:
        """The main values of a new record."""
        if self.item.outcome != Outcome.CREATED:
            return []
        texts = []
        for key in (key for key in (*_PLAIN, *_LABELLED, "url") if key in self.item.after):
            label = f"{field_label(key)}: " if key in _LABELLED else ""
            texts += [label + text for text in texts_of(key, self.item.after[key], self.captions, self.item.kind)]
        if names := self.item.after.get("own_subjects"):
            texts.append(f"{field_label('own_subjects')}: {'; '.join(names)}")
        return texts

    @cached_property
    def applied(self) -> list[Change]:
        item = self.item
        if item.outcome == Outcome.CREATED:
            return []
        changes = []
        if states := [[str(State(side["state"]).label)] for side in (item.before, item.after) if "state" in side]:
            changes.append(Change(Difference.of(_("State"), *states), is_applied=True, has_tick=False))
        for difference in differences(item.before, item.after, self.captions, item.kind):
            # A batch edit changes one field, and a short name follows its name.
            is_choice = item.number is not None and not (difference.key == "short_name" and "name" in item.after)
            changes.append(Change(difference, is_applied=True, has_tick=is_choice))
        return changes

    @cached_property
    def offered(self) -> list[Change]:
        sides = self.item.offered or {"before": {}, "after": {}}
        found = differences(sides["before"], sides["after"], self.captions, self.item.kind)
        return [Change(difference, is_applied=False, has_tick=True) for difference in found]

    @property
    def wanted(self) -> dict[str, Any]:
        return self.item.wanted or {}

    @property
    def has_faulty_url(self) -> bool:
        return bool(self.choice.url) and not self.choice.web_url

    @property
    def may_be_cd_rom(self) -> bool:
        return self.wanted.get("url") == ANY_URL and self.item.outcome != Outcome.LINKED

    @property
    def subject_picker(self) -> str:
        attrs = {
            "id": f"subjects-{self.item.key}",
            "class": "form-select",
            "data-terms": FIELD["subjects"].most,
            "aria-label": f"{field_label('subjects')}: {self.item.name}",
        }
        picker = TermSelect(attrs, list(self.captions["subject"].items()))
        return picker.render(f"subjects-{self.item.key}", self.wanted["subjects"]["applied"])

    @property
    def suggested_subjects(self) -> list[tuple[str, str]]:
        known = self.captions["subject"]
        return [(key, known[key]) for key in self.wanted["subjects"]["suggested"] if key in known]

    def posted_choice(self, data: QueryDict) -> RowChoice:
        """Only where it differs from what the row showed does a tick or a subject become the user's choice."""
        key, choice = self.item.key, replace(self.choice, ticks=dict(self.choice.ticks))
        choice.left_out = f"out-{key}" in data
        for change in (change for change in [*self.applied, *self.offered] if change.has_tick):
            is_ticked = change.difference.key in data.getlist(f"take-{key}")
            if is_ticked != change.is_applied:
                choice.ticks[change.difference.key] = is_ticked
                if change.difference.key == "journal":  # its row stands for its title too
                    choice.ticks["journal_title"] = is_ticked
        if "subjects" in self.wanted:
            subjects = [
                one for one in dict.fromkeys(data.getlist(f"subjects-{key}")) if one in self.captions["subject"]
            ]
            if set(subjects) != set(self.wanted["subjects"]["applied"]):
                choice.subjects = subjects
        if "url" in self.wanted:
            choice.url = clean_url(clean_line(data.get(f"url-{key}", "")[:_LONGEST_URL]))
            choice.is_cd_rom = f"cd-rom-{key}" in data
        return choice
