"""Curves' page for a scene, and the command that draws it."""

from contextlib import suppress

from aloha_tui.display.pages.curve_family import CurvesPage
from aloha_tui.files.command_line import Reopen, command_line, joined, repeated, spelled_changes, spelled_pair
from aloha_tui.files.overlays import overlays_of
from aloha_tui.model.along import ALONG, load_near
from aloha_tui.model.decoders import DECODERS, STRONGEST_FIRST
from aloha_tui.model.parameters import LOAD
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.extending import narrowed
from aloha_tui.studies.metrics import METRICS
from aloha_tui.text import InputError, quoted, warnings_to
from aloha_tui.views.curves.question import Sweeps
from aloha_tui.views.curves.state import METRIC, MORE_RUNS, OVERLAY, CurvesState


def page_of(scene: Scene, results: Sweeps) -> CurvesPage:
    view = scene[CurvesState]
    first, *others = (narrowed(curves, view.decoders) for curves in results.sweeps)
    old = bool(first.scenario.differences(scene.scenario))
    shown = scene.scenario if old else first.scenario
    strongest = next((first[d] for d in STRONGEST_FIRST if d in view.decoders and d in first), None)
    load = view.cursor if view.cursor is not None else strongest.peak_load if strongest else LOAD.default
    return CurvesPage(
        (first, *others),
        METRICS[view.metric],
        view.decoders,
        view.show,
        results.benchmark,
        cursor=load_near(shown, load),
        axis_before=view.axis,
        overlays=view.overlay,
        asked_along=view.along,
        matched=results.matched,
        zoomed=bool(view.wider),
        old=old,
    )


def command_of(scene: Scene, reopen: Reopen) -> str:
    view = scene[CurvesState]
    options = repeated("--decoder", view.decoders if view.decoders != DECODERS else ())
    options += repeated("--metric", {view.metric} - {METRIC.default}) + repeated("--show", view.show)
    options += repeated(ALONG.option, filter(None, [view.along]))
    options += repeated(MORE_RUNS.option, MORE_RUNS.kind.write(view.more_runs).split())
    stored = reopen(scene.name)
    if stored and stored.scene.scenarios != scene.scenarios:
        stored = None
    if not (stored and any(curves.precision for curves in stored.results)):  # those have other runs at each point
        try:
            return command_line(
                ["sweep"], scene, scene.scenario, *compare_options(scene), *options, *overlay_options(view)
            )
        except InputError:
            if not stored:
                raise
    return joined(
        "sweep",
        scene.name,
        *options,
        *([] if stored.scene[CurvesState].overlay == view.overlay else overlay_options(view)),
    )


def compare_options(scene: Scene) -> list[str]:
    scenario, *kept = scene.scenarios
    variations = (spelled_changes(other, scenario, scene) for other in kept)
    return repeated("--compare", (" ".join(spelled_pair(*pair) for pair in pairs) for pairs in variations if pairs))


def overlay_options(view: CurvesState) -> list[str]:
    names = list(dict.fromkeys(overlay.path for overlay in view.overlay))
    for name in names:
        shown = [overlay for overlay in view.overlay if overlay.path == name]
        with suppress(InputError), warnings_to(lambda _: None):
            if overlays_of(name, view.metric) == shown:
                continue
        raise InputError(
            f"No file has the points of {quoted(shown[0].name)} as {view.metric}. "
            f"Save with {key_for('save', 's')} first."
        )
    return repeated(OVERLAY.option, names)
