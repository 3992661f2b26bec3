"""Traffic as a command, a call and a file."""

import csv
import io
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from aloha_tui import InputError, Scenario, load, save, traffic
from aloha_tui.api import results
from aloha_tui.api.calls import answer
from aloha_tui.files.scenes import scene_text
from aloha_tui.opening.sources import open_source
from aloha_tui.studies.traffic import jams
from aloha_tui.views.table import picture_of
from aloha_tui.views.traffic.question import TrafficQuestion
from aloha_tui.views.traffic.state import TrafficState, setups_of
from support.figures import panels_of
from support.values import write_files

SMALL = "traffic --stations 5 --slots 8 --runs 6 --frames 30"
UNITS = "--slot-ms 50 --period-s 40 --channels 4"
NET = Scenario(stations=5, slots=8)


def test_json_and_csv_have_the_promised_keys(run):
    words = f"{SMALL} --loads 0.2,0.3 --decoder spatial --decoder spatio-temporal --compare", "attempts=none delta=4"
    document = run(*words, "--format", "json").json
    keys = "scenario attempts retry backoff burst burst_frame frames finished points history"
    assert set(keys.split()) <= document.keys() & document["compare"][0].keys()
    assert [document[key] for key in keys.split()[1:8]] == [4, 0.25, 1, 0, 1, 30, True]
    assert (document["compare"][0]["attempts"], document["compare"][0]["scenario"]["delta"]) == (None, 4)
    assert [(row["decoder"], row["load"], row["devices"], row["runs"]) for row in document["points"]] == [
        (decoder, load_, 400, 6) for decoder in ("spatial", "spatio-temporal") for load_ in (0.2, 0.3)
    ]
    assert list(document["history"][0]) == ["decoder", "load", "frame", "sent", "collected", "waiting"]
    last = document["history"][-15:]
    assert sum(row["collected"] for row in last) / 15 / 40 == pytest.approx(document["points"][-1]["throughput"])
    rows = list(csv.DictReader(io.StringIO(run(*words, "--format", "csv").out)))
    assert list(rows[0]) == [*(keys := list(document["points"][0]))[:-3], "delta", "attempts", *keys[-3:]]
    assert [(row["delta"], row["attempts"]) for row in rows[3:5]] == [("3.0", "4"), ("4.0", "none")]
    assert [float(row["age"]) for row in rows[4:]] == [row["age"] for row in document["compare"][0]["points"]]


