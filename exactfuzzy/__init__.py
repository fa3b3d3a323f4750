"""Linear, linear-fractional, interval and fuzzy programs in exact rational arithmetic.

The names exported here, as docs/python.md describes them, are the public interface.
"""

from exactfuzzy.arrays import LinprogResult, linprog
from exactfuzzy.by_hand import Tableau
from exactfuzzy.comparison import Assessment, Comparison, compare
from exactfuzzy.errors import InputError, NotApplicableError
from exactfuzzy.formats.files import parse, read, write
from exactfuzzy.methods.shared.extras import dual
from exactfuzzy.model.builder import maximize, minimize, variables
from exactfuzzy.model.model import Model
from exactfuzzy.numbers.close_interval import CloseInterval
from exactfuzzy.numbers.fuzzy import Curve, FuzzyNumber
from exactfuzzy.numbers.rational import Rational
from exactfuzzy.numbers.uncertain import Interval, PiecewiseQuadratic, Trapezoidal, Triangular
from exactfuzzy.referee.verification import Verdict, Verification, verify
from exactfuzzy.result import Result
from exactfuzzy.solving import evaluate, solve
from exactfuzzy.version import __version__

interval = Interval
triangle = Triangular
trapezoid = Trapezoidal
piecewise_quadratic = PiecewiseQuadratic
close_interval = CloseInterval

__all__ = [
    "Assessment",
    "CloseInterval",
    "Comparison",
    "Curve",
    "FuzzyNumber",
    "InputError",
    "Interval",
    "LinprogResult",
    "Model",
    "NotApplicableError",
    "PiecewiseQuadratic",
    "Rational",
    "Result",
    "Tableau",
    "Trapezoidal",
    "Triangular",
    "Verdict",
    "Verification",
    "__version__",
    "close_interval",
    "compare",
    "dual",
    "evaluate",
    "interval",
    "linprog",
    "maximize",
    "minimize",
    "parse",
    "piecewise_quadratic",
    "read",
    "solve",
    "trapezoid",
    "triangle",
    "variables",
    "verify",
    "write",
]
