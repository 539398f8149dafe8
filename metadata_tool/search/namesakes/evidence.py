"""What provider, address and description say for and against two records' being one database."""

from concordance.terms.translator import FREE

from .platforms import platforms_in
from .profile import STEM, Profile
from .reading import OPEN_END
from .words import SERIALS, Words, abbreviates, telling, words_of

_FEWEST_TOPICS = 4
_LONGEST_FIRM = 3  # words


def on_two_platforms(a: Profile, b: Profile) -> bool:
    return bool(a.platforms and b.platforms) and a.platforms.isdisjoint(b.platforms)


def named_for_two_platforms(a: Profile, b: Profile) -> bool:
    first, second = a.name.via, b.name.via
    return bool(first and second) and first != second and platforms_in(first).isdisjoint(platforms_in(second))


def same_provider(a: Profile, b: Profile) -> bool:
    if not a.firms.isdisjoint(b.firms) or (a.site and a.site == b.site):
        return True
    return _provider_agrees(a, b) or _provider_agrees(b, a)


def _provider_agrees(one: Profile, other: Profile) -> bool:
    """Its name is a part of the other's, or its abbreviation, or the other's site."""
    words = one.provider_words
    if words and (words <= other.provider_words or other.site.partition(".")[0] in words):
        return True
    if one.provider and one.provider == other.provider:
        return True
    return len(words) == 1 and abbreviates(min(words), other.provider)


def other_provider(a: Profile, b: Profile) -> bool:
    if same_provider(a, b):
        return False
    return bool(a.provider and b.provider) or a.is_local or b.is_local or _each_at_home(a, b)


def _each_at_home(a: Profile, b: Profile) -> bool:
    """Each description names the owner of its own site, and not the other's: `… in Köln` at koeln.de."""

    def is_at_home(one: Profile, other: Profile) -> bool:
        owner = set(words_of(one.site)[:-1]).intersection(one.text).difference(one.name.words)
        return bool(owner) and owner.isdisjoint(other.text)

    return is_at_home(a, b) and is_at_home(b, a)


def site_spells(profile: Profile, words: Words) -> bool:
    """As handelsblatt.com does. Nobody else has that name, then."""
    site = telling(words_of(profile.site))
    return "".join(words) in ("".join(site), "".join(site[:-1]))


def is_a_free_site(profile: Profile, words: Words) -> bool:
    """It is all of the site with this name. A licensed one may be a module, listed under the start page."""
    return profile.record.access == FREE and profile.address == profile.site and site_spells(profile, words)


def covers(profile: Profile, word: str) -> bool:
    """Its description has the word, in any form."""
    return any(other[:STEM] == word[:STEM] for other in profile.text)


def mentions(profile: Profile, words: Words) -> bool:
    """Whether the words name its provider or its platform. Many words say more than that, even with a platform."""
    if len(words) <= _LONGEST_FIRM and not platforms_in(words).isdisjoint(profile.firms):
        return True
    known = {*profile.provider, *profile.name.via, *words_of(profile.site)[:-1]}
    return known.issuperset(words) or (len(words) == 1 and abbreviates(words[0], profile.provider))


def texts_agree(a: Profile, b: Profile) -> bool:
    common = len(a.topics & b.topics)
    return common >= 3 and common * 5 >= min(len(a.topics), len(b.topics))


def texts_differ(a: Profile, b: Profile) -> bool:
    """Both say enough, in one language, and have nothing in common."""
    if min(len(a.topics), len(b.topics)) < _FEWEST_TOPICS or not a.language or a.language != b.language:
        return False
    return a.topics.isdisjoint(b.topics)


def years_apart(a: Profile, b: Profile) -> bool:
    """Two runs that at most touch are two modules."""
    first, second = a.name.years, b.name.years
    return bool(first and second and first != second and min(first[1], second[1]) <= max(first[0], second[0]))


def years_in_doubt(a: Profile, b: Profile) -> bool:
    first, second = a.name.years, b.name.years
    if first and second:
        return first != second and not first[1] == second[1] == OPEN_END
    run = first or second
    if not run or run[1] == OPEN_END:
        return False
    is_serial = any(word in SERIALS or word.endswith(("zeitung", "blatt")) for word in a.name.words)
    undated = b if first else a
    return is_serial and not {str(year) for year in run}.issubset(undated.text)
