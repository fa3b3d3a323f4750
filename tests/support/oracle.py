"""An independent solver: it lists vertices and rays in `Fraction`s, and never pivots."""

import math
import random
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations


def solve_square(matrix, sides):
    rows = [[*map(Fraction, row), Fraction(side)] for row, side in zip(matrix, sides)]
    for column in range(len(rows)):
        pivot = next((r for r in range(column, len(rows)) if rows[r][column]), None)
        if pivot is None:
            return None
        rows[column], rows[pivot] = rows[pivot], rows[column]
        top = rows[column] = [entry / rows[column][column] for entry in rows[column]]
        for r, row in enumerate(rows):
            if r != column and row[column]:
                rows[r] = [a - row[column] * b for a, b in zip(row, top)]
    return tuple(row[-1] for row in rows)


def dot(first, second):
    return sum(a * b for a, b in zip(first, second))


def _corners(rows, size, equations=()):
    found = set()
    for chosen in combinations(rows, size - len(equations)):
        point = solve_square(*zip(*chosen, *equations))
        if point is not None and all(dot(a, point) <= b for a, b in rows):
            found.add(point)
    return found


def generators(rows, signs):
    """The vertices and rays of {a·x ≤ b} in the orthant with these signs."""
    size = len(signs)
    rows = [*rows, *(([-s * (i == j) for j in range(size)], 0) for i, s in enumerate(signs))]
    vertices = _corners(rows, size)
    return vertices, _corners([(a, 0) for a, _ in rows], size, [(signs, 1)]) if vertices else set()


@dataclass
class Crisp:
    """Expressions are coefficient lists with the constant last. Rows are (a, sense, b)."""

    maximize: bool
    numerator: list
    rows: list
    bounds: list
    denominator: list | None = None
    names: list = field(init=False)

    def __post_init__(self):
        self.names = [f"x{j + 1}" for j in range(len(self.bounds))]

    def inequalities(self):
        size, rows = len(self.bounds), list(self.rows)
        for j, (lower, upper) in enumerate(self.bounds):
            unit = [int(i == j) for i in range(size)]
            rows += [(unit, ">=", lower)] * (lower not in (None, 0))
            rows += [(unit, "<=", upper)] * (upper is not None)
        upward = [(a, b) for a, sense, b in rows if sense != ">="]
        return upward + [([-v for v in a], -b) for a, sense, b in rows if sense != "<="]

    def orthants(self):
        found = [[]]
        for lower, _ in self.bounds:
            signs = (1, -1) if lower is None or lower < 0 else (1,)
            found = [[*start, sign] for start in found for sign in signs]
        return found

    def is_feasible(self, point):
        signs = all(x >= 0 for x, (lower, _) in zip(point, self.bounds) if lower == 0)
        return signs and all(dot(a, point) <= b for a, b in self.inequalities())

    def value(self, point):
        below = dot(self.denominator, [*point, 1]) if self.denominator else 1
        return Fraction(dot(self.numerator, [*point, 1])) / below

    def answer(self):
        """The status and the value."""
        direction = 1 if self.maximize else -1
        candidates = []
        for side in (1, -1) if self.denominator else (1,):
            top = [direction * side * c for c in self.numerator]
            bottom = [side * d for d in self.denominator or [0] * len(self.bounds) + [1]]
            rows = self.inequalities()
            rows += [([-d for d in bottom[:-1]], bottom[-1])] * bool(self.denominator)
            for signs in self.orthants():
                vertices, rays = generators(rows, signs)
                pairs = [
                    (dot(top, [*g, weight]), dot(bottom, [*g, weight]), weight)
                    for group, weight in ((vertices, 1), (rays, 0))
                    for g in group
                ]
                if any(d > 0 for _, d, _ in pairs):
                    if any(d == 0 and n > 0 for n, d, _ in pairs):
                        return "unbounded", direction * math.inf
                    apex = (0, 0, 1) in pairs
                    candidates += [(Fraction(n) / d, w or apex) for n, d, w in pairs if d > 0]
        if not candidates:
            return "infeasible", None
        value, attained = max(candidates)
        return "optimal" if attained else "unattained", direction * value

    def text(self):
        def written(coefficients):
            return " + ".join(f"({c}) {name}" for c, name in zip(coefficients, [*self.names, ""]))

        objective = f"({written(self.numerator)})"
        objective += f" / ({written(self.denominator)})" if self.denominator else ""
        lines = [f"{'max' if self.maximize else 'min'} {objective}", "subject to"]
        lines += [f"{written(a)} {sense} {b}" for a, sense, b in self.rows]
        lines.append("bounds")
        for name, (lower, upper) in zip(self.names, self.bounds):
            lines.append(
                f"{'-inf' if lower is None else lower} <= {name} <= "
                f"{'inf' if upper is None else upper}"
            )
        return "\n".join(lines) + "\n"


def random_crisp(seed, *, ratio=False, positive=False):
    """Small whole numbers, so that ties, dependent rows and empty regions are common."""
    draw = random.Random(seed)
    size = draw.randint(1, 3)

    def vector(length, low=-3, high=3):
        return [draw.randint(low, high) for _ in range(length)]

    senses = ["<=", "<=", "<=", ">=", "="]
    rows = [
        (vector(size, -2), draw.choice(senses), draw.randint(-1, 6))
        for _ in range(draw.randint(0, 4))
    ]
    if rows and draw.random() < 0.2:
        rows.append(([2 * a for a in rows[0][0]], rows[0][1], 2 * rows[0][2]))
    kinds = [(0, None)] * 6 + [(0, 3), (1, 4), (2, 2)]
    kinds += [] if positive else [(None, None), (-2, None), (None, 2), (-1, 1)]
    denominator = [*vector(size, 0), draw.randint(1, 3)] if positive else vector(size + 1, -2)
    bounds = [draw.choice(kinds) for _ in range(size)]
    return Crisp(
        draw.random() < 0.6, vector(size + 1), rows, bounds, denominator if ratio else None
    )
