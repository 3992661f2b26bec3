"""No way to write replaces an input, whatever else it replaces is kept, and an interrupted command saves its work."""

import json
import os
import re
import signal
from pathlib import Path

import pytest
from pypdf import PdfReader

from aloha_tui import InputError, Scenario, decode, draw_frame, load, loss_map, save, study, sweep, traffic
from aloha_tui.cli import answering
from aloha_tui.cli.console import Stopped
from aloha_tui.cli.main import COMMANDS
from aloha_tui.files.spares import keep_spares
from aloha_tui.lessons import handout
from support.lessons import talk
from support.searching import shorten_searches
from support.values import FILES, every_declaration

HELD = {
    "layout": FILES["sites.csv"],
    "population": FILES["people.csv"],
    "degrees": "2,0.5\n3,0.5\n",
    "error_curve": "SINR (dB),PER\n-3,0.9\n9,0.1\n",
    "overlay": FILES["points.csv"],
    "against": FILES["three.csv"],
}
"""What a file holds, for each key that can name one."""
OF_A_SCENARIO = ("layout", "population", "degrees", "error_curve")
SMALL = {"slots": 6, "runs": 2, "loads": "0.5"}
COMMAND_LINES = {
    "sweep": "sweep --slots 6 --runs 2",
    "theory": "theory",
    "study": "study slots 6,7 --runs 2",
    "optimize": "optimize --runs 2",
    "map": "map --runs 2",
    "traffic": "traffic --runs 2 --frames 4",
    "decode": "decode",
}
IN = Path("in.csv")


def kept():
    """The spare copies, as their contents."""
    return sorted(file.read_bytes() for file in Path(os.environ["XDG_STATE_HOME"]).glob("*/kept/*/*"))


def names_for(path):
    """Ways to name one file."""
    Path("link.csv").symlink_to(path)
    Path("hard.csv").hardlink_to(path)
    return [str(path), str(path.absolute()), f"../work/{path}", "link.csv", "hard.csv"]


def readings_of(key):
    """Command lines that read in.csv under a key."""
    Path("sites.csv").write_text(FILES["sites.csv"])
    if key == "overlay":
        Path("named.toml").write_text('overlay = ["in.csv"]')
        return ["sweep --overlay in.csv", "sweep named.toml"]
    if key == "against":
        Path("named.toml").write_text('layout = "sites.csv"\n[map]\nagainst = "in.csv"')
        return ["map sites.csv --against in.csv", "map named.toml"]
    Path("named.toml").write_text(f'{key} = "in.csv"')
    Path("compared.toml").write_text(f'compare = [{{ {key} = "in.csv" }}]')
    Path("studied.toml").write_text(f'[study]\nvary = "{key}"\nvalues = "in.csv; in.csv"')
    talk(f'[[page]]\nsource = "named.toml"\n[[page]]\n{key} = "in.csv"')
    option = f"--{key.replace('_', '-')} in.csv"
    other = {"layout": "grid", "degrees": "x"}.get(key, "none")
    return [
        *(f"{words} {naming}" for words in COMMAND_LINES.values() for naming in (option, "named.toml")),
        *(f"{command} --compare {key}=in.csv" for command in ("sweep", "traffic")),
        f"study {key} in.csv;{other} --stations 4",
        f"study slots 6,7 --and {key}=in.csv;{other} --stations 4",
        "sweep compared.toml",
        "lesson talk.toml",
        *(["sweep in.csv", "map in.csv", "decode in.csv"] if key == "layout" else []),
    ]


def test_these_are_all_the_keys_and_commands_that_read_a_file():
    naming = {one.name for one in every_declaration() if re.search(r"\b[aA] file\b", one.help)}
    assert naming - {"range_km", "site_units", "output"} <= HELD.keys()
    assert set(COMMANDS) - COMMAND_LINES.keys() == {"app", "lesson", "paper", "presets"}


@pytest.mark.parametrize("key", HELD)
def test_no_command_writes_over_an_input(run, monkeypatch, key):
    monkeypatch.setattr("aloha_tui.simulation.executors.Threads.submit", lambda *_: pytest.fail("the work began"))
    IN.write_text(HELD[key])
    names = names_for(IN)
    for number, words in enumerate(readings_of(key)):
        outcome = run(f"{words} --output {names[number % len(names)]}")
        assert (outcome.status, "is also an input" in outcome.err, IN.read_text()) == (2, True, HELD[key]), words


