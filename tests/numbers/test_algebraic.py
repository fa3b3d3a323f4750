import random

import sympy
from flint import fmpq, fmpq_poly

from exactfuzzy.numbers.algebraic import between, compare, image, roots_between
from exactfuzzy.numbers.polynomials import RationalFunction


def roots(*coefficients):
    return roots_between(fmpq_poly(list(coefficients)), fmpq(-100), fmpq(100))


def test_roots_agree_with_sympy():
    for seed in range(25):
        draw = random.Random(seed)
        coefficients = [draw.randint(-6, 6) for _ in range(draw.randint(2, 6))] + [1]
        expected = sorted(set(sympy.Poly(coefficients[::-1], sympy.Symbol("x")).real_roots()))
        found = roots(*coefficients)
        assert [round(float(r), 9) for r in found] == [round(float(r), 9) for r in expected]


def test_numbers_that_no_float_tells_apart():
    root = roots(-2, 0, 1)[1]
    near = roots(-2 * 10**60 - 1, 0, 10**60)[1]
    assert (compare(root, near), compare(near, root)) == (-1, 1)
    assert compare(root, between(root, near)) == -1 == compare(between(root, near), near)
    assert compare(root, roots(-4, 0, 0, 0, 1)[1]) == 0


def test_images():
    root = roots(-2, 0, 1)[1]
    assert image(RationalFunction(fmpq_poly([1, 0, 1])), root, 1) == 3
    reciprocal = image(RationalFunction(fmpq_poly([1]), fmpq_poly([1, 1])), root, 1)
    assert compare(reciprocal, roots(-1, 2, 1)[1]) == 0  # 1/(1 + √2) = √2 − 1
    pole = RationalFunction(fmpq_poly([1]), fmpq_poly([-2, 0, 1]))
    assert [str(image(pole, root, side)) for side in (-1, 1)] == ["-inf", "inf"]
