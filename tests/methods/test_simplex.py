from fractions import Fraction as F

import pytest

import exactfuzzy as ef
from tests.support.files import CASES

WYNDOR = ef.parse("max 3 x1 + 5 x2\ns.t.\nx1 <= 4\n2 x2 <= 12\n3 x1 + 2 x2 <= 18")


def tableaux(result):
    return [t for step in result.to_dict()["steps"] for t in step.get("tableaux", ())]


def test_prices_slacks_and_reduced_costs():
    values = ef.solve(WYNDOR).values
    assert [values[f"dual.c{i}"] for i in (1, 2, 3)] == [0, F(3, 2), 1]
    assert [values[f"slack.c{i}"] for i in (1, 2, 3)] == [2, 0, 0]
    values = ef.solve(ef.parse("min 2 a + 5 b\ns.t.\na + b >= 3")).values
    assert (values["dual.c1"], values["reduced.b"]) == (2, 3)


def test_tableaux_are_kept_only_on_request():
    assert not any(name.startswith("T1") for name in ef.solve(WYNDOR).values)
    values = ef.solve(WYNDOR, steps=True).values
    assert (values["T2.z"], values["T2.delta[4]"], values["T3.y[1,5]"]) == (30, F(5, 2), F(-1, 3))


def test_replayed_pivots():
    steps = tableaux(ef.solve(WYNDOR, steps=True, pivots="x1, x2"))
    assert [(t["entering"], t["leaving"], t["z"]) for t in steps] == [
        ("x1", "x3", "0"),
        ("x2", "x5", "12"),
        ("x3", "x4", "27"),
        (None, None, "36"),
    ]


@pytest.mark.parametrize(
    ("pivots", "reason"),
    [
        ("x3", "in the basis"),
        ("y", "no column"),
        ("x1/x5", "turn negative"),
        ("x1/x4", "must be positive"),
    ],
)
def test_an_illegal_pivot_says_why(pivots, reason):
    with pytest.raises(ef.InputError, match=reason):
        ef.solve(WYNDOR, pivots=pivots)


def test_slacks_are_named_after_the_variables():
    (first, *_) = tableaux(
        ef.solve(ef.parse("max a + b\ns.t.\na <= 1\nb >= 1\nb <= 2"), steps=True)
    )
    assert first["columns"] == ["a", "b", "s1", "s2", "s3", "a2"]


def test_a_cycle_is_broken_and_said():
    steps = tableaux(ef.solve(ef.read(CASES / "classic_beale.flp"), steps=True))
    assert any("cycle" in step["remark"] for step in steps)
    assert len({frozenset(step["basis"]) for step in steps[:6]}) == 6