@pytest.mark.parametrize("key", OF_A_SCENARIO)
def test_python_saves_over_no_input(key):
    IN.write_text(HELD[key])
    Path("named.toml").write_text(f'{key} = "in.csv"')
    given, plain = Scenario(**SMALL, **{key: IN}), Scenario(**SMALL, stations=4)
    results = [
        sweep(given),
        sweep(given.replace(seed=2)),
        sweep(load("named.toml").replace(**SMALL)),
        sweep(plain, compare=[{key: "in.csv"}]),
        study(plain, key, ["in.csv", {"layout": "grid", "degrees": "x"}.get(key, "none")]),
        loss_map(given),
        traffic(given, frames=4, runs=2),
        traffic(plain, frames=4, runs=2, compare=[{key: "in.csv"}]),
        decode(draw_frame(given, users=3)),
    ]
    for result, name in zip(results, names_for(IN) * 2, strict=False):
        with pytest.raises(InputError, match="is also an input"):
            save(result, name)
    assert IN.read_text() == HELD[key]


def test_python_saves_over_no_overlay_and_no_other_plan():
    IN.write_text(HELD["overlay"])
    with pytest.raises(InputError, match="is also an input"):
        save(sweep(Scenario(**SMALL)), IN, overlay="in.csv")
    IN.write_text(HELD["against"])
    Path("sites.csv").write_text(HELD["layout"])
    with pytest.raises(InputError, match="is also an input"):
        save(loss_map(Scenario(**SMALL, layout="sites.csv"), against="in.csv"), IN)


@pytest.mark.parametrize("key", [*OF_A_SCENARIO, "overlay"])
def test_the_app_exports_over_no_input(app, key):
    IN.write_text(HELD[key])
    session = app("crdsa" if key == "overlay" else "paper-delta3", **SMALL)
    session.press("o").type("./in.csv") if key == "overlay" else session.set(key.replace("_", " "), "in.csv")
    session.settle().press("e 4").type("in.csv")
    assert ("is also an input" in session.words, IN.read_text()) == (True, HELD[key])


def test_a_document_goes_back_to_its_own_file_only_as_the_same_kind(app, run):
    Path("mine.toml").write_text(text := "slots = 7\nruns = 2\n")
    session = app("mine.toml").press("1 s").type("mine.toml")
    assert ("is also an input" in session.words, Path("mine.toml").read_text()) == (True, text)
    assert "The earlier mine.toml is kept" in session.press("escape 2").set("slots", "8").press("s enter o").words
    assert (load("mine.toml").slots, kept()) == (8, [text.encode()])
    with pytest.raises(InputError, match="is also an input"):
        save(loss_map(load("mine.toml")), "mine.toml")
    run("sweep mine.toml --output done.json")
    save(load("done.json"), "done.json")
    assert run("theory done.json --output done.json").status == 2


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("map gateways --runs 2 --output plan.toml", "plan.toml"),
        ("theory --output loss.json", "loss.json"),
        ("sweep --runs 6 --output loss.json", "loss.json"),
        ("sweep --runs 6 --output loss.csv", "loss.csv"),
        ("decode --output fig.svg", "fig-1.svg"),
        ("decode --output all.html", "all.html"),
        ("presets --output list.txt", "list.txt"),
    ],
)
def test_what_a_command_replaces_is_kept_and_one_line_says_where(run, words, name):
    Path(name).write_text("by hand")
    (where,) = re.findall(r"The earlier .* kept in (.*)", run(words).err)
    assert (Path(where).read_text(), kept()) == ("by hand", [b"by hand"])
    assert Path(name).read_text("utf-8") != "by hand"
    assert not [file for file in Path().iterdir() if file.read_bytes() == b"by hand"]


def test_slides_that_are_left_of_a_longer_series_are_named(run):
    Path("step-by-step.svg").touch()
    assert "Warning" not in run("decode tour --output step.svg").err
    assert (
        'this frame: "step-6.svg", "step-7.svg", "step-8.svg", "step-9.svg".'
        in run("decode textbook --output step.svg").err
    )


