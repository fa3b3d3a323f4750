from fractions import Fraction as F

import pytest

import exactfuzzy as ef
from tests.support.files import codes, example, fractions, verdicts


@pytest.mark.parametrize(
    ("aspiration", "levels", "share", "point"),
    [
        ("joint", "38/71 57/71 151/140", F(377720, 380231), "3078/36187 96463/36187"),
        ("ratio", "38/71 19/15 4", F(151, 560), "9/10 11/5"),
        (["27/50", "4/5", "27/25"], "27/50 4/5 27/25", F(1900, 1917), "0 19/7"),
    ],
)
def test_the_reference_values(aspiration, levels, share, point):
    result = ef.solve(example("max-min"), aspiration=aspiration)
    assert tuple(result.values[f"aspiration[{i}]"] for i in (1, 2, 3)) == fractions(levels)
    assert (result.values["lambda"], tuple(result.variables.values())) == (share, fractions(point))


def test_efficiency():
    result = ef.solve(example("max-min"))
    assert "dominated" in codes(result)
    assert (result.values["dominating.x1"], result.values["dominating.x2"]) == (0, F(19, 7))
    assert "efficient" in codes(ef.solve(example("max-min-printed-levels")))


def test_two_linear_objectives_meet_halfway():
    text = "max a: x\nmax b: y\ns.t.\nx + 2 y <= 4"
    result = ef.solve(ef.parse(text))
    assert (result.kind, result.objective, result.values["lambda"]) == ("several", (2, 1), F(1, 2))
    assert verdicts(text, "a = 2; b = 1; z[2] = 1; z = (2, 1)") == ["exact"] * 4


def test_a_minimum_and_a_negative_ratio_are_alike():
    rows = "\ns.t.\n1 <= x <= 4\nmethod max-min"
    for second in ("min x", "max -x", "max x / (-1 + 0 x)"):
        # The goals are t·x ≥ 4λ and t ≥ λ, and the second one limits t·x to 1.
        result = ef.solve(ef.parse(f"max x\n{second}{rows}"), aspiration="ratio")
        assert (result.values["aspiration[2]"], result.values["lambda"]) == (1, F(1, 4))


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("max x\nmax 0 x\ns.t.\nx <= 1", "unattained"),
        ("max x / (x + 1)\nmax 2 x / (x + 1)", "unattained"),
        ("max x\nmax y\ns.t.\nx <= 1", "unbounded"),
    ],
)
def test_no_compromise(text, status):
    result = ef.solve(ef.parse(text))
    assert (result.status, result.variables, codes(result)) == (status, {}, {"no-compromise"})


def test_a_bounded_ratio_with_an_infinite_level():
    model = ef.parse("min 1 / (y + 1)\nmax (y + 3) / (y + 2)")
    assert ef.solve(model, aspiration="ratio").status == "unattained"


def test_an_empty_region_although_the_transform_has_points():
    assert ef.solve(ef.parse("max x\nmax y\ns.t.\nx - y >= 1\nx - y <= 0")).status == "infeasible"


def test_other_compromise_points():
    text = "max x + w\nmax y\ns.t.\nx + w + y <= 2"
    assert "not-unique" in codes(ef.solve(ef.parse(text)))
    assert verdicts(text, "x = 1/2; w = 1/2; y = 1") == ["alternative", "alternative", "exact"]