def test_real_units_set_p_and_count_all_channels(run):
    """A frame takes 0.4 s, so p is 1/100, and G = 0.3 takes 1,200 devices on each of four channels."""
    plain = run(f"{SMALL} --devices 1200 --load 0.3 --format json").json
    for size in ("--load 0.3", "--devices 4800", "--devices 4801"):
        timed = run(f"{SMALL} {UNITS} {size} --format json").json
        assert timed["points"][0] == plain["points"][0] | {
            "devices": 4800,
            "waiting": 4 * plain["points"][0]["waiting"],
        }
        assert [row["sent"] for row in timed["history"]] == [4 * row["sent"] for row in plain["history"]]
    assert run(f"{SMALL} {UNITS} --format json").json["points"][0]["devices"] == 6400
    lines = run(f"{SMALL} {UNITS} --load 0.3 --attempts 1").out.split("\n")

    def under(header):
        at = next(index for index, line in enumerate(lines) if header in line)
        return float(lines[at + 1][lines[at].index(header) :].split()[0])

    assert under("delay, s") == 0.4
    assert under("age, s") == pytest.approx(0.4 * plain["points"][0]["age"], rel=0.05)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("--load 0.3 --loads 0.1,0.2", "load and loads"),
        (f"{UNITS} --load 0.3 --devices 900", "devices and load"),
        (f"{UNITS} --loads 0.3 --devices 900", "devices and loads"),
        (f"{UNITS} --devices 1", "devices = 1 .* channels = 4"),
        ("--devices 10 --load 0.5", "load = 0.5 is 20 new packets .* devices = 10"),
        ("--burst 0.5 --burst-frame 31", "burst_frame = 31 .* frames = 30"),
        ("--compare frames=5 --burst 1 --burst-frame 9", "compare: burst_frame = 9 .* frames = 5"),
        ("--cursor 31", "cursor = 31 .* frames = 30"),
        ("--picture balance", "one station"),
        ("--picture balance --stations 1 --radius 2 --capture-db 3 --shadowing-db 4", "alike"),
        ("--picture delays --loads 0.1,0.2", "picture = delays .* loads"),
        ("--compare loads=0.2", "loads cannot differ"),
        ("--loads 0.1,0.2 --compare load=0.2", "load cannot differ"),
        ("--compare retyr=0.2", 'Did you mean "retry"'),
        ("--compare decoder=spatial", "--decoder twice"),
        ("--retry 0", "retry = 0 is out of range"),
        ("--backoff 0.5", "backoff = 0.5 is out of range"),
        ("--attempts 0", "attempts = 0 is out of range"),
        ("--devices 100000001", "at most 100,000,000"),
        ("--frames 1000001", "to 1,000,000"),
        ("--runs 100001", "to 100,000"),
        ("--frames 1000000 --loads 0.1,0.2,0.3", "frames come to 3,000,000"),
        ("--runs 100000 --loads 0.1:3:0.1", "runs come to 3,000,000"),
        ("--devices 50000000 --burst 1", "50,000,000 devices sending .* at most 20,000,000"),
    ],
)
def test_contradictions_and_sizes_are_refused_before_any_work(run, monkeypatch, words, named):
    monkeypatch.setattr("aloha_tui.cli.inputs.open_executor", pytest.fail)
    status, _, err = run(f"{SMALL} {words}")
    assert (status, bool(re.search(named, err))) == (2, True), err


@pytest.mark.parametrize(
    ("words", "idle"),
    [
        ("--attempts 1 --retry 0.5 --backoff 2", ["retry", "backoff"]),
        ("--attempts 2 --retry 0.5 --backoff 2", ["backoff"]),
        ("--attempts 3 --backoff 2", []),
        ("--attempts 1 --retry 0.5 --compare attempts=3", []),
        ("--burst-frame 5", ["burst_frame"]),
        ("--metric age", ["--metric"]),
        ("--loads 0.1,0.2 --cursor 3", ["--cursor"]),
    ],
)
def test_a_key_that_is_set_in_vain_is_named(run, words, idle):
    assert re.findall(r"Warning: (\S+) .*has no effect", run(f"{SMALL} {words}").err) == idle


def test_a_million_devices_and_10000_frames_are_ordinary():
    (row,) = traffic(Scenario(), devices=10**6, frames=10_000, runs=1, attempts=1).rows()
    assert row["throughput"] == pytest.approx(0.353, abs=0.04)


def test_a_sources_own_loads_runs_and_arrivals_do_not_apply():
    other = NET.replace(loads=900, runs=2, arrivals="poisson")
    assert traffic(other, frames=10).rows() == traffic(NET, frames=10).rows()
    assert traffic(other, frames=10).points[0]["runs"] == 100


FILE = """
stations = 5
slots = 8
{top}
[traffic]
load = 0.3
runs = 4
frames = 20
Attempts = "none"
{own}
"""


@pytest.mark.parametrize("where", ["top", "own"])
def test_a_files_variations_follow_the_options_that_they_do_not_set(run, where):
    lines = {"top": "", "own": "", where: "compare = [{ retry = 0.1 }, { slots = 9, burst = 0.2 }]"}
    Path("a.toml").write_text(FILE.format(**lines))
    document = run("traffic a.toml --retry 0.5 --slots 7 --format json").json
    assert [
        (own["attempts"], own["retry"], own["burst"], own["scenario"]["slots"], own["points"][0]["load"])
        for own in (document, *document["compare"])
    ] == [(None, 0.5, 0, 7, 0.3), (None, 0.1, 0, 7, 0.3), (None, 0.5, 0.2, 9, 0.3)]


