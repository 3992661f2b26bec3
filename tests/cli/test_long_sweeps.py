"""Sweeps to a precision, and sweeps that are interrupted."""

import json
import re
import resource
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from aloha_tui import Scenario, load, sweep
from support import COMMAND, PATIENCE

SMALL = "sweep --stations 1 --radius 2 --slots 30 --degrees x^3 --loads 0.2,0.4,0.9"
OUT = Path("out.json")


def points():
    return json.loads(OUT.read_text())["points"]


@contextmanager
def under_way(**options):
    words = f"{SMALL} --runs 1e11 --output {OUT}".split()
    with subprocess.Popen([*COMMAND, *words], stderr=subprocess.PIPE, text=True, **options) as process:
        try:
            while not (OUT.exists() and points()):
                assert process.poll() is None
                time.sleep(0.01)
            yield process
        finally:
            process.kill()


def assert_resumes_exactly(run):
    runs = load(OUT).runs + 5000
    assert run(f"{SMALL} --runs {runs} --output {OUT} --resume").status == 0
    assert points() == run(f"{SMALL} --runs {runs} --workers 3 --format json").json["points"]


def test_each_point_stops_at_its_own_precision(run):
    found = run(f"{SMALL} --precision 0.2 --decoder temporal --format json").json["points"]
    assert found[0]["runs"] > 2 * found[1]["runs"] > 20 * found[2]["runs"]
    for point in found:
        assert (point["collected_high"] - point["collected_low"]) / 2 <= 0.2 * (1 - point["collected"])


def test_runs_and_seconds_cap_a_precision(run):
    outcome = run(f"{SMALL} --precision 0.001 --runs 500 --format json")
    assert {point["runs"] for point in outcome.json["points"]} == {500}
    assert "before the precision" in outcome.err
    assert 0 < sweep(Scenario(runs=10**12), max_seconds=0.2).runs < 10**12


@pytest.mark.parametrize(
    "first", ["--precision 0.5", "--precision 0.15 --runs 777", "--precision 0.15 --max-seconds 0.02"]
)
def test_a_resumed_precision_ends_like_an_unbroken_one(run, first):
    run(f"{SMALL} {first} --output {OUT}")
    assert run(f"{SMALL} --precision 0.15 --output {OUT} --resume").status == 0
    assert points() == run(f"{SMALL} --precision 0.15 --workers 1 --format json").json["points"]


@pytest.mark.slow
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 1), (signal.SIGKILL, -9)])
def test_a_signal_keeps_what_was_done(run, number, status):
    with under_way() as process:
        first = load(OUT).runs
        worked = psutil.Process(process.pid).cpu_times
        enough = worked().user + 0.3
        while worked().user < enough:
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait(PATIENCE) == status
        if number != signal.SIGKILL:
            assert "Add --resume to go on" in process.stderr.read()
            assert load(OUT).runs > first
    assert_resumes_exactly(run)


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_leaves_the_last_good_file(run):
    with under_way(stdout=subprocess.PIPE) as process:
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (100, 100))
        assert "The file there is as it was. The sweep goes on." in process.stderr.readline()
        process.terminate()
        out, err = process.communicate()
        assert (process.returncode, "The result is on standard output" in err) == (1, True)
        assert json.loads(out)["points"][0]["runs"] > load(OUT).runs
    assert list(Path().iterdir()) == [OUT]
    assert_resumes_exactly(run)


def test_other_parameters_are_refused_and_the_file_is_left_alone(run):
    run(f"{SMALL} --runs 10 --output {OUT}")
    before = OUT.read_bytes()
    status, _, err = run(f"{SMALL} --runs 20 --seed 2 --output {OUT} --resume")
    assert (status, OUT.read_bytes()) == (2, before)
    assert "seed = 1 there but 2 here" in err


def test_the_file_alone_says_what_to_resume(run):
    run(f"{SMALL} --runs 10 --output {OUT}")
    run(f"sweep --runs 30 --output {OUT} --resume")
    assert points() == run(f"{SMALL} --runs 30 --format json").json["points"]


def test_saved_results_are_shown_as_they_are(run):
    run(f"{SMALL} --runs 1e11 --max-seconds 0.05 --output {OUT}")
    shown = run(f"sweep {OUT} --format json")
    assert shown.json["points"] == points()
    assert f"aloha-tui sweep --resume --output {OUT}" in shown.err


def test_python_warns_of_a_precision_that_was_not_reached(caplog):
    sweep(Scenario(runs=10), precision=0.001)
    assert "reached runs = 10 before the precision" in caplog.text


@pytest.mark.parametrize("first", ["--runs 1e11 --max-seconds 0.05", "--precision 0.5", "--runs 20"])
def test_a_forgotten_resume_keeps_a_long_sweep(run, first):
    run(f"{SMALL} {first} --output {OUT}")
    before = OUT.read_bytes()
    run(f"{SMALL} --runs 10 --output {OUT}")
    run(f"{SMALL} --runs 5 --output {OUT}")
    assert Path("out.json.bak").read_bytes() == before


def test_a_terminal_gets_a_progress_bar(terminal):
    running = terminal(*f"{SMALL} --runs 1e11".split()).until("Sweeping")
    running.until(lambda: re.search(r"\d,\d+ runs", running.text))
    assert running.send("\x03").status() == 130
    assert "95% interval" in running.text
    assert running.restored


def test_a_result_with_a_precision_lends_its_runs_and_not_its_cap(run):
    run(f"{SMALL} --precision 0.5 --output {OUT}")
    assert run(f"study slots 20 {OUT} --format json").json["scenario"]["runs"] == load(OUT).runs
    assert run(f"sweep {OUT} --output {OUT} --resume --precision 0.4").status == 0


@pytest.mark.parametrize("reach", ["--radius 1/3", "--radius 1/7", "--delta 10/3", "gateways --range-km 10/3"])
def test_a_reach_with_many_digits_resumes(run, reach):
    words = f"sweep {reach} --loads 0.2"
    run(f"{words} --runs 5 --output {OUT}")
    assert run(f"{words} --runs 9 --output {OUT} --resume").status == 0
    assert points() == run(f"{words} --runs 9 --format json").json["points"]


def test_sites_that_have_changed_are_named_as_such(run):
    for rows, more in (("0,0\n1,1\n0,1", ""), ("0,0\n1,1\n1,0", "--resume")):
        Path("a.csv").write_text(f"x,y\n{rows}")
        outcome = run(f"sweep a.csv --runs 2 --output {OUT} {more}")
    assert "a.csv has other sites than it had then" in outcome.err
