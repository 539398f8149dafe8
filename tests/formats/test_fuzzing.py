import pytest

from metadata_tool.formats import READABLE
from tests.formats.fuzzing import fuzz


@pytest.mark.parametrize("name", READABLE)
def test_a_damaged_file_raises_only_the_products_own_error(name):
    results = fuzz(name, 0, 30 if name == "xlsx" else 500)
    assert any(results), "no damaged file got as far as its records"
