"""A result as its page, and so as a table, a file or a picture in a notebook."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from aloha_tui.api.calls import answer, sweep
from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells import Look
from aloha_tui.display.export.rendering import ALL_KINDS, TABLES, check_output, content_of, remaking, step_slides
from aloha_tui.display.pages.decode import DecodePage
from aloha_tui.display.pages.map import MapPage
from aloha_tui.display.pages.table import picture_of
from aloha_tui.display.pages.theory import TheoryPage
from aloha_tui.files.command_line import repeated
from aloha_tui.files.scenes import with_shown
from aloha_tui.files.writing import check_writable, kind_of, write_files
from aloha_tui.formats.inputs import inputs_of, noting_inputs
from aloha_tui.model import limits
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.parameters import LOAD, RUNS
from aloha_tui.model.result import Result
from aloha_tui.model.units import needed_scale
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.value_parsers import END
from aloha_tui.scene.view_states import OptimizeState, StudyState, TrafficState
from aloha_tui.scene.views import traffic as traffic_view
from aloha_tui.scene.views.curves import Sweeps, matched_scenarios, set_along
from aloha_tui.scene.views.decode import bring
from aloha_tui.scene.views.theory import Evidence, evidence_for
from aloha_tui.simulation.curve import Curve
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.stopping import PRECISION
from aloha_tui.studies.family import Family
from aloha_tui.studies.loss_map import LossMap
from aloha_tui.studies.metrics import MESSAGES, METRICS, THROUGHPUT
from aloha_tui.studies.search.goal import Search
from aloha_tui.studies.study import Study
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import InputError, known_keys, log
from aloha_tui.theory.summary import Theory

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
            scene = Scene(view="curves", scenario=result.scenario, compare=tuple(c.scenario for c in result.compare))
            scene = scene.updated("curves", metric=(MESSAGES if result.with_messages else THROUGHPUT).name)
            scene = scene.updated("curves", decoders=result.decoders, more_runs=result.more_runs, along=result.along)
            return scene, Sweeps((result, *result.compare))
        case Study() | Family():
            values = _values_text(result.parameter, result.values)
            view = StudyState(vary=result.parameter.name, values=values, decoder=result.decoders[-1])
            if isinstance(result, Family):
                values = _values_text(result.second, result.second_values)
                view = replace(view, second=result.second.name, second_values=values)
            return Scene(view="study", scenario=result.scenario, study=view), result
        case Search():
            goal = OptimizeState(**asdict(result.goal), decoder=result.decoders[0])
            return Scene(view="optimize", scenario=result.scenario, optimize=goal), result
        case LossMap():
            request = result.request
            keys = {name: getattr(request, name) for name in ("cells", "decoder", "against", "worth", "add")}
            size = {"load": result.load} if request.users % 1 else {"users": int(request.users)}
            scene = Scene(view="map", scenario=request.drawn_from or result.scenario)
            return scene.updated("map", **keys, **size, stay=bool(request.drawn_from)), result
        case Traffic():
            asked, ((scenario, rule), *kept) = result.request, result.request.setups
            own = TrafficState(**asdict(rule), loads=asked.loads, decoders=asked.decoders, kept=tuple(kept))
            return Scene(view="traffic", scenario=scenario, traffic=own), result
        case Theory():
            scene = Scene(view="theory", scenario=result.scenario)
            return scene.updated("theory", picture="figures", load=LOAD.default), Evidence()
        case Trace():
            scene = bring(Scene(), ShownFrame.opened(result.frame, ""))
            return scene.updated("decode", decoder=result.decoder, step=END), None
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
    scene = with_shown(scene, scene.view, known_keys(shown.items(), _SHOWN.get(scene.view, ())))
    scene = set_along(scene, "along", scene.curves.along)
    if isinstance(result, Traffic):
        traffic_view.check_picture(scene, several_loads=bool(result.request.loads))
        if "metric" in shown and traffic_view.picture_of(scene) != "loads":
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
    for decoder in scene.curves.decoders if isinstance(result, Curves) else [scene.study.decoder]:
        if decoder not in result.decoders:
            raise InputError(f"This result has no {decoder} decoder. Choose from {', '.join(result.decoders)}.")
    if not isinstance(result, Curves) and scene.study.metric == "max-devices":
        needed_scale(result.scenario)
    if isinstance(result, Curves) and METRICS[scene.curves.metric].needs_messages and not result.with_messages:
        raise InputError("These curves hold no count of messages. Sweep with messages=True.", "metric")


def _completed(results: object, scene: Scene, kind: str) -> object:
    """The results with the simulations that a command draws beside them."""
    if isinstance(results, Sweeps) and "benchmark" in scene.curves.show:
        results = replace(results, benchmark=sweep(results.sweeps[0].benchmark_scenario))
    if isinstance(results, Sweeps) and kind == "text":
        wanted = matched_scenarios([curves.scenario for curves in results.sweeps], scene.curves.along)
        messages = results.sweeps[0].with_messages
        return replace(results, matched=tuple(sweep(own, messages=messages) if own else None for own in wanted))
    if isinstance(results, Traffic):
        question = traffic_view.question(scene, drawn=kind not in ("csv", "json"))
        return answer(question, lambda found: found.share_done, known=results.for_request(question.request))
    if isinstance(results, Evidence):
        return evidence_for(scene, kind, lambda question, known: answer(question, lambda _: 0, known=known))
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
