"""Markdown with typeset mathematics, for Jupyter."""

from __future__ import annotations

import re
from collections.abc import Sequence

from exactfuzzy.formats.escapes import LITERAL_NAME, markdown_text
from exactfuzzy.numbers.values import Value
from exactfuzzy.report import notation
from exactfuzzy.report.document import Block, Cases, Display, Inline
from exactfuzzy.report.latex import aligned, cases_formula
from exactfuzzy.report.markdown import markdown_block

_LONGEST = 20_000


def typeset(latex: str) -> str | None:
    """None where a name needs more than MathJax sets safely, or the formula is too long."""
    latex = latex.replace(f"\\text{{{LITERAL_NAME}", "\\text{").replace("\\allowbreak", "")
    is_safe = all(
        re.fullmatch(r"([A-Za-z0-9 .,]|\\_)*", text)
        for text in re.findall(r"\\text\{([^}]*)\}", latex)
    )
    return (
        latex.replace("<", r"\lt ").replace("\n", " ")
        if is_safe and len(latex) <= _LONGEST
        else None
    )


def _inline(item: Inline) -> str:
    if isinstance(item, str):
        return markdown_text(item)
    latex = typeset(item.latex)
    return f"${latex}$" if latex else markdown_text(item.text)


def displayed(block: Display | Cases) -> str | None:
    latex = typeset(
        aligned(block, "aligned") if isinstance(block, Display) else cases_formula(block)
    )
    return latex and f"$${latex}$$"


def render_notebook(blocks: Sequence[Block]) -> str:
    chunks = (
        (isinstance(b, Display | Cases) and displayed(b)) or markdown_block(b, _inline)
        for b in blocks
    )
    return "\n\n".join(chunks) + "\n"


def number_formula(value: Value) -> str | None:
    latex = typeset(notation.value(value).latex)
    return latex and f"$\\displaystyle {latex}$"
