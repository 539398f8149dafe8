from datetime import UTC, datetime

import pytest

from metadata_tool.libraries.models import Token
from tests.pages.forms import texts


@pytest.mark.parametrize(
    ("language", "moment", "day", "short_day"),
    [
        ("en", "1 March 2031, 15:05", "2 March 2031", "02/03/2031"),
        ("en-us", "1 March 2031, 15:05", "2 March 2031", "02/03/2031"),
        ("de", "1. März 2031 15:05", "2. März 2031", "02.03.2031"),
    ],
)
def test_pages_give_the_day_first_and_24_hours(cast, client_for, language, moment, day, short_day):
    Token.issue(cast.owner.library)
    Token.objects.update(created_at=datetime(2031, 3, 1, 14, 5, tzinfo=UTC), last_used_on="2031-03-02")
    office, headers = client_for(cast.central), {"Accept-Language": language}
    listed = office.get("/admin/libraries/token/", headers=headers)
    assert texts(listed, "//td[contains(@class, 'created_at') or contains(@class, 'last_used_on')]") == [moment, day]
    assert short_day in office.get("/tool/tokens/", headers=headers).text