def test_a_files_loads_give_way_to_one_load(run):
    Path("a.toml").write_text(FILE.format(top="", own='loads = [0.1, 0.2]\ndecoder = "spatial"'))
    for words, loads in (("", [0.1, 0.2]), ("--load 0.25", [0.25]), ("--picture time", [0.3])):
        points = run(f"traffic a.toml {words} --format json").json["points"]
        assert [(row["decoder"], row["load"]) for row in points] == [("spatial", load_) for load_ in loads]


@pytest.mark.parametrize("size", ["--load 0.3", "--loads 0.2,0.3 --devices 90", f"{UNITS} --devices 4000"])
def test_saved_results_and_saved_scenes_ask_for_the_same_again(run, size):
    words = f"{SMALL} {size} --burst 0.2 --burst-frame 3 --decoder temporal --compare", "attempts=none delta=4 runs=3"
    assert run(*words, "--output", "a.json").status == 0
    Path("a.toml").write_text(scene_text(scene := open_source("a.json").scene), "utf-8")
    assert setups_of(open_source("a.toml").scene) == setups_of(scene)
    for name in ("a.json", "a.toml"):
        assert run(f"traffic {name} --format json").json == json.loads(Path("a.json").read_text())


def test_a_lessons_page_has_traffics_own_runs_and_variations():
    Path("talk.toml").write_text(
        '[[page]]\nview = "traffic"\nruns = 7\nload = 0.2\ncompare = [{ attempts = 1 }]\nslots = 9'
    )
    (scene,) = open_source("talk.toml").lesson.pages[0].scenes
    assert [
        (s.scenario.slots, s.scenario.runs, s.rule.runs, s.rule.load, s.rule.attempts) for s in setups_of(scene)
    ] == [
        (9, 1000, 7, 0.2, 4),
        (9, 1000, 7, 0.2, 1),
    ]


def test_the_presets_show_what_they_say(run):
    unstable = run("traffic unstable-aloha --cursor 50000").out
    assert 160_000 < int(re.search(r"jams after about ([\d,]+)", unstable)[1].replace(",", "")) < 370_000
    assert int(re.search(r"(\d+)\s+waiting\.", unstable)[1]) > 90
    assert "One balance" in run("traffic unstable-aloha --retry 0.02 --picture balance --runs 2").out
    assert re.search(
        r"backlog melts (in all|typically by frame \d+\. In [1-5] run)", run("traffic burst-melts --runs 20").out
    )
    assert re.search(r"backlog is still there .*(all|1[6-9] of) 20\s+runs", run("traffic burst-stays --runs 20").out)
    points = run("traffic age-of-information --runs 10 --format json").json["points"]
    assert min(points, key=lambda row: row["age"]) == max(points, key=lambda row: row["throughput"]) != points[-1]


@pytest.mark.parametrize("kind", ["pdf", "tex"])
def test_figures_plot_the_rows(kind):
    def drawn(result, **shown):
        return panels_of(lambda: save(result, f"a.{kind}", **shown), f"a.{kind}")

    keys = {"runs": 4, "frames": 30, "loads": [0.2, 0.3, 0.5]}
    calm, burst = traffic(NET, **keys), traffic(NET, burst=0.7, burst_frame=4, **keys)
    for panel, name in zip(drawn(burst, metric="delay"), ("delay", "loss"), strict=True):
        for label, result in (("calm start", calm), ("after a burst", burst)):
            assert panel.line(label) == pytest.approx(np.array([[row["load"], row[name]] for row in result.rows()]))
    once = traffic(load("town"), runs=1, frames=30, load=0.2)
    collected, waiting, _ = drawn(once)
    for panel, name, scale in ((collected, "collected", 8 * 400), (waiting, "waiting", 1)):
        expected = np.array([[row["frame"], row[name] / scale] for row in once.history])
        assert panel.line("spatio-temporal") == pytest.approx(expected)


