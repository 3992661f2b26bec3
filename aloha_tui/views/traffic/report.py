"""Traffic's results as JSON, and the scene that asks for them again."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from aloha_tui.files.reports import Report
from aloha_tui.files.scenarios import scenario_keys
from aloha_tui.model.declaration import declared_in
from aloha_tui.model.traffic import RULE, Setup
from aloha_tui.scene.scene import Scene
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import InputError, known_keys
from aloha_tui.views.traffic.state import TrafficState, setup_of

_IN_JSON = ("attempts", "retry", "backoff", "burst", "burst_frame", "frames")


def traffic_report(traffic: Traffic) -> Report:
    others = {"compare": list(map(_document, traffic.compare))} if traffic.compare else {}
    return Report(_document(traffic) | others, traffic.table())


def _document(traffic: Traffic) -> dict[str, Any]:
    request, (scenario, rule) = traffic.request, traffic.request.setups[0]
    asked = {"load": None if request.loads else rule.load, "loads": request.loads and list(request.loads)}
    return {
        **scenario_keys(scenario),
        **{name: getattr(rule, name) for name in _IN_JSON},
        "finished": traffic.figures_are_final,
        "asked": asked | {"devices": rule.devices, "runs": rule.runs, "decoders": list(map(str, request.decoders))},
        "points": traffic.points,
        "history": traffic.history,
    }


def with_saved_traffic(scene: Scene, document: Mapping[str, Any]) -> Scene:
    """The scene that asks for saved results again. It holds their scenarios already."""

    def keys_of(part: Mapping[str, Any]) -> dict[str, Any]:
        if not isinstance(asked := part.get("asked", {}), Mapping):
            raise InputError('"asked" is damaged. Run traffic again.')
        return known_keys(
            [*asked.items(), *((name, part[name]) for name in _IN_JSON if name in part)], TrafficState().key_names
        )

    view = TrafficState(**{key: value for key, value in keys_of(document).items() if key in declared_in(TrafficState)})
    present = setup_of(scene := scene.with_state(view).showing(view.name))
    kept = (
        Setup(other, replace(present.rule, **{key: value for key, value in keys_of(part).items() if key in RULE}))
        for other, part in zip(scene.compare, document.get("compare", []), strict=True)
    )
    return replace(scene.updated(TrafficState, kept=tuple(kept)), compare=())
