"""What each view offers to the display."""

from dataclasses import replace
from typing import Any, Protocol, cast

from aloha_tui.display.pages import curves, decode, map, optimize, study, theory, traffic
from aloha_tui.display.pages.page import Page
from aloha_tui.scene.scene import Scene, check_views


class PageView(Protocol):
    def page_of(self, scene: Scene, results: Any) -> Page:
        """The page that shows an answer to the view's question, which may be an earlier scene's."""

    def command_of(self, scene: Scene) -> str:
        """The command line that draws the scene."""


PAGE_VIEWS: dict[str, PageView] = {
    "decode": decode, "curves": curves, "theory": theory, "study": study, "optimize": optimize, "map": map,
    "traffic": traffic,
}  # fmt: skip
check_views(PAGE_VIEWS, PageView)


def page_of(scene: Scene, results: object) -> Page:
    return PAGE_VIEWS[scene.view].page_of(scene, results)


def command_of(scene: Scene) -> str:
    return PAGE_VIEWS[scene.view].command_of(scene)


def picture_of(scene: Scene, results: object) -> Page:
    """The page for a lesson or a file, which has a cursor only where the scene puts one."""
    page: Any = page_of(scene, results)
    if isinstance(page, traffic.TrafficPage):
        return replace(page, with_cursor=scene.traffic.cursor is not None)
    unasked = hasattr(page, "cursor") and getattr(scene.view_state, "cursor", 0) is None
    return cast(Page, replace(page, cursor=None) if unasked else page)
