"""Which reader a file gets."""

from __future__ import annotations

import gzip
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath

from exactfuzzy.collector import collector_paused
from exactfuzzy.errors import InputError
from exactfuzzy.formats.flp import read_flp
from exactfuzzy.formats.output import write_whole
from exactfuzzy.formats.text import decode, read_bytes, split_lines
from exactfuzzy.model.model import Model, Note

FORMATS = ("flp", "lp", "mps", "csv", "xlsx")


def format_of(path: str) -> str:
    suffix = PurePath(path.lower().removesuffix(".gz")).suffix[1:]
    return suffix if suffix in FORMATS else "flp"


@contextmanager
def in_file(file: str | None) -> Iterator[None]:
    """Name the file in errors that name none."""
    try:
        yield
    except InputError as error:
        error.file = error.file or file
        raise


def read(
    path: str | os.PathLike[str], *, encoding: str | None = None, relax: bool = False
) -> Model:
    """Read a model file, in the format that its name shows. `relax` drops integer conditions."""
    file = os.fspath(path)
    with in_file(file):
        text, notes = decode(read_bytes(file), encoding)
        model = parse(text, format_of(file), relax=relax)
    return replace(model, file=file, notes=notes + model.notes)


@collector_paused()
def parse(text: str, format: str = "flp", *, relax: bool = False) -> Model:
    """Read a model from text in the format flp, lp or mps."""
    lines = split_lines(text)
    if format == "mps":
        from exactfuzzy.formats.mps import read_mps

        return read_mps(lines, relax=relax)
    if format == "lp":
        from exactfuzzy.formats.lp import read_lp

        return read_lp(lines, relax=relax)
    if format != "flp":
        raise InputError(f"There is no text format {format}. Give flp, lp or mps.")
    return read_flp(lines)


def write(model: Model, path: str | os.PathLike[str], *, fixed: bool = False) -> tuple[Note, ...]:
    """Write a model in the format that the name shows, and return notes on what had to change.

    `fixed` keeps an MPS file strictly within the fixed columns.
    """
    file = os.fspath(path)
    with in_file(model.file):
        data, notes = written(model, format_of(file), fixed=fixed)
    write_whole(file, gzip.compress(data, mtime=0) if file.lower().endswith(".gz") else data)
    return notes


def written(model: Model, format: str, *, fixed: bool = False) -> tuple[bytes, tuple[Note, ...]]:
    from exactfuzzy.formats.flp_writer import write_flp
    from exactfuzzy.formats.solver_writers import write_lp, write_mps

    notes: list[Note] = []
    if fixed and format != "mps":
        raise InputError("Only an MPS file can be fixed.")
    if format == "flp":
        return write_flp(model).encode(), ()
    text = write_mps(model, notes, fixed=fixed) if format == "mps" else write_lp(model, notes)
    if model.claims or model.options or model.method:
        notes.append(
            Note(
                "left-out", "The format holds no claims, method or options, so those are left out."
            )
        )
    return text.encode(), tuple(notes)
