"""The fields as a librarian thinks of them, for each kind of record."""

from dataclasses import fields
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from metadata_tool.catalogue.models import Kind, Particulars

PARTICULAR_KEYS = tuple(field.name for field in fields(Particulars))
LOCAL_GROUP = "local"


class Group(NamedTuple):
    anchor: str
    heading: Any
    keys: tuple[str, ...]
    folded: bool = False  # while it is empty, so that a library that does without finds the form no heavier


def _group(anchor: str, heading: Any, *keys: str, folded: bool = False) -> Group:
    return Group(anchor, heading, tuple(" ".join(keys).split()), folded)


_INDEXING = _group("indexing", _("Subject chains and classes"), "chains classes", folded=True)
_LOCAL = _("Only for your library")
GROUPS: dict[str, tuple[Group, ...]] = {
    Kind.RESOURCE: (
        _group("names", _("Name and address"), "name url short_name alternative_names"),
        _group("classing", _("Classification"), "type access subjects languages keywords"),
        _INDEXING,
        _group("content", _("Content"), "description coverage time_span fulltext_note creator"),
        _group("provider", _("Provider"), "publisher publisher_url publisher_alternative_names publisher_description"),
        _group("use", _("Use"), "terms_of_use fees copyright"),
        _group(LOCAL_GROUP, _LOCAL, "search_hints opening_hours_url", *PARTICULAR_KEYS),
    ),
    Kind.PUBLICATION: (
        _group("names", _("Title and persons"), "type name subtitle responsibility persons bodies"),
        _group(
            "imprint",
            _("Imprint and numbering"),
            "journal volume number issue_year issue_month issue_day pages places publisher year edition series extent",
        ),
        _group("thesis", _("Thesis"), "thesis_type thesis_place thesis_year"),
        _group("numbers", _("Standard numbers"), "isbn issn ismn doi urn handle price"),
        _group("content", _("Content"), "languages description subject_groups keywords notations interests age"),
        _INDEXING,
        _group("use", _("Access and rights"), "url access archive_access licence licence_code licence_url resource"),
        _group(
            "more",
            _("Further details"),
            "non_filing alternative_names uniform_title filing_title title_bodies parallel_titles text_version",
            "phonogram_year page_count numbering issues_a_year order_number print_isbn union_number illustrations",
            "dimensions accompanying file_format file_size notes review game_contents issue_contents bible_passages",
            "minimum_age suitability",
            folded=True,
        ),
        _group(LOCAL_GROUP, _LOCAL, "transfer_url copies internal_note"),
    ),
}


def keys_of(kind: str) -> list[str]:
    return [key for group in GROUPS[kind] for key in group.keys]
