"""Four times the input takes about four times the work. Work is counted in calls, which no machine's speed changes."""

import cProfile
import pstats

import pymarc
import pytest
from django.db import transaction

from tests.cast import MINIMAL, deliver, download, downloaded
from tests.publications.titles import copy


def calls_of(work):
    with cProfile.Profile() as profile:
        work()
    return pstats.Stats(profile).total_calls


def growth(prepare, size):
    """`prepare` gives the work for a size. The first run fills the caches."""
    counts = []
    for count in (size, size, 4 * size):
        with transaction.atomic():
            counts.append(calls_of(prepare(count)))
            transaction.set_rollback(True)
    return counts[2] / counts[1]


def words(count):
    return [f"Schlagwort {n} {'x' * 80}" for n in range(count)]


def test_a_record_too_large_for_iso_2709(cast):
    def prepare(count):
        deliver(cast.owner, [MINIMAL.changed({"keywords": words(count)})])
        (record,) = pymarc.MARCReader(download(cast.owner, "marc"))
        kept = [field["a"] for field in record.get_fields("653")]
        assert (record.title, kept[:800]) == (MINIMAL.name, words(800))
        return lambda: download(cast.owner, "marc")

    assert growth(prepare, 1000) < 5


def test_kept_marc_fields_whose_values_have_changed(cast):
    def prepare(count):
        fields = "".join(f"\n653   ␟a{word}␟9eigen" for word in words(count))
        book = {"kind": "publication", "type": "book", "name": "Buch", "marc_fields": f"LDR nam aucc{fields}"}
        deliver(cast.owner, [book | {"keywords": words(count)[:0:-1]}])
        assert download(cast.owner, "marcxml", kind="publication").count(b">eigen<") == count - 1
        return lambda: download(cast.owner, "marcxml", kind="publication")

    assert growth(prepare, 100) < 5


def test_a_title_with_many_copies(cast):
    def prepare(count):
        book = {"kind": "publication", "id": "b1", "type": "book", "name": "Buch"}
        deliver(cast.owner, [book | {"copies": [copy(str(n)) for n in range(count)]}])

        def work():
            deliver(cast.owner, [book | {"copies": [copy(str(n), shelf_mark="A") for n in range(count, 0, -1)]}])
            assert len(downloaded(cast.owner, kind="publication")[0]["copies"]) == count + 1

        return work

    assert growth(prepare, 500) < 5


NAMESAKES = {
    "with their URLs": lambda n: {"url": f"https://{n}.example/"},
    "without URLs": lambda n: {"url": "", "fees": f"{n} €"},
    "at one URL": lambda n: {"id": f"eigen-{n}"},
}


@pytest.mark.parametrize("rows", NAMESAKES)
@pytest.mark.parametrize("second", ["owner", "copier"])
def test_many_rows_with_one_name(cast, monkeypatch, rows, second):
    """With small batches, so that a few hundred rows show what each batch loads again."""
    monkeypatch.setattr("metadata_tool.exchange.incoming.match.survey.BATCH", 25)

    def prepare(count):
        file = [MINIMAL.changed(NAMESAKES[rows](n)) for n in range(count)]
        deliver(cast.owner, file)

        def work():
            found = deliver(getattr(cast, second), file, dry_run=True).counts
            assert found["records"] == count
            assert second == "copier" or found["unchanged"] == count

        return work

    assert growth(prepare, 110) < 5
