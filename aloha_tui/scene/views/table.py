"""What each view offers to the scene."""

from typing import Any, Protocol

from aloha_tui.scene.question import Question
from aloha_tui.scene.rows import Row
from aloha_tui.scene.scene import Scene, check_views
from aloha_tui.scene.views import curves, decode, map, optimize, study, theory, traffic


class SceneView(Protocol):
    def rows(self, scene: Scene) -> list[Row]:
        """The parameters in its panel."""

    def question(self, scene: Scene) -> Question[Any] | None:
        """The work that it needs, if any."""


SCENE_VIEWS: dict[str, SceneView] = {
    "decode": decode, "curves": curves, "theory": theory, "study": study, "optimize": optimize, "map": map,
    "traffic": traffic,
}  # fmt: skip
check_views(SCENE_VIEWS, SceneView)


def question_of(scene: Scene) -> Question[Any] | None:
    return SCENE_VIEWS[scene.view].question(scene)
