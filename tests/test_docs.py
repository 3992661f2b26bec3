"""The examples in the docs run, and their links and lists are right."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import aloha_tui
from aloha_tui.cli.main import COMMANDS
from aloha_tui.files.presets import preset_names
from aloha_tui.model.scenario import KEYS
from aloha_tui.studies.metrics import METRICS
from support import ROOT

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
FEW = ["--runs", "5"]
QUICKER = {"paper": FEW, "study": FEW, "optimize": [*FEW, "--max-degree", "1"], "map": [*FEW, "--add", "0"]}


def text_of(name):
    return PAGES[name].read_text("utf-8")


@pytest.mark.parametrize("name", [name for name in PAGES if re.search("```(console|py)", text_of(name))])
def test_examples(run, monkeypatch, name):
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = {}
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", text_of(name)):
        if language in ("toml", "csv"):
            Path(file := block.split()[1]).write_text(block, "utf-8")
            assert aloha_tui.load(file)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, name, name, 0)
            assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
            names = example.globs
        elif language == "python":
            exec(block, names)
        for line in block.splitlines() if language == "console" else ():
            _, _, *words = shlex.split(line)
            outcome = run(
                "",
                *words,
                *(
                    []
                    if "threshold" in words
                    else QUICKER.get(words[0], FEW * ("capture" in words or "error-floor" in words))
                ),
            )
            assert outcome.status == 0, outcome.err


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(name)):
        assert (path := PAGES[name].parent / (target or name)).exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in path.read_text("utf-8").lower()


def test_the_lists_are_whole():
    assert all(re.search(rf"`{name}[`(]", text_of("python.md")) for name in aloha_tui.__all__)
    assert all(word in text_of("files.md") + text_of("radio.md") for word in (*KEYS, *preset_names()))
    assert all(word in text_of("files.md") for word in METRICS)
    assert all(re.search(f"(`|aloha-tui ){name}", text_of("commands.md")) for name in COMMANDS if name != "app")
    assert all(f"(docs/{name})" in text_of("README.md") for name in PAGES if name != "README.md")


def test_the_defaults_are_the_documented_ones():
    Path("lab.toml").write_text(text_of("files.md").split("```")[1].removeprefix("toml"), "utf-8")
    assert aloha_tui.load("lab.toml") == aloha_tui.Scenario()


def test_ci_runs_the_readmes_test_command():
    assert re.search(r".*bin/pytest", text_of("README.md"))[0] in (ROOT / ".ci" / "run").read_text()
