import itertools
import math
import random
from fractions import Fraction as F

import pytest

import exactfuzzy as ef
from tests.support.files import codes, example, fractions, verdicts
from tests.support.fuzzy_models import extended_value, made_crisp, random_fuzzy, random_level
from tests.support.oracle import Crisp


def solved(text):
    return ef.solve(ef.parse(text))


def test_the_reference_values():
    values = ef.solve(example("alpha-cut-production-max"), "extension").values
    assert (values["z(0)"], values["z(1/2)"]) == (
        fractions("10670/391 9525/43"),
        fractions("92130/2053 10062/67"),
    )
    result = ef.solve(example("interval-range"))
    assert (result.kind, result.objective, result.variables) == (
        "interval",
        fractions("1188/235 227/13"),
        {},
    )
    assert result.values["best.x1"] == F(236, 39)


def test_it_is_the_default_and_names_the_others():
    result = solved("max (1, 2, 3) x\ns.t.\nx <= 2")
    assert (result.method, result.objective) == ("extension", (2, 4, 6))
    assert any("alpha-cut" in note.text for note in result.notes)


def test_an_infinite_end_comes_with_its_level():
    result = solved("max x\ns.t.\n(-1, 2, 3) x <= 4\nx >= (0, 1, 2)")
    assert result.objective == (-math.inf, 2, math.inf)
    assert result.curves["objective"].cut("1/3") == (-math.inf, math.inf)
    assert any("unbounded for levels in [0, 1/3]" in note.text for note in result.notes)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("min x + y\ns.t.\n[1, 2] x + y = [2, 4]", "1 4"),
        ("min [-1, 2] x\nbounds\n-1 <= x <= 3", "-3 0"),
        ("max (x + 1) / [-1, 1]\ns.t.\nx <= 1", None),
        ("max ([1, 2] x + 1) / ([-2, -1] x - 1)\ns.t.\n1 <= x <= 2", "-3/2 -3/5"),
        ("max ([1, 2] x + y) / (x + y)\ns.t.\nx + y <= 4", "1 2"),
        ("max [1, 2] / (x - [1, 2])\ns.t.\nx <= 3", "inf inf"),
    ],
)
def test_signs(text, expected):
    if expected is None:
        with pytest.raises(ef.NotApplicableError, match="unproven"):
            solved(text)
    else:
        assert solved(text).objective == fractions(expected)


def test_a_vanishing_denominator_is_noted():
    assert "denominator-vanishes" in codes(solved("max ([1, 2] x + y) / (x + y)\ns.t.\nx + y <= 4"))


@pytest.mark.parametrize(
    "shape",
    [
        {"ratio": False},
        {"ratio": True},
        {"ratio": False, "free": True, "senses": ("<=", ">=", "=")},
        {"ratio": True, "senses": ("<=", "=")},
        {"ratio": True, "positive": False},
        {"ratio": True, "free": True},
    ],
    ids=str,
)
def test_data_drawn_from_the_cuts_give_optima_in_the_range(shape):
    checked = reached = 0
    for seed in range(30):
        fuzzy, draw = random_fuzzy(seed, **shape), random.Random(seed)
        try:
            curve = ef.solve(ef.parse(fuzzy.text()), cuts=2).curves["objective"]
        except ef.NotApplicableError:
            continue
        level = random_level(draw)

        def pick(number, _, draw=draw, level=level):
            low, high = number.cut(level)
            return draw.choice(
                [low, high, low, high, low + (high - low) * F(draw.randint(1, 6), 7)]
            )

        values = [extended_value(made_crisp(fuzzy, pick)) for _ in range(25)]
        empty = -math.inf if fuzzy.maximize else math.inf
        low, high = curve.cut(level) or (empty, empty)
        assert low <= min(values) <= max(values) <= high, fuzzy.text()
        checked += 2
        reached += (low in values) + (high in values)
    assert reached > checked / 3 > 5


def test_another_best_point():
    text = "max x + y\ns.t.\nx + y <= [1, 2]"
    assert verdicts(text, "best.x = 1/2; best.y = 3/2; worst.y = 2") == [
        "alternative",
        "alternative",
        "wrong",
    ]


def test_a_core_that_no_side_reaches():
    model = ef.parse("max (1, 2, 6) x + 3 y\ns.t.\nx + y <= 1")
    result = ef.solve(model, membership=True)
    first, second = result.to_dict()["curves"]["objective"]["membership"]
    assert (first, second["to"]) == ({"from": "3", "to": "3", "value": "1"}, "6")
    assert "3 < x ≤ 6" in result.to_text()


def test_an_open_stretch_is_said_to_be_open():
    notes = solved("min x\ns.t.\nx >= (1, 2, 5)\nx <= 3").notes
    assert any("infeasible for levels in [0, 2/3)" in note.text for note in notes)


def test_a_variable_named_z():
    text = "max (1, 2, 3) z\ns.t.\nz <= 5"
    claims = "z(1/2) = 5; values.z(1/2) = [15/2, 25/2]; objective(1) = 10"
    assert verdicts(text, claims, "alpha-cut") == ["exact"] * 3
    assert verdicts(text, "best.z = 15; best.variables.z = 5") == ["exact"] * 2


def test_the_worst_case_of_uncertain_equalities_is_that_of_some_corner():
    finite = 0
    for seed in range(25):
        draw = random.Random(seed)
        costs = [draw.randint(-3, 3) for _ in range(2)]
        ends = [(low, low + 1) for low in (draw.randint(-1, 3) for _ in range(4))]

        def model(a, b, c, d, costs=costs):
            rows = [([a, b], "=", c), ([1, d], "<=", 6)]
            return Crisp(True, [*costs, 0], rows, [(0, None), (0, None)])

        worst = min(extended_value(model(*corner)) for corner in itertools.product(*ends))
        result = solved(model(*(f"[{low}, {high}]" for low, high in ends)).text())
        assert (result.objective or [-math.inf])[0] == worst
        finite += abs(worst) != math.inf
    assert finite >= 3
