"""What the docs of releases 1.0.0 (commit 4908e32), 1.1.0 (db26587) and 1.2.0 (b4dbf81) promise still holds.

Each release recorded it itself. Names and keys are held as the latest one documents them.
"""

import json
import shutil
from pathlib import Path

import pytest

from aloha_tui import Scenario, load
from aloha_tui.files.presets import preset_names
from support import DATA, recording
from support.comparing import assert_holds
from support.recording import RELEASES

SAVED = DATA / "release-1.0.0"
RELEASED = {version: json.loads((DATA / f"release-{version}" / "interface.json").read_text()) for version in RELEASES}
LATEST = RELEASED["1.2.0"]
OF_A_MAP = "arrivals offered collected collected_low collected_high uncovered"
"""What has changed in a map of devices, now that their number in a frame varies."""
each_release = pytest.mark.parametrize("version", RELEASES)


def each(kind):
    return [(version, name) for version, recorded in RELEASED.items() for name in recorded[kind]]


def without_unset_loads(presets):
    """Only the presets that are about a range still set their loads."""
    ranges = {"error-floor", "slotted-aloha"}
    return {
        name: {key: value for key, value in own.items() if key != "loads" or name in ranges}
        for name, own in presets.items()
    }


def blanked(document):
    return recording.blanked(document, RELEASES["1.0.0"].corrected)


@pytest.mark.parametrize(("version", "words"), each("outputs"))
def test_json_and_csv(run, version, words):
    now = recording.outputs(
        lambda words: run(words.replace("study m ", "study stations ")).out, words, RELEASES[version].corrected
    )
    released = RELEASED[version]["outputs"][words]
    cases = {"single-station": "loads", "sweep town": "sums", "attempts=1": "settled", "--devices 60000": OF_A_MAP}
    corrected = {"max_devices", *(key for part, keys in cases.items() if part in words for key in keys.split())}
    assert_holds(*(recording.blanked(own["json"], corrected) for own in (released, now)))
    assert f"{now['csv']},".startswith(f"{released['csv']},")


@each_release
def test_commands_and_options(version):
    now, released = recording.options(), RELEASED[version]["options"]
    assert [(command, word) for command, words in released.items() for word in words if word not in now[command]] == []


@pytest.mark.parametrize("name", LATEST["python"])
def test_python_names(name):
    now, released = recording.python_names()[name], LATEST["python"][name]
    assert [entry for entry in now if entry in released] == released


def test_python_results():
    released = RELEASED["1.1.0"]["results"]
    released["theory"][1]["floor"] = None  # 0.33 was outside the formula's range
    assert_holds(released, recording.results())


@each_release
def test_presets(version):
    released = RELEASED[version]["presets"]
    assert_holds(*map(without_unset_loads, (released, recording.presets(released, RELEASES[version].corrected))))


def test_what_presets_show():
    released = RELEASED["1.1.0"]["shown"]
    now = recording.shown_by_presets(released, RELEASES["1.1.0"].corrected)
    assert_holds(without_unset_loads(released), now)
    assert {"lesson-intro", "lesson-paper"} <= set(preset_names())


def test_actions_keep_their_names_and_their_documented_keys(app):
    now = recording.actions(app("tour", runs="2"))
    for mode, actions in LATEST["actions"].items():
        assert actions.keys() <= now[mode].keys(), mode
        assert {name: [key for key in now[mode][name] if key in keys] for name, keys in actions.items()} == actions


@pytest.mark.parametrize("name", ["compared", "sites", "precise", "third"])
def test_saved_sweeps_open_whole(run, name):
    saved = blanked(json.loads((SAVED / f"{name}.json").read_text()))
    assert_holds(saved, blanked(run("sweep --format json", SAVED / f"{name}.json").json))


def test_a_saved_study_opens_as_its_scenario():
    assert load(SAVED / "study.json").differences(Scenario(runs=3, loads="0.3,0.5")) == []


@pytest.mark.parametrize(("name", "runs"), [("compared", 90), ("sites", 25)])
def test_saved_sweeps_resume_to_what_the_release_gave_unbroken(run, name, runs):
    shutil.copy(SAVED / f"{name}.json", "out.json")
    assert run(f"sweep --output out.json --resume --runs {runs}").status == 0
    unbroken, resumed = (json.loads(path.read_text()) for path in (SAVED / f"{name}-to-{runs}.json", Path("out.json")))
    assert_holds(blanked(unbroken), blanked(resumed))


def test_a_saved_precision_resumes_to_a_finer_one(run):
    shutil.copy(SAVED / "precise.json", "out.json")
    assert run("sweep --output out.json --resume --precision 0.1").status == 0
    words = "sweep --stations 1 --radius 2 --slots 30 --degrees x^3 --loads 0.3,0.7 --decoder temporal --precision 0.1"
    assert json.loads(Path("out.json").read_text())["sums"] == run(words, "--format", "json").json["sums"]
