"""How surely two records are one database. Clear means that no librarian would object."""

import re
from enum import IntEnum

from . import evidence
from .platforms import HOSTS, platforms_in
from .profile import Profile
from .reading import Cut, Form
from .words import EDITIONS, Words, is_common, is_generic, listed, marks_of

_CAPITALS = re.compile(r"[A-Z]{2}")
_INNER_CAPITAL = re.compile(r"[a-z][A-Z]")
_EDITION = listed("edition ausgabe auflage")
_SHORTEST_KEY = 4


class Grade(IntEnum):
    """From `ADDRESS` on it is clear, and a higher one wins."""

    APART = 0
    QUESTION = 1
    LIKELY = 2  # it would be clear, but it is the library's own holding under another name
    ADDRESS = 3  # only the address tells
    RELATED = 4  # by another name, or by a part of the name
    VARIANT = 5
    SPELLING = 6  # a variant that names the same platform and years, or none
    EXACT = 7

    @property
    def is_clear(self) -> bool:
        return self >= Grade.ADDRESS


def grade(a: Profile, b: Profile, *, at_one_address: bool = False, is_own: bool = False) -> Grade:
    """`at_one_address`: both have an address that no other name has. `is_own`: `b` is a holding of `a`'s library."""
    if are_two_parts(a, b):
        return Grade.APART
    found = Grade.APART
    for first, second in _common_forms(a, b):
        # Two names that are alike as wholes have all their parts in common too.
        if found < Grade.VARIANT:
            found = max(found, _by_forms(a, b, first, second))
    if at_one_address and not found.is_clear:
        found = _by_address(a, b)
    if not found.is_clear:
        return found
    if is_own and found >= Grade.SPELLING:
        return found  # whatever has become of its address and provider
    if not at_one_address and _is_contradicted(a, b):
        return Grade.QUESTION
    return Grade.LIKELY if is_own else found


def are_two_parts(a: Profile, b: Profile) -> bool:
    """Each name has a number, a letter or an edition that the other lacks, or they cover different years."""
    first, second = marks_of(a.name.words), marks_of(b.name.words)
    is_respelt = "".join(a.name.words) == "".join(b.name.words)
    return (bool(first - second and second - first) and not is_respelt) or evidence.years_apart(a, b)


def _common_forms(a: Profile, b: Profile) -> list[tuple[Form, Form]]:
    """The whole names first."""
    return [(first, second) for first in a.forms for second in b.forms_by_key.get(first.key, ())]


def _by_address(a: Profile, b: Profile) -> Grade:
    if a.may_be_anothers(b):
        return Grade.QUESTION
    if a.folded == b.folded:
        return Grade.EXACT
    if evidence.years_in_doubt(a, b):
        return Grade.QUESTION
    if a.names_its_database or (_share_a_name(a, b) and marks_of(a.name.words) == marks_of(b.name.words)):
        return Grade.ADDRESS
    return Grade.QUESTION


def _share_a_name(a: Profile, b: Profile) -> bool:
    return any(x.is_whole and y.is_whole for x, y in _common_forms(a, b))


def _by_forms(a: Profile, b: Profile, first: Form, second: Form) -> Grade:
    """For two forms with one key."""
    if not first.is_whole:
        a, b, first, second = b, a, second, first
    if not first.is_whole:
        found = _both_cut(first, second)
    elif second.is_whole:
        found = _by_whole_names(a, b, first, second)
    else:
        found = _by_cut(a, b, first, second)
    if not found.is_clear:
        return found
    if evidence.years_in_doubt(a, b) or evidence.named_for_two_platforms(a, b):
        return Grade.QUESTION
    return found if _is_distinctive(a, b, first.words) else Grade.QUESTION


def _by_whole_names(a: Profile, b: Profile, first: Form, second: Form) -> Grade:
    if first.cut == second.cut == Cut.NONE:
        if a.folded == b.folded:
            return Grade.EXACT
        is_labelled_alike = bool(a.name.via) == bool(b.name.via) and a.name.years == b.name.years
        return Grade.SPELLING if is_labelled_alike else Grade.VARIANT
    if Cut.NONE not in (first.cut, second.cut):
        # Two names that only have an abbreviation or a second name in common.
        return Grade.QUESTION if len(first.words) > 1 or _is_supported(a, b) else Grade.APART
    if Cut.OTHER_NAME not in (first.cut, second.cut):
        return Grade.RELATED
    # Lists give a module the name of its whole as a second name.
    ours, theirs = set(a.name.words), set(b.name.words)
    is_a_part = marks_of(a.name.words) != marks_of(b.name.words) or ours < theirs or theirs < ours
    return Grade.QUESTION if is_a_part and not _is_only_longer(a, b) else Grade.RELATED


def _is_only_longer(a: Profile, b: Profile) -> bool:
    return any(Cut.KIND in (x.cut, y.cut) for x, y in _common_forms(a, b))


