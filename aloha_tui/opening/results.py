"""Saved results, opened as the scene that asks for them."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from aloha_tui.files.results import damaged, read_sweep
from aloha_tui.files.scenes import with_source
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.scene.scenarios import MOST_COMPARED
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.traffic.report import with_saved_traffic


def scene_from_results(document: Mapping[str, Any], folder: Path, scene: Scene) -> tuple[Scene, tuple[Curves, ...]]:
    """Open a result's JSON as the scene that asks for it. A sweep's also gives its curves."""
    check_format(document.get("format", FORMAT))
    others = document.get("compare", [])
    if not isinstance(others, list) or len(others) > MOST_COMPARED:
        raise damaged("compare")
    (scenario, *compare), sweeps = zip(*(read_sweep(part, folder) for part in (document, *others)), strict=True)
    if "history" in document:
        return with_saved_traffic(with_source(scene, scenario, tuple(compare), folder), document), ()
    shown = {key: document[key] for key in ("metric", "show", "more_runs", "along") if key in document} | {
        "overlay": document.get("overlays", ())
    }
    shown |= {} if sweeps[0] is None else {"decoders": sweeps[0].decoders}
    scene = with_source(scene, scenario, tuple(compare), folder).updated(CurvesState, **shown)
    return scene, tuple(
        replace(curves, more_runs=scene[CurvesState].more_runs) for curves in sweeps if curves is not None
    )
