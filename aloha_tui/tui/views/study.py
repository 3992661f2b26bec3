"""Study: peak and maximal load as one parameter varies."""

from functools import partial

from aloha_tui.display.charts.chart import Plot
from aloha_tui.model.decoders import Decoder
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.help import DECODER_MARKS, heading, mark
from aloha_tui.tui.views.view import View
from aloha_tui.views.study import changes as study
from aloha_tui.views.study.axes import ValueTarget


class StudyView(View):
    leaves_out_variations = True

    about = (
        Passage(
            "One whole sweep for each value of a parameter. Choose the parameter under `vary`. Over δ, the maximal "
            "load G• has a best value: with less reach users stay uncovered, with more they crowd every slot. Set the "
            "loss ε to the delivery that you need: 0.05 is 95%. Over m, the total throughput grows in a straight line."
        ),
        Passage(""),
        Passage(
            "Any key can be varied: type its name under `vary`, and part values such as x^2; x^3 by semicolons. "
            "A second parameter gives a curve for each of its values, or a heat map of both."
        ),
        *heading("Marks"),
        *DECODER_MARKS,
        mark("▼", "station bold", "the best value for the chosen decoder, if one stands out from the noise"),
        mark("●", "bright", "in the heat map, that value's maximal load G•"),
        mark("*", "text", "this figure may lie beyond the loads that were tried"),
    )

    def actions(self) -> list[Action]:
        change = self.change
        return [
            self.widening(),
            Action("left", "left pageup", "previous value", partial(self._shift, -1), "value"),
            Action("right", "right pagedown", "next value", partial(self._shift, 1), "value"),
            Action("vary", "v", "vary the next of δ, m and τ", change(study.vary_next), "vary"),
            Action("second", "a", "and a second parameter: τ, m, δ or none", change(study.next_second), "and"),
            Action("next-metric", "m", "next metric: maximal load, peak, total throughput",
                   change(study.next_metric, 1), "metric"),
            Action("previous-metric", "M", "previous metric", change(study.next_metric, -1)),
            Action("heat", "h", "heat map of P, of T, or none; with two parameters, of the metric",
                   change(study.next_heat), "heat"),
            Action("to-curves", "c", "take this value to Curves", self._take, "to Curves"),
            Action("next-decoder", "d", "next decoder", change(study.next_decoder, 1), "decoder"),
            Action("previous-decoder", "D", "previous decoder", change(study.next_decoder, -1)),
            Action("home", "home", "back to the highest value", self.move(study.put_cursor, None)),
        ]  # fmt: skip

    def _shift(self, direction: int) -> None:
        self.state.move(study.put_cursor, self.state.needed_page().cursor + direction)

    def _take(self) -> None:
        self.state.change(study.take_to_curves, self.state.needed_page().chosen)

    def derived(self) -> list[tuple[str, str]]:
        return [("delivery 1 − ε", f"{100 * (1 - self.scene.scenario.epsilon):.6g}%")]

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        if isinstance(target, Decoder):
            self.state.change(study.with_decoder, target)
        return self.drag(target, x, y)

    def drag(self, target: object, x: int, y: int) -> bool:
        if isinstance(target, ValueTarget):
            self.state.move(study.put_cursor, target.index)
        elif isinstance(target, Plot):
            gaps = [abs(value - target.scale.value(x)) for value in self.state.needed_page().positions]
            self.state.move(study.put_cursor, gaps.index(min(gaps)))
        return True