def test_python_refuses_and_shows_itself():
    with pytest.raises(InputError, match="load and loads"):
        traffic(NET, load=0.1, loads=[0.2])
    with pytest.raises(InputError, match="needs a Scenario"):
        traffic("town")
    found = traffic(NET, runs=3, frames=20)
    assert repr(found).startswith(f"<Traffic: load 0.4, throughput {found.points[0]['throughput']:.3g}, loss")
    assert "Devices that wait" in found._repr_mimebundle_()["image/svg+xml"].replace("\xa0", " ")
    with pytest.raises(InputError, match="one station"):
        save(found, "a.svg", picture="balance")


def test_a_figure_against_the_load_has_intervals_and_rings_what_has_not_settled():
    found = traffic(Scenario(stations=10, slots=20), loads=[0.1, 0.3], runs=10, frames=40, compare={"attempts": 1})
    scene, _ = results._scene_of(found)
    (chart,) = picture_of(scene.updated(TrafficState, metric="age"), found).charts()
    first, other, *rings = chart.series  # and no line after a burst, which was not asked for
    assert [list(end) for end in first.band] == [[row[f"age_{end}"] for row in found.points] for end in ("low", "high")]
    assert [(own.label, own.role, list(own.y)) for own in rings] == [
        ("has not settled", first.role, list(first.y)),
        ("has not settled", other.role, list(other.y[1:])),  # a device that loses little starts with its true age
    ]


def test_a_figure_of_run_1_has_the_loss_of_all_runs_and_says_whose_band_it_draws():
    found = traffic(Scenario(stations=10, slots=20), runs=10, frames=40, load=0.6, compare={"attempts": 1})
    scene, _ = results._scene_of(found)
    collected, _, waiting = picture_of(scene, results._completed(found, scene, "png")).charts()
    loss = found.compare[0].points[0]["loss"]
    assert re.fullmatch(rf"1 attempt: loss {100 * loss:.0f}% in the second half of all runs", collected.series[1].label)
    assert (collected.band, waiting.title.endswith(": 4 attempts")) == ("90% of runs: 4 attempts", True)


def test_the_line_in_which_a_burst_still_shows_is_named(run):
    words = "traffic few.toml --attempts 12 --loads 0.1:0.5:0.1 --compare attempts=1"
    write_files()
    out = " ".join(run(words).out.split())
    assert re.search(r"\[12 attempts\] (From|At) G = .* a burst still shows", out)


def test_few_runs_give_no_all_clear(run):
    out = " ".join(
        run("traffic --stations 10 --slots 20 --attempts none --loads 0.22,0.3 --burst 1 --runs 2").out.split()
    )
    assert ("0.30 a burst still shows" in out, "recovers" in out) == (True, False)


def test_a_backlog_that_drains_is_told_from_a_burst_that_is_lost(run):
    words = "traffic --stations 10 --slots 20 --load 0.5 --burst 0.5 --runs 3 --frames 60 --retry 0.005 --compare"
    assert re.findall(r"  (0%~?|not yet~)\s", run(words, "retry=1").out)[:2] == ["not yet~", "0%"]


def test_a_list_of_devices_is_sent_to_compare_and_loads_name_their_devices(run):
    assert "--compare devices=N" in " ".join(run(f"{SMALL} {UNITS} --devices 1260,1500").err.split())
    assert re.search(r"0\.20 +3,200 ", run(f"{SMALL} {UNITS} --loads 0.2,0.3").out)


def test_a_load_that_jams_without_any_burst_is_not_survived():
    found = traffic(Scenario(stations=10, slots=20), decoders="non-cooperative", loads=[0.05, 0.6], runs=4, burst=0.5)
    question = TrafficQuestion(replace(found.request, beside="loads"))
    whole = answer(question)
    assert (jams.is_as_if_calm(whole.after_bursts[1]), jams.survived(whole.after_bursts)) == (True, 1)
