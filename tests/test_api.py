"""The Python calls give what the commands give."""

import csv
import io
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock
from xml.etree import ElementTree

import pytest

from aloha_tui import InputError, Scenario, Theory, decode, load, loss_map, optimize, save, study, sweep

SMALL = load("paper-delta3").replace(runs=5, loads="0.3,0.6")
PLAIN = SMALL.replace(title="", about="")
OPTIONS = "--runs 5 --loads 0.3,0.6"
RESULTS = {
    f"sweep {OPTIONS}": lambda: sweep(SMALL),
    f"study delta 3,5 {OPTIONS}": lambda: study(PLAIN, "delta", [3, 5]),
    f"study delta 3,5 --and slots=9 {OPTIONS}": lambda: study(
        PLAIN, "delta", (3, 5), second_parameter="slots", second_values=9
    ),
    f"optimize --objective threshold {OPTIONS}": lambda: optimize(PLAIN, objective="threshold"),
    f"map --cells 3 {OPTIONS}": lambda: loss_map(SMALL, cells=3),
    f"theory {OPTIONS}": lambda: Theory(SMALL),
    "decode tour": lambda: decode(load("tour")),
}


@pytest.mark.parametrize("words", RESULTS)
def test_rows_and_files_are_the_commands(run, words):
    result = RESULTS[words]()
    for kind in ("csv", "json"):
        save(result, Path(f"out.{kind}"))
        assert Path(f"out.{kind}").read_text() == run(words, "--format", kind).out
    rows = result.rows()
    assert {type(value) for row in rows for value in row.values()} <= {int, float, str, bool, type(None)}
    cells = {"None": "", "True": "true", "False": "false"}
    written = [{name: cells.get(str(value), str(value)) for name, value in row.items()} for row in rows]
    assert written == list(csv.DictReader(io.StringIO(Path("out.csv").read_text())))
    assert ElementTree.fromstring(result._repr_mimebundle_()["image/svg+xml"]).tag.endswith("svg")
    save(result, "out.svg")
    assert list(Path().glob("out*.svg"))


def test_a_curve_is_a_table():
    curve = sweep(SMALL)["spatial"]
    assert [row["loss"] for row in curve.rows()] == curve.loss.tolist()
    assert curve._repr_mimebundle_()["text/html"].count("<tr>") == 3


def test_the_variations_of_a_loaded_file(run):
    assert run(f"sweep {OPTIONS} --compare delta=5 --output compared.json").status == 0
    curves = load("compared.json")
    assert curves.compare == (sweep(PLAIN.replace(delta=5)),)
    assert [row["delta"] for row in curves.rows()] == ["3"] * 8 + ["5"] * 8
    save(curves, "again.json")
    assert Path("again.json").read_text() == Path("compared.json").read_text()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: save(SMALL, "out.csv"), "Scenario is no result"),
        (lambda: save(sweep(SMALL), "out.xyz"), "extension"),
        (lambda: save(sweep(SMALL), "out.svg", metrik="loss"), '"metric"'),
        (lambda: save(sweep(SMALL), "out.svg", metric="messages"), "messages=True"),
        (lambda: save(Theory(SMALL), "out.svg", metric="loss"), "only to curves"),
        (lambda: study(SMALL, "delta", [3], second_values=[2]), "go together"),
        (lambda: study(SMALL, "delta", []), "no number"),
        (lambda: optimize("irsa"), "needs a Scenario"),
    ],
)
def test_what_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_notebook_sees_progress_that_goes_even_after_an_interrupt(monkeypatch):
    bar = mock.Mock()
    bar.update.side_effect = [KeyboardInterrupt, None]
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=1)))
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=lambda *_, **__: bar))
    monkeypatch.setattr("aloha_tui.api.progress.PATIENCE_SECONDS", 0)
    with pytest.raises(KeyboardInterrupt):
        sweep(Scenario(runs=10**9))
    shown, cleared = (call.args[0]["text/html"] for call in bar.update.call_args_list)
    assert ("<progress" in shown, cleared) == (True, "")
