import math
from copy import deepcopy
from fractions import Fraction as F

import pytest

import exactfuzzy as ef
from tests.support.files import codes, example
from tests.support.oracle import dot, generators, random_crisp

PRODUCTION = example("production")
DIET = ef.parse("min 2 x1 + 3 x2\ns.t.\nx1 + x2 >= 2\nx1 + 3 x2 >= 3")


def test_the_textbook_ranges():
    values = ef.solve(PRODUCTION, sensitivity=True).values
    assert (values["cost_range.x1"], values["cost_range.x2"]) == ((0, F(15, 2)), (2, math.inf))
    assert (values["rhs_range.moulding"], values["rhs_range.cutting"]) == ((6, 18), (2, math.inf))


def test_a_basis_stays_optimal_to_the_ends_of_its_ranges_and_not_beyond():
    beyond = 0
    for seed in range(80):
        crisp = random_crisp(seed)
        result = ef.solve(ef.parse(crisp.text()), sensitivity=True)
        if result.status != "optimal":
            continue
        point = [result.variables[name] for name in crisp.names]

        def keeps_point(index, cost, crisp=crisp, point=point):
            changed = deepcopy(crisp)
            changed.numerator[index] = cost
            return changed.answer()[1] == changed.value(point)

        def keeps_price(index, side, crisp=crisp, result=result):
            changed, (row, sense, old) = deepcopy(crisp), crisp.rows[index]
            changed.rows[index] = row, sense, side
            return changed.answer()[1] == result.objective + result.values[f"dual.c{index + 1}"] * (
                side - old
            )

        tests = [(keeps_point, j, f"cost_range.{name}") for j, name in enumerate(crisp.names)]
        tests += [(keeps_price, i, f"rhs_range.c{i + 1}") for i in range(len(crisp.rows))]
        for keeps, index, name in tests:
            for end, outwards in zip(result.values[name], (-1, 1)):
                assert keeps(index, end if abs(end) != math.inf else outwards * 10**6), crisp.text()
                if abs(end) != math.inf and "degenerate" not in codes(result):
                    assert not keeps(index, end + F(outwards, 1000)), crisp.text()
                    beyond += 1
    assert beyond > 30


def test_all_optima_against_enumeration():
    several = 0
    for seed in range(250):
        crisp = random_crisp(seed, positive=True)
        crisp.numerator = [c * (seed % 2) for c in crisp.numerator]
        result = ef.solve(ef.parse(crisp.text()), all_optima=True)
        if result.status == "optimal":
            crisp.rows.append((crisp.numerator[:-1], "=", result.objective - crisp.numerator[-1]))
            vertices, rays = generators(crisp.inequalities(), [1] * len(crisp.names))

            def listed(kind, crisp=crisp, values=result.values):
                labels = {name.split(".")[0] for name in values if name.startswith(kind)}
                return [tuple(values[f"{label}.{x}"] for x in crisp.names) for label in labels]

            assert sorted(listed("vertex")) == sorted(vertices)
            assert sorted(tuple(x / sum(ray) for x in ray) for ray in listed("ray")) == sorted(rays)
            several += len(vertices) > 2
    assert several > 10


def test_a_line_of_optima():
    values = ef.solve(
        ef.parse("max x - y\ns.t.\nx - y <= 1\nbounds\nx, y free"), all_optima=True
    ).values
    assert (dot((1, -1), (values["vertex1.x"], values["vertex1.y"])), values["line1.x"]) == (
        1,
        values["line1.y"],
    )


def test_the_dual_has_the_same_optimum():
    assert ef.solve(ef.dual(PRODUCTION)).variables == {"u1": 0, "u2": F(3, 2), "u3": 1}
    assert "4 u₁ + 12 u₂ + 18 u₃" in ef.solve(PRODUCTION, dual=True).to_text()
    for seed in range(100):
        crisp = random_crisp(seed)
        (status, value), result = crisp.answer(), ef.solve(ef.dual(ef.parse(crisp.text())))
        assert status == "infeasible" or result.objective == (
            value if status == "optimal" else None
        )


@pytest.mark.parametrize("rule", ["dantzig", "bland"])
@pytest.mark.parametrize("algorithm", ["big-m", "dual"])
def test_the_other_tableaux_reach_the_same_answer(algorithm, rule):
    for seed in range(200):
        crisp = random_crisp(seed)
        result = ef.solve(ef.parse(crisp.text()), algorithm=algorithm, rule=rule, steps=True)
        assert (result.status, result.objective) == crisp.answer(), crisp.text()


def test_m_stays_a_symbol(pdflatex):
    result = ef.solve(DIET, algorithm="big-m", steps=True)
    assert (result.values["T1.delta[2].M"], result.values["T1.delta[2].constant"]) == (4, -3)
    assert "4 M - 3" in result.to_text()
    assert "-3 + 4*M" in result.to_json()
    pdflatex(result.to_latex())


def test_dual_simplex_tableaux(pdflatex):
    result = ef.solve(DIET, algorithm="dual", steps=True)
    names = ("T1.b[2]", "T1.ratio[1]", "T1.ratio[2]", "T2.z", "T3.z")
    assert [result.values[name] for name in names] == [-3, 2, 1, 3, F(9, 2)]
    assert "x₄ leaves and x₂ enters" in result.to_text()
    pdflatex(result.to_latex())


def test_pivoting_by_hand():
    first = ef.Tableau(PRODUCTION)
    assert (first.moves(), first.ratios("x1")) == ([("x1", "x3"), ("x2", "x4")], {"x3": 4, "x5": 6})
    last = first.pivot("x2").pivot("x_1", "x5")
    assert (last.is_optimal, last.objective, last.variables, last.moves()) == (
        True,
        36,
        {"x1": 2, "x2": 6},
        [],
    )
    assert (first.objective, first.basis) == (0, ("x3", "x4", "x5"))
    for tableau, move, reason in [
        (first, ("x1", "x5"), "x3 would turn negative"),
        (last, ("x4",), "worse"),
        (ef.Tableau(ef.parse("max x")), ("x",), "no row limits"),
    ]:
        with pytest.raises(ef.InputError, match=reason):
            tableau.pivot(*move)


def test_by_hand_through_both_phases():
    tableau = ef.Tableau(DIET)
    assert (tableau.phase, tableau.objective) == (1, 5)
    tableau = tableau.pivot("x2").pivot("x1")
    assert (tableau.phase, tableau.is_optimal, tableau.objective) == (2, True, F(9, 2))
