from .choices import GONE, Kind, Level, State
from .entries import URL_KEY_LENGTH, Entry, Grant, Listed, day_of
from .given_out import Counter, Exposure, Retired
from .history import Action, Revision
from .holdings import DELIVERED_ID_LENGTH, Holding, active_by_entry, held_record, term_in, with_opening_hours
from .journals import Journal
from .licence_term import LicenceTerm, Phase, in_phase
from .merges import Distinction, Merge
from .proposals import Proposal
from .rights_filter import EntryQuerySet

__all__ = [
    "DELIVERED_ID_LENGTH",
    "GONE",
    "URL_KEY_LENGTH",
    "Action",
    "Counter",
    "Distinction",
    "Entry",
    "EntryQuerySet",
    "Exposure",
    "Grant",
    "Holding",
    "Journal",
    "Kind",
    "Level",
    "LicenceTerm",
    "Listed",
    "Merge",
    "Phase",
    "Proposal",
    "Retired",
    "Revision",
    "State",
    "active_by_entry",
    "day_of",
    "held_record",
    "in_phase",
    "term_in",
    "with_opening_hours",
]
