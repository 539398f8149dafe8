"""Load the vocabularies and concordances from the database."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from ..classes.crosswalk import Crosswalk
from ..models import Concordance, DdcClass, Direction, Element, Language, ResourceType, Subject
from ..words.spelling import fold
from .translator import ACCESS_SPELLINGS, FREE, LICENSED, Term, Translator, Vocabulary

# For each element: stored key -> the name that a page shows.
Captions = dict[str, dict[str, str]]


def load_vocabulary() -> Vocabulary:
    return Vocabulary(
        {
            Element.SUBJECT: [Term(subject.notation, subject.label) for subject in Subject.objects.all()],
            Element.TYPE: [
                Term(kind.name, kind.name, (kind.english, *kind.spellings.splitlines()))
                for kind in ResourceType.objects.all()
            ],
            Element.LANGUAGE: [
                Term(
                    x.name,
                    x.name,
                    (x.german, x.iso639_2b, x.iso639_2t, x.iso639_1, x.obsolete_code),
                    x.iso639_2b,
                )
                for x in Language.objects.all()
            ],
            Element.ACCESS: [Term(key, key, spellings) for key, spellings in ACCESS_SPELLINGS.items()],
        },
        DdcClass.objects.values_list("notation", "label", "subject__notation"),
    )


def load_translator(concordances: Iterable[Concordance] = ()) -> Translator:
    tables: dict[str, dict[str, dict[str, tuple[str, ...]]]] = {Direction.IN: {}, Direction.OUT: {}}
    for concordance in concordances:
        tables[concordance.direction][concordance.element] = concordance.table()
    return Translator(load_vocabulary(), tables[Direction.IN], tables[Direction.OUT], Crosswalk())


def load_captions(subjects: Iterable[Subject] | None = None) -> Captions:
    """Every term, in the order of a selection list and in the language of the page."""
    languages = [(language.name, str(language)) for language in Language.objects.all()]
    return {
        Element.SUBJECT: {subject.notation: str(subject) for subject in subjects or Subject.objects.all()},
        Element.TYPE: {kind.name: str(kind) for kind in ResourceType.objects.all()},
        Element.LANGUAGE: dict(sorted(languages, key=lambda pair: fold(pair[1]))),
        Element.ACCESS: {FREE: _("free access"), LICENSED: _("licensed access")},
    }
