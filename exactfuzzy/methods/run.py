"""Everything that one run of a method established, in the package's own number types."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from exactfuzzy.methods.steps import Record
from exactfuzzy.methods.work import Outcome
from exactfuzzy.model.model import Model, Note
from exactfuzzy.numbers.values import Value


@dataclass(frozen=True)
class Run:
    model: Model
    method: str
    outcome: Outcome
    values: Mapping[str, Value | None]
    notes: Sequence[Note]
    records: Sequence[Record]
    with_steps: bool

    @property
    def label(self) -> str:
        """What the objective is called in reports."""
        objectives = self.model.objectives
        label = objectives[0].label if len(objectives) == 1 else ""
        return label or ("objective" if "z" in self.model.bounds else "z")

    def known_values(self) -> dict[str, Value]:
        return {name: value for name, value in self.values.items() if value is not None}
