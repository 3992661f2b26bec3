"""Natural mistakes, and that following each message mends them."""

import logging
from pathlib import Path

import pytest

from aloha_tui import InputError, Scenario, save, traffic

SMALL = "--stations 8 --slots 16 --runs 10"


@pytest.mark.parametrize(
    ("wrong", "advice", "right"),
    [
        ("attempts = 8", "write [traffic] above it", "[traffic]\nattempts = 8"),
        ("burst = 1\nretry = 0.1", "burst, retry cannot stand", "[traffic]\nburst = 1\nretry = 0.1"),
        ("burst = 1\n[traffic]\nretry = 0.1", "just below [traffic]", "[traffic]\nburst = 1\nretry = 0.1"),
        ("[traffic]\nslots = 8", "slots is a key of the scenario", "slots = 8\n[traffic]"),
        ("[map]\nstations = 8", "Move it above all tables", "stations = 8\n[map]"),
        ("[radio]\ncapture_db = 3", "Leave that line out", "capture_db = 3"),
    ],
)
def test_a_key_in_the_wrong_table(run, wrong, advice, right):
    Path("a.toml").write_text(wrong)
    assert advice in run("traffic a.toml").err
    Path("a.toml").write_text(right)
    assert run(f"traffic a.toml {SMALL} --frames 4").status == 0


def test_keys_that_a_comma_parts(run):
    assert "parted by spaces" in run("traffic --compare attempts=8,backoff=2").err
    assert run(f"sweep {SMALL} --compare degrees=2=0.5,3=0.5").status == 0


def test_an_option_may_be_spelled_as_its_key(run):
    Path("a_b.toml").write_text("seed = 2")
    expected = run(f"sweep a_b.toml {SMALL} --max-iterations 1 --format csv")
    assert run(f"sweep a_b.toml {SMALL} --max_iterations=1 --format csv") == expected
    assert expected.status == 0


def test_the_palette_finds_a_key_as_files_spell_it(app):
    assert "--max-iterations" in app("paper-delta3", runs="2").press(": m a x _ i t").text


def test_both_readings_of_a_bare_list_can_be_typed(run):
    said = run("sweep --degrees 0.5,0.5").err
    for reading in ("0.5x^1+0.5x^2", "0.5x^2+0.5x^3"):
        assert reading in said
        assert run(f"sweep {SMALL} --degrees", reading).status == 0


@pytest.mark.parametrize(("levels", "idle"), [("0,3", True), ("0,3.04", True), ("0,3.05", False), ("0..6", False)])
def test_levels_too_close_for_the_threshold(run, levels, idle):
    """With a noise of 1, 100·10^0.304 is just under 10^0.3·101."""
    outcome = run(f"sweep {SMALL} --capture-db 3 --power-db {levels} --format csv")
    assert (outcome.out == run(f"sweep {SMALL} --format csv").out) == idle
    assert ("Part them further" in outcome.err) == idle


def test_a_search_that_is_cut_off_says_so_and_names_no_gain(run):
    outcome = run(f"optimize {SMALL} --loads 0.05:0.2:0.05 --decoder spatio-temporal --max-degree 2")
    assert "Another Λ may then be the best." in " ".join(outcome.out.split())
    assert "gain" not in outcome.out


def test_a_search_that_meets_no_target_names_no_winner(run):
    assert "none found" in run(f"optimize {SMALL} --objective max-load --epsilon 0.001 --decoder spatial").out


def test_python_is_advised_in_python(caplog):
    with pytest.raises(InputError, match=r'compare=\[\{"slots": 20\}\]'):
        traffic(Scenario(), compare=["attempts=1"])
    with caplog.at_level(logging.WARNING):
        save(traffic(Scenario(stations=2, slots=4), runs=1, frames=4), "a.svg", metric="loss")
    assert "metric has no effect without several loads" in caplog.text


def test_a_burst_in_the_last_frame_has_no_aftermath(run):
    assert "comes in the last frame" in " ".join(
        run(f"traffic {SMALL} --burst 1 --burst-frame 9 --frames 9").out.split()
    )


def test_a_number_of_retries_is_sent_to_attempts(run):
    assert "set attempts" in run("traffic --retry 3").err
    assert run(f"traffic {SMALL} --frames 4 --retry 1").status == 0


