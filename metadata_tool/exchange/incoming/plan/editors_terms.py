"""The mappings that a library's editors have chosen, and that no manager has decided on yet."""

from collections.abc import Iterable

from concordance.terms.translator import Translator
from concordance.words.spelling import term_key
from metadata_tool.libraries.models import Library

from .terms import with_terms


def with_editors_choices(library: Library) -> Translator:
    """The library's translator. Its concordance comes first."""
    translator, chosen = library.translator(), dict[str, dict[str, list[str]]]()
    for choice in library.term_choices.all():
        known = translator.vocabulary.terms[choice.element]
        if choice.key not in translator.inward.get(choice.element, {}) and all(key in known for key in choice.targets):
            chosen.setdefault(choice.element, {})[choice.term] = choice.targets
    return with_terms(translator, chosen)


def remember_choice(library: Library, element: str, term: str, targets: Iterable[str]) -> None:
    values = {"term": term, "targets": list(targets)}
    library.term_choices.update_or_create(element=element, key=term_key(term), defaults=values)


def forget_choices(library: Library, element: str, terms: Iterable[str]) -> None:
    library.term_choices.filter(element=element, key__in=[term_key(term) for term in terms]).delete()
