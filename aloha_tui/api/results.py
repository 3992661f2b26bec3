"""A result as its page, and so as a table, a file or a picture in a notebook."""

import html
from collections.abc import Iterable
from dataclasses import asdict, replace
from enum import Enum
from pathlib import Path
from typing import Any

from aloha_tui.api.calls import sweep
from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells.look import Look
from aloha_tui.display.export.contents import ALL_KINDS, TABLES, content_of, remaking, step_slides
from aloha_tui.display.pages.curves import CurvesPage
from aloha_tui.display.pages.decode import DecodePage
from aloha_tui.display.pages.family import FamilyPage
from aloha_tui.display.pages.page import Page, page_of
from aloha_tui.display.pages.study import StudyPage
from aloha_tui.files.command_line import repeated
from aloha_tui.files.results import points_of
from aloha_tui.files.scenes import with_shown
from aloha_tui.files.writing import check_writable, kind_of, write_atomically
from aloha_tui.model import limits
from aloha_tui.model.declaration import known_keys
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.errors import InputError
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.kinds import END
from aloha_tui.scene.parts import OptimizePart, StudyPart
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.views.curves import Sweeps
from aloha_tui.scene.views.decode import bring
from aloha_tui.scene.views.theory import Evidence
from aloha_tui.simulation.curves import Curve, Curves
from aloha_tui.simulation.stopping import PRECISION
from aloha_tui.studies.family import Family
from aloha_tui.studies.goal import Search
from aloha_tui.studies.loss_map import LossMap
from aloha_tui.studies.study import Study
from aloha_tui.theory.summary import Theory

LOOK = Look(theme="light")
MOST_ROWS_SHOWN = 200
_SHOWN = {"curves": ("metric", "show", "overlay", "decoders"), "study": ("metric", "heat", "decoder")}


def _scene_of(result: object) -> tuple[Scene, object]:
    """The scene that asks for this result, and the result as its view takes it."""
    match result:
        case Curves():
            scene = Scene(view="curves", scenario=result.scenario, compare=tuple(c.scenario for c in result.compare))
            scene = scene.updated("curves", metric="messages" if result.with_messages else "throughput")
            return scene.updated("curves", decoders=result.decoders), Sweeps((result, *result.compare))
        case Study() | Family():
            second = result.second if isinstance(result, Family) else None
            part = StudyPart(
                vary=result.parameter.name,
                values="; ".join(map(result.parameter.kind.write, result.values)),
                second=second and second.name,
                second_values="; ".join(map(result.second.kind.write, result.second_values))
                if isinstance(result, Family)
                else "",
                decoder=result.all_sweeps[0].decoders[-1],
            )
            return Scene(view="study", scenario=result.scenario, study=part), result
        case Search():
            return Scene(
                view="optimize", scenario=result.scenario, optimize=OptimizePart(**asdict(result.goal))
            ), result
        case LossMap():
            survey = result.survey
            keys = {name: getattr(survey, name) for name in ("cells", "decoder", "against", "worth", "add")}
            size = {"users": int(survey.users)} if result.scenario.arrivals == "fixed" else {"load": result.load}
            return Scene(view="map", scenario=result.scenario).updated("map", **keys, **size), result
        case Theory():
            return Scene(view="theory", scenario=result.scenario).updated("theory", picture="figures"), Evidence()
        case Trace():
            scene = bring(Scene(), ShownFrame.opened(result.frame, ""))
            return scene.updated("decode", decoder=result.decoder, step=END), None
    raise InputError(
        f"A {type(result).__name__} is no result. Pass what sweep, study, optimize, loss_map, decode or Theory gives."
    )


def _page_of(scene: Scene, results: object) -> Page:
    page = page_of(scene, results)
    stated = getattr(scene.part, "cursor", None) is not None
    return replace(page, cursor=None) if isinstance(page, CurvesPage | StudyPage | FamilyPage) and not stated else page


def rows_of(result: object) -> list[dict[str, Any]]:
    if isinstance(result, Curve):
        return points_of(result)
    report = _page_of(*_scene_of(result)).report()
    return [
        {name: row[name].value if isinstance(row[name], Enum) else row[name] for name in report.columns}
        for row in report.rows
    ]


def shown_in_a_notebook(result: object) -> dict[str, str]:
    if not isinstance(result, Curve | Trace) or (
        isinstance(result, Trace) and limits.VIEW.takes(limits.frame_size(result.frame))
    ):
        return {"image/svg+xml": str(content_of(_page_of(*_scene_of(result)), "svg", LOOK))}
    rows = rows_of(result)
    lines: list[Iterable[object]] = [rows[0].keys(), *(row.values() for row in rows[:MOST_ROWS_SHOWN])] if rows else []
    cells = (
        "".join(
            f"<td>{value:.4g}</td>" if isinstance(value, float) else f"<td>{html.escape(str(value))}</td>"
            for value in line
        )
        for line in lines
    )
    more = f" The first {MOST_ROWS_SHOWN} of {len(rows):,} rows." * (len(rows) > MOST_ROWS_SHOWN)
    return {"text/html": f"<table>{''.join(f'<tr>{line}</tr>' for line in cells)}</table>{more}"}


def write(result: object, path: Path, shown: dict[str, Any]) -> None:
    scene, results = _scene_of(result)
    if shown and scene.view not in _SHOWN:
        raise InputError(f"{next(iter(shown))} applies only to curves or a study. Leave it out.")
    scene = with_shown(scene, scene.view, known_keys(shown.items(), _SHOWN.get(scene.view, ())))
    check_writable(path)
    if isinstance(results, Sweeps):
        if scene.curves.metric == "messages" and not results.sweeps[0].with_messages:
            raise InputError("These curves hold no count of messages. Sweep with messages=True.", "metric")
        if "benchmark" in scene.curves.show:
            results = replace(
                results, benchmark=sweep(scene.scenario.single_station().replace(runs=results.sweeps[0].runs))
            )
    page = _page_of(scene, results)
    kind = kind_of(path, (*TABLES, "svg") if isinstance(result, Trace) else (*ALL_KINDS, *page.other_kinds))
    if isinstance(page, DecodePage) and kind == "svg":
        limits.VIEW.check(limits.frame_size(scene.frame))
        files = step_slides(page, path, Look())
    else:
        precision = result.precision if isinstance(result, Curves) else None
        options = [PRECISION.option, repr(precision)] if precision else []
        if isinstance(result, Search | Study) and len(result.decoders) < len(DECODERS) and not scene.study.heat:
            options += repeated("--decoder", result.decoders)
        files = {path: content_of(page, kind, Look(), remaking(scene, path, *options))}
    for target, content in files.items():
        write_atomically(target, content)
