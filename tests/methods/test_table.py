import pytest

import exactfuzzy as ef
from tests.support.files import CASES, codes


def test_defaults():
    assert ef.solve(ef.parse("max x\ns.t.\nx <= 1")).method == "simplex"
    result = ef.solve(ef.read(CASES / "lfp_zero_over_zero.flp"))
    assert (result.method, "denominator-vanishes" in codes(result)) == ("charnes-cooper", True)


def test_without_a_default_the_error_lists_what_applies():
    with pytest.raises(ef.InputError, match=r"that apply: fractional-simplex"):
        ef.solve(ef.parse("max (1 2 3 4 5) x"))


@pytest.mark.parametrize(
    ("lines", "options", "words"),
    [
        ("method simplx", {}, "simplex"),
        ("set rul = bland", {}, "rule"),
        ("", {"rule": "best"}, "dantzig"),
        ("", {"cuts": 3}, "no option"),
    ],
)
def test_unknown_methods_and_options(lines, options, words):
    with pytest.raises(ef.InputError, match=words):
        ef.solve(ef.parse(f"max x\n{lines}"), **options)


def test_an_unused_tolerance_is_said():
    assert codes(ef.solve(ef.parse("max x\ns.t.\nx <= 1 tolerance 2"), "simplex")) == {
        "tolerance-ignored"
    }
