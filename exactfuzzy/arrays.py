"""`linprog`, with SciPy's arguments and exact answers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flint import fmpq

from exactfuzzy.errors import InputError
from exactfuzzy.model.builder import bound_from
from exactfuzzy.model.expressions import Linear, Row, Sense
from exactfuzzy.model.model import Bound, Model, Objective
from exactfuzzy.numbers.rational import Rational, exact, is_scalar
from exactfuzzy.result import Result
from exactfuzzy.solving import solve

_SCIPY_STATUS = {"optimal": 0, "limit": 1, "infeasible": 2, "unbounded": 3}


@dataclass(frozen=True)
class LinprogResult:
    """`status` is SciPy's: 0 optimal, 1 stopped at the limit, 2 infeasible, 3 unbounded.

    `result` has the rest. Its variables are x1, x2, … and its rows ub1, … and eq1, ….
    """

    status: int
    message: str
    fun: Rational | None
    x: tuple[Rational, ...] | None
    result: Result

    @property
    def success(self) -> bool:
        return self.status == 0


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str | None = None,
    *,
    options: Any = None,
    integrality: Any = None,
    **settings: Any,
) -> LinprogResult:
    """Minimise c·x subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and the bounds.

    The matrices are nested lists, NumPy arrays or SciPy sparse matrices. `method` and `options`
    are accepted for SciPy's sake and change nothing. Other keywords go to `solve`.
    """
    if integrality is not None and any(_vector(integrality, "integrality")):
        raise InputError(
            "Integer variables are not supported. Leave integrality out to relax them."
        )
    costs = _vector(c, "c")
    names = [f"x{number}" for number in range(1, len(costs) + 1)]
    rows = _rows(A_ub, b_ub, "<=", "ub", names) + _rows(A_eq, b_eq, "=", "eq", names)
    objective = Objective(False, Linear(tuple(zip(names, costs))))
    result = solve(Model((objective,), tuple(rows), _bounds(bounds, names)), "simplex", **settings)
    solved = result.status == "optimal"
    return LinprogResult(
        _SCIPY_STATUS[result.status],
        result.status,
        result.objective if solved else None,
        tuple(result.variables.values()) if solved else None,
        result,
    )


def _vector(values: Any, argument: str) -> list[fmpq]:
    try:
        return [
            exact(value)
            for value in ([values] if is_scalar(values) else getattr(values, "flat", values))
        ]
    except InputError as error:
        raise InputError(f"In {argument}: {error.message}") from None
    except TypeError:
        raise InputError(f"{argument} must be a list of numbers.") from None


def _rows(matrix: Any, sides: Any, sense: Sense, stem: str, names: list[str]) -> list[Row]:
    if matrix is None and sides is None:
        return []
    if matrix is None or sides is None:
        raise InputError(f"Give both A_{stem} and b_{stem}, or neither.")
    right_sides = _vector(sides, f"b_{stem}")
    terms: list[tuple[tuple[str, fmpq], ...]] = []
    if hasattr(matrix, "tocoo"):
        # Repeated entries stay apart, so that they are added exactly.
        sparse = matrix.tocoo()
        widths = {sparse.shape[1] if len(sparse.shape) == 2 else -1}
        if widths == {len(names)}:
            filled: list[list[tuple[str, fmpq]]] = [[] for _ in range(sparse.shape[0])]
            entries = _vector(sparse.data, f"A_{stem}")
            for row, column, entry in zip(sparse.row.tolist(), sparse.col.tolist(), entries):
                filled[row].append((names[column], entry))
            terms = [*map(tuple, filled)]
    else:
        if is_scalar(matrix):
            raise InputError(f"A_{stem} must be a list of rows.")
        listed = matrix.tolist() if getattr(matrix, "is_Matrix", False) else matrix
        dense = [_vector(row, f"A_{stem}") for row in listed]
        widths = {len(row) for row in dense}
        terms = [tuple((name, entry) for name, entry in zip(names, row) if entry) for row in dense]
    if widths - {len(names)} or len(terms) != len(right_sides):
        raise InputError(
            f"A_{stem} must have {len(right_sides)} rows, like b_{stem}, and {len(names)} "
            "columns, like c."
        )
    return [
        Row(Linear(left), sense, Linear((), right), f"{stem}{number}")
        for number, (left, right) in enumerate(zip(terms, right_sides), 1)
    ]


def _bounds(bounds: Any, names: list[str]) -> dict[str, Bound]:
    if is_scalar(bounds):
        raise InputError("bounds must be one pair (lower, upper), or one pair for each variable.")
    pairs: list[Any] = list(() if bounds is None else bounds) or [(0, None)]
    if len(pairs) == 2 and all(end is None or is_scalar(end) for end in pairs):
        pairs = [(pairs[0], pairs[1])]
    if len(pairs) not in (1, len(names)):
        raise InputError(f"bounds must be one pair (lower, upper), or {len(names)} of them.")
    return {name: bound_from(name, pairs[index % len(pairs)]) for index, name in enumerate(names)}