@pytest.mark.parametrize("words", ["map a.dbf", "sweep --layout a.SHX"])
def test_a_shapefiles_other_parts_point_to_the_shp(run, words):
    Path(words.split()[-1]).write_bytes(b"\x03\x00\x01\xff" * 20)
    assert "Name its .shp" in run(words).err


@pytest.mark.parametrize(("radii", "advice"), [("0.9,2", "Allow more loss ε."), ("0.8,0.9", "or more reach.")])
def test_more_reach_is_advised_only_if_the_study_ends_short_of_everyone(run, radii, advice):
    said = run(f"study radius {radii} {SMALL} --epsilon 0.001 --loads 0.005 --erasure 0.95 --metric max-load").out
    assert advice in " ".join(said.split())


@pytest.mark.parametrize(
    ("wrong", "advice"),
    [
        ("study m 1,5", 'Did you mean "stations"?'),
        ("study load 0.1:1:0.1", "sweep --loads"),
        ("study retry 0.1,0.2", "traffic --compare retry=VALUE"),
        ("traffic --burst 50", "write 50%."),
        ("sweep --loads 0.1-1", "Write first:last:step"),
        ("decode paper-delta3 --for-students", "small source, such as tour"),
        ("sweep --slots 10,20", "use --compare or a study"),
        ("sweep --delta 1:5:1", "use --compare or a study"),
        ("sweep --slots 1,000", "could mean 1000 or 1"),
        ("sweep --degrees 2,3", "write 0.5x^2+0.5x^3"),
        ("sweep --loads 0.2 0.4", "write a list as 0.2,0.4"),
        ("sweep --format csv --output out.txt", "End the name in .csv"),
        ("sweep --format text --output out.csv", "End the name in .txt"),
        ("decode crdsa --exercises 2", "Or lower --slots and --users."),
    ],
)
def test_a_natural_mistake_is_answered_with_what_to_type(run, wrong, advice):
    status, _, said = run(wrong)
    assert (status, advice in " ".join(said.split())) == (2, True)


@pytest.mark.parametrize("wrong", ["traffic --burst 500", "sweep --slots 0", "traffic --burst -2"])
def test_no_percentage_is_proposed_that_would_fail_too(run, wrong):
    assert "%" not in run(wrong).err


@pytest.mark.parametrize(
    ("name", "text", "advice"),
    [
        ("a.toml", "load = 0.3", "For the map that is [map]"),
        ("a.toml", "{\\rtf1\\ansi stations = 4}", "Save it as plain text"),
        ("a.json", '{"format": 1, "scenario": {"slots": 4', "ends before its last bracket"),
        ("a.json", '{"format": 1, "scenario": {"slots" 4}}', "line 1"),
        ("a.csv", "decoder,load,throughput\nspatial,0.1,0.1", "--overlay"),
    ],
)
def test_a_file_of_the_wrong_sort_is_called_by_its_name(run, name, text, advice):
    Path(name).write_text(text)
    assert advice in run(f"sweep {name}").err


def test_an_extension_that_an_editor_added_is_found(run):
    Path("lab.toml.txt").write_text("seed = 2")
    assert 'Did you mean "lab.toml.txt"?' in run("sweep lab.toml").err
    assert run(f"sweep lab.toml.txt {SMALL}").status == 0


def test_only_a_sweeps_file_is_said_to_resume(run):
    Path("a.toml").write_text("seed = 2")
    run(f"sweep {SMALL} --output a.json")
    assert ["--resume" in run(f"map {name} --output {name}").err for name in ("a.toml", "a.json")] == [False, True]


@pytest.mark.parametrize(("value", "warned"), [("delta=5,7", True), ("epsilon=0,2", False), ("power_db=3,6", False)])
def test_a_list_in_one_variation_is_not_silently_a_decimal(run, value, warned):
    assert ("--delta 5 --compare delta=7" in run(f"sweep {SMALL} --compare {value}").err) == warned


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("s.csv", "No range is given"),
        ("--layout s.csv", "No range is given"),
        ("s.csv --range-km 2000", "each station hears all of the"),
        ("s.csv --range-km 2", None),
        ("s.csv --delta 3", None),
        ("town", None),
    ],
)
def test_real_sites_are_not_given_a_range_in_silence(run, source, warning):
    Path("s.csv").write_text("lat,lon\n48.1,11.5\n48.13,11.55\n48.11,11.58\n48.15,11.52")
    status, _, said = run(f"sweep {source} --runs 2 --loads 0.1")
    assert (status, (warning or "Warning") in said) == (0, warning is not None)


