"""Filing and finding resources by name."""

from django.db.models import Q

from concordance.words.spelling import fold

from ..schema.record import Record

LONGEST_QUERY = 500
SORT_KEY_LENGTH = 120
_MOST_WORDS = 20


def sort_key(record: Record) -> str:
    """As German libraries file: umlauts as ae, oe, ue, and without a leading article."""
    filed = record.name[len(record.non_filing_part) :]
    return (fold(filed) or filed)[:SORT_KEY_LENGTH]


def searchable_names(record: Record) -> str:
    """All names, folded so that `Wörterbuch`, `Woerterbuch` and `Worterbuch` find each other."""
    names = (record.name, record.short_name, *record.alternative_names)
    return "\n".join(dict.fromkeys(fold(name, umlauts=umlauts) for name in names for umlauts in (True, False)))


def name_filter(query: str, *columns: str) -> Q:
    """Every word of the query stands in one of the columns, which hold `searchable_names`."""
    words = fold(query).split()[:_MOST_WORDS]
    condition = Q() if words else Q(pk__in=[])
    for word in words:
        condition &= Q(*((f"{column}__contains", word) for column in columns), _connector=Q.OR)
    return condition
