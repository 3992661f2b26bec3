"""Theory: the formulas beside the simulation."""

from aloha_tui.model.declaration import cycle
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.help import heading, mark
from aloha_tui.tui.views.view import View
from aloha_tui.views.theory import changes as theory
from aloha_tui.views.theory.state import PICTURES, TheoryState


class TheoryView(View):
    leaves_out_variations = True

    about = (
        Passage(
            "The staircase follows the and-or recursion from the top right corner: each "
            "step is one iteration. While a tunnel is open between the two curves, it gets through to the lower left, "
            "and nearly every covered user is collected. Raise the load and the tunnel closes: that is the threshold."
        ),
        Passage(""),
        Passage(
            "The degrees page sets the paper's formulas against counts from simulated frames. The figures page says "
            "which numbers are proved, which are heuristic, and how far each is from the simulation. "
            "The floor page draws the "
            "small stopping sets that one station loses at a low load. The miss page takes away the heuristic's "
            "assumptions one at a time."
        ),
        *heading("Marks"),
        mark("p", "text", "the chance that a check has not freed a given user"),
        mark("q", "text", "the chance that a user still blocks a given check"),
        mark("Γ, γ", "text", "a user's number of edges in the graph, seen from a user and from an edge"),
        mark("H*, G*, T*", "text", "one station's threshold, the network's threshold, and the peak throughput"),
        mark("nominal", "text", "2r or more from the edge, where the formulas hold exactly"),
    )

    def actions(self) -> list[Action]:
        change, move, shown = self.change, self.move, self.scene[TheoryState].picture
        on_staircase, on_degrees = shown == "staircase", shown == "degrees"
        return [
            self.widening(),
            Action("left", "left", "lower the load", move(theory.move_load, -1), "load"),
            Action("right", "right", "raise the load", move(theory.move_load, 1), "load"),
            Action("next-metric", "m",
                   "next picture: staircase, degrees, figures, error floor, why the heuristic misses",
                   change(theory.next_picture, 1), cycle(PICTURES, shown)),
            Action("previous-metric", "M", "previous picture", change(theory.next_picture, -1)),
            Action("threshold", "t", "move the load to just under the threshold",
                   change(theory.to_threshold), "threshold" if on_staircase else ""),
            Action("nominal", "n", "count nominal users, or all",
                   change(theory.count_others), "nominal or all" if on_degrees else ""),
            Action("far-left", "[ pageup", "lower the load by ten steps", move(theory.move_load, -10)),
            Action("far-right", "] pagedown", "raise the load by ten steps", move(theory.move_load, 10)),
        ]  # fmt: skip
