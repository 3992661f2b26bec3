"""The table of views, in the order of their tabs. A view's page loads on first use, for a quick first paint."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, cast

from aloha_tui.files.command_line import Reopen
from aloha_tui.scene.question import Question
from aloha_tui.scene.rows import Row
from aloha_tui.scene.scene import Scene, ViewState
from aloha_tui.views.curves import changes as curves
from aloha_tui.views.curves.question import question as curves_question
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.decode import changes as decode
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.map import changes as map
from aloha_tui.views.map.question import question as map_question
from aloha_tui.views.map.state import MapState
from aloha_tui.views.optimize import changes as optimize
from aloha_tui.views.optimize.question import question as optimize_question
from aloha_tui.views.optimize.state import OptimizeState
from aloha_tui.views.study import changes as study
from aloha_tui.views.study.question import question as study_question
from aloha_tui.views.study.state import StudyState
from aloha_tui.views.theory import changes as theory
from aloha_tui.views.theory.question import question as theory_question
from aloha_tui.views.theory.state import TheoryState
from aloha_tui.views.traffic import changes as traffic
from aloha_tui.views.traffic.question import question as traffic_question
from aloha_tui.views.traffic.state import TrafficState

if TYPE_CHECKING:
    from aloha_tui.display.pages.page import Page
    from aloha_tui.views.curves import page as curves_page
    from aloha_tui.views.decode import page as decode_page
    from aloha_tui.views.map import page as map_page
    from aloha_tui.views.optimize import page as optimize_page
    from aloha_tui.views.study import page as study_page
    from aloha_tui.views.theory import page as theory_page
    from aloha_tui.views.traffic import page as traffic_page

    _CHECKED_BY_MYPY: list["PageModule"] = [
        decode_page, curves_page, theory_page, study_page, optimize_page, map_page, traffic_page,
    ]  # fmt: skip


class View(NamedTuple):
    state: type[ViewState]
    rows: Callable[[Scene], list[Row]]
    """The parameters in its panel."""
    question: Callable[[Scene], Question[Any] | None]
    """The work that it needs, if any."""


class PageModule(Protocol):
    """What the module `page` of each view's package has."""

    def page_of(self, scene: Scene, results: Any) -> "Page":
        """The page that shows an answer to the view's question, which may be an earlier scene's."""

    def command_of(self, scene: Scene, reopen: Reopen) -> str:
        """The command line that draws the scene. It may name a file only if `reopen` finds the scene still in it."""


_TABLE = (
    View(DecodeState, decode.rows, lambda scene: None),
    View(CurvesState, curves.rows, curves_question),
    View(TheoryState, theory.rows, theory_question),
    View(StudyState, study.rows, study_question),
    View(OptimizeState, optimize.rows, optimize_question),
    View(MapState, map.rows, map_question),
    View(TrafficState, traffic.rows, traffic_question),
)
VIEWS = {view.state.name: view for view in _TABLE}


def new_scene(*states: ViewState, **fields: Any) -> Scene:
    """A scene with these states, and the others at their defaults. It shows the first that is given, or else tab 1."""
    given = {state.name: state for state in states}
    every = tuple(given.get(name) or view.state() for name, view in VIEWS.items())
    fields.setdefault("view", (states or every)[0].name)
    return Scene(states=every, **fields)


def question_of(scene: Scene) -> Question[Any] | None:
    return VIEWS[scene.view].question(scene)


def page_module(view: str) -> PageModule:
    return cast(PageModule, import_module(f"aloha_tui.views.{view}.page"))


def page_of(scene: Scene, results: object) -> "Page":
    return page_module(scene.view).page_of(scene, results)


def picture_of(scene: Scene, results: object) -> "Page":
    """The page for a lesson or a file, which has a cursor only where the scene puts one."""
    page = page_of(scene, results)
    return page.without_cursor() if getattr(scene.view_state, "cursor", 0) is None else page
