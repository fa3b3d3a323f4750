"""From a model's expressions to crisp ones, by choosing a number for each coefficient."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from exactfuzzy.engine.program import Affine, Constraint, Limits, Program
from exactfuzzy.model.expressions import Linear, Row
from exactfuzzy.model.model import Model, Objective
from exactfuzzy.numbers.rational import ZERO
from exactfuzzy.numbers.uncertain import Coefficient, component

Pick = Callable[[Coefficient], fmpq]


def as_is(number: Coefficient) -> fmpq:
    assert isinstance(number, fmpq)
    return number


def taking(index: int) -> Pick:
    """Each triangle's lower (0), middle (1) or upper (2) parameter."""
    return lambda number: component(number, index)


def crisp_affine(expression: Linear, pick: Pick = as_is) -> Affine:
    coefficients: dict[str, fmpq] = {}
    for name, number in expression.terms:
        value = number if isinstance(number, fmpq) else pick(number)
        coefficients[name] = coefficients[name] + value if name in coefficients else value
    return Affine(coefficients, pick(expression.constant))


def crisp_row(row: Row, pick: Pick = as_is) -> Constraint:
    """Each side is made crisp on its own, before any term changes sides."""
    left, right = crisp_affine(row.left, pick), crisp_affine(row.right, pick)
    excess = left - right if right.coefficients else left - right.constant
    return excess.compared(row.sense, row.name)


def crisp_bounds(model: Model, pick: Pick = as_is) -> dict[str, Limits]:
    return {
        name: (
            lower if lower is None or lower is ZERO else pick(lower),
            None if upper is None else pick(upper),
        )
        for name, (lower, upper) in model.bounds.items()
    }


def crisp_program(model: Model, pick: Pick = as_is, objective: Objective | None = None) -> Program:
    objective = objective or model.objective
    return Program(
        objective.maximize,
        crisp_affine(objective.numerator, pick),
        [crisp_row(row, pick) for row in model.rows],
        crisp_bounds(model, pick),
        None if objective.denominator is None else crisp_affine(objective.denominator, pick),
    )
