"""A result as its page, and so as a table, a file or a picture in a notebook."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

from aloha_tui.api.calls import answer
from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells import Look
from aloha_tui.display.export.rendering import ALL_KINDS, TABLES, check_output, content_of
from aloha_tui.files.command_line import repeated
from aloha_tui.files.writing import check_writable, kind_of, write_files
from aloha_tui.formats.inputs import inputs_of, noting_inputs
from aloha_tui.model import limits
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.parameters import LOAD, RUNS
from aloha_tui.model.result import Result
from aloha_tui.model.units import needed_scale
from aloha_tui.opening.commands import remaking
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.value_parsers import END
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import PRECISION
from aloha_tui.studies.family import Family
from aloha_tui.studies.loss_map import LossMap
from aloha_tui.studies.metrics import MESSAGES, METRICS, THROUGHPUT
from aloha_tui.studies.search.goal import Search
from aloha_tui.studies.study import Study
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import InputError, known_keys, log
from aloha_tui.theory.summary import Theory
from aloha_tui.views.curves.changes import set_along
from aloha_tui.views.curves.question import Sweeps, with_companions
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.decode.page import DecodePage
from aloha_tui.views.decode.slides import step_slides
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.map.page import MapPage
from aloha_tui.views.map.state import MapState
from aloha_tui.views.optimize.state import OptimizeState
from aloha_tui.views.study.state import StudyState
from aloha_tui.views.table import new_scene, picture_of
from aloha_tui.views.theory.page import TheoryPage
from aloha_tui.views.theory.question import Evidence, evidence_for
from aloha_tui.views.theory.state import TheoryState
from aloha_tui.views.traffic import changes as traffic_view
from aloha_tui.views.traffic.question import question as traffic_question
from aloha_tui.views.traffic.question import shown_picture
from aloha_tui.views.traffic.state import TrafficState

LOOK = Look(theme="light")
MOST_ROWS_SHOWN = 200
_SHOWN = {
    "curves": ("metric", "show", "overlay", "decoders", "along"),
    "study": ("metric", "heat", "decoder"),
    "traffic": ("picture", "metric", "cursor"),
}


def _scene_of(result: object) -> tuple[Scene, object]:
    """The scene that asks for this result, and the result as its view takes it."""
    match result:
        case Curves():
            scene = new_scene(
                view="curves", scenario=result.scenario, compare=tuple(c.scenario for c in result.compare)
            )
            scene = scene.updated(CurvesState, metric=(MESSAGES if result.with_messages else THROUGHPUT).name)
            scene = scene.updated(CurvesState, decoders=result.decoders, more_runs=result.more_runs, along=result.along)
            return scene, Sweeps((result, *result.compare))
        case Study() | Family():
            values = _values_text(result.parameter, result.values)
            view = StudyState(vary=result.parameter.name, values=values, decoder=result.decoders[-1])
            if isinstance(result, Family):
                values = _values_text(result.second, result.second_values)
                view = replace(view, second=result.second.name, second_values=values)
            return new_scene(view, scenario=result.scenario), result
        case Search():
            goal = OptimizeState(**asdict(result.goal), decoder=result.decoders[0])
            return new_scene(goal, scenario=result.scenario), result
        case LossMap():
            request = result.request
            keys = {name: getattr(request, name) for name in ("cells", "decoder", "against", "worth", "add")}
            size = {"load": result.load} if request.users % 1 else {"users": int(request.users)}
            scene = new_scene(view="map", scenario=request.drawn_from or result.scenario)
            return scene.updated(MapState, **keys, **size, stay=bool(request.drawn_from)), result
        case Traffic():
            asked, ((scenario, rule), *kept) = result.request, result.request.setups
            state = TrafficState(**asdict(rule), loads=asked.loads, decoders=asked.decoders, kept=tuple(kept))
            return new_scene(state, scenario=scenario), result
        case Theory():
            scene = new_scene(view="theory", scenario=result.scenario)
            return scene.updated(TheoryState, picture="figures", load=LOAD.default), Evidence()
        case Trace():
            scene = new_scene().hand_over(ShownFrame.opened(result.frame, ""))
            return scene.updated(DecodeState, decoder=result.decoder, step=END), None
    raise InputError(
        f"A {type(result).__name__} is no result. "
        "Pass what sweep, study, optimize, loss_map, traffic, decode or Theory gives."
    )


def _values_text(parameter: Parameter[Any], values: Sequence[object]) -> str:
    text = "; ".join(map(parameter.kind.write, values))
    return f"{text};" if len(values) == 1 and "," in text else text  # or its commas would part it


def shown_in_a_notebook(result: Result) -> dict[str, str]:
    if not isinstance(result, Curve | Trace) or (
        isinstance(result, Trace) and limits.VIEW.takes(limits.frame_size(result.frame))
    ):
        return {"image/svg+xml": str(content_of(picture_of(*_scene_of(result)), "svg", LOOK))}
    rows = result.rows()
    lines: list[Iterable[object]] = [rows[0].keys(), *(row.values() for row in rows[:MOST_ROWS_SHOWN])] if rows else []
    cells = (
        "".join(
            f"<td>{value:.4g}</td>" if isinstance(value, float) else f"<td>{html.escape(str(value))}</td>"
            for value in line
        )
        for line in lines
    )
    more = f" The first {MOST_ROWS_SHOWN} of {len(rows):,} rows." if len(rows) > MOST_ROWS_SHOWN else ""
    return {"text/html": f"<table>{''.join(f'<tr>{line}</tr>' for line in cells)}</table>{more}"}


def write(result: object, path: Path, shown: dict[str, Any]) -> None:
    """Write a result as its command would, but over none of the files that it was made from."""
    with noting_inputs(inputs_of(getattr(result, "scenario", None), getattr(result, "frame", None), result)):
        _write(result, path, shown)


def _write(result: object, path: Path, shown: dict[str, Any]) -> None:
    scene, results = _scene_of(result)
    if shown and scene.view not in _SHOWN:
        raise InputError(f"{next(iter(shown))} applies only to curves, a study or traffic. Leave it out.")
    scene = scene.with_keys(scene.view, known_keys(shown.items(), _SHOWN.get(scene.view, ())))
    scene = set_along(scene, "along", scene[CurvesState].along)
    if isinstance(result, Traffic):
        traffic_view.check_picture(scene, several_loads=bool(result.request.loads))
        if "metric" in shown and shown_picture(scene) != "loads":
            log.warning("metric has no effect without several loads.")
    document = "sweep" if isinstance(result, Curves) and path.suffix.lower() == ".json" else ""
    check_writable(path, document)
    other_kinds = MapPage.other_kinds if isinstance(result, LossMap) else ()
    kind = kind_of(path, (*TABLES, "svg") if isinstance(result, Trace) else (*ALL_KINDS, *other_kinds))
    check_output(scene, kind)
    if isinstance(result, Curves | Study | Family):
        _check_shown(result, scene)
    page = picture_of(scene, _completed(results, scene, kind))
    if isinstance(page, TheoryPage) and kind not in TABLES:
        page = page.against_simulation()
    if isinstance(page, DecodePage) and kind == "svg":
        limits.VIEW.check(limits.frame_size(scene.frame))
        files = step_slides(page, path, Look())
    else:
        files = {path: content_of(page, kind, Look(), remaking(scene, path, *_options_of(result)))}
    write_files(files, document)


def _check_shown(result: Curves | Study | Family, scene: Scene) -> None:
    """Refuse to show what a result does not hold."""
    for decoder in scene[CurvesState].decoders if isinstance(result, Curves) else [scene[StudyState].decoder]:
        if decoder not in result.decoders:
            raise InputError(f"This result has no {decoder} decoder. Choose from {', '.join(result.decoders)}.")
    if not isinstance(result, Curves) and scene[StudyState].metric == "max-devices":
        needed_scale(result.scenario)
    if isinstance(result, Curves) and METRICS[scene[CurvesState].metric].needs_messages and not result.with_messages:
        raise InputError("These curves hold no count of messages. Sweep with messages=True.", "metric")


def _completed(results: object, scene: Scene, kind: str) -> object:
    """The results with the simulations that a command draws beside them."""
    if isinstance(results, Sweeps):
        return with_companions(
            results, scene[CurvesState], partial(answer, warn=False), drawn=True, tabled=kind == "text"
        )
    if isinstance(results, Traffic):
        question = traffic_question(scene, drawn=kind not in ("csv", "json"))
        return answer(question, known=results.for_request(question.request), warn=False)
    if isinstance(results, Evidence):
        return evidence_for(scene, kind, lambda question, known: answer(question, known=known))
    return results


def _options_of(result: object) -> list[str]:
    """The options that make a result again, and that no scene holds."""
    if isinstance(result, Curves) and result.precision:
        # A command with a precision and no --runs has no cap.
        runs = [RUNS.option, str(RUNS.default)] if result.scenario.runs == RUNS.default else []
        return [PRECISION.option, repr(result.precision), *runs]
    if isinstance(result, Search | Study | Family) and len(result.decoders) < len(DECODERS):
        return repeated("--decoder", result.decoders)
    return []
