"""Values as people type them, in options and in Python."""

import csv
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aloha_tui import Degrees, InputError, Scenario
from aloha_tui.model.scenario import PARAMETERS
from support import DATA
from support.strategies import scenarios

with (DATA / "degrees.tsv").open(encoding="utf-8") as file:
    _, *FORMS = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
REFUSALS = {"sum to 0.8": "sum to 0.8", "bare list": "degree 1", "degree 0": "degree 0", "negative": "negative"}
REFUSALS |= {"whole number": "whole number", "40 slots": "slots = 40"}
MORE_FORMS = [
    (r"\frac{1}{2}x^{2} + \frac{1}{2}x^{3}", "2:0.5 3:0.5"),
    ("50% x^2 + 50% x^3", "2:0.5 3:0.5"),
    ("0.5·x² + 0.5·x³.", "2:0.5 3:0.5"),
    ("x^2/2 + x^3/2", "2:0.5 3:0.5"),
    ("Λ2 = 0,5; Λ3 = 0,5", "2:0.5 3:0.5"),
    ("0.5*x.^2+0.5*x.^3", "2:0.5 3:0.5"),
    ("0.502x^2 + 0.502x^3", "2:0.5 3:0.5"),
]


@pytest.mark.parametrize(("typed", "means"), FORMS + MORE_FORMS)
def test_every_form_of_degrees_in_an_option_and_a_file(run, tmp_path, typed, means):
    (path := tmp_path / "lab.toml").write_text(f"degrees = '{typed}'", encoding="utf-8")
    for outcome in (run("theory --format json --degrees", typed), run("theory --format json", path)):
        if means.startswith("refused"):
            assert outcome.status == 2
            assert "degrees" in outcome.err
            assert next(words for cause, words in REFUSALS.items() if cause in means) in outcome.err
        else:
            wanted = {int(degree): float(weight) for degree, weight in (pair.split(":") for pair in means.split())}
            assert dict(Degrees.parse(outcome.json["scenario"]["degrees"]).terms) == pytest.approx(wanted, abs=1e-6)


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("delta", "3,5", 3.5),
        ("epsilon", "5%", 0.05),
        ("runs", "1e6", 10**6),
        ("runs", "10 000", 10_000),
        ("loads", "0.1:0.3:0.1", (0.1, 0.2, 0.3)),
        ("loads", "0,2; 0,5", (0.2, 0.5)),
        ("loads", "0.5,0.2", (0.2, 0.5)),
        ("boundary", " Torus ", "torus"),
    ],
)
def test_numbers_and_choices(key, typed, value):
    assert getattr(Scenario(**{key: typed}), key) == value


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sweep --stations 0", "stations = 0 is out of range. Use a value from 1"),
        ("sweep --runs 1,000", "could mean 1000 or 1"),
        ("sweep --delta nan", 'delta = "nan" is not a number'),
        (
            "sweep --degrees x^8 --slots 5",
            'degrees = "x^8" needs 8 slots, but slots = 5. Lower the degree or add slots.',
        ),
        ("sweep --delta 3 --radius 0.2", "both set the reach"),
        ("sweep --loads 1:0:0.1", "does not rise"),
        ("sweep --loads 0:1:1e-9", "more than 2,000 values"),
        ("sweep --boundary tours", 'Did you mean "torus"?'),
        ("sweep --decoder spacial", 'Did you mean "spatial"?'),
        ("sweep paper-delta4", 'Did you mean "paper-delta'),
        ("sweep --range-km 3", "needs a layout file with latitude"),
        ("sweep tour", "is one frame"),
        ("sweep --stations 1000000 --slots 1000", "Lower stations or slots"),
        ("sweep --runs 1e12 --output missing/out.json", "its folder does not exist"),
        ("sweep --runs 1e12 --output out.xlsx", "the extension picks the format"),
        ("sweep --resume", "Add --output FILE.json"),
        ("decode --users 1000000", "at most 200,000"),
        ("decode tour --users 5", "is for drawing a frame"),
        ("study dleta 1,2", 'Did you mean "delta"?'),
        ("optimize --objective threshold --erasure 0.1", "does not cover erasure"),
        ("swep", 'Did you mean "sweep"?'),
    ],
)
def test_bad_input_gets_one_message_and_status_2(run, words, message):
    status, out, err = run(words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


MATHEMATICS = st.text("0123456789.,:;+-*/^ex²⁻% ()[]{}=Λ\\$", max_size=25)


@pytest.mark.slow
@settings(max_examples=1500)
@given(st.sampled_from([name for name in PARAMETERS if name != "layout"]), MATHEMATICS | st.text() | st.floats())
def test_no_value_raises_anything_but_our_error(name, value):
    with suppress(InputError):
        scenario = Scenario(**{name: value})
        assert scenario.replace(**{name: scenario.written(name)}).value(name) == scenario.value(name)


@given(scenarios())
def test_a_resolved_scenario_reads_back(scenario):
    assert Scenario(**scenario.as_table()) == scenario.replace(loads=list(scenario.loads))


@pytest.mark.parametrize(
    ("typed", "loads", "warned"),
    [
        ("0.1:0.1:0.3", (0.1, 0.2, 0.3), True),
        ("0.5:0.25:1", (0.5, 0.75, 1), True),
        ("0:0.5:1", (0.5, 1), True),
        ("0.5:0.5:0.1", (0.5,), False),
        ("0.2:0.6:0.4", (0.2, 0.6), False),
        ("1,5", (1, 5), True),
    ],
)
def test_loads_with_two_readings(caplog, typed, loads, warned):
    assert (Scenario(loads=typed).loads, "was read as" in caplog.text) == (loads, warned)


@pytest.mark.parametrize(
    ("words", "values", "warning"),
    [
        ("erasure 0,1", [0, 1], "read as two values of erasure. For one, write 0.1"),
        ("erasure 0,5", [0.5], ""),
        ("erasure 0,01", [0.01], ""),
        ("delta 0,5", [0.5], ""),
        ("delta 2,5", [2, 5], "For one, write 2.5"),
        ("mpr 1,2", [1, 2], ""),
        ("delta 1:1:3", [1, 2, 3], "first:step:last, from 1 to 3"),
    ],
)
def test_a_studys_values_with_two_readings(run, words, values, warning):
    outcome = run(f"study {words} --runs 2 --decoder spatial --format json")
    assert [row["value"] for row in outcome.json["rows"]] == values
    assert (warning in outcome.err, outcome.err.count("was read as")) == (True, bool(warning))


@given(st.sampled_from(["delta", "radius"]), st.floats(0.001, 5), st.integers(1, 500))
def test_any_reach_reads_back_to_the_last_bit(key, value, stations):
    scenario = Scenario(stations=stations, **{key: value})
    assert Scenario(**scenario.as_table()).reaches() == scenario.reaches()
