"""Where devices wait, in one frame of run 1."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from aloha_tui.display.cells import Span, Words
from aloha_tui.display.charts.map_chart import FAR, MapChart
from aloha_tui.model.random_frames import stations_in_run
from aloha_tui.simulation.playing import Watched
from aloha_tui.studies.traffic.request import Case
from aloha_tui.theory.load_line import LoadLine

_SHADES = (("▓", 0.7), ("▒", 0.4), ("░", 0.15))
"""Each from this part of the share that waits in a full jam."""


@dataclass(frozen=True)
class WaitingMap(MapChart):
    """A map of the devices that wait.

    `offered` holds the devices, `counted` those that wait, and `uncovered` those out of reach.
    """

    far_label = "mostly out of reach"
    unit = "% of devices that wait, or more"

    jam: float = 1
    """The share that waits where every sending is lost."""

    @property
    def short_title(self) -> str:
        return self.title.partition(", ")[2]

    @property
    def far(self) -> NDArray[np.bool_]:
        assert self.uncovered is not None
        return 2 * self.uncovered > self.offered

    @property
    def percent_range(self) -> tuple[float, float]:
        """The ends of the map's scale.

        Its top is not set by a lone cell of a few devices, which would make a jam look pale.
        """
        return 0, max(100 * self.jam, 100 * float(np.nanquantile(self.shares, 0.9)), 1)

    @property
    def _steps(self) -> list[tuple[str, float]]:
        return [(mark, float(f"{part * self.jam:.{1 if part * self.jam < 0.1 else 2}g}")) for mark, part in _SHADES]

    def key(self) -> list[Words]:
        shades = [part for mark, least in self._steps[::-1] for part in ((mark, "stuck"), f"{100 * least:g}%+ ")]
        far: list[Words] = [[(FAR, "exchange"), " out of reach"]] if self.far.any() else []
        return [[*shades, "wait"], *far] if self.jam else far

    def mark(self, share: float, far: bool) -> Span:
        if far or share != share:
            return FAR if far else " ", "exchange"
        return next(((mark, "stuck") for mark, least in self._steps if share >= least > 0), ("·", "faint"))


def map_index(watched: Watched, frame: int) -> int:
    """The latest map up to a frame, or else the first."""
    return max(int(np.searchsorted(watched.map_frames, frame, side="right")) - 1, 0)


def waiting_map(case: Case, watched: Watched, frame: int) -> WaitingMap:
    scenario, index = case.scenario, map_index(watched, frame)
    line = LoadLine(case.demand, scenario.slots)
    jam = min(float(line.waiting_share(np.zeros(1))[0]), case.demand.chance * case.demand.frames + case.demand.burst)
    return WaitingMap(
        f"Who waits, frame {watched.map_frames[index]}",
        watched.devices,
        watched.waiting[index],
        watched.unreached,
        stations_in_run(scenario, 1),
        side_km=scenario.side_km,
        jam=jam,
    )
