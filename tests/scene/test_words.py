"""A preset's title and `about` last as long as they are true. A user's stay."""

from pathlib import Path

import pytest

from aloha_tui import load

QUICK = "--runs 2 --loads 0.5 --seed 5"


def words_in(document):
    scenarios = [part["scenario"] for part in (document, *document.get("compare", []))]
    return {word for scenario in scenarios for word in (scenario["title"], scenario["about"])}


@pytest.mark.parametrize("name", ["paper-delta3", "paper-reach", "gateways"])
def test_runs_seed_and_loads_do_not_count(run, name):
    assert words_in(run(f"sweep {name} {QUICK} --format json").json) == {load(name).title, load(name).about}


@pytest.mark.parametrize(
    "words",
    [
        "sweep --delta 4",
        "sweep --compare slots=20",
        "sweep paper-reach --compare delta=5",
        "theory --mpr 2",
        "study delta 3,4",
        "optimize --objective threshold",
    ],
)
def test_a_changed_or_varied_model_loses_them(run, words):
    assert words_in(run(f"{words} {QUICK} --format json").json) == {""}
    assert "figure 2" not in run(f"{words} {QUICK}").out


def test_they_are_still_the_presets_in_a_file_saved_from_it(run):
    run(f"sweep {QUICK} --output saved.json")
    assert words_in(run("sweep saved.json --delta 4 --format json").json) == {""}


def test_what_the_user_wrote_stays(run, app):
    Path("lab.toml").write_text(f'title = "Lab"\nabout = "{load("irsa").about}"')
    for words in ("sweep", "study delta 3,4"):
        assert words_in(run(f"{words} lab.toml --slots 9 {QUICK} --format json").json) == {"Lab", ""}
    assert app("lab.toml", runs="2").press("+").scene.scenario.title == "Lab"


def test_in_the_app_they_go_with_the_change_and_come_back_with_its_undo(app):
    session = app(runs="2").press("k")
    assert session.scene.scenario.title
    assert {scenario.title for scenario in session.press("+").scene.scenarios} == {""}
    assert session.press("z").scene.scenario.title == load("paper-delta3").title
    assert app("paper-reach", runs="2").press("x").scene.scenario.about == ""


def test_a_frames_go_too(run, app):
    assert "no decoder can part them" in " ".join(run("decode stopping-set").out.split())
    assert "no decoder can" not in " ".join(run("decode stopping-set --mpr 2").out.split())
    assert "Watch one packet" not in app().press("+").words


@pytest.mark.parametrize("words", ["sweep gateways", "sweep --compare layout=gateways", "theory gateways"])
@pytest.mark.parametrize("kind", ["json", "csv"])
def test_no_file_holds_a_path_of_the_installation(run, words, kind):
    status, out, _ = run(f"{words} {QUICK} --format {kind}")
    assert (status, "presets" in out) == (0, False)
