import random

import exactfuzzy as ef
from tests.benchmarks.closed_forms import fully_fuzzy
from tests.support.files import example

AWKWARD = ["a_b%c#$&{}\\input{x}^~", "[*]<b>`|`</b>", "größe", "价格", "α1", "=1+1", "x--y"]


def awkward_model():
    x = ef.variables(AWKWARD)
    return ef.maximize(sum(x), {name: item <= 1 for name, item in zip(AWKWARD, x)})


def test_any_name_compiles(pdflatex):
    document = ef.solve(awkward_model(), steps=True).to_latex()
    assert "\\input" not in document
    pdflatex(document)


def test_names_stay_text_in_markdown():
    text = ef.solve(awkward_model(), steps=True).to_markdown()
    outside_code = "".join(text.split("```")[::2])
    assert r"\[\*\]\<b\>\`\|\`\</b\>" in outside_code
    assert "<b>" not in outside_code


def test_wide_tableaux_split_and_long_numbers_break(pdflatex):
    draw = random.Random(1)
    matrix = [[draw.randint(1, 999) for _ in range(12)] for _ in range(5)]
    result = ef.linprog([-1] * 12, matrix, [10**150 + 1] * 5, steps=True).result
    assert "(continued)" in result.to_text()
    assert max(map(len, result.to_text().splitlines())) <= 80
    pdflatex(result.to_latex())


def test_a_ratio_tableau_has_all_its_rows():
    result = ef.solve(example("fractional-simplex"), steps=True)
    assert all(
        label in result.to_text() for label in ("Z_N", "Z_D", "Δᴺ", "Δᴰ", "Δ_j", "ratio", "x₁")
    )
    assert "\\documentclass" not in result.to_latex(fragment=True)
    assert "x_{1}" in result.to_latex()


def test_long_closed_forms_break(pdflatex):
    pdflatex(ef.solve(fully_fuzzy(5, 0), "alpha-cut", cuts=2, membership=True).to_latex())
