"""The work on one file, whose failure is a report like any other."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import dataclass, field
from typing import Any

from exactfuzzy import watch
from exactfuzzy.errors import InputError
from exactfuzzy.formats.files import read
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


def process(file: str, arguments: Namespace) -> Report:
    try:
        with watch.time_limit(arguments.time_limit):
            model = read(file, encoding=arguments.encoding)
            options = dict(arguments.set)
            if arguments.command == "verify":
                verification = verify_claims(model, arguments.method, options)
                stopped = verification.result.status == "limit"
                status = WRONG if not verification else OUT_OF_TIME if stopped else PROVEN
                return reported(verification, status, arguments)
            run, _ = run_method(model, arguments.method, options, steps=arguments.steps)
        return reported(
            Result(run), OUT_OF_TIME if run.outcome.status == "limit" else PROVEN, arguments
        )
    except Exception as error:
        return failure(file, error)
