import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq

import exactfuzzy as ef
from exactfuzzy.numbers.rational import exact, rounded, simplest_between


@pytest.mark.parametrize(
    "value",
    [
        "0.1",
        ".1",
        "1e-1",
        "1/10",
        0.1,
        Fraction(1, 10),
        Decimal("0.1"),
        fmpq(1, 10),
        sympy.Rational(1, 10),
        sympy.Float("0.1"),
        np.float64(0.1),
        np.float32(0.1),
    ],
)
def test_every_kind_of_number_comes_in_exactly(value):
    assert exact(value) == fmpq(1, 10)


@pytest.mark.parametrize(
    "value", ["1 2", "", "1/0", "1_000", "٣", float("nan"), float("inf"), None, 1j, sympy.sqrt(2)]
)
def test_what_is_no_rational_is_refused(value):
    with pytest.raises(ef.InputError):
        exact(value)


def test_a_float_that_looks_like_a_fraction_warns():
    with pytest.warns(UserWarning, match="1/3"):
        assert exact(1 / 3) == fmpq(3333333333333333, 10**16)


def test_a_rational_prints_and_pickles_at_any_length():
    long = ef.Rational(10**5000, 3)
    assert str(long) == f"{long}" == "1" + "0" * 5000 + "/3"
    assert pickle.loads(pickle.dumps(long)) == Fraction(10**5000, 3)


@pytest.mark.parametrize(
    ("value", "text", "is_exact"),
    [
        ("2/3", "0.666667", False),
        ("-3/2", "-1.5", True),
        ("9999999/1000000", "10.0000", False),
        ("1/8000", "0.000125", True),
        ("1/3000000", "3.33333e-7", False),
        ("1200", "1200", True),
        ("12000000", "1.2e7", True),
    ],
)
def test_decimals(value, text, is_exact):
    assert rounded(fmpq(value)) == (text, is_exact)


def test_the_simplest_rational_in_a_range():
    assert simplest_between(fmpq(314, 100), fmpq(315, 100)) == fmpq(22, 7)
    assert simplest_between(fmpq(-7, 10), fmpq(-6, 10)) == fmpq(-2, 3)
