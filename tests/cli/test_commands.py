"""The commands' outputs, under the names that scripts rely on."""

import csv
import io
import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from aloha_tui import InputError, Theory, decode, draw_frame, sweep
from aloha_tui.cli.main import COMMANDS
from support import COMMAND

NASTY = "=cmd|[/bold] \x1b[31m<b>&$x_1$"


@pytest.mark.parametrize(
    ("words", "keys", "table", "columns"),
    [
        (
            "sweep --runs 5",
            "scenario summary",
            "points",
            "decoder load users runs collected collected_low collected_high throughput covered "
            "loss loss_low loss_high stuck devices device_loss",
        ),
        (
            "decode",
            "decoder iterations collected stuck uncovered messages",
            "events",
            "iteration round station slot user",
        ),
        (
            "theory",
            "coverage coverage_limit single_station_threshold threshold_bound peak_bound heuristic_threshold",
            "points",
            "load collected throughput floor",
        ),
        (
            "study delta 1,2 --runs 5",
            "parameter",
            "rows",
            "value decoder peak_throughput peak_load max_load total_throughput runs max_users max_devices cut_off",
        ),
        (
            "optimize --objective threshold",
            "objective",
            "rows",
            "decoder degrees value value_low value_high starting_value starting_low starting_high "
            "replicas simpler_degrees simpler_value simpler_replicas cut_off",
        ),
        ("paper --runs 3", "", "rows", "claim paper measured holds tolerance"),
        ("presets", "", "rows", "name kind title about"),
    ],
)
def test_json_and_csv_hold_the_same_table(run, words, keys, table, columns):
    def as_text(value):
        return "" if value is None else value if isinstance(value, str) else json.dumps(value)

    document = run(words, "--format", "json").json
    assert document["format"] == 1
    assert set(keys.split()) <= document.keys()
    header, *rows = csv.reader(io.StringIO(run(words, "--format", "csv").out))
    assert header == list(document[table][0]) == columns.split()
    assert rows == [[as_text(v) for v in row.values()] for row in document[table]]


@pytest.mark.parametrize(
    "words",
    [
        "sweep --runs 5",
        "theory --runs 5",
        "study stations 1,5 --runs 5",
        "optimize --objective threshold",
        "paper --runs 3",
    ],
)
def test_the_extension_picks_the_format(run, words):
    for extension, start in {"svg": b"<svg", "pdf": b"%PDF", "png": b"\x89PNG", "json": b"{"}.items():
        assert run(words, "--output", f"out.{extension}").status == 0
        assert Path(f"out.{extension}").read_bytes().startswith(start)
    ElementTree.parse("out.svg")


def test_decode_writes_a_slide_for_each_step(run):
    run("decode --output step.svg")
    assert len(list(Path().glob("step-*.svg"))) == 10
    assert "7 of 10" in "".join(ElementTree.parse("step-9.svg").getroot().itertext())


def test_options_override_a_file_and_one_reach_replaces_the_other(run):
    scenario = run("sweep irsa --stations 4 --delta 2 --runs 1 --format json").json["scenario"]
    assert (scenario["slots"], scenario["delta"], scenario["radius"]) == (200, 2, pytest.approx(0.39894228))


@pytest.mark.parametrize(("words", "advice"), [("--stations 1", "--radius 2"), ("irsa --stations 40", "--delta 3")])
def test_a_reach_that_was_hardly_meant_is_pointed_out(run, words, advice):
    assert advice in run(f"theory {words} --format json").err
    assert run(f"theory {words} {advice} --format json").err == ""


def test_messages_per_collected_user(run):
    frame = run("decode --load 0.5 --format json").json
    (point,) = run("sweep --loads 0.5 --runs 1 --metric messages --decoder spatio-temporal --format json").json[
        "points"
    ]
    assert point["messages"] == len(frame["messages"]) / len(frame["collected"])


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_a_plain_locale_gets_ascii(run, monkeypatch, command):
    monkeypatch.setenv("LC_ALL", "C")
    status, out, _ = run(f"{command} --help")
    assert (status, out.isascii()) == (0, True)
    assert "Example: aloha-tui" in out


