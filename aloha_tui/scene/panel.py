"""Which of the panel's rows show, which is chosen, and the changes to that."""

from typing import cast

from aloha_tui.model.declaration import cycle
from aloha_tui.model.parameters import REACHES
from aloha_tui.scene.rows import Row
from aloha_tui.scene.scene import Scene, module_of

FOLD = "beyond the paper"


def all_rows(scene: Scene) -> list[Row]:
    return cast(list[Row], module_of("scene.views", scene.view).rows(scene))


def entries(scene: Scene) -> dict[str, Row | None]:
    """The visible rows by name. A folded row shows while it is in use, and None is the fold itself."""
    rows = all_rows(scene)
    above: dict[str, Row | None] = {row.parameter.name: row for row in rows if not row.folded}
    below = {
        row.parameter.name: row
        for row in rows
        if row.folded
        and (scene.panel.unfolded or (row.value != row.parameter.default and row.parameter not in REACHES))
    }
    return above | {FOLD: None} | below


def chosen(scene: Scene) -> tuple[str, Row | None]:
    visible = entries(scene)
    name = next(name for name in (scene.part.row, scene.part.first_row, *visible) if name in visible)
    return name, visible[name]


def choose(scene: Scene, name: str) -> Scene:
    return fold(scene, scene.panel.unfolded or name not in entries(scene)).updated(scene.view, row=name)


def move(scene: Scene, direction: int) -> Scene:
    return choose(scene, cycle(list(entries(scene)), chosen(scene)[0], direction))


def fold(scene: Scene, unfolded: bool) -> Scene:
    return scene.updated("panel", unfolded=unfolded)


def flip(scene: Scene) -> Scene:
    return scene.updated("panel", flipped=not scene.panel.flipped)


def nudge(scene: Scene, row: Row, direction: int) -> Scene:
    if (value := row.parameter.kind.nudge(row.value, direction)) == row.value:
        return scene
    scene = choose(scene, row.parameter.name)
    scene = fold(scene, scene.panel.unfolded or row.folded)  # or the row would vanish at its default
    return row.change(scene, row.parameter.name, value)
