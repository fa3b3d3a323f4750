"""The entry point of the command line."""

from __future__ import annotations

import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from exactfuzzy.cli import jobs
from exactfuzzy.cli.arguments import parse_arguments
from exactfuzzy.cli.printing import chosen_format, emit
from exactfuzzy.cli.progress import showing_progress
from exactfuzzy.errors import InputError
from exactfuzzy.formats.output import plot_format, refuse_overwriting

_INTERRUPTED, _PIPE_CLOSED = 130, 141
_GRAVEST_FIRST = (jobs.FAULT, jobs.BAD_INPUT, jobs.WRONG, jobs.OUT_OF_TIME, jobs.PROVEN)


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
    arguments.format = chosen_format(arguments)
    try:
        try:
            reports = _run(arguments)
            emit(reports, arguments)
        except InputError as error:
            reports, arguments.output = [jobs.failure(None, error)], None
            emit(reports, arguments)
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more at exit, which would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    return min((report.exit_status for report in reports), key=_GRAVEST_FIRST.index)


def _run(arguments: Namespace) -> list[jobs.Report]:
    if arguments.command == "methods":
        from exactfuzzy.report.method_list import MethodList

        return [jobs.reported(MethodList(), jobs.PROVEN, arguments)]
    refuse_overwriting(
        [arguments.output, arguments.plot, arguments.certificate, arguments.target], arguments.files
    )
    if len(arguments.files) > 1 and (arguments.plot or arguments.certificate):
        raise InputError("--plot and --certificate write one file, so they take one model.")
    if arguments.plot:
        plot_format(arguments.plot)
    reports = []
    with showing_progress(len(arguments.files)) as progress:
        for file in arguments.files or [None]:
            reports.append(jobs.process(file, arguments))
            progress.advance()
    return reports
