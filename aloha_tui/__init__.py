"""Slotted Aloha with cooperating base stations. These names are the whole public API."""

from aloha_tui.api.calls import loss_map, optimize, study, sweep, traffic
from aloha_tui.api.saving import save
from aloha_tui.decoding.decoder import decode
from aloha_tui.decoding.trace import Trace
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.frame import Frame
from aloha_tui.model.random_frames import draw_frame
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.version import __version__
from aloha_tui.opening.sources import load
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.text import InputError
from aloha_tui.theory.summary import Theory

__all__ = [
    "Curve",
    "Curves",
    "Degrees",
    "Frame",
    "InputError",
    "Scenario",
    "Theory",
    "Trace",
    "__version__",
    "decode",
    "draw_frame",
    "load",
    "loss_map",
    "optimize",
    "save",
    "study",
    "sweep",
    "traffic",
]
