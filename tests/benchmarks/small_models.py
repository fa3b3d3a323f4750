"""Start-up and a dense program, against SymPy: python -m tests.benchmarks.small_models"""

import random
import sys

from sympy.solvers.simplex import linprog

import exactfuzzy as ef
from tests.benchmarks.timing import process, report, side_by_side
from tests.support.files import ROOT


def main():
    solve = process(
        sys.executable, "-m", "exactfuzzy", "solve", ROOT / "examples/decomposition-1.flp"
    )
    ours, theirs = side_by_side(solve, process(sys.executable, "-c", "import sympy"), repeats=15)
    report("solve decomposition-1", ours, "import sympy", theirs)
    for seed in range(3):
        draw = random.Random(seed)
        costs = [-draw.randint(1, 99) for _ in range(40)]
        matrix = [[draw.randint(1, 99) for _ in range(40)] for _ in range(40)]
        data = costs, matrix, [draw.randint(1000, 2000) for _ in range(40)]
        assert ef.linprog(*data).fun == linprog(*data)[0]
        ours, theirs = side_by_side(
            lambda d=data: ef.linprog(*d), lambda d=data: linprog(*d), repeats=3
        )
        report(f"dense 40 × 40, seed {seed}", ours, "SymPy's linprog", theirs)


if __name__ == "__main__":
    main()
