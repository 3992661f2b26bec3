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


def against_the_load(traffic: Traffic, lines: Sequence[Line], metric: str) -> list[Chart]:
    """The charts against the load, for paper.

    A delay comes with its loss, and variations have a burst only if one is set.
    """
    setups = traffic.request.setups
    if len(setups) > 1 and not any(setup.rule.burst for setup in setups):
        lines = [line for line in lines if not line.dotted]
    metrics = [metric, "loss"] if metric == "delay" else [metric]
    return [load_chart(traffic, lines, FIGURES[name], on_paper=True) for name in metrics]


def of_run_1(
    traffic: Traffic, lines: Sequence[Line], charts: Sequence[Chart], waiting: MapChart | None
) -> list[Chart | MapChart]:
    """The charts and the map of run 1, for paper. In a comparison, the band and the map name their line."""
    whose = f": {lines[0].label}" if len(traffic.request.points) > 1 else ""
    charts = [replace(chart, title=f"{chart.title}, in run 1", band=chart.band + whose) for chart in charts]
    if whose:
        charts = [with_losses(traffic, lines, charts[0]), *charts[1:]]
    return [*charts, replace(waiting, title=waiting.title + whose)] if waiting else [*charts]


def with_losses(traffic: Traffic, lines: Sequence[Line], chart: Chart) -> Chart:
    """The chart with each line's loss in its label."""
    labels = {}
    for line in lines:
        if (figures := traffic.figures(line.points[0].case)) and (loss := figures.estimates["loss"]):
            lost = f"loss {value_text(loss_text(loss))}% in the second half of all runs"
            moving = ", not settled" if "loss" in figures.moving else ""
            share = figures.of_the_burst[0]
            burst = "" if share is None else f"; {share_text(share)} of the burst gets through"
            labels[line.label] = f"{line.label}: {lost}{moving}{burst}"
    return replace(
        chart, series=[replace(series, label=labels.get(series.label, series.label)) for series in chart.series]
    )
