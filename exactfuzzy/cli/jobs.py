"""The work on one file, whose failure is a report like any other."""

from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import dataclass, field
from typing import Any

from exactfuzzy import watch
from exactfuzzy.cli.arguments import EXTRAS
from exactfuzzy.comparison import compare_methods
from exactfuzzy.errors import InputError, printable
from exactfuzzy.formats.files import read, write, written
from exactfuzzy.formats.flp import read_expression
from exactfuzzy.formats.output import write_whole
from exactfuzzy.model.model import Model
from exactfuzzy.referee.verification import verify_claims
from exactfuzzy.report.document import Block
from exactfuzzy.report.reportable import Reportable, blocks_of
from exactfuzzy.result import Result
from exactfuzzy.solving import run_method

PROVEN, WRONG, BAD_INPUT, OUT_OF_TIME, FAULT = 0, 1, 2, 3, 70


@dataclass(frozen=True)
class Report:
    """What is printed for one input: its JSON or its blocks, and any error."""

    exit_status: int
    data: dict[str, Any] = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)
    error: str = ""


def reported(item: Reportable, exit_status: int, arguments: Namespace) -> Report:
    if arguments.format == "json":
        return Report(exit_status, data=item.to_dict())
    return Report(exit_status, blocks=blocks_of(item))


def failure(file: str | None, error: Exception) -> Report:
    status = BAD_INPUT
    if not isinstance(error, InputError):
        status = FAULT
        error = InputError(
            f"exactfuzzy failed ({type(error).__name__}: {error}), and gives no answer. "
            "This is a fault of the program; please report it with the model."
        )
    error.file = error.file or file
    details = {"message": error.message, "line": error.line, "column": error.column}
    data = {"format": 1, "file": error.file, "status": "error", "error": details}
    return Report(status, data, error=str(error))


def process(file: str | None, arguments: Namespace) -> Report:
    """Run the command on one file, or with None on the expression of `eval`."""
    try:
        if file is not None and arguments.command == "check":
            from exactfuzzy.report.check_report import CheckReport

            checked = CheckReport(file)
            return reported(checked, WRONG if checked.refuted else PROVEN, arguments)
        with watch.time_limit(arguments.time_limit):
            if file is None:
                model = read_expression(arguments.expression, arguments.let)
            else:
                model = read(file, encoding=arguments.encoding, relax=arguments.relax)
            if arguments.command == "convert":
                return _convert(model, arguments)
            action = {"verify": _verify, "compare": _compare}.get(arguments.command, _solve)
            item, status = action(model, arguments)
        return reported(item, status, arguments)
    except Exception as error:
        return failure(file, error)


def _convert(model: Model, arguments: Namespace) -> Report:
    if arguments.target == "-":
        data, notes = written(model, "flp", fixed=arguments.fixed)
        sys.stdout.write(data.decode())
    else:
        notes = write(model, arguments.target, fixed=arguments.fixed)
    lines = (printable(f"Note ({code}): {text}") for code, text in (*model.notes, *notes))
    return Report(PROVEN, error="\n".join(lines))


def _verify(model: Model, arguments: Namespace) -> tuple[Reportable, int]:
    verification = verify_claims(model, arguments.method, dict(arguments.set))
    if not verification:
        return verification, WRONG
    is_open = any(claim.verdict == "undecided" for claim in verification)
    stopped = verification.result.status == "limit" or (is_open and watch.is_late())
    return verification, OUT_OF_TIME if stopped else PROVEN


def _compare(model: Model, arguments: Namespace) -> tuple[Reportable, int]:
    with watch.unlimited():
        comparison = compare_methods(model, dict(arguments.set), arguments.time_limit)
        if arguments.plot:
            comparison.plot(arguments.plot)
    stopped = any(result.status == "limit" for result in comparison.results.values())
    return comparison, OUT_OF_TIME if stopped else PROVEN


def _solve(model: Model, arguments: Namespace) -> tuple[Reportable, int]:
    options = dict(arguments.set)
    if model.formula is None:
        options.update({name: True for name in EXTRAS if getattr(arguments, name, False)})
    run, _ = run_method(model, arguments.method, options, steps=arguments.steps)
    result = Result(run)
    stopped = result.status == "limit"
    with watch.unlimited():
        if arguments.certificate and (not stopped or run.has_proofs()):
            write_whole(arguments.certificate, result.certificate().encode())
        if arguments.plot and not stopped:
            result.plot(arguments.plot)
    return result, OUT_OF_TIME if stopped else PROVEN
