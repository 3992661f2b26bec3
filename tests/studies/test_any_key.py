"""Studies of any key, and of two: each row is a plain sweep's."""

import pytest

from aloha_tui import Scenario, study, sweep
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.studies.values import USUAL_VALUES

SMALL = Scenario(runs=8, loads="0.2:1:0.2", capture_db=3)
OPTIONS = ("--runs", 8, "--loads", "0.2:1:0.2", "--capture-db", 3, "--decoder", "spatial")


def peak(**keys):
    return sweep(SMALL.replace(**keys))["spatial"].peak_throughput


@pytest.mark.parametrize(
    ("key", "typed", "values"),
    [
        ("degrees", "x^3; 0.5x^2+0.5x^3", ["x^3", "0.5x^2+0.5x^3"]),
        ("degrees", "2,3", ["x^2", "x^3"]),
        ("degrees", "x^2,x^3", ["x^2", "x^3"]),
        ("degrees", "0,5x^2+0,5x^3", ["0.5x^2+0.5x^3"]),
        ("fading", "rayleigh,none", ["rayleigh", "none"]),
        ("power_db", "0;0,6;3..12", [0, "0,6", "3..12"]),
        ("power_db", "-3:3:3", [-3, 0, 3]),
        ("capture_db", "none;-1;6", ["none", -1, 6]),
        ("capture_db", "-3,0", [-3, 0]),
        ("max_iterations", "1,none", [1, "none"]),
        ("error_curve", "none; 0:1 6:0", ["none", "0:1 6:0"]),
        ("layout", "hex;grid", ["hex", "grid"]),
    ],
)
def test_values_that_are_words_or_lists(run, key, typed, values):
    rows = run("study", key, typed, *OPTIONS, "--format", "json").json["rows"]
    assert [str(row["value"]).replace(" + ", "+").removesuffix(".0") for row in rows] == list(map(str, values))
    assert [isinstance(row["value"], str) for row in rows] == [isinstance(value, str) for value in values]
    assert [row["peak_throughput"] for row in rows] == [peak(**{key: value}) for value in values]


UNITS = ("slot_ms", "period_s", "channels")


@pytest.mark.parametrize("key", sorted(PARAMETERS.keys() - {"range_km", "mpr"}))
def test_every_key_can_be_studied_and_drawn(run, key):
    values, units = USUAL_VALUES.get(key) or SMALL.written(key), ("--slot-ms", 5, "--period-s", 60)
    status, out, err = run("study", key, values, *OPTIONS, "--path-loss", 3, *(units if key in UNITS else ()))
    assert status == 0, err
    assert (PARAMETERS[key].label if key in USUAL_VALUES else PARAMETERS[key].symbol) in out


def test_two_parameters(run):
    document = run("study delta 2,4 --and power_db=0;0,9", *OPTIONS, "--format", "json").json
    assert (document["parameter"], document["second_parameter"]) == ("delta", "power_db")
    expected = {(delta, power): peak(delta=delta, power_db=power) for delta in (2, 4) for power in (0, "0,9")}
    assert {(row["value"], row["second_value"]): row["peak_throughput"] for row in document["rows"]} == expected
    found = study(SMALL, "delta", [2, 4], second_parameter="power_db", second_values=[0, [0, 9]], decoders="spatial")
    assert found.rows() == document["rows"]


def test_the_app_marks_the_best_cell_and_takes_it_to_curves(app):
    session = (
        app(view="study", runs="30", loads="0.05:1:0.05").set("values", "3,5,9").press("a h").set("its values", "10,80")
    )
    expected = {
        (delta, slots): sweep(session.scene.scenario.replace(delta=delta, slots=slots))["spatio-temporal"].max_load
        for delta in (3, 5, 9)
        for slots in (10, 80)
    }
    delta, slots = max(expected, key=expected.get)
    assert f"▼{expected[delta, slots]:.2f}" in session.settle().words
    assert f"highest at δ = {delta}, τ = {slots}" in session.words
    scenario = session.press("c").scene.scenario
    assert (scenario.delta, scenario.slots) == (delta, slots)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("delta 2,3 --and radius=0.1", "the same thing"),
        ("delta 2,3 --and slots", "KEY=VALUES"),
        ("delta 2,3 --and slot=3", 'Did you mean "slots"'),
        ("delta 1:100:1 --and slots=2:10:1", "400 pairs"),
        ("fading none;rayleigh", "needs capture_db"),
        ("title a;b", "cannot be studied"),
        ("boundary ;", "no value"),
    ],
)
def test_what_is_refused(run, words, cause):
    status, _, err = run(f"study {words}")
    assert (status, cause in err) == (2, True), err