def _by_cut(whole: Profile, longer: Profile, name: Form, form: Form) -> Grade:
    """`form` is a part of `longer`'s name, and all of one of `whole`'s names."""
    if name.cut == Cut.NONE and _is_the_same_without(whole, longer, form):
        return Grade.RELATED
    if form.cut in (Cut.BRACKET, Cut.KIND):
        return Grade.QUESTION
    if all(map(is_generic, form.words)) and not (whole.name.via and form.cut == Cut.END):
        return Grade.APART
    if form.cut in (Cut.SUBTITLE, Cut.END):
        return Grade.QUESTION if _may_be_cut_short(whole, longer, form) else Grade.APART
    return Grade.QUESTION if len(form.words) > 1 or whole.is_coined or _is_supported(whole, longer) else Grade.APART


def _may_be_cut_short(whole: Profile, longer: Profile, form: Form) -> bool:
    """Many names begin with another, so it takes a further sign."""
    if EDITIONS.issuperset(form.dropped) or form.dropped[-1] in _EDITION:
        return True
    if len(form.words) > 1 and _CAPITALS.match(whole.record.name) and not marks_of(form.dropped):
        return True
    is_at_its_site = evidence.site_spells(longer, form.words) and (
        whole.site == longer.site or longer.address == longer.site
    )
    return is_at_its_site or (evidence.texts_agree(whole, longer) and not marks_of(form.dropped))


def _is_the_same_without(whole: Profile, longer: Profile, form: Form) -> bool:
    match form.cut:
        case Cut.BRACKET:
            return evidence.mentions(whole, form.dropped) or (
                evidence.mentions(longer, form.dropped) and not whole.has_common_name
            )
        case Cut.PLATFORM:
            if evidence.mentions(whole, form.dropped):
                return True
            return whole.is_coined or (len(form.words) > 1 and platforms_in(form.dropped) <= HOSTS)
        case Cut.KIND:
            return whole.is_coined or evidence.site_spells(whole, longer.name.words) or _is_supported(whole, longer)
        case Cut.SUBTITLE:
            return len(form.dropped) > 1 and not marks_of(form.dropped) and evidence.is_a_free_site(longer, form.words)
        case Cut.SERIES:
            if len(form.words) < 2 or marks_of(form.dropped):
                return False
            return evidence.texts_agree(whole, longer) or (
                len(form.words) > 2 and evidence.same_provider(whole, longer)
            )
        case Cut.CONJUNCT:
            return evidence.texts_agree(whole, longer) and evidence.covers(whole, form.dropped[0])
    return False


def _both_cut(first: Form, second: Form) -> Grade:
    """`EBSCO ERIC` and `ProQuest ERIC` are a question, but two towns in brackets are none."""
    if first.cut != second.cut or all(map(is_generic, first.words)):
        return Grade.APART
    if first.cut == Cut.ADDITION and _is_one_addition(first.dropped, second.dropped):
        return Grade.RELATED
    on_two_hosts = first.cut == Cut.PLATFORM and platforms_in(first.dropped) | platforms_in(second.dropped) <= HOSTS
    return Grade.QUESTION if on_two_hosts or first.cut == Cut.ADDITION else Grade.APART


def _is_one_addition(first: Words, second: Words) -> bool:
    """`with Full Text` and `+ Fulltext`, or a word and its beginning. `Archive I` is not `Archive II`."""
    shorter, longer = sorted(("".join(first), "".join(second)), key=len)
    is_cut_short = len(first) == len(second) == 1 and shorter.isalpha() and len(shorter) > _SHORTEST_KEY
    return shorter == longer or (is_cut_short and longer.isalpha() and longer.startswith(shorter))


def _is_distinctive(a: Profile, b: Profile, words: Words) -> bool:
    if all(map(is_generic, words)):
        # `Springer E-Books` and `E-Books (Springer)`
        named = [platforms_in((*one.name.via, *one.name.words)) for one in (a, b)]
        return not named[0].isdisjoint(named[1])
    if all(map(is_common, words)):
        return _has_its_site(a, b, words) or not a.platforms.isdisjoint(b.platforms)
    if len("".join(words)) < _SHORTEST_KEY:
        return _has_its_site(a, b, words) or _is_supported(a, b)
    return True


def _has_its_site(a: Profile, b: Profile, words: Words) -> bool:
    return evidence.site_spells(a, words) or evidence.site_spells(b, words)


def _is_supported(a: Profile, b: Profile) -> bool:
    return evidence.same_provider(a, b) or evidence.texts_agree(a, b)


def _is_contradicted(a: Profile, b: Profile) -> bool:
    if evidence.on_two_platforms(a, b) or evidence.other_provider(a, b):
        return True
    if a.record.url and not b.record.url:
        return True  # the catalogue has the CD-ROM
    # Two librarians describe one database in very different words, so that counts only against a short, plain name.
    if not _is_plain(a) or evidence.same_provider(a, b) or (len(a.name.words) > 1 and (a.platforms or b.platforms)):
        return False
    return evidence.texts_differ(a, b)


def _is_plain(profile: Profile) -> bool:
    """One or two ordinary words, or a bare abbreviation."""
    count, name = len(profile.name.words), profile.record.name
    return not _INNER_CAPITAL.search(name) and (count == 1 or (count == 2 and not _CAPITALS.search(name)))
