"""A study of two parameters at once: one study of the first for each value of the second."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import REACHES
from aloha_tui.model.result import Result, Table
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.studies.study import Study, cell_of
from aloha_tui.studies.values import read_values, studied_parameter
from aloha_tui.text import InputError

MOST_SECOND_VALUES = 20
MOST_PAIRS = 400


@dataclass(frozen=True, repr=False)
class Family(Result):
    scenario: Scenario
    parameter: Parameter[Any]
    values: tuple[Any, ...]
    second: Parameter[Any]
    second_values: tuple[Any, ...]
    all_sweeps: tuple[Curves, ...]
    """A sweep for each pair: all of the first's values for one of the second's, and then for the next."""

    @classmethod
    def planned(
        cls, scenario: Scenario, names: tuple[str, str], values: tuple[object, object], decoders: tuple[Decoder, ...]
    ) -> "Family":
        first, second = map(studied_parameter, names)
        if first is second or {first, second} <= {*REACHES}:
            raise InputError(f"{first.name} and {second.name} set the same thing. Vary two different ones.", "second")
        across, down = read_values(first, values[0]), read_values(second, values[1])
        if len(down) > MOST_SECOND_VALUES or len(across) * len(down) > MOST_PAIRS:
            raise InputError(
                f"These are {len(across)} by {len(down)} values. Give {second.name} up to {MOST_SECOND_VALUES}, "
                f"and make up to {MOST_PAIRS} pairs."
            )
        scenarios = (scenario.replace(**{first.name: one, second.name: other}) for other in down for one in across)
        return cls(scenario, first, across, second, down, tuple(Curves.blank(varied, decoders) for varied in scenarios))

    def with_sweeps(self, sweeps: tuple[Curves, ...]) -> "Family":
        return replace(self, all_sweeps=sweeps)

    @cached_property
    def studies(self) -> list[Study]:
        count = len(self.values)
        return [
            Study(self.scenario, self.parameter, self.values, self.all_sweeps[first : first + count], None)
            for first in range(0, len(self.all_sweeps), count)
        ]

    @cached_property
    def whole(self) -> Study:
        """All pairs of values as one study, for ranking them."""
        pairs = tuple((one, other) for other in self.second_values for one in self.values)
        return Study(self.scenario, self.parameter, pairs, self.all_sweeps, None)

    @property
    def varied(self) -> list[Parameter[Any]]:
        return [self.parameter, self.second]

    @property
    def decoders(self) -> tuple[Decoder, ...]:
        return self.all_sweeps[0].decoders

    @property
    def share_done(self) -> float:
        return self.whole.share_done

    def table(self) -> Table:
        tables = [study.table() for study in self.studies]
        pairs = zip(tables, self.second_values, strict=True)
        at = tables[0].columns.index("max_users")  # columns that came later stand last
        rows = [
            (*row[:at], cell_of(self.second, value), *row[at:])
            for table, value in pairs
            for row in map(tuple, table.rows)
        ]
        return Table((*tables[0].columns[:at], "second_value", *tables[0].columns[at:]), rows)

    def __repr__(self) -> str:
        sizes = f"{len(self.values)} by {len(self.second_values)} values"
        return f"<Study of {self.parameter.name} and {self.second.name}: {sizes}>"


def warn_of_idle_study(planned: Study | Family) -> None:
    study = planned.whole
    warn_of_idle_keys(*(curves.scenario for curves in study.sweeps), decoders=study.decoders)
