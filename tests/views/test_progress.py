"""Work that is under way: its share rises from nothing to all, and each picture and file says how far it is."""

from contextlib import closing, contextmanager
from itertools import pairwise

import pytest

from aloha_tui import Scenario
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.display.cells.words import plain_text
from aloha_tui.display.export.rendering import content_of
from aloha_tui.scene.scenarios import set_parameter
from aloha_tui.simulation.counting import count
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.map.state import MapState
from aloha_tui.views.optimize.state import OptimizeState
from aloha_tui.views.study.state import StudyState
from aloha_tui.views.table import new_scene, page_of, question_of
from aloha_tui.views.theory.state import TheoryState
from support import ROOT
from support.searching import shorten_searches
from support.snapshots import assert_as_kept

SMALL = Scenario(stations=6, slots=8, runs=120, loads="0.1:1:0.1", epsilon=0.3, layout="grid")
SCENES = {
    "curves": new_scene(view="curves", scenario=SMALL, compare=(SMALL.replace(delta=5),)).updated(
        CurvesState, show="benchmark"
    ),
    "miss": new_scene(view="theory", scenario=SMALL.replace(layout="random")).updated(TheoryState, picture="miss"),
    "study": new_scene(view="study", scenario=SMALL).updated(StudyState, values="2,3,6"),
    "two": new_scene(view="study", scenario=SMALL).updated(
        StudyState, values="2,6", second="slots", second_values="5,9"
    ),
    "map": new_scene(view="map", scenario=SMALL).updated(MapState, cells=5, worth=True, add=2),
    "optimize": new_scene(view="optimize", scenario=SMALL.replace(runs=40)).updated(OptimizeState, max_degree=3),
}


class OneByOne:
    """Batches of 40 runs, one at a time, so that every step of the work is the same on any machine."""

    def obstacle(self):
        return ""

    def batch_cost(self, batch):
        return 40.5 * batch.cost_of_a_run

    def width(self, memory):
        return 1

    def submit(self, batch):
        self._tally = count(batch)
        return self

    def result(self, timeout=None):
        return self._tally

    def cancel(self):
        pass

    def close(self):
        pass


@pytest.fixture(autouse=True)
def _small_searches(monkeypatch):
    shorten_searches(monkeypatch)
    monkeypatch.setattr("aloha_tui.studies.advice.MOST_CANDIDATES", 6)
    monkeypatch.setattr("aloha_tui.studies.advice.ROUNDS", ((500, 3), (1000, 2)))
    monkeypatch.setattr("aloha_tui.studies.advice.USERS_A_STEP", 900)
    monkeypatch.setattr("aloha_tui.studies.heuristic_stages.ENDLESS", 30)


def pages_of(scene):
    answers = []
    question_of(scene).work(Simulator(OneByOne()), None, answers.append)
    return [page_of(scene, answer) for answer in answers if answer]


@pytest.mark.parametrize("name", SCENES)
def test_each_step_is_drawn_as_it_was_accepted_and_only_the_last_is_finished(name):
    pages, lines = pages_of(SCENES[name]), []
    for page in [*pages[:: len(pages) // 25 + 1], pages[-1]]:
        page.draw(canvas := Canvas(80, 21, Look()), page.status(True))
        last_words = " ".join(" ".join(canvas.plain().split("\n")[-2:]).split())
        lines.append(f"{plain_text(page.status(True))} | {page.caveat} | {last_words}\n")
    assert_as_kept(ROOT / "tests" / "views" / "gallery" / f"progress-{name}.txt", "".join(dict.fromkeys(lines)))
    assert (pages[0].caveat.startswith("unfinished"), pages[-1].caveat) == (True, "")
    assert "━" not in plain_text(pages[-1].status(True)) + plain_text(pages[0].status(False))
    assert all("Unfinished" in content_of(pages[0], kind, Look()) for kind in ("svg", "tex"))


@pytest.mark.parametrize("name", ["curves", "study", "two", "map"])
def test_an_earlier_scenes_results_are_called_old(name):
    scene = SCENES[name]
    answers = []
    question_of(scene).work(Simulator(OneByOne()), None, answers.append)
    later = set_parameter(scene, "mpr", 2)
    assert ["old" in plain_text(page_of(one, answers[-1]).status(True)) for one in (scene, later)] == [False, True]


@pytest.mark.parametrize(
    ("words", "last"),
    [
        ("sweep --runs 120 --loads 0.5 --compare slots=9", "120 runs"),
        ("sweep --runs 3000 --loads 0.5,0.9 --precision 0.004", "runs"),
        ("study delta 2,3 --runs 120 --loads 0.5", ""),
        ("map --stations 4 --slots 9 --runs 120 --add 2", "120 runs"),
        ("optimize --stations 4 --slots 9 --runs 40 --max-degree 2", "spatio-temporal: 0."),
        ("paper --runs 200", ""),
    ],
)
def test_a_commands_bar_fills_evenly(run, monkeypatch, words, last):
    shown = []

    @contextmanager
    def progress(title):
        yield lambda share, text: shown.append((share, text))

    monkeypatch.setattr("aloha_tui.cli.answering.progress", progress)
    monkeypatch.setattr("aloha_tui.cli.answering.executor_of", lambda *_: closing(OneByOne()))
    assert run(words).status == 0
    shares = [0, *(share for share, _ in shown)]
    steps = [after - before for before, after in pairwise(shares)]
    assert (shares[-1], last in shown[-1][1]) == (pytest.approx(1), True)
    assert (min(steps) >= -0.1 * ("precision" in words) - 1e-9, max(steps) <= 0.4) == (True, True), shares