def test_what_python_replaces_is_kept_unless_it_is_the_same(caplog):
    IN.write_text("by hand")
    for _ in range(2):
        save(sweep(Scenario(**SMALL)), IN)
    assert (kept(), caplog.text.count("kept in")) == ([b"by hand"], 1)


def test_a_file_of_which_no_copy_can_be_kept_stays(run, monkeypatch):
    monkeypatch.setattr("aloha_tui.files.writing.keep_spares", lambda files: None)
    IN.write_text("by hand")
    outcome = run("presets --output in.csv")
    assert (outcome.status, IN.read_text(), outcome.out.startswith("name,")) == (1, "by hand", True)


@pytest.mark.parametrize(("limit", "most", "left"), [("MOST_KEPT", 3, 3), ("MOST_BYTES", 8, 2), ("MOST_BYTES", 1, 1)])
def test_the_oldest_copies_go_first(monkeypatch, limit, most, left):
    monkeypatch.setattr(f"aloha_tui.files.spares.{limit}", most)
    for number in range(5):
        os.utime(keep_spares({"file": b"old%d" % number}), (number, number))
    assert kept() == [b"old%d" % number for number in range(5 - left, 5)]


@pytest.fixture
def interrupted(monkeypatch):
    """Ctrl+C comes as soon as a command's work has something to show."""
    shorten_searches(monkeypatch)

    def final_answer(question, simulator, report, known, warn):
        def once(found):
            report(found)
            if found is not None:
                raise Stopped(130)

        question.work(simulator, known, once)

    monkeypatch.setattr(answering, "final_answer", final_answer)


def says_unfinished(path):
    text = PdfReader(path).pages[-1].extract_text() if path.suffix == ".pdf" else path.read_text("utf-8")
    return json.loads(text)["finished"] is False if "json" in path.suffix else "unfinished" in text.lower()


@pytest.mark.usefixtures("interrupted")
@pytest.mark.parametrize(
    ("words", "kinds"),
    [
        ("paper --runs 10000", "json csv txt svg"),
        ("map town --worth --add 6 --runs 100000", "toml json csv geojson txt svg tex pdf"),
        ("study slots 6,7 --runs 100000", "json csv txt tex"),
        ("optimize --stations 4 --slots 9", "json csv txt svg"),
        ("traffic --runs 1000", "json csv txt svg"),
        ("theory --runs 100000", "txt svg"),
    ],
)
def test_an_interrupted_command_saves_what_it_has_and_the_file_says_so(run, words, kinds):
    for kind in kinds.split():
        assert run(f"{words} --output out.{kind}").status == 130
        assert says_unfinished(Path(f"out.{kind}")), kind


@pytest.mark.parametrize("kind", ["csv", "txt", "svg", "tex"])
def test_a_sweep_that_ran_out_of_time_says_so(run, kind):
    run(f"sweep --runs 1e9 --max-seconds 0.01 --loads 0.5 --output out.{kind}")
    run(f"sweep --runs 3 --loads 0.5 --output whole.{kind}")
    assert (says_unfinished(Path(f"out.{kind}")), says_unfinished(Path(f"whole.{kind}"))) == (True, False)


@pytest.mark.parametrize("kind", ["html", "pdf"])
def test_an_interrupted_deck_ends_with_a_slide_that_says_so(run, monkeypatch, kind):
    real = handout.draw_slide

    def draw_slide(canvas, lesson, click, *arguments, **options):
        if click.number == 2:
            raise Stopped(130)
        return real(canvas, lesson, click, *arguments, **options)

    monkeypatch.setattr(handout, "draw_slide", draw_slide)
    outcome = run(f"lesson {talk()} --output out.{kind}")
    assert (outcome.status, "ends after 1 slide" in outcome.err) == (130, True)
    assert says_unfinished(Path(f"out.{kind}"))


def test_ctrl_c_while_a_result_is_saved_waits_for_that(run, monkeypatch):
    real = os.fsync
    monkeypatch.setattr(os, "fsync", lambda file: (signal.raise_signal(signal.SIGINT), real(file)))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    try:
        assert run("sweep --runs 3 --output out.csv").status == 130
    finally:
        signal.signal(signal.SIGINT, handler)
    assert Path("out.csv").read_text().startswith("decoder,")