def test_a_variation_that_changes_nothing_is_told(run):
    assert "its points are there twice" in run(f"sweep {SMALL} --compare delta=3").err
    assert "Warning" not in run(f"sweep {SMALL} --compare delta=4").err


@pytest.mark.parametrize(("other", "label"), [("delta=5", "and-or heuristic, δ 3"), ("runs=5", "and-or heuristic")])
def test_a_formula_says_whose_it_is_where_that_matters(run, other, label):
    assert f" {label}  " in run(f"sweep {SMALL} --compare {other} --decoder spatial --show heuristic").out


def test_a_threshold_under_capture_is_sent_to_one_station(run):
    options = "--objective threshold --capture-db 3 --fading rayleigh --decoder temporal"
    assert "or the preset single-station" in run(f"optimize {options}").err


def test_two_values_in_one_option_are_not_silently_a_decimal(run):
    assert "is read as 3.7. For both, write --delta 3 --compare delta=7." in run(f"sweep {SMALL} --delta 3,7").err
    assert "Warning" not in run(f"sweep {SMALL} --delta 3 --compare delta=7").err
    assert run("theory --delta 3,7 --format csv").err == "Warning: delta = 3,7 is read as 3.7.\n"
    assert "--compare" not in run(f"sweep {SMALL} --max-seconds 9,5").err


@pytest.mark.parametrize(("devices", "exact"), [(500, True), (2000, True), (3000, False), (30_400, False)])
def test_devices_that_are_far_from_whole_users_are_not_rounded(run, devices, exact):
    document = run(f"sweep --runs 2 --devices {devices} --slot-ms 10 --period-s 600 --format json").json
    expected = ("poisson", devices) if exact else ("fixed", round(devices / 1500) * 1500)
    assert (document["scenario"]["arrivals"], document["points"][0]["devices"]) == expected


def test_exercises_as_data_are_called_results(run):
    run("decode tour --exercises 1 --output a.json")
    assert "these results hold no scenario" in run("decode a.json").err


def test_a_preset_that_varies_capture_says_that_its_base_has_none(run, app):
    assert "that they vary, with capture_db = none." in " ".join(run("theory capture").err.split())
    assert "only their base, with capture_db = none." in app("capture", runs="2").press("3").words
    assert "only their base" not in app("paper-delta3", runs="2").press("3").words


@pytest.mark.parametrize(("loads", "cut_off"), [("0.05:0.15:0.05", True), ("0.1:1:0.1", False)])
def test_a_search_says_in_its_data_that_the_loads_cut_it_off(run, loads, cut_off):
    found = run(f"optimize {SMALL} --max-degree 2 --decoder spatial --loads {loads} --format json").json
    assert found["cut_off"] == cut_off


@pytest.mark.parametrize(
    ("text", "options", "warned"),
    [
        ("runs = 2\n[traffic]\nframes = 2", "", True),
        ("runs = 2\n[traffic]\nframes = 2", "--runs 3", False),
        ("runs = 2\n[traffic]\nframes = 2\nruns = 3", "", False),
        ('runs = 2\nview = "traffic"\n[traffic]\nframes = 2', "", False),
        ("runs = 2", "--frames 2", False),
        ("[traffic]\nframes = 2", "", False),
    ],
)
def test_runs_above_a_table_of_traffic_are_not_dropped_in_silence(run, text, options, warned):
    Path("a.toml").write_text(text)
    assert ("Traffic takes its own" in run(f"traffic a.toml --stations 4 --format csv {options}").err) == warned


def test_exercises_say_if_capture_changes_nothing(run):
    assert "while all powers are equal" in run("decode tour --capture-db 3 --exercises 1").err
    assert run("decode near-far --capture-db 4 --exercises 1").err == ""


def test_retries_without_end_count_towards_the_fullest_frame(run):
    """Of 100 million devices, 800,000 make a packet in a frame. If all are lost, all wait within 200 frames."""
    status, _, said = run("traffic --stations 1000 --slots 2000 --devices 100000000 --attempts none")
    assert (status, "With 25,800,000 devices sending in the fullest frame" in said) == (2, True)
