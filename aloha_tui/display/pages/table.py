"""What each view offers to the display. A view's module loads on first use, for a quick first paint."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, Protocol, cast

from aloha_tui.display.pages.page import Page
from aloha_tui.scene.scene import Scene


class PageView(Protocol):
    def page_of(self, scene: Scene, results: Any) -> Page:
        """The page that shows an answer to the view's question, which may be an earlier scene's."""

    def command_of(self, scene: Scene) -> str:
        """The command line that draws the scene."""


if TYPE_CHECKING:
    from aloha_tui.display.pages import curves, decode, map, optimize, study, theory, traffic

    _CHECKED_BY_MYPY: list[PageView] = [decode, curves, theory, study, optimize, map, traffic]


def page_view(name: str) -> PageView:
    return cast(PageView, import_module(f"aloha_tui.display.pages.{name}"))


def page_of(scene: Scene, results: object) -> Page:
    return page_view(scene.view).page_of(scene, results)


def command_of(scene: Scene) -> str:
    return page_view(scene.view).command_of(scene)


def picture_of(scene: Scene, results: object) -> Page:
    """The page for a lesson or a file, which has a cursor only where the scene puts one."""
    page = page_of(scene, results)
    return page.without_cursor() if getattr(scene.view_state, "cursor", 0) is None else page
