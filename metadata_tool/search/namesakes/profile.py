"""What a record says about which database it is."""

import re
from functools import cached_property

from metadata_tool.schema.library_urls import common_key, hides_target, without_proxy
from metadata_tool.schema.proxies import site_of
from metadata_tool.schema.record import ResourceRecord
from metadata_tool.schema.urls import url_key

from ..likeness import fold_with_signs
from .platforms import BY_SITE, COMPANY, platforms_in
from .reading import Cut, Form, Name, read_name
from .words import SMALL, Words, is_common, is_generic, listed, telling, words_of

_MOST_NAMES = 10
_LONGEST_TEXT = 1000
STEM = 5
_DATABASE = re.compile(r"[?&]db=[^&]")
_TAG = re.compile(r"<[^<>]*>")
_COINED = re.compile(r"[a-z][A-Z]|[A-Z]{4}|[A-Z]{2}[a-z]")
_GERMAN, _ENGLISH = listed("der die das und mit zur zum von für aus im"), listed("the and of with to from for on")
# What any description may say.
_EMPTY = listed(
    "about access also available based bietet concurrent contains coverage covering covers enthält from include "
    "includes including into limit maximum more most nach offers other over provides sich sind sowie such that their "
    "this through über unlimited user users werden which wird with zugang zugriff eine einer eines auch oder"
)
_LOCAL_BODY = listed("stadt gemeinde kreis landkreis kanton bezirk landeshauptstadt city county town")
_ANY_BODY = _LOCAL_BODY | COMPANY | listed(
    "amt amtes american association bibliothek center deutsche deutsches gesellschaft institut institute international "
    "kantons landesamt landesbibliothek library national society stadtarchiv stadtbibliothek stadtbücherei "
    "statistisches universität universitätsbibliothek university ub ulb zentrum e v"
)  # fmt: skip


class Profile:
    """Each part is worked out when it is first asked for. `template` is the library's proxy template."""

    def __init__(self, record: ResourceRecord, template: str = "") -> None:
        self.record, self._template = record, template

    @cached_property
    def name(self) -> Name:
        return read_name(self.record.name)

    @cached_property
    def folded(self) -> str:
        return fold_with_signs(self.record.name)

    @cached_property
    def forms(self) -> list[Form]:
        others = (form for text in self.record.alternative_names[:_MOST_NAMES] for form in read_name(text).forms)
        return [*self.name.forms, *(Form(form.words, Cut.OTHER_NAME) for form in others if form.is_whole)]

    @cached_property
    def forms_by_key(self) -> dict[str, list[Form]]:
        found: dict[str, list[Form]] = {}
        for form in self.forms:
            found.setdefault(form.key, []).append(form)
        return found

    @cached_property
    def is_coined(self) -> bool:
        """It has a word that someone made up, as `PsycINFO` is."""
        return _COINED.search(self.record.name.partition("(")[0].partition("[")[0]) is not None

    @cached_property
    def has_common_name(self) -> bool:
        return all(map(is_common, self.name.words))

    @cached_property
    def names_its_database(self) -> bool:
        """In its address, as a parameter."""
        return _DATABASE.search(self.address) is not None

    def may_be_anothers(self, other: "Profile") -> bool:
        """For two at one address. One firm hosts the `Katalog` of many libraries, and only the account tells whose."""
        is_anyones = self.has_common_name or other.has_common_name
        return is_anyones and self.target != other.target and not self.names_its_database

    @cached_property
    def address(self) -> str:
        """Without proxy and account."""
        return common_key(self.record.url, self._template)

    @cached_property
    def target(self) -> str:
        """Without proxy, but with its account."""
        return url_key(without_proxy(self.record.url, self._template))

    @cached_property
    def site(self) -> str:
        """The provider's. A proxy that hides it tells none."""
        if hides_target(self.record.url, self._template):
            return ""
        return site_of(re.split("[/?#:]", self.address)[0])

    @cached_property
    def provider(self) -> Words:
        return words_of(self.record.publisher[:_LONGEST_TEXT])

    @cached_property
    def provider_words(self) -> frozenset[str]:
        """Those that tell it from others."""
        return frozenset(self.provider) - _ANY_BODY - SMALL

    @cached_property
    def platforms(self) -> frozenset[str]:
        """Where it is read, by the surest sign: the name's bracket, the address, the provider."""
        if named := platforms_in(self.name.via):
            return named
        if self.site in BY_SITE:
            return frozenset([BY_SITE[self.site]])
        return platforms_in(self.provider)

    @cached_property
    def firms(self) -> frozenset[str]:
        """All platforms and publishers that it names."""
        return self.platforms | platforms_in(self.provider) | platforms_in(self.name.words)

    @cached_property
    def is_local(self) -> bool:
        """A town or a district offers it, and the name does not say which."""
        site = words_of(self.site)[:-1]
        if _LOCAL_BODY.isdisjoint((*self.provider, *site)) and not any(w.startswith("stadt") for w in self.provider):
            return False
        return self.provider_words.union(site).difference(_ANY_BODY).isdisjoint(self.name.words)

    @cached_property
    def text(self) -> Words:
        return words_of(_TAG.sub(" ", self.record.description[:_LONGEST_TEXT]))

    @cached_property
    def topics(self) -> frozenset[str]:
        """The stems of what the description says beyond the name."""
        words = (word for word in telling(self.text) if len(word) > 3 and word not in _EMPTY)
        named = {word[:STEM] for form in self.name.forms for word in form.words}
        return frozenset(word[:STEM] for word in words if word.isdecimal() or not is_generic(word)) - named

    @cached_property
    def language(self) -> str:
        german, english = (sum(word in small for word in self.text) for small in (_GERMAN, _ENGLISH))
        if german == english:
            return ""
        return "de" if german > english else "en"
