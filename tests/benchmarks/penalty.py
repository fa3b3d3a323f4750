"""How the cost of `penalty` grows: python -m tests.benchmarks.penalty [SIZE…]"""

import random
import statistics
import sys
import time

import exactfuzzy as ef


def random_model(size, seed):
    """Prices are small beside the ratio on odd seeds, so that some rows are worth violating."""
    draw = random.Random(seed)
    x = ef.variables([f"x{j}" for j in range(size)])

    def number(low, high):
        middle = draw.randint(low, high)
        return ef.triangle(middle - draw.randint(1, 4), middle, middle + draw.randint(1, 4))

    def expression():
        return sum(number(5, 40) * item for item in x)

    ratio = (expression() + number(5, 40)) / (expression() + number(50, 200))
    scale = 10_000 if seed % 2 else 10
    return ef.maximize(
        ratio,
        [
            (expression() <= number(50, 200)).with_penalty(number(5, 20) / scale)
            for _ in range(size)
        ],
    )


def main(sizes):
    for size in sizes:
        times, statuses = [], []
        for seed in range(10):
            start = time.perf_counter()
            statuses.append(ef.solve(random_model(size, seed), "penalty").status)
            times.append(time.perf_counter() - start)
        counts = ", ".join(f"{statuses.count(status)} {status}" for status in sorted(set(statuses)))
        print(
            f"{size} × {size}: median {statistics.median(times):.1f} s, worst {max(times):.1f} s; "
            f"{counts}",
            flush=True,
        )


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [2, 5, 10, 20])
