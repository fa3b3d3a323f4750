"""The check that every answer passes before it is returned."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactfuzzy.engine.program import Point, Program, Solution, dot
from exactfuzzy.errors import ProofError
from exactfuzzy.numbers.rational import ZERO, sign


def checked(program: Program, solution: Solution) -> Solution:
    if fault := _fault(program, solution):
        raise ProofError(f"An answer of '{solution.status}' failed its own check: {fault}.")
    return solution


def is_feasible(program: Program, point: Point) -> bool:
    for name, (lower, upper) in program.bounds.items():
        value = point[name]
        if (lower is not None and value < lower) or (upper is not None and value > upper):
            return False
    return not any(row.violation(point) for row in program.constraints)


def has_crossed_bounds(program: Program) -> bool:
    return any(
        lower is not None and upper is not None and lower > upper
        for lower, upper in program.bounds.values()
    )


def reduced_costs(program: Program, costs: Point, multipliers: Sequence[fmpq]) -> dict[str, fmpq]:
    """c − yA."""
    reduced = dict.fromkeys(program.bounds, ZERO)
    reduced.update(costs)
    for row, multiplier in zip(program.constraints, multipliers, strict=True):
        if multiplier:
            for name, value in row.coefficients.items():
                reduced[name] -= multiplier * value
    return reduced


def _fault(program: Program, solution: Solution) -> str | None:
    if solution.status == "infeasible":
        if has_crossed_bounds(program):
            return None
        # With no objective, every feasible point has the value 0.
        limit = _dual_bound(program, {}, solution.multipliers, 1)
        return None if limit is not None and limit < ZERO else "the rows do not contradict"
    if not is_feasible(program, solution.point):
        return "the point is not feasible"
    if solution.status == "unbounded":
        return None if _is_improving_ray(program, solution.ray) else "the ray is not one"
    objective = program.objective
    if objective.at(solution.point) != solution.value:
        return "the value is not the point's"
    limit = _dual_bound(program, objective.coefficients, solution.multipliers, program.direction)
    if limit is None or limit + objective.constant != solution.value:
        return "the prices do not bound the objective at that value"
    return None


def _dual_bound(
    program: Program, costs: Point, multipliers: Sequence[fmpq], direction: int
) -> fmpq | None:
    """The bound on c·x = y·Ax + (c − yA)·x that the multipliers give, if they give one."""
    limit = ZERO
    for row, multiplier in zip(program.constraints, multipliers, strict=True):
        if multiplier:
            if row.sense != "=" and (sign(multiplier) == direction) != (row.sense == "<="):
                return None
            if row.right_side:
                limit += multiplier * row.right_side
    for name, cost in reduced_costs(program, costs, multipliers).items():
        if cost:
            end = program.bounds[name][sign(cost) == direction]
            if end is None:
                return None
            if end:
                limit += cost * end
    return limit


def _is_improving_ray(program: Program, ray: Point) -> bool:
    for name, limits in program.bounds.items():
        if ray[name] and limits[ray[name] > ZERO] is not None:
            return False
    if any(row._replace(right_side=ZERO).violation(ray) for row in program.constraints):
        return False
    return sign(dot(program.objective.coefficients, ray)) == program.direction
