"""A lesson on the whole screen, for a clicker."""

from copy import copy
from functools import partial

from aloha_tui.display.cells import Canvas, Span
from aloha_tui.lessons.reading import MOST_CLICKS
from aloha_tui.lessons.slides import draw_slide
from aloha_tui.opening.what_if import what_if
from aloha_tui.scene.handmade import FRAME, PLAN
from aloha_tui.scene.key_bindings import REBOUND, key_for
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.chooser import Choice, Finder, matching
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.lesson_player import LessonPlayer
from aloha_tui.tui.turns import WORKING
from aloha_tui.tui.views.view import Painter, View
from aloha_tui.views.table import question_of


class LessonView(View):
    about = (
        Passage(
            "A lesson is a list of scenes with words. A clicker is enough to give it. To answer a question from the "
            "room, turn the page into the full app, and come back the same way. It reloads when its file changes."
        ),
    )

    def painter(self) -> Painter:
        return partial(self._draw, copy(self.state.player))

    def _draw(self, player: LessonPlayer, canvas: Canvas) -> None:
        canvas.aim(self)
        if player.lesson and not player.blank:
            hint = self._hints(
                ("next-click", "→", "next"), ("notes", "n", "notes"), ("lesson", "L", "explore"), ("help", "?", "help")
            )
            corner = player.progress() or (hint if player.position == 0 else "")
            if player.click.asking and player.click.page.exercise:
                corner = self._hints(("lesson", "L", "try it yourself"))
            draw_slide(
                canvas,
                player.lesson,
                player.click,
                player.picture(),
                corner,
                paired=player.paired_picture(),
                with_notes=player.with_notes,
            )

    def _hints(self, *hints: tuple[str, str, str]) -> list[Span]:
        """The key hints for a slide, from each action's name, usual key and word.

        A key that the user gave away is left out.
        """
        taken = {key for keys in REBOUND.values() for key in keys.split()}
        bound = [(key_for(name, key), word) for name, key, word in hints if name in REBOUND or key not in taken]
        return [part for key, word in bound for part in ((key, "key bold"), (f" {word}  ", "dim"))]

    def actions(self) -> list[Action]:
        return [
            Action("next-click", "right pagedown space down", "go on", partial(self._move, 1)),
            Action("previous-click", "left pageup backspace up", "go back", partial(self._move, -1)),
            Action("blank", "b .", "blank the screen, or bring it back", self._blank),
            Action("notes", "n", "show the speaker's notes, or hide them", self._switch_notes),
            Action("pages", "g", "go to a page of the list", self._ask_for_page),
            Action("first-page", "home", "first page", partial(self._move, -MOST_CLICKS)),
            Action("last-page", "end", "last page", partial(self._move, 2 * MOST_CLICKS)),
            Action("lesson", "L", "turn this page into the full app, or come back", self._explore),
        ]

    def _move(self, clicks: int) -> None:
        """Go so many clicks on or back. From a blank screen, any move first brings back what was there."""
        player = self.state.player
        player.go_to(player.position if player.blank else player.position + clicks)
        player.blank = False

    def _blank(self) -> None:
        self.state.player.blank = not self.state.player.blank

    def _switch_notes(self) -> None:
        self.state.player.with_notes = not self.state.player.with_notes

    def _ask_for_page(self) -> None:
        player = self.state.player
        assert player.lesson
        player.blank = False
        choices = [
            Choice(
                f"{number} {page.title}",
                partial(player.go_to, player.lesson.start_of(number)),
                "now" if number == player.click.number else "",
            )
            for number, page in enumerate(player.lesson.pages, 1)
        ]
        self.state.ask(Finder("Pages", partial(matching, choices), "a number, or a few letters"))

    def _explore(self) -> None:
        state, player = self.state, self.state.player
        scene = state.aside(WORKING, what_if, player.click.scene or player.click.page.scenes[0])
        if (question := question_of(scene)) in player.answers:
            state.work.learn(question, player.answers[question])

        def leave() -> None:
            if scene != state.scene:
                state.history.put(scene)
            player.presenting = player.blank = False

        state.guard(leave, (FRAME, PLAN) if scene != state.scene else ())

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        self._move(1 if button == 1 else -1)
        return True
