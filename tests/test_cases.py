import pytest

import exactfuzzy as ef
from tests.support.files import CASES, expected_cases

SETTINGS = [{}, {"rule": "bland"}, {"engine": "revised", "guess": "none"}, {"guess": "highs"}]


@pytest.mark.parametrize("options", SETTINGS, ids=str)
@pytest.mark.parametrize("case", list(expected_cases()), ids=lambda case: case[0])
def test_case(case, options):
    file, status, value = case
    if status == "error":
        with pytest.raises(ef.InputError) as caught:
            ef.read(CASES / file)
        assert caught.value.line
        return
    result = ef.solve(ef.read(CASES / file), time_limit=60, **options)
    assert result.status == status
    assert value is False or result.objective == value
