"""Charnes and Cooper's transform: a crisp ratio becomes a linear program in y = t·x, t = 1/D."""

from __future__ import annotations

from exactfuzzy.engine.faces import other_optimum, other_ratio_optimum
from exactfuzzy.engine.fractional import SCALE, RatioSolution, solve_ratio
from exactfuzzy.engine.program import Point, Program, Solution
from exactfuzzy.methods.crisp import crisp_program
from exactfuzzy.methods.method import PIVOTS, RULE, Method
from exactfuzzy.methods.optima import single_stage
from exactfuzzy.methods.work import Outcome, Work, keyed
from exactfuzzy.model.model import Model
from exactfuzzy.numbers.values import brief, point_text

ROLES = {
    "linear": "The linear program",
    "least": "The least value of the denominator",
    "greatest": "The greatest value of the denominator",
    "positive": "The Charnes–Cooper program",
    "negative": "The Charnes–Cooper program for a negative denominator",
    "attained": "The greatest t among the optima",
}
_SUBSTITUTIONS = {
    "linear": "",
    "positive": "Put t = 1/D(x) and y = t·x, where D is the denominator.",
    "negative": "Put t = −1/D(x) and y = t·x, where D is the denominator.",
}


def run(model: Model, work: Work) -> Outcome:
    program = crisp_program(model)
    found = solve_shown(program, work)
    if found.transformed and program.denominator is not None:
        scaled = found.transformed[1].point
        work.values["t"] = scaled[SCALE]
        work.values.update(keyed("y", dict(zip(program.bounds, scaled.values()))))
    if found.point is not None:
        value = program.value_at(found.point)
        assert value is not None
        work.offer(lambda: single_stage(program, value))
    return Outcome(found.status, "crisp", found.value, found.point or {})


def solve_shown(program: Program, work: Work) -> RatioSolution:
    """Solve a crisp linear or ratio program, with its steps and the notes that it calls for."""
    main_roles: list[str] = []

    def solver(role: str, linear: Program) -> Solution:
        if role not in _SUBSTITUTIONS:
            return work.check(ROLES[role], linear)
        first = not main_roles
        main_roles.append(role)
        prefix = "" if first else "negative."
        return work.solve(ROLES[role], linear, prefix, _SUBSTITUTIONS[role], replay=first)

    found = solve_ratio(program, solver)
    note_traps(found, work)
    if found.point is not None:
        if program.denominator is not None and found.transformed:
            scale = brief(found.transformed[1].point[SCALE])
            work.remark(f"The way back is x = y/t with t = {scale}: {point_text(found.point)}.")
        work.note_other_optimum(second_optimum(program, found))
    return found


def second_optimum(program: Program, found: RatioSolution) -> Point | None:
    if found.point is None or found.transformed is None:
        return None
    if program.denominator is None:
        return other_optimum(*found.transformed)
    return other_ratio_optimum(program, found.point)


def note_traps(found: RatioSolution, work: Work) -> None:
    if found.pole is not None:
        where = f"the feasible point {point_text(found.pole)}"
        if found.status == "infeasible":
            where = f"every feasible point, such as {point_text(found.pole)}"
        work.note(
            "denominator-vanishes",
            f"The denominator is 0 at {where}. Only points where it is not 0 count.",
        )
    if found.direction is not None:
        work.note(
            "unattained",
            "No point attains this value. The ratio tends to it far out in the direction "
            f"{point_text(found.direction)}.",
        )


METHOD = Method(
    "charnes-cooper",
    "A ratio as a linear program in y = t·x, for a denominator of either sign.",
    "crisp data",
    run,
    (RULE, PIVOTS),
    ratios=True,
)
