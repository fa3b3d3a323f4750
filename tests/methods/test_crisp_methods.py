"""Each crisp method against an enumeration of vertices and rays."""

from collections import Counter

import pytest

import exactfuzzy as ef
from tests.support.files import codes
from tests.support.oracle import generators, random_crisp


def agreeing(crisp, method, **options):
    result = ef.solve(ef.parse(crisp.text()), method, **options)
    assert (result.status, result.objective) == crisp.answer(), crisp.text()
    if result.status == "optimal":
        point = [result.variables[name] for name in crisp.names]
        assert crisp.is_feasible(point)
        assert crisp.value(point) == result.objective
    return result


@pytest.mark.parametrize("rule", ["dantzig", "bland"])
@pytest.mark.parametrize(
    ("method", "shape"),
    [
        ("simplex", {}),
        ("charnes-cooper", {"ratio": True}),
        ("fractional-simplex", {"ratio": True, "positive": True}),
    ],
)
def test_agreement(method, shape, rule):
    models = (random_crisp(seed, **shape) for seed in range(300))
    defined = (crisp for crisp in models if crisp.denominator is None or any(crisp.denominator))
    statuses = Counter(agreeing(crisp, method, rule=rule).status for crisp in defined)
    assert len(statuses) == (4 if shape else 3)
    assert min(statuses.values()) >= 3


@pytest.mark.parametrize(("method", "ratio"), [("simplex", False), ("charnes-cooper", True)])
def test_not_unique_is_said_exactly_when_it_holds(method, ratio):
    seen = Counter()
    for seed in range(300):
        crisp = random_crisp(seed, ratio=ratio, positive=ratio)
        result = ef.solve(ef.parse(crisp.text()), method)
        if result.status == "optimal":
            below = crisp.denominator or [0] * len(crisp.names) + [1]
            *level, constant = (n - result.objective * d for n, d in zip(crisp.numerator, below))
            crisp.rows.append((level, "=", -constant))
            faces = [generators(crisp.inequalities(), signs) for signs in crisp.orthants()]
            many = len({v for vertices, _ in faces for v in vertices}) > 1 or any(
                r for _, r in faces
            )
            assert ("not-unique" in codes(result)) == many, crisp.text()
            seen[many] += 1
    assert min(seen[True], seen[False]) >= 5
