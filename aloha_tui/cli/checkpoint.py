"""A sweep's JSON output, which is a whole result at every moment, and from which it can go on."""

import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from aloha_tui.cli.delivery import Delivery
from aloha_tui.files.results import resumed, sweep_report
from aloha_tui.files.writing import is_stream, keep_replaced, write_atomically
from aloha_tui.formats.inputs import noting_inputs
from aloha_tui.formats.reading import user_path
from aloha_tui.opening.sources import Source, read_file
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import open_points
from aloha_tui.studies.metrics import METRICS
from aloha_tui.text import InputError, WorkError, counted, located, log, printable
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.table import new_scene

SECONDS_BETWEEN_SAVES = 2.0


class Checkpoint:
    def __init__(self, delivery: Delivery, path: Path) -> None:
        self._delivery, self.path, self._due = delivery, path, 0.0
        self._begun = 0

    @classmethod
    def of(cls, delivery: Delivery) -> "Checkpoint | None":
        path = delivery.path
        return cls(delivery, path) if path and delivery.kind == "json" and not is_stream(path) else None

    def is_named(self, source: str | None) -> bool:
        """Whether the command's source is this checkpoint file itself, or is left out."""
        return source is None or user_path(source).resolve() == self.path.resolve()

    def saved(self) -> Source | None:
        if not self.path.exists():
            return None
        if not (saved := read_file(self.path, new_scene())).results:
            raise InputError(f"{printable(str(self.path))} holds no sweep to resume. Choose another file.")
        return saved

    def resumed(self, saved: Source, sweeps: Sequence[Curves]) -> list[Curves]:
        with located(printable(str(self.path))):
            if len(saved.results) != len(sweeps):
                held = counted(len(saved.results), "sweep")
                raise InputError(f"cannot be resumed: it holds {held}, not {len(sweeps)}. Use its source.")
            return list(map(resumed, saved.results, sweeps))

    def follow(self, sweeps: Sequence[Curves], view: CurvesState, *, resuming: bool) -> None:
        """Save the sweeps when one gets its first runs, and every few seconds. What the file held is first kept."""
        if not self._delivery.growing:
            if not (resuming or self._spare_long_sweep(sweeps[0].scenario.runs)):
                keep_replaced([self.path])
            self._delivery.growing = True
        begun = sum(map(bool, sweeps))
        if begun > self._begun or time.monotonic() >= self._due:
            report = sweep_report(sweeps, METRICS[view.metric], view.show, view.overlay, view.along)
            try:
                write_atomically(self.path, report.as_json())
            except WorkError as error:  # the next save may get through
                log.warning(f"{error} The sweep goes on.")
            self._begun, self._due = begun, time.monotonic() + SECONDS_BETWEEN_SAVES

    def _spare_long_sweep(self, runs: int) -> bool:
        """Copy a long sweep to FILE.bak, as --resume may have been forgotten. Return whether there was one."""
        path = self.path
        with suppress(InputError, OSError), noting_inputs({}, only=True):
            sweeps = saved.results if (saved := self.saved()) else ()
            if any(old.precision or old.runs > runs or open_points(old).any() for old in sweeps if old):
                names = (path.with_name(f"{path.name}.bak{number if number > 1 else ''}") for number in count(1))
                write_atomically(spare := next(name for name in names if not name.exists()), path.read_bytes())
                log.warning(
                    f"{path} held a long or unfinished sweep, and --resume was not given. That sweep is now in {spare}."
                )
                return True
        return False
