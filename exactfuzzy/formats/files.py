"""Which reader a file gets."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath

from exactfuzzy.errors import InputError
from exactfuzzy.formats.flp import read_flp
from exactfuzzy.formats.text import decode, read_bytes, split_lines
from exactfuzzy.model.model import Model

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


def read(path: str | os.PathLike[str], *, encoding: str | None = None) -> Model:
    """Read a model file, in the format that its name shows."""
    file = os.fspath(path)
    with in_file(file):
        if format_of(file) != "flp":
            raise InputError("Only the .flp format can be read.")
        text, notes = decode(read_bytes(file), encoding)
        model = parse(text)
    return replace(model, file=file, notes=notes + model.notes)


def parse(text: str) -> Model:
    """Read a model from text."""
    return read_flp(split_lines(text))
