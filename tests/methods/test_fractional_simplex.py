import random
from fractions import Fraction as F

import pytest

import exactfuzzy as ef
from tests.support.files import CASES, codes, example, fractions
from tests.support.oracle import random_crisp


def test_the_papers_four_tableaux():
    result = ef.solve(example("fractional-simplex"), steps=True)
    (tableaux,) = (step["tableaux"] for step in result.to_dict()["steps"] if "tableaux" in step)
    assert [t["basis"] for t in tableaux] == [
        ["x3", "x4"],
        ["x3", "x1"],
        ["x2", "x1"],
        ["x2", "x4"],
    ]
    assert result.values["T3.Z_N"] == fractions("81/10 119/10")
    assert result.values["T4.delta_N[1]"] == fractions("-489/50 169/50")
    assert result.objective == fractions("2567/2800 4633/2800")
    assert "not-enclosure" in codes(result)


def test_a_ray_does_not_end_the_search():
    result = ef.solve(ef.read(CASES / "lfp_ray_then_vertex.flp"), "fractional-simplex", steps=True)
    assert (result.objective, result.variables) == (1, {"x2": 3, "x1": 5})
    assert "ray" in codes(result)


def test_midpoints_are_the_answer_to_the_midpoint_model():
    for seed in range(120):
        crisp, draw = random_crisp(seed, ratio=True, positive=True), random.Random(seed)
        status, value = crisp.answer()
        spread = [F(draw.randint(1, 4), 2) for _ in crisp.rows]
        crisp.rows = [
            ([f"{a - r}, {a}, {a + r}" for a in row], sense, f"[{side - r}, {side + r}]")
            for (row, sense, side), r in zip(crisp.rows, spread)
        ]
        result = ef.solve(ef.parse(crisp.text()), "fractional-simplex")
        assert (result.status, result.values.get("crisp.z")) == (status, value)
        if result.kind == "interval":
            assert sum(result.objective) == 2 * value


def test_a_denominator_that_is_not_positive_is_refused():
    with pytest.raises(ef.NotApplicableError, match=r"positive.*charnes-cooper"):
        ef.solve(ef.read(CASES / "lfp_zero_over_zero.flp"), "fractional-simplex")
