"""Whether ten times the input takes ten times as long: python -m tests.benchmarks.reading"""

import random

import exactfuzzy as ef
from exactfuzzy.formats.files import load, written
from tests.benchmarks.timing import report, side_by_side


def sample(rows, columns):
    draw = random.Random(0)

    def expression():
        return " + ".join(f"{draw.randint(1, 9999) / 100} x{j}" for j in range(columns))

    return ef.parse(
        "\n".join([f"max {expression()}", "s.t.", *(f"{expression()} <= 5" for _ in range(rows))])
    )


def main():
    shapes = {
        "more rows": (sample(500, 10), sample(5000, 10)),
        "longer rows": (sample(3, 1500), sample(3, 15000)),
    }
    for kind in ("flp", "tex", "lp", "mps", "csv", "xlsx"):
        for shape, models in shapes.items():
            files = [written(model, kind)[0] for model in models]
            small, large = side_by_side(
                *(
                    lambda d=data, k=kind: load(d, f"model.{k}", encoding=None, relax=False)
                    for data in files
                ),
                repeats=3,
            )
            report(f"{kind}, {shape}, ten times the terms", large, "the small file", small)


if __name__ == "__main__":
    main()
