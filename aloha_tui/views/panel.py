"""Which of the panel's rows show, which is chosen, and the changes to that."""

from dataclasses import replace

from aloha_tui.model.declaration import cycle
from aloha_tui.model.parameters import REACHES
from aloha_tui.scene.rows import FOLD, RADIO_FOLD, Row
from aloha_tui.scene.scene import Scene
from aloha_tui.views.table import VIEWS

_FLAGS = {FOLD: "unfolded", RADIO_FOLD: "radio"}


def all_rows(scene: Scene) -> list[Row]:
    return VIEWS[scene.view].rows(scene)


def entries(scene: Scene) -> dict[str, Row | None]:
    """The visible rows by name. A folded row shows while it is in use, and None is a fold itself.

    The radio's fold lies within the other, so that a newcomer sees only one.
    """
    rows, visible = all_rows(scene), dict[str, Row | None]()
    for group in ("", *_FLAGS):
        in_group = {
            row.parameter.name: row
            for row in rows
            if row.fold == group
            and (
                not group
                or is_open(scene, group)
                or (row.value != row.parameter.default and row.parameter not in REACHES)
            )
        }
        heading = group == FOLD or (group and (in_group or scene.panel.unfolded))
        visible |= ({group: None} if heading else {}) | in_group
    return visible


def is_open(scene: Scene, group: str) -> bool:
    return bool(getattr(scene.panel, _FLAGS[group]))


def chosen(scene: Scene) -> tuple[str, Row | None]:
    visible = entries(scene)
    name = next(name for name in (scene.view_state.row, scene.view_state.first_row, *visible) if name in visible)
    return name, visible[name]


def choose(scene: Scene, name: str) -> Scene:
    if name not in entries(scene):
        scene = fold(scene, next((row.fold for row in all_rows(scene) if row.parameter.name == name), FOLD), True)
    return scene.updated(type(scene.view_state), row=name)


def move(scene: Scene, direction: int) -> Scene:
    return choose(scene, cycle(list(entries(scene)), chosen(scene)[0], direction))


def fold(scene: Scene, group: str, unfolded: bool) -> Scene:
    return replace(scene, panel=replace(scene.panel, **{_FLAGS[group]: unfolded}))


def flip(scene: Scene) -> Scene:
    return replace(scene, panel=replace(scene.panel, flipped=not scene.panel.flipped))


def nudge(scene: Scene, row: Row, direction: int) -> Scene:
    if (value := row.parameter.kind.nudge(row.value, direction)) == row.value:
        return scene
    scene = choose(scene, row.parameter.name)
    scene = fold(scene, row.fold, True) if row.fold else scene  # or the row would vanish at its default
    return row.change(scene, row.parameter.name, value)
