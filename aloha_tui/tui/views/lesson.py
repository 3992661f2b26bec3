"""A lesson on the whole screen, for a clicker."""

from functools import partial

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.pages.lesson import draw_slide
from aloha_tui.files.lessons import MOST_CLICKS
from aloha_tui.scene.keys import key_for
from aloha_tui.scene.work import question_of
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.chooser import Choice, Finder, matching
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.views.view import View


class LessonView(View):
    about = (
        Passage(
            "A lesson is a list of scenes with words. A clicker is enough to give it. To answer a question from the "
            "room, turn the page into the full app, and come back the same way. It reloads when its file changes."
        ),
    )

    def draw(self, canvas: Canvas) -> None:
        talk = self.state.talk
        canvas.aim(self)
        if talk.lesson and not talk.blank:
            keys = (("next-click", "→", "next"), ("lesson", "L", "explore"), ("help", "?", "help"))
            hint = [
                part for name, key, word in keys for part in ((key_for(name, key), "key bold"), (f" {word}  ", "dim"))
            ]
            draw_slide(canvas, talk.lesson, talk.click, talk.picture(), hint if talk.position == 0 else "")

    def actions(self) -> list[Action]:
        return [
            Action("next-click", "right pagedown space down", "go on", partial(self._move, 1)),
            Action("previous-click", "left pageup backspace up", "go back", partial(self._move, -1)),
            Action("blank", "b .", "blank the screen, or bring it back", self._blank),
            Action("pages", "g", "go to a page of the list", self._ask_for_page),
            Action("first-page", "home", "first page", partial(self._move, -MOST_CLICKS)),
            Action("last-page", "end", "last page", partial(self._move, 2 * MOST_CLICKS)),
            Action("lesson", "L", "turn this page into the full app, or come back", self._explore),
        ]

    def _move(self, clicks: int) -> None:
        """From a blank screen, any move first brings back what was there."""
        talk = self.state.talk
        talk.go_to(talk.position + clicks * (not talk.blank))
        talk.blank = False

    def _blank(self) -> None:
        self.state.talk.blank = not self.state.talk.blank

    def _ask_for_page(self) -> None:
        talk = self.state.talk
        assert talk.lesson
        talk.blank = False
        choices = [
            Choice(
                f"{number} {page.title}",
                partial(talk.go_to, talk.lesson.start_of(number)),
                "now" * (number == talk.click.number),
            )
            for number, page in enumerate(talk.lesson.pages, 1)
        ]
        self.state.ask(Finder("Pages", partial(matching, choices), "a number, or a few letters"))

    def _explore(self) -> None:
        state, talk = self.state, self.state.talk
        scene = talk.click.scene or talk.click.page.scenes[0]
        if (question := question_of(scene)) in talk.answers:
            state.work.learn(question, talk.answers[question])

        def leave() -> None:
            if scene != state.scene:
                state.history.put(scene)
            talk.presenting = talk.blank = False

        state.guard(leave)

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        self._move(1 if button == 1 else -1)
        return True
