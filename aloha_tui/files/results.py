"""Saved sweeps. Besides the points they carry the integer sums, so that they reopen and resume exactly."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from aloha_tui.files.reports import Report, Row
from aloha_tui.files.scenarios import METRIC, MOST_COMPARED, Setup, setup_from_table
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.model.decoders import read_decoders
from aloha_tui.model.errors import InputError
from aloha_tui.model.parameters import MOST_RUNS, MOST_USERS
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.stopping import FIRST_CHECKPOINT, PRECISION
from aloha_tui.simulation.tally import SUMS, Tally

ARRAYS = ("load", "users", "runs", "collected", "collected_low", "collected_high", "throughput", "covered")


def sweep_report(sweeps: Sequence[Curves], *, metric: str = METRIC.default) -> Report:
    """The first sweep, with the others under `compare`. In CSV, what differs between them gets columns."""
    first, *others = sweeps
    documents = [_document(curves) for curves in sweeps]
    differing = {p.name: p for other in others for p in other.scenario.differences(first.scenario)}
    labels = {name if name != "runs" else "runs_asked": parameter for name, parameter in differing.items()}
    rows = [
        point | {label: curves.scenario.written(p.name) for label, p in labels.items()}
        for curves, document in zip(sweeps, documents, strict=True)
        for point in document["points"]
    ]
    columns = ["decoder", *ARRAYS, *(["messages"] if first.with_messages else []), *labels]
    return Report(documents[0] | {"metric": metric} | ({"compare": documents[1:]} if others else {}), columns, rows)


def _document(curves: Curves) -> dict[str, Any]:
    return {
        "scenario": curves.scenario.as_table(),
        "summary": {
            name: {"peak_throughput": curve.peak_throughput, "peak_load": curve.peak_load, "max_load": curve.max_load}
            for name, curve in curves.items()
        },
        "points": _points(curves),
        "precision": curves.precision,
        "messages_counted": curves.with_messages,
        "sums": {
            decoder: {kind: curves.tally[kind][row].tolist() for kind in SUMS}
            for row, decoder in enumerate(curves.decoders)
        },
    }


def _points(curves: Curves) -> list[Row]:
    names = [*ARRAYS, *(["messages"] if curves.with_messages else [])]
    points: list[Row] = []
    for decoder, curve in curves.items():
        columns = {name: getattr(curve, name).tolist() for name in names}
        columns["users"] = [int(users) if users.is_integer() else users for users in columns["users"]]
        points += [
            {"decoder": decoder, **dict(zip(names, row, strict=True))} for row in zip(*columns.values(), strict=True)
        ]
    return points


def setup_from_results(document: Mapping[str, Any], folder: Path) -> Setup:
    """Any saved JSON opens as its scenario; a sweep's brings its curves along."""
    check_format(document.get("format", FORMAT))
    others = document.get("compare", [])
    if not isinstance(others, list) or len(others) > MOST_COMPARED:
        raise _damaged("compare")
    (setup, curves), *compared = [_read(part, folder) for part in (document, *others)]
    return replace(
        setup,
        decoders=setup.decoders if curves is None else curves.decoders,
        metric=METRIC.read(document.get("metric", METRIC.default)),
        compare=tuple(other.scenario for other, _ in compared),
        results=tuple(found for found in (curves, *(c for _, c in compared)) if found is not None),
    )


def _read(document: object, folder: Path) -> tuple[Setup, Curves | None]:
    if not isinstance(document, dict) or not isinstance(document.get("scenario"), dict):
        raise _damaged("scenario")
    setup = setup_from_table(document["scenario"], folder)
    if "sums" not in document:
        return setup, None
    try:
        by_decoder = {read_decoders(name)[0]: sums for name, sums in document["sums"].items()}
        decoders = read_decoders(by_decoder)
        sums = np.array([[by_decoder[decoder][kind] for decoder in decoders] for kind in SUMS], dtype=object)
    except (AttributeError, KeyError, TypeError, ValueError):
        raise _damaged("sums") from None
    if sums.shape != (len(SUMS), len(decoders), len(setup.scenario.users)) or not _possible(Tally(sums)):
        raise _damaged("sums")
    curves = Curves(
        setup.scenario,
        decoders,
        Tally(sums),
        with_messages=bool(document.get("messages_counted")),
        precision=PRECISION.read(document.get("precision")),
    )
    # Under fixed arrivals the sums also tell n, which shows whether the scenario was edited since.
    users = np.array(setup.scenario.users, dtype=object)
    if setup.scenario.arrivals == "fixed" and (curves.tally["offered"] != curves.tally["runs"] * users).any():
        raise _damaged("sums")
    return setup, curves


def _possible(tally: Tally) -> bool:
    if not all(type(number) is int and 0 <= number <= MOST_RUNS * MOST_USERS**2 for number in tally.sums.flat):
        return False
    runs = tally["runs"]
    in_order = (tally["lost"] <= tally["offered"]) & (tally["covered"] <= tally["offered"]) & (runs <= MOST_RUNS)
    return bool(in_order.all() and (runs.all() or not tally.sums.any()))


def _damaged(key: str) -> InputError:
    return InputError(f'"{key}" is damaged or does not fit the scenario. Run the sweep again.', key)


def resumed(saved: Curves, wanted: Curves) -> Curves:
    """The saved sums under the wanted runs and precision. Anything that would change a point is refused."""
    old, new = saved.scenario, wanted.scenario
    differences = [
        f"{p.name} = {old.written(p.name)} there but {new.written(p.name)} here"
        for p in new.differences(old)
        if p.name not in ("runs", "epsilon")
    ]
    if saved.decoders != wanted.decoders:
        differences.append(f"the decoders are {', '.join(saved.decoders)} there but {', '.join(wanted.decoders)} here")
    if saved.with_messages != wanted.with_messages:
        differences.append(f"messages are counted {'there but not here' if saved.with_messages else 'only here'}")
    if saved.runs > new.runs:
        differences.append(f"it already holds {saved.runs:,} runs, more than runs = {new.runs}")
    if saved.runs > FIRST_CHECKPOINT and (wanted.precision or 0) > (saved.precision or 0):
        there = f"precision = {saved.precision}" if saved.precision else "no precision was asked"
        differences.append(f"{there} there, so points may have run past where {wanted.precision} would stop them")
    if differences:
        raise InputError(f"cannot be resumed: {'; '.join(differences)}. Use its parameters, or another file.")
    return replace(wanted, tally=saved.tally)
