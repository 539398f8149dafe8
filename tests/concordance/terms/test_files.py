import io

import pytest
import xlsxwriter

from concordance.models import Concordance, Row
from concordance.terms.files import write_file
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.concordances import own_concordance, read_concordance_file
from tests.cast import use_rvk
from tests.outside import shared

pytestmark = pytest.mark.usefixtures("vocabularies")
TEXT = "Bücherkunde\t020\nMINT\tMathematik\nMINT\t530 Physik\n"
PAIRS = [("Bücherkunde", "020"), ("MINT", "510"), ("MINT", "530")]


def pairs(content, direction="in"):
    parsed = read_concordance_file(Source.of(content), "subject", direction)
    return [(row.library_term, row.portal_term) for row in parsed.rows], parsed.problems


def workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(
            [("Bibliothek", "Portal"), ("Bücherkunde", 20), ("MINT", 510), ("MINT", "Physik")]
        ):
            sheet.write_row(number, 0, row)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("\t", ";").encode("cp1252"),
        TEXT.replace("\n", "\r").encode("cp850"),
        f"Unsere Konkordanz\n\nFach der Bibliothek\tDDC\n{TEXT}\n\n".encode("utf-8-sig"),
        workbook(),
    ],
    ids=["plain", "unicode text", "csv", "dos", "title and header", "xlsx"],
)
def test_a_file_is_read_however_it_was_saved(content):
    assert pairs(content) == (PAIRS, [])


def test_unusable_lines_are_named_by_number():
    rows, problems = pairs(f"{TEXT}Halb\t\n\nFalsch\tQuantenkochen\n".encode())
    assert rows == PAIRS
    assert problems == [
        (4, "“Halb” has no counterpart in the other column."),
        (6, "“Quantenkochen” is no term of the portal."),
    ]


@pytest.mark.parametrize(("name", "direction"), [("rvk-to-portal", "in"), ("portal-to-rvk", "out")])
def test_the_standards_own_tables_are_read_in_either_column_order(name, direction):
    shipped = Concordance.objects.get(element="subject", direction=direction)
    expected = list(shipped.rows.values_list("library_term", "portal_term"))
    assert pairs(shared(f"vocabularies/{name}.tsv").read_bytes(), direction) == (expected, [])


@pytest.mark.parametrize("direction", ["in", "out"])
def test_a_download_reads_back_and_runs_no_formula(translator, direction):
    concordance = Concordance.objects.create(name="Eigene", element="subject", direction=direction)
    lone = {"library_term": "Sonstiges"} if direction == "in" else {"portal_term": "310"}
    concordance.take_rows([Row(library_term='=SUMME("x")', portal_term="510"), Row(no_equivalent=True, **lone)])
    before, content = concordance.table(), write_file(concordance, translator.vocabulary)
    assert content.decode("utf-8-sig").lstrip('"').startswith("'=SUMME")
    concordance.take_rows(read_concordance_file(Source.of(content), "subject", direction).rows, replace=True)
    assert concordance.table() == before


def test_a_library_changes_only_its_own_copy(cast):
    use_rvk(cast.owner.library)
    use_rvk(cast.copier.library)
    own = own_concordance(cast.owner.library, "subject", "in")
    own.take_rows([Row(library_term="Physik", portal_term="520")])
    assert own == own_concordance(cast.owner.library, "subject", "in")
    assert cast.owner.library.translator().to_portal("subject", "Physik").targets == ("520",)
    assert cast.owner.library.translator().to_portal("subject", "Politologie").targets == ("320",)
    assert cast.copier.library.translator().to_portal("subject", "Physik").targets == ("530",)
