"""The source's shape: no circle of imports, whole tables of views, and metrics and keys that are safe to add."""

import inspect
import re
from dataclasses import replace
from graphlib import TopologicalSorter

import grimp
import pytest

from aloha_tui import Scenario, Theory, sweep
from aloha_tui.cli.main import COMMANDS
from aloha_tui.display.cells.look import Look
from aloha_tui.display.export.rendering import content_of
from aloha_tui.display.pages.curve_family import CurvesPage
from aloha_tui.model import scenario as scenarios
from aloha_tui.model.parameters import ERASURE
from aloha_tui.studies.metrics import METRICS, Metric
from aloha_tui.theory.summary import FIGURES
from aloha_tui.tui.views.table import app_view
from aloha_tui.views.table import VIEWS, page_module
from support import ROOT


def test_no_imports_form_a_circle_within_functions_either():
    graph = grimp.build_graph("aloha_tui", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports) > 200


def test_the_shared_layers_name_no_view():
    names = "|".join(VIEWS)
    pattern = rf"(?i:{names})State\b|view [!=]= \"|(showing|with_keys|state_of)\(\"|aloha_tui\.views"
    files = [file for layer in ("scene", "files", "display") for file in (ROOT / "aloha_tui" / layer).rglob("*.py")]
    assert [file.name for file in files if re.search(pattern, file.read_text("utf-8"))] == []


def test_lessons_import_no_view_but_decode():
    text = "".join(file.read_text("utf-8") for file in (ROOT / "aloha_tui" / "lessons").glob("*.py"))
    assert set(re.findall(r"aloha_tui\.views\.(\w+)", text)) == {"decode", "table"}


@pytest.mark.parametrize("view", VIEWS)
def test_each_view_has_its_page_and_its_keys(view):
    assert callable(page_module(view).page_of)
    assert callable(page_module(view).command_of)
    assert not inspect.isabstract(app_view(view))


def test_each_view_has_a_command_and_each_key_is_tried_on_the_kernel():
    assert set(VIEWS) - set(COMMANDS) == {"curves"}  # which is `sweep`
    tried = (ROOT / "tests" / "support" / "strategies.py").read_text("utf-8")
    # The kernel is handed each frame's number of users, however they arrive and whatever they stand for.
    assert [p.name for p in scenarios.BEYOND_THE_PAPER if not re.search(rf"\b{p.name}\b", tried)] == [
        "arrivals",
        "slot_ms",
        "period_s",
        "channels",
    ]


def test_a_new_metric_is_drawn_by_its_own_formula():
    lost = Metric("lost", "L", "Lost L: per slot", formula=lambda load, collected, m: load * (1 - collected) * m)
    curves = sweep(Scenario(stations=5, slots=8, runs=20, loads="0.2,0.6"), decoders="spatial")
    page = CurvesPage((curves,), lost, guides=("intervals",), cursor=0.6)
    (series,), curve = page.chart.series, curves["spatial"]
    assert series.y == pytest.approx(5 * curve.load * curve.loss)
    assert series.band[0] == pytest.approx(5 * curve.load * curve.loss_low)
    assert (page.chart.y.label, "L at G = 0.60" in content_of(page, "svg", Look())) == ("Lost L", True)
    assert lost.share_of(curve.load, series.y, 5) == pytest.approx(curve.collected)


@pytest.mark.parametrize("formula", [None, lambda load, collected, stations: collected**2])
def test_a_metric_needs_a_linear_formula_or_a_measure(formula):
    with pytest.raises(TypeError, match="linear in P, or a measure"):
        replace(METRICS["throughput"], formula=formula)


def test_no_formula_covers_a_key_that_it_has_not_heard_of(monkeypatch):
    monkeypatch.setattr(scenarios, "BEYOND_THE_PAPER", (*scenarios.BEYOND_THE_PAPER, replace(ERASURE, name="novel")))
    monkeypatch.setattr(Scenario, "novel", 0.5, raising=False)
    assert {Theory(Scenario()).gap(figure) for figure in FIGURES} == {"does not cover novel"}
    assert Theory(Scenario().single_station()).floor is None
