"""Traffic's charts as figures. No table stands beside them there, so they have to say what it would."""

from collections.abc import Sequence
from dataclasses import replace

from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.charts.map_chart import MapChart
from aloha_tui.studies.traffic.figures import FIGURES
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.views.traffic.pictures.charts import load_chart
from aloha_tui.views.traffic.pictures.lines import Line
from aloha_tui.views.traffic.pictures.table import loss_text, share_text, value_text


def against_the_load(found: Traffic, lines: Sequence[Line], metric: str) -> list[Chart]:
    """A delay comes with its loss. Several variations have lines after a burst only if one is set."""
    setups = found.request.setups
    if len(setups) > 1 and not any(setup.rule.burst for setup in setups):
        lines = [line for line in lines if not line.dotted]
    metrics = [metric, "loss"] if metric == "delay" else [metric]
    return [load_chart(found, lines, FIGURES[name], on_paper=True) for name in metrics]


def of_run_1(
    found: Traffic, lines: Sequence[Line], charts: Sequence[Chart], waiting: MapChart | None
) -> list[Chart | MapChart]:
    """In a comparison, the band and the map name their line, and the labels tell of the other runs."""
    whose = f": {lines[0].label}" if len(found.request.points) > 1 else ""
    charts = [replace(chart, title=f"{chart.title}, in run 1", band=chart.band + whose) for chart in charts]
    if whose:
        charts = [with_losses(found, lines, charts[0]), *charts[1:]]
    return [*charts, replace(waiting, title=waiting.title + whose)] if waiting else [*charts]


def with_losses(found: Traffic, lines: Sequence[Line], chart: Chart) -> Chart:
    """The chart with each line's loss in its label."""
    labels = {}
    for line in lines:
        if (figures := found.figures(line.points[0].case)) and (loss := figures.estimates["loss"]):
            lost = f"loss {value_text(loss_text(loss))}% in the second half of all runs"
            moving = ", not settled" if "loss" in figures.moving else ""
            share = figures.of_the_burst[0]
            burst = "" if share is None else f"; {share_text(share)} of the burst gets through"
            labels[line.label] = f"{line.label}: {lost}{moving}{burst}"
    return replace(chart, series=[replace(own, label=labels.get(own.label, own.label)) for own in chart.series])
