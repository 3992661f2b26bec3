"""Every argument of the Python calls has its effect, and each saved figure names a command that makes it again."""

import inspect
import json
import shlex
from pathlib import Path

import pytest

import aloha_tui
from aloha_tui import InputError, Scenario, Theory, load, loss_map, optimize, save, study, sweep, traffic
from aloha_tui.api.results import _SHOWN
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.simulation.executors import Threads
from support.searching import shorten_searches
from support.values import values_for, write_files

SMALL = Scenario(stations=5, slots=8, runs=30, loads="0.15:0.9:0.15", epsilon=0.3)
TIMED = SMALL.replace(slot_ms=20, period_s=60)
NEEDED = {
    "sweep": [
        {"scenario": SMALL},
        {"scenario": SMALL.replace(runs=1000)},
        {"scenario": SMALL.replace(runs=30_000)},
        {"scenario": TIMED},
    ],
    "study": [
        {"scenario": SMALL, "parameter": "delta", "values": [2, 4], "second_parameter": "slots", "second_values": [7]},
        {"scenario": SMALL, "parameter": "delta", "values": [2, 4]},
    ],
    "optimize": [{"scenario": SMALL, "max_degree": 3}, {"scenario": load("irsa"), "objective": "threshold"}],
    "loss_map": [{"scenario": SMALL}, {"scenario": TIMED}],
    "traffic": [
        {"scenario": SMALL, "runs": 3, "frames": 20},
        {"scenario": SMALL, "runs": 3, "frames": 20, "burst": 0.5},
    ],
    "draw_frame": [{"scenario": SMALL}],
    "decode": [{"frame": load("tour")}],
    "load": [{"source": "sites.csv"}],
}
"""For each call, arguments to which one more can be added."""
OF_PYTHON = {
    "scenario": [SMALL.replace(seed=2)],
    "frame": [load("textbook")],
    "source": ["irsa"],
    "parameter": ["mpr"],
    "values": [[3]],
    "second_parameter": ["mpr"],
    "second_values": [[9]],
    "decoders": ["spatial"],
    "compare": [[{"slots": 9}]],
}
"""The arguments that are no option of a command."""
CALLS = [name for name in aloha_tui.__all__ if inspect.isfunction(getattr(aloha_tui, name)) and name != "save"]
ARGUMENTS = [(name, key) for name in CALLS for key in inspect.signature(getattr(aloha_tui, name)).parameters]


@pytest.fixture(autouse=True)
def where(monkeypatch):
    """Small work, on this machine. The list has where each call was asked to run."""
    asked = []
    write_files()
    monkeypatch.setattr("aloha_tui.api.calls.open_executor", lambda **keys: asked.append(keys) or Threads(1))
    shorten_searches(monkeypatch)
    monkeypatch.setattr("aloha_tui.studies.advice.MOST_CANDIDATES", 4)
    monkeypatch.setattr("aloha_tui.studies.advice.ROUNDS", ((200, 1),))
    monkeypatch.setattr("aloha_tui.studies.advice.USERS_A_STEP", 200)
    monkeypatch.setattr("aloha_tui.studies.heuristic_stages.ENDLESS", 20)
    return asked


def contents(result):
    if not hasattr(result, "rows"):
        return result
    return result.rows(), getattr(result, "stations", None), getattr(result, "advice", None)


def changed_by(name, key, where):
    """The first result that an argument changes, or None."""
    call = getattr(aloha_tui, name)
    default = inspect.signature(call).parameters[key].default
    for arguments in NEEDED[name]:
        before = contents(call(**arguments)), where[-1:]
        for value in OF_PYTHON.get(key) or ([not default] if isinstance(default, bool) else values_for(key)):
            try:
                result = call(**arguments | {key: value})
            except InputError:
                continue
            if (contents(result), where[-1:]) != before:
                return result
    return None


def assert_remade(run, result, **shown):
    """The figure's own command writes the same figure, and with another name the same table."""
    save(result, "figure.tex", **shown)
    save(result, "table.csv", **shown)
    figure, table = (Path(name).read_text("utf-8").split("\n") for name in ("figure.tex", "table.csv"))
    assert figure[1].startswith("% aloha-tui ")
    words = shlex.split(figure[1])[2:]
    outcome = run("", *words)
    assert (outcome.status, Path("figure.tex").read_text("utf-8").split("\n")[2:]) == (0, figure[2:]), words
    assert run("", *words[:-2], "--format", "csv").out.split("\n") == table


