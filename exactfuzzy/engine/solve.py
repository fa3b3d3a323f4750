"""The one entry point for crisp linear programs."""

from __future__ import annotations

from exactfuzzy.engine.pivoting import Rules
from exactfuzzy.engine.program import Basis, Program, Solution
from exactfuzzy.engine.proof import checked
from exactfuzzy.engine.two_phase import solve_by_tableau


def solve_linear(
    program: Program, rules: Rules | None = None, start: Basis | None = None
) -> Solution:
    """Solve exactly and check the proof. `start` is a hint that never changes the value."""
    return checked(program, solve_by_tableau(program, rules or Rules()))
