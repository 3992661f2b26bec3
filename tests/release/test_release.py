"""What release 1.0.0 (commit 4908e32) gave still holds. The expected values were recorded from it."""

import json
import shutil
from pathlib import Path

import pytest

from aloha_tui import Scenario, load
from support import DATA, recording
from support.comparing import assert_holds

SAVED = DATA / "release-1.0.0"
RELEASED = json.loads((SAVED / "interface.json").read_text())


@pytest.mark.parametrize("words", RELEASED["outputs"])
def test_json_and_csv(run, words):
    now, released = recording.outputs(lambda words: run(words).out, words), RELEASED["outputs"][words]
    assert_holds(released["json"], now["json"])
    assert f"{now['csv']},".startswith(f"{released['csv']},")


def test_commands_and_options():
    now = recording.options()
    assert {command: set(options) - set(now[command]) for command, options in RELEASED["options"].items()} == {
        command: set() for command in RELEASED["options"]
    }


@pytest.mark.parametrize("name", RELEASED["python"])
def test_python_names(name):
    now, released = recording.python_names(None)[name], RELEASED["python"][name]
    assert [entry for entry in now if entry in released] == released


def test_presets():
    assert_holds(RELEASED["presets"], recording.presets(RELEASED["presets"]))


def test_keys(app):
    assert_holds(RELEASED["keys"], recording.keys(app(runs="2")))


@pytest.mark.parametrize("name", ["compared", "sites", "precise", "third"])
def test_saved_sweeps_open_whole(run, name):
    saved = recording.blanked(json.loads((SAVED / f"{name}.json").read_text()))
    assert_holds(saved, recording.blanked(run("sweep --format json", SAVED / f"{name}.json").json))


def test_a_saved_study_opens_as_its_scenario():
    assert load(SAVED / "study.json").differences(Scenario(runs=3, loads="0.3,0.5")) == []


@pytest.mark.parametrize(("name", "runs"), [("compared", 90), ("sites", 25)])
def test_saved_sweeps_resume_to_what_the_release_gave_unbroken(run, name, runs):
    shutil.copy(SAVED / f"{name}.json", "out.json")
    assert run(f"sweep --output out.json --resume --runs {runs}").status == 0
    unbroken, resumed = (json.loads(path.read_text()) for path in (SAVED / f"{name}-to-{runs}.json", Path("out.json")))
    assert_holds(recording.blanked(unbroken), recording.blanked(resumed))


def test_a_saved_precision_resumes_to_a_finer_one(run):
    shutil.copy(SAVED / "precise.json", "out.json")
    assert run("sweep --output out.json --resume --precision 0.1").status == 0
    words = "sweep --stations 1 --radius 2 --slots 30 --degrees x^3 --loads 0.3,0.7 --decoder temporal --precision 0.1"
    assert json.loads(Path("out.json").read_text())["sums"] == run(words, "--format", "json").json["sums"]
