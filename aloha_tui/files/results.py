"""Saved sweeps. Besides the points they carry the integer sums, so that they reopen and resume exactly."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from aloha_tui.files.reports import Report
from aloha_tui.files.scenarios import AUTO_LOADS, scenario_keys, varied
from aloha_tui.model.decoders import STRONGEST_FIRST, read_decoders
from aloha_tui.model.loads import AUTO, AutoLoads
from aloha_tui.model.parameters import EPSILON, MOST_RUNS, MOST_USERS, REACHES, RUNS, USERS
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import UNITS
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import FIRST_CHECKPOINT, PRECISION, open_points
from aloha_tui.simulation.tally import SUMS, Tally
from aloha_tui.studies.metrics import METRICS, Metric
from aloha_tui.studies.overlay import Overlay
from aloha_tui.text import InputError

_CONTENTS = {"layout": "sites", "population": "places"}
_SUMMARY = ("peak_throughput", "peak_load", "max_load", "max_users", "max_devices", "cut_off")


def sweep_report(
    sweeps: Sequence[Curves], metric: Metric, show: Sequence[str], overlays: Sequence[Overlay], along: str | None
) -> Report:
    """A report of sweeps: the first with what is shown of it, and the others under `compare`."""
    first, *others = sweeps
    documents = [_document(curves) for curves in sweeps]
    shown = {"show": list(show), "more_runs": list(map(list, first.more_runs)), "along": along}
    shown["overlays"] = [_overlay(overlay, first, metric) for overlay in overlays]
    guides = {key: value for key, value in shown.items() if value}
    compared = {"compare": documents[1:]} if others else {}
    finished = not any(open_points(curves).any() for curves in sweeps)
    return Report(
        documents[0] | {"finished": finished, "metric": metric.name} | guides | compared,
        replace(first, compare=tuple(others)).table(),
    )


def _overlay(overlay: Overlay, curves: Curves, metric: Metric) -> dict[str, Any]:
    """An overlay for JSON: its points in the chosen metric, each beside the strongest decoder's value."""
    stations, decoder = curves.scenario.stations, next(name for name in STRONGEST_FIRST if name in curves.decoders)
    values, simulated = overlay.values(metric, stations), np.full(len(overlay.points), np.nan)
    if np.isnan(values).any():
        metric, values = METRICS[overlay.metric], overlay.values(METRICS[overlay.metric], stations)
    if curve := curves.get(decoder):
        simulated = overlay.simulated(curve.load, metric.of_curve(curve, stations)[0])
    points = [
        {"load": load, "value": value, "simulated": None if math.isnan(ours) else ours}
        for load, value, ours in zip(overlay.loads.tolist(), values.tolist(), simulated.tolist(), strict=True)
    ]
    return {"name": overlay.name, "metric": metric.name, "decoder": decoder, "points": points}


def _document(curves: Curves) -> dict[str, Any]:
    return {
        **scenario_keys(curves.scenario),
        "summary": {name: {key: getattr(curve, key) for key in _SUMMARY} for name, curve in curves.items()},
        "points": curves.points(),
        "precision": curves.precision,
        "messages_counted": curves.with_messages,
        **({"further_users": list(curves.further)} if curves.further else {}),
        "sums": {
            decoder: {kind: curves.tally[kind][row].tolist() for kind in SUMS}
            for row, decoder in enumerate(curves.decoders)
        },
    }


def read_sweep(document: object, folder: Path) -> tuple[Scenario, Curves | None]:
    if not isinstance(document, dict) or not isinstance(document.get("scenario"), dict):
        raise damaged("scenario")
    scenario = varied(Scenario(), document["scenario"], folder)
    if document.get(AUTO_LOADS):
        scenario = scenario.replace(loads=AutoLoads(scenario.loads) if "sums" in document else AUTO)
    if "sums" not in document:
        return scenario, None
    try:
        by_decoder = {read_decoders(name)[0]: sums for name, sums in document["sums"].items()}
        decoders = read_decoders(by_decoder)
        sums = np.array([[by_decoder[decoder][kind] for decoder in decoders] for kind in SUMS], dtype=object)
        further = tuple(map(USERS.kind.read, document.get("further_users", ())))
    except (AttributeError, KeyError, TypeError, ValueError):
        raise damaged("sums") from None
    if sums.shape != (len(SUMS), len(decoders), len({*scenario.users, *further})) or not _possible(Tally(sums)):
        raise damaged("sums")
    curves = Curves(
        scenario,
        decoders,
        Tally(sums),
        with_messages=bool(document.get("messages_counted")),
        precision=PRECISION.read(document.get("precision")),
        further=further,
    )
    # Under fixed arrivals the sums also tell n, which shows whether the scenario was edited since.
    users = np.array(curves.users, dtype=object)
    if scenario.arrivals == "fixed" and (curves.tally.offered != curves.tally.runs * users).any():
        raise damaged("sums")
    return scenario, curves


def _possible(tally: Tally) -> bool:
    if not all(type(number) is int and 0 <= number <= MOST_RUNS * MOST_USERS**2 for number in tally.sums.flat):
        return False
    runs = tally.runs
    in_order = (tally.lost <= tally.offered) & (tally.covered <= tally.offered) & (runs <= MOST_RUNS)
    return bool(in_order.all() and not tally.only(runs == 0).sums.any())


def damaged(key: str) -> InputError:
    return InputError(f'"{key}" is damaged or does not fit the scenario. Run the sweep again.', key)


def resumed(saved: Curves, wanted: Curves) -> Curves:
    """Put a saved sweep's sums under the wanted runs and precision. Refuse any difference that would change a point."""
    old, new = saved.scenario, wanted.scenario
    if isinstance(new.loads, AutoLoads) or tuple(new.loads) == tuple(old.loads):
        new = new.replace(loads=old.loads if isinstance(new.loads, AutoLoads) else new.loads)
        old = old.replace(loads=new.loads)
    wanted = replace(wanted, scenario=new, further=saved.further)
    differences = [
        f"{p.name} = {there} there but {here} here"
        if there != here
        else f"{here} has other {_CONTENTS.get(p.name, 'values')} than it had then"
        for p in new.differences(old)
        if p not in (RUNS, EPSILON, *UNITS) and not (p in REACHES and old.reach_radius == new.reach_radius)
        for there, here in [(old.written(p.name), new.written(p.name))]
    ]
    if saved.decoders != wanted.decoders:
        differences.append(f"the decoders are {', '.join(saved.decoders)} there but {', '.join(wanted.decoders)} here")
    if saved.with_messages != wanted.with_messages:
        differences.append(f"messages are counted {'there but not here' if saved.with_messages else 'only here'}")
    if old.users == new.users and (saved.tally.runs > wanted.asked).any():
        differences.append(f"it already holds {saved.runs:,} runs, more than runs = {new.runs}")
    if saved.runs > FIRST_CHECKPOINT and (wanted.precision or 0) > (saved.precision or 0):
        there = f"precision = {saved.precision}" if saved.precision else "no precision was asked"
        differences.append(f"{there} there, so points may have run past where {wanted.precision} would stop them")
    if differences:
        raise InputError(f"cannot be resumed: {'; '.join(differences)}. Use its parameters, or another file.")
    return replace(wanted, tally=saved.tally)
