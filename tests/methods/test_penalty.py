import math
import random
from collections import Counter
from fractions import Fraction as F

import pytest
import sympy

import exactfuzzy as ef
from tests.support.files import codes, example, fractions, verdicts

ROOT_TWO = "max 2 x / (x + 1)\ns.t.\nx <= 0 penalty 1\nmethod penalty"


def solved(text, **options):
    return ef.solve(ef.parse(text), "penalty", **options)


def test_the_papers_example():
    result = ef.solve(example("penalty"))
    assert (result.status, result.objective) == ("optimal", fractions("2/7 1/2 4/5"))
    names = ("midpoint", "bound", "best.lower", "best.middle", "best.upper")
    assert tuple(result.values[name] for name in names) == fractions(
        "73/140 73/140 2/7 9/14 37326/23161"
    )


def test_an_irrational_maximum_is_enclosed():
    # 2x/(x + 1) − x peaks at x = √2 − 1, with the value 3 − 2√2.
    result = solved(ROOT_TWO)
    low, high = (sympy.Rational(str(result.values[name])) for name in ("midpoint", "bound"))
    assert result.status == "enclosed"
    assert low < 3 - 2 * sympy.sqrt(2) < high <= low + sympy.Rational(1, 10**9)


def test_verdicts_from_an_enclosure():
    claims = "midpoint = 0.171573; midpoint = 0.171572875253810; midpoint = 0.1717; x = 0.41"
    assert verdicts(ROOT_TWO, claims) == ["rounded", "undecided", "wrong", "rounded"]
    assert verdicts(ROOT_TWO, "x = 0.41421356237") == ["undecided"]
    assert verdicts(ROOT_TWO, "x = 0.43; z = (0.17, 0.17, 0.19)") == ["wrong", "wrong"]


def test_another_maximum():
    text = "max x + y\ns.t.\nx + y <= 1 penalty 2\nmethod penalty"
    assert verdicts(text, "x = 1/2; y = 1/2") == ["alternative"] * 2
    assert verdicts(text, "x = 1/2; y = 1/4") == ["wrong"] * 2


def test_a_supremum_far_out():
    result = solved("max (2 x + y) / (x + y + 1)\ns.t.\ny >= 1 penalty 3")
    assert (result.status, "far-out" in codes(result)) == ("enclosed", True)
    assert (
        result.values["midpoint"]
        < 2
        <= result.values["bound"]
        <= result.values["midpoint"] + F(1, 10**9)
    )


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("max x / (y + 1)\ns.t.\nx <= 5 penalty 1/2", math.inf),
        ("max x / (y + 1)\ns.t.\nx <= 5 penalty 2", 5),
        ("min (x + 4) / (x + 1)\ns.t.\nx = 2 penalty 4", 2),
        ("min 3 x\ns.t.\nx >= 2 penalty 1\nbounds\nx >= 1", 4),
    ],
)
def test_values_by_hand(text, value):
    assert solved(text).values["midpoint"] == value


def test_the_reported_point_of_an_enclosure_is_never_wrong():
    text = "min (x + 4) / (x + 1)\ns.t.\nx >= 1 penalty 1\nmethod penalty"
    assert verdicts(text, f"x = {float(solved(text).variables['x']):.2f}") == ["undecided"]
    assert verdicts(ROOT_TWO, "bound = 0.171572875254") == ["undecided"]


def test_a_denominator_that_can_vanish():
    with pytest.raises(ef.NotApplicableError, match="vanish"):
        solved("max (x + 1) / (x + (0, 1, 2))\ns.t.\nx <= 1 penalty 1")


def test_limits_keep_what_is_proven(command, model_file):
    result = solved(ROOT_TWO, cells=3)
    assert result.status == "limit"
    assert result.values["midpoint"] < F(1716, 10000) > F(1715, 10000) < result.values["bound"]
    assert command("solve", model_file(ROOT_TWO), "--time-limit", 0)[0] == 3
    assert command("verify", model_file(ROOT_TWO + "\nclaims\nx = 7"), "--time-limit", 0)[0] == 3


def test_no_sampled_point_beats_the_bound():
    statuses = Counter()
    for seed in range(14):
        draw = random.Random(seed)

        def triangles(count, low, high, draw=draw):
            return [
                tuple(sorted(F(draw.randint(low, high), 2) for _ in range(3))) for _ in range(count)
            ]

        top, bottom = triangles(3, 0, 9), triangles(2, seed % 2, 6) + triangles(1, 1, 6)
        rows = [(triangles(3, -2, 8), triangles(1, 1, 1 + seed % 5)[0]) for _ in range(2)]

        def dot(numbers, k, point):
            return sum(number[k] * x for number, x in zip(numbers, point))

        def midpoint(x, y, top=top, bottom=bottom, rows=rows):
            return sum(
                weight * dot(top, k, (x, y, 1)) / dot(bottom, 2 - k, (x, y, 1))
                - sum(weight * h[2 - k] * max(0, dot(a, 2 - k, (x, y)) - a[2][k]) for a, h in rows)
                for k, weight in enumerate(fractions("1/4 1/2 1/4"))
            )

        def expression(numbers):
            return sum(ef.triangle(*n) * x for n, x in zip(numbers, (*ef.variables("x y"), 1)))

        priced = [
            (expression(a[:2]) <= ef.triangle(*a[2])).with_penalty(ef.triangle(*h)) for a, h in rows
        ]
        result = ef.solve(
            ef.maximize(expression(top) / expression(bottom), priced), "penalty", gap="1e-5"
        )
        statuses[result.status] += 1
        if result.status != "unbounded":
            x, y = result.variables.values()
            assert (
                midpoint(x, y) == result.values["midpoint"] >= result.values["bound"] - F(1, 10**5)
            )
            for scale in (F(1, 1000), F(1, 10), 1, 1000) * 40:
                step = [scale * F(draw.randint(-50, 50), 10) for _ in range(2)]
                assert midpoint(max(0, x + step[0]), max(0, y + step[1])) <= result.values["bound"]
    assert statuses["optimal"] and statuses["enclosed"] and not statuses["limit"]
