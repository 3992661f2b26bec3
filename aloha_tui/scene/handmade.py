"""Work that is made by hand, and that no command could make again."""

from dataclasses import replace

from aloha_tui.model.places.layout import Sites
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.scene import Scene

FRAME, PLAN, PAGE = "frame", "plan", "page"
NAMES = {FRAME: "an edited frame", PLAN: "a plan of stations", PAGE: "the text of a lesson's new page"}


def handmade(scene: Scene) -> dict[str, list[object]]:
    """A scene's edited frame and its plans of stations, as far as it has any."""
    layouts = (scenario.layout for scenario in (scene.scenario, *scene.compare))
    plans: list[object] = [layout for layout in layouts if isinstance(layout, Sites) and layout.by_hand]
    frames: list[object] = [scene.frame] if scene.shown.edited else []
    return {kind: things for kind, things in ((FRAME, frames), (PLAN, plans)) if things}


def with_handmade_plans(scene: Scene) -> Scene:
    """Mark the plans of a scene that was left unsaved as made by hand again, which its file does not say."""

    def marked(scenario: Scenario) -> Scenario:
        sites = scenario.layout
        return (
            scenario.replace(layout=replace(sites, by_hand=True))
            if isinstance(sites, Sites) and sites.pinned
            else scenario
        )

    return replace(scene, scenario=marked(scene.scenario), compare=tuple(map(marked, scene.compare)))
