"""Every option of every command has its effect, or says that it has none. The options come from the program itself."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
import typer
from PIL import Image
from pypdf import PdfReader

from aloha_tui.cli.main import COMMANDS, program
from aloha_tui.display.export.rendering import ALL_KINDS
from aloha_tui.display.export.rendering import printout_of as real_printout_of
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.simulation.executors import Threads
from support.lessons import talk
from support.searching import shorten_searches
from support.values import values_for, write_files

SMALL = {"--stations": "5", "--slots": "8", "--runs": "30", "--loads": "0.15:0.9:0.15", "--epsilon": "0.3"}
RADIO = {"--capture-db": "3", "--snr-db": "8", "--path-loss": "3", "--power-db": "0,6", "--max-iterations": "2"}
SITES = {"--layout": "sites.csv", "--site-units": "m", "--range-km": "0.6", "--stations": "4"}
ALONE = {"--stations": "1", "--radius": "2"}
UNITS = {"--slot-ms": "20", "--period-s": "60"}
SETTINGS = [{}, UNITS, RADIO, SITES, ALONE, ALONE | {"--capture-db": "3", "--fading": "rayleigh"}]
"""Scenarios in one of which each key has something to act on."""
ARGUMENTS = {"study": ["epsilon", "0.3,0.5"], "lesson": ["talk.toml"], "decode": ["paper-delta3"]}
FURTHER = {
    "study": [{"arguments": ["slots", "7,9"]}],
    "optimize": [{"--objective": "max-load"}],
    "decode": [
        {"arguments": ["textbook"], "--stations": "1", "--slots": "6"},
        {"arguments": ["tour", "--exercises", "1"]},
    ],
    "theory": [{"--picture": "degrees"}],
    "sweep": [{"--runs": "3000"}, {"--runs": "30000"}],
    "traffic": [{"--burst": "0.5"}, {"--loads": "0.2,0.4"}],
}
"""Further settings, for the options that act only together with another."""
OPTIONS = {
    name: {option.opts[0]: option for option in command.params if option.opts[0].startswith("--")}
    for name, command in typer.main.get_command(program()).commands.items()
}
WITHOUT_THE_OPTION = {}


@pytest.fixture(autouse=True)
def _small_work(monkeypatch):
    write_files()
    talk()
    shorten_searches(monkeypatch)
    monkeypatch.setattr("aloha_tui.studies.advice.MOST_CANDIDATES", 4)
    monkeypatch.setattr("aloha_tui.studies.advice.ROUNDS", ((200, 1),))
    monkeypatch.setattr("aloha_tui.studies.advice.USERS_A_STEP", 200)
    monkeypatch.setattr("aloha_tui.studies.heuristic_stages.ENDLESS", 20)
    monkeypatch.setattr("aloha_tui.simulation.degree_histograms.MOST_RUNS", 20)


@pytest.fixture
def observe(run, monkeypatch):
    """Run a command. Return its status, its warnings, and all that it gives without echoing the options."""
    seen = {}

    def open_executor(**where):
        seen["where"] = where
        return Threads(1)

    def run_app(state, worth_keeping):
        seen["app"] = state.scene, state.look, state.notice

    def printout_of(*arguments):
        printout = real_printout_of(*arguments)
        seen["colours"] = {segment.style for segment in printout.segments()}
        return printout

    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setattr("aloha_tui.display.export.rendering.printout_of", printout_of)
    monkeypatch.setattr("aloha_tui.cli.inputs.open_executor", open_executor)
    monkeypatch.setattr("aloha_tui.tui.terminal.launch.run_app", run_app)
    monkeypatch.setattr("aloha_tui.cli.opening.has_terminal", lambda: True)
    monkeypatch.setattr("aloha_tui.cli.opening.gc.disable", lambda: None)

    def call(command, options, kind):
        seen.clear()
        words = [word for option, value in options.items() if option != "arguments" for word in (option, value) if word]
        words += [] if kind is None or {"--format", "--output"} & options.keys() else ["--output", f"out.{kind}"]
        status, out, err = run(command, *options.get("arguments", ARGUMENTS.get(command, ())), *words)
        for file in sorted(Path().glob("out*")):
            seen[file.name] = without_echo(file.read_text("utf-8"), file.suffix)
            file.unlink()
        return status, err, (out, dict(seen))

    return call


def without_echo(text, suffix):
    if suffix == ".json":
        document = json.loads(text)
        return {
            key: value
            for key, value in document.items()
            if isinstance(value, list | float) or key in ("summary", "devices")
        }
    return re.sub(r"(?m)^% aloha-tui.*|.* · .*", "", text)


def settings_for(command):
    def fitting(setting):
        own = {key: value for key, value in (SMALL | setting).items() if key in (*OPTIONS[command], "arguments")}
        if command == "traffic":
            own = {key: value for key, value in own.items() if key in setting or key not in ("--loads", "--epsilon")}
            own |= {"--runs": "3", "--frames": "20"}
        return own | ({"--max-degree": "3"} if command == "optimize" else {})

    return list({repr(own): own for own in map(fitting, [*SETTINGS, *FURTHER.get(command, ())])}.values())


def kinds_for(command, name):
    if command == "app":
        return [None]
    if name in PARAMETERS and command != "theory":
        return ["json"]
    return [
        "json",
        *{"lesson": [None, "txt", "html"], "decode": ["txt", "svg"], "presets": ["txt"]}.get(command, ["txt", "svg"]),
    ]


def attempts(observe, command, word):
    """For each valid way to add the option: whether anything changed, and whether a warning said that it would not."""
    option = OPTIONS[command][word]
    for setting in sorted(settings_for(command), key=lambda setting: word not in setting):
        if word in ("--delta", "--radius", "--range-km"):
            setting = {key: value for key, value in setting.items() if key not in ("--radius", "--range-km")}
        if word in ("--users", "--devices") or (command, word) == ("app", "--load"):
            setting = {key: value for key, value in setting.items() if key != "--loads"}
        for kind in kinds_for(command, option.name):
            if (key := repr((command, setting, kind))) not in WITHOUT_THE_OPTION:
                WITHOUT_THE_OPTION[key] = observe(command, setting, kind)
            status, _, before = WITHOUT_THE_OPTION[key]
            for value in [""] if option.is_flag else values_for(option.name) if status == 0 else ():
                status, err, after = observe(command, setting | {word: value}, kind)
                assert status in (0, 2), err
                if status == 0:
                    yield before != after, bool(re.search(rf"({word}|{option.name} =) .*has no effect", err))


def each_option():
    """--resume and --last need a past, and have their own tests."""
    return [(name, word) for name in COMMANDS for word in OPTIONS[name] if word not in ("--resume", "--last")]


@pytest.mark.parametrize(("command", "word"), each_option())
def test_an_option_has_its_effect_or_says_that_it_has_none(observe, command, word):
    if word in IDLE.get(command, ()):
        assert any(warned for _, warned in attempts(observe, command, word)), "it changes nothing, silently"
    else:
        assert any(changed and not warned for changed, warned in attempts(observe, command, word)), "it has no effect"


IDLE = {
    "decode": ["--loads", "--runs", "--epsilon", *UNITS, "--channels"],
    "theory": [*UNITS, "--channels"],
    "optimize": [*UNITS, "--channels"],
    "map": ["--loads", "--epsilon"],
    "traffic": ["--epsilon", "--arrivals"],
}
"""Options that a command shares with the others, and can only warn of."""


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_has_just_the_options_that_act_and_the_rare_ones_last(run, monkeypatch, command):
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    words = run(command, "--help").out
    listed = re.findall(r"(?m)^│ (--[\w-]+)", words)
    assert set(OPTIONS[command]) - set(listed) == set(IDLE.get(command, ()))
    assert not {"--output", "--mpr"} <= set(listed) or listed.index("--output") < listed.index("--mpr")


@pytest.mark.parametrize("command", sorted({*COMMANDS, "lesson", "presets"} - {"app"}))
def test_the_help_names_just_the_kinds_of_file_that_a_command_writes(run, monkeypatch, command):
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    words = " ".join(run(command, "--help").out.replace("│", "").split())
    listed = re.findall(r"\w+", re.search(r"picks the format: (.*?)\.", words)[1])
    refusal = run(command, *(["delta", "3"] if command == "study" else []), "--output", "x.doc").err
    assert set(listed) - {"or", "with", "the", "plot", "extra", "and"} == set(re.findall(r" \.(\w+)", refusal))


@pytest.mark.parametrize("setting", SETTINGS, ids=range(len(SETTINGS)))
def test_a_key_that_is_called_idle_changes_no_count(observe, setting):
    before = observe("sweep", SMALL | setting, "json")[2]
    for parameter in PARAMETERS.values():
        for value in values_for(parameter.name)[:3] if parameter.option not in setting else ():
            _, err, after = observe("sweep", SMALL | setting | {parameter.option: value}, "json")
            if re.search(rf"{parameter.name} = .*has no effect", err):
                assert after == before, err


def is_whole(path):
    """Whether a file reads as what its extension says, with something in it."""
    readers = {
        ".pdf": lambda: PdfReader(path).pages[0].extract_text(),
        ".png": lambda: len(Image.open(path).convert("L").getcolors()) > 2,
        ".svg": lambda: len(ElementTree.parse(path).getroot()) > 5,
        ".json": lambda: json.loads(path.read_text())["format"],
        ".geojson": lambda: json.loads(path.read_text())["features"],
        ".tex": lambda: "\\addplot" in path.read_text("utf-8"),
    }
    return bool(readers.get(path.suffix, lambda: path.read_text("utf-8").count("\n") > 1)())


@pytest.mark.parametrize("command", [name for name in COMMANDS if "--output" in OPTIONS[name]])
def test_a_command_writes_each_format_that_it_names(run, command):
    words = [*ARGUMENTS.get(command, ()), *(word for pair in settings_for(command)[0].items() for word in pair)]
    refusal = run(command, *words, "--output", "out.nothing").err
    endings = re.findall(r"\.\w+", refusal.partition("one of")[2])
    assert len(endings) >= (len(ALL_KINDS) if command not in ("decode", "lesson", "presets") else 3)
    for ending in endings:
        status, _, err = run(command, *words, "--output", f"out{ending}")
        assert status == 0, err
        assert is_whole(min(Path().glob(f"out*{ending}"))), ending
    for kind, ending in (("text", "txt"), ("csv", "csv"), ("json", "json")):
        assert run(command, *words, "--format", kind).out == Path(f"out.{ending}").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("map --cells 61 --output a.tex", "up to 60 cells"),
        ("theory --picture floor --output a.pdf", "no floor to draw"),
        ("theory --picture staircase --erasure 0.1 --output a.tex", "no staircase to draw"),
        ("study delta 2,3 --decoder spatial --focus temporal", "Add --decoder temporal"),
    ],
)
def test_what_cannot_be_written_is_refused_before_the_work(run, monkeypatch, words, cause):
    monkeypatch.setattr("aloha_tui.cli.inputs.open_executor", pytest.fail)
    status, _, err = run(words)
    assert (status, cause in err) == (2, True), err
