import pytest

import exactfuzzy as ef
from tests.support.files import CASES, expected_cases

FLP_CASES = [case for case in expected_cases() if case[0].endswith(".flp")]


@pytest.mark.parametrize("rule", ["dantzig", "bland"])
@pytest.mark.parametrize(("file", "status", "value"), FLP_CASES, ids=[c[0] for c in FLP_CASES])
def test_case(file, status, value, rule):
    result = ef.solve(ef.read(CASES / file), rule=rule, time_limit=60)
    assert result.status == status
    assert value is False or result.objective == value
