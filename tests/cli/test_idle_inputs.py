"""An option that changes nothing is named, and no other is."""

from pathlib import Path

import pytest

from aloha_tui.simulation.executors import Threads
from support.values import write_files


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("sweep --capture-db 3", "capture_db = 3 has no effect while all powers are equal"),
        ("sweep --capture-db 0 --snr-db 0", "snr_db = 0 has no effect"),
        ("sweep --compare capture_db=3", "capture_db = 3 has no effect"),
        ("decode --capture-db 20", "capture_db = 20 has no effect"),
        ("sweep irsa --max-iterations 20", "Add max_rounds = 1"),
        ("sweep --max-iterations 20 --decoder temporal", "max_iterations = 20 has no effect"),
        ("decode textbook --max-iterations 1", "max_iterations = 1 has no effect"),
        ("sweep --max-rounds 1", "max_rounds = 1 has no effect"),
        ("sweep irsa --boundary torus", "boundary = torus has no effect"),
        ("sweep --capture-db 3 --path-loss 3 --horizon 1 --far-links usable", "far_links = usable has no effect"),
        ("sweep --more-runs 0.41:9", "none of the loads"),
        ("sweep --more-runs 0.5:2", "as many runs"),
        ("sweep --site-units km", "--site-units has no effect"),
        ("sweep --workers 2 --scheduler nowhere", "--workers has no effect"),
        ("study slots 20,40 --capture-db 3", "capture_db = 3 has no effect"),
        ("study delta 2,4 --radius 0.1", "--radius has no effect"),
        ("study delta 2,4 --heat metric", "--heat metric has no effect"),
        ("map --against spatio-temporal", "against = spatio-temporal has no effect"),
        ("decode --users 9 --arrivals poisson", "--arrivals has no effect"),
        ("theory --picture floor", "--picture has no effect"),
        ("optimize --objective threshold --max-replicas 8", "max_replicas = 8 has no effect"),
        ("optimize --objective threshold --epsilon 0.2", "--epsilon has no effect"),
        ("optimize --objective threshold --seed 2", "--seed has no effect"),
        ("sweep --capture-db 3 --compare fading=rayleigh", None),
        ("sweep --capture-db -1", None),
        ("sweep --capture-db 3 --snr-db 2.9", None),
        ("sweep --capture-db 21 --power-db 0.9", None),
        ("sweep --capture-db 3 --residual 0.1", None),
        ("sweep --capture-db 3 --shadowing-db 1", None),
        ("sweep irsa --max-iterations 20 --max-rounds 1", None),
        ("sweep --max-rounds 1 --metric messages", None),
        ("sweep --max-iterations 20 --decoder temporal,spatial", None),
        ("sweep --radius 1 --boundary torus", None),
        ("sweep --more-runs 0.5:3", None),
        ("study fading none;rayleigh --capture-db 3", None),
        ("decode near-far --capture-db 4", None),
        ("decode paper-delta3 --max-rounds 1", None),
        ("map irsa --population people.csv", None),
        ("sweep --layout sites.csv --site-units m", None),
        ("sweep --population people.csv --site-units m", None),
        ("optimize --objective threshold --max-replicas 7.75", None),
    ],
)
def test_what_changes_nothing_is_named_and_nothing_else(run, monkeypatch, words, named):
    write_files()
    monkeypatch.setattr("aloha_tui.cli.inputs.open_executor", lambda **_: Threads(1))
    few = {"sweep": "--runs 2 --loads 0.5", "study": "--runs 2 --loads 0.5", "map": "--runs 2"}.get(
        words.split()[0], ""
    )
    status, _, err = run(f"{words} {few} --format json")
    assert (status, named in err if named else "no effect" not in err) == (0, True), err


@pytest.mark.parametrize("command", ["theory", "optimize --objective threshold --max-degree 2", "map --runs 2"])
def test_a_command_of_one_scenario_says_that_it_leaves_a_sources_variations_out(run, command):
    assert "takes only the scenario that they vary" in " ".join(run(command, "capture").err.split())
    assert "variations" not in run(command, "paper-delta3").err


def test_the_app_names_an_idle_key_of_the_file_it_opens(app):
    Path("idle.toml").write_text("capture_db = 3\nruns = 2\n")
    assert "capture_db = 3 has no effect" in app("idle.toml").words