@pytest.mark.parametrize(("name", "key"), ARGUMENTS)
def test_an_argument_has_its_effect(run, where, name, key):
    result = changed_by(name, key, where)
    assert result is not None
    if (
        name in ("sweep", "study", "optimize", "loss_map", "traffic") and key != "max_seconds"
    ):  # the clock cannot be repeated
        assert_remade(run, result)


@pytest.mark.parametrize(("view", "key"), [(view, key) for view, keys in _SHOWN.items() for key in keys])
def test_what_save_is_told_to_show_is_shown(run, view, key):
    def result(value):
        if view == "traffic":
            return traffic(SMALL, runs=3, frames=20, loads="0.2,0.4" if key == "metric" else None)
        return sweep(SMALL, messages=value == "messages") if view == "curves" else study(SMALL, "delta", [1, 3, 9])

    base = {"decoder": {"heat": "collected"}, "show": {"metric": "loss"}}.get(key, {})
    save(result(None), "plain.tex", **base)
    figures = {Path("plain.tex").read_text("utf-8").split("\n", 2)[2]}
    for value in DECODERS if key == "decoders" else values_for(key):
        try:
            save(result(value), "shown.tex", **base | {key: value})
        except InputError:
            continue
        figures.add(Path("shown.tex").read_text("utf-8").split("\n", 2)[2])
        assert_remade(run, result(value), **base | {key: value})
    assert len(figures) > 1


@pytest.mark.parametrize("key", PARAMETERS)
def test_every_key_of_a_scenario_reaches_the_command(run, key):
    radio = SMALL.replace(capture_db=3, path_loss=3, power_db="0,6")
    sites = load("sites.csv", site_units="m").replace(runs=5, loads="0.2,0.4")
    for start, value in ((start, value) for start in (SMALL, radio, sites, TIMED) for value in values_for(key)):
        try:
            scenario = start.replace(**{key: value})
        except InputError:
            continue
        if scenario != start:
            assert_remade(run, sweep(scenario))
            assert_remade(run, Theory(scenario))
            return
    pytest.fail("no value is valid")


@pytest.mark.parametrize(
    "make",
    [
        lambda: loss_map(SMALL.replace(arrivals="poisson"), load=0.33, decoder="spatial"),
        lambda: loss_map(SMALL.replace(arrivals="poisson"), users=7, worth=True),
        lambda: study(SMALL.replace(capture_db=3), "power_db", ["0,6"]),
        lambda: study(SMALL, "stations", [1, 5], decoders=["spatial", "temporal"]),
        lambda: optimize(SMALL, max_degree=2, decoders=["spatial", "temporal"]),
    ],
)
def test_results_that_are_harder_to_spell(run, make):
    assert_remade(run, make())


def test_a_loaded_sweep_keeps_its_variations_and_its_added_runs(run):
    assert run("sweep --runs 5 --loads 0.3,0.6 --more-runs 0.6:9 --compare delta=5 --output a.json").status == 0
    assert_remade(run, load("a.json"), show="benchmark")


@pytest.mark.parametrize("kind", ["txt", "svg"])
def test_theory_is_saved_as_its_command_writes_it(run, kind):
    save(Theory(load("crdsa").replace(runs=20)), f"python.{kind}")
    assert run(f"theory crdsa --runs 20 --output command.{kind}").status == 0
    assert Path(f"python.{kind}").read_text("utf-8") == Path(f"command.{kind}").read_text("utf-8")


def test_a_decoder_that_was_not_simulated_is_refused():
    for result, shown in (
        (sweep(SMALL, decoders="spatial"), "decoders"),
        (study(SMALL, "mpr", 2, decoders="spatial"), "decoder"),
    ):
        with pytest.raises(InputError, match="has no temporal decoder"):
            save(result, "a.svg", **{shown: "temporal"})


def test_a_maps_repr_names_the_load_that_it_took(run):
    assert run("map town --runs 3 --load 0.7 --output plan.toml").status == 0
    assert "load 0.5, 200 users" in repr(loss_map(load("plan.toml")))
    assert json.loads(run("map plan.toml --format json").out)["users"] == 280


@pytest.mark.parametrize("call", [sweep, loss_map, lambda s: study(s, "slots", 9), lambda s: optimize(s, max_degree=1)])
def test_python_warns_as_the_commands_do(caplog, call):
    call(SMALL.replace(capture_db=3))
    assert "capture_db = 3 has no effect" in caplog.text
