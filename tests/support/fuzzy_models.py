"""Random models with triangular data, kept as plain tuples beside their text."""

import random
from fractions import Fraction

import sympy

from tests.support.oracle import Crisp


class Spread(tuple):
    """(a, b, c), which `Crisp.text` prints as a triangle."""

    def __format__(self, _):
        return f"({', '.join(map(str, self))})"

    def cut(self, level):
        a, b, c = self
        return a + level * (b - a), c - level * (c - b)


def random_fuzzy(seed, *, ratio, senses=("<=", "<=", ">="), free=False, positive=True):
    draw = random.Random(seed)
    size = draw.randint(1, 2)

    def number(low, high, least=None):
        middle = draw.randint(low, high)
        left = middle - draw.choice((0, 1, 2))
        return Spread(
            (left if least is None else max(left, least), middle, middle + draw.choice((0, 1, 2)))
        )

    def vector(length, *ranges):
        return [number(*ranges) for _ in range(length)]

    rows = [
        (vector(size, -1, 4), draw.choice(senses), number(0, 8)) for _ in range(draw.randint(1, 3))
    ]
    bounds = [
        draw.choice([(0, None), (0, 5)] + [(None, None), (-2, 3)] * free) for _ in range(size)
    ]
    below = [*vector(size, 0, 3, 0), number(1, 3, 0)] if positive else vector(size + 1, -3, 3)
    return Crisp(
        draw.random() < 0.6, vector(size + 1, -3, 4), rows, bounds, below if ratio else None
    )


def made_crisp(fuzzy, pick):
    """`pick(number, place)` chooses for the places numerator, denominator, left and right."""
    return Crisp(
        fuzzy.maximize,
        [pick(c, "numerator") for c in fuzzy.numerator],
        [
            ([pick(a, ("left", s)) for a in row], s, pick(b, ("right", s)))
            for row, s, b in fuzzy.rows
        ],
        fuzzy.bounds,
        fuzzy.denominator and [pick(d, "denominator") for d in fuzzy.denominator],
    )


def extended_value(crisp):
    """The optimal value, which for an infeasible maximum is −∞."""
    value = crisp.answer()[1]
    return value if value is not None else float("-inf" if crisp.maximize else "inf")


def random_level(draw):
    return draw.choice([Fraction(draw.randint(1, 12), 12), Fraction(draw.randint(1, 997), 997)])


def value_from_json(cases, level):
    """Evaluate the `left` or `right` list of a curve in JSON."""
    at = sympy.Rational(level.numerator, level.denominator)
    holding = [c for c in cases if c["from"] == c["to"] == str(level)] or [
        c for c in cases if sympy.sympify(c["from"]) < at <= sympy.sympify(c["to"])
    ]
    value = sympy.sympify(holding[0]["value"]).subs("alpha", at)
    return Fraction(value.p, value.q) if value.is_Rational else float(value)
