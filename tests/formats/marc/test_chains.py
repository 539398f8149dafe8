import pytest

from metadata_tool.formats.marc.chains import read_chains
from metadata_tool.formats.marc.fields import DataField


@pytest.mark.parametrize(
    ("written", "chain"),
    [
        ("\x98Die\x9c Welt", "s ¬Die¬ Welt"),
        ("<<Die>> Welt", "s ¬Die¬ Welt"),
        ("\x98\x9cWelt", "s Welt"),
        ("<<>>Welt", "s Welt"),
    ],
)
def test_non_filing_marks_in_a_heading(written, chain):
    assert read_chains([DataField("689", "00", [("D", "s"), ("a", written)])]) == [chain]
