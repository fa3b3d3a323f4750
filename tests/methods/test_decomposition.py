import pytest

import exactfuzzy as ef
from tests.support.files import codes, example, fractions


def solved(text):
    return ef.solve(ef.parse(text), "decomposition")


def test_the_papers_examples():
    assert ef.solve(example("decomposition-1")).objective == fractions("1950/11 2080/9 16380/59")
    assert ef.solve(example("decomposition-2")).variables["x2"] == fractions("170/27 261/26 558/37")


def test_a_minimum_with_fuzzy_costs():
    result = solved("min (1, 2, 3) x\ns.t.\n(1, 2, 3) x >= (1, 4, 9)")
    assert (result.variables["x"], result.objective) == ((1, 2, 3), (1, 4, 9))


def test_a_failed_stage_is_named_and_proven():
    result = solved("max x\ns.t.\n(1, 2, 10) x <= (3, 4, 5)")
    assert (result.status, result.values["middle.x"]) == ("infeasible", 2)
    text = " ".join(note.text for note in result.notes)
    assert "upper program is infeasible" in text
    assert "fractional-simplex" in text
    assert result.values["upper.farkas.link_x"] == -10 * result.values["upper.farkas.c1"] != 0


def test_a_tied_middle_is_noted():
    assert "not-unique" in codes(solved("max x + y\ns.t.\nx + y <= (1, 2, 3)"))


@pytest.mark.parametrize("row", ["(-1, 2, 3) x <= 4", "x - y <= (1, 2, 3)", "[1, 2] x <= 3"])
def test_other_data_are_refused_by_row(row):
    with pytest.raises(ef.NotApplicableError, match=r"row c1.*that apply"):
        solved(f"max x\ns.t.\n{row}")