@pytest.mark.parametrize("words", ["decode", "sweep --runs 5", "theory --runs 5", "paper --runs 3", "presets"])
def test_ascii_text_is_spelled_out(run, words):
    out = run(words, "--glyphs", "ascii").out
    assert out.isascii()
    assert "?" not in out


def test_users_text_stays_text(run):
    Path("=sites[x].csv").write_text("x,y\n0,0\n1,1\n")
    Path("lab.toml").write_text(f'title = {json.dumps(NASTY)}\nruns = 2\ncompare = [{{ layout = "=sites[x].csv" }}]')
    assert "=cmd|[/bold] ?[31m<b>&$x_1$" in run("sweep lab.toml").out
    assert {row["layout"] for row in csv.DictReader(io.StringIO(run("sweep lab.toml --format csv").out))} == {
        "random",
        "'=sites[x].csv",
    }
    Path("frame.toml").write_text(
        f"title = {json.dumps(NASTY)}\nslots = 1\nradius = 1\nstations = [{{x=0,y=0}}]\nusers = []"
    )
    run("decode frame.toml --output step.svg")
    assert "<b>&" in ElementTree.parse("step-0.svg").getroot()[0].text


def test_a_missing_plot_extra_is_named_before_the_work(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, _, err = run("sweep --runs 1e12 --output figure.pdf")
    assert (status, "pip install '.[plot]'" in err) == (2, True)


def test_version(run):
    assert run("--version").out.startswith("aloha-tui 1.")


@pytest.mark.parametrize(
    ("line", "offer"),
    [("aloha-tui sw", "sweep"), ("aloha-tui sweep paper-r", "paper-reach"), ("aloha-tui sweep --boundary t", "torus")],
)
def test_shell_completion(run, monkeypatch, line, offer):
    monkeypatch.setenv("_ALOHA_TUI_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", line)
    monkeypatch.setenv("COMP_CWORD", str(line.count(" ")))
    assert run("").out.split() == [offer]


def test_without_a_terminal_the_app_points_to_the_commands():
    ended = subprocess.run(COMMAND, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert ended.returncode == 2
    assert "`aloha-tui sweep` or `aloha-tui decode`" in ended.stderr


@pytest.mark.parametrize("words", ["decode --load 0.6 --format csv", "presets", "--help"])
def test_a_closed_pipe_is_quiet(words):
    with subprocess.Popen([*COMMAND, *words.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize(
    ("module", "absent"),
    [
        ("aloha_tui", "textual numba scipy rich"),
        (
            "aloha_tui.cli.main, aloha_tui.cli.opening, aloha_tui.tui.terminal.launch",
            "numba scipy plotext typer urllib.request aloha_tui.display.charts.chart aloha_tui.display.export",
        ),
    ],
)
def test_slow_imports_wait(module, absent):
    loaded = subprocess.check_output([sys.executable, "-c", f"import sys, {module}; print(*sys.modules)"], text=True)
    assert set(absent.split()).isdisjoint(loaded.split())


@pytest.mark.parametrize(
    "words", ["sweep a.csv --output a.csv", "theory --layout a.csv --output ./a.csv", "decode a.csv --output a.csv"]
)
def test_an_input_is_never_the_output(run, words):
    Path("a.csv").write_text("x,y\n0,0\n1,1\n")
    assert "is also an input" in run(words).err
    assert Path("a.csv").read_text() == "x,y\n0,0\n1,1\n"


@pytest.mark.parametrize("function", [sweep, draw_frame, Theory, decode])
def test_python_names_a_wrong_argument(function):
    with pytest.raises(InputError, match="not a str"):
        function("tour")


@pytest.mark.parametrize(("load", "state"), [(0.70, "open"), (0.71, "closed")])
def test_theory_prints_the_staircase_and_the_degrees(run, load, state):
    words = " ".join(run(f"theory --runs 5 --load {load}").out.split())
    assert f"tunnel between the curves is {state}" in words
    assert all(part in words for part in ("Stations per user", "for nominal users", "for all users"))


def test_study_prints_the_heat_map(run):
    assert "Share collected P by reach δ" in run("study delta 2,3 --runs 5").out


def test_a_number_with_a_unit_is_told_which_unit_counts(run):
    assert "the one that the key's name ends in" in " ".join(run("sweep --period-s 10min").err.split())
