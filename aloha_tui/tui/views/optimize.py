"""Optimize: the search for the best Λ."""

from functools import partial

from aloha_tui.model.declaration import cycle
from aloha_tui.model.decoders import Decoder
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.help import DECODER_MARKS, heading
from aloha_tui.tui.views.view import View
from aloha_tui.views.optimize import changes as optimize
from aloha_tui.views.optimize.page import SearchPage


class OptimizeView(View):
    leaves_out_variations = True

    about = (
        Passage(
            "Searches for the degree distribution Λ that does best, for all decoders at once. The bars are the share "
            "of users that send 1, 2, 3 or more copies. Candidates are compared on the same random frames. The winner "
            "is then measured on fresh ones, with its 95% interval, beside the Λ that you started from. A simpler Λ, "
            "with fewer replicas, is measured too: within the noise means within that interval."
        ),
        Passage(""),
        Passage(
            "The objective `threshold` needs no simulation. For one station it is density evolution's; for several it "
            "is the and-or heuristic's, which is no proof."
        ),
        *heading("Marks"),
        *DECODER_MARKS,
    )

    def actions(self) -> list[Action]:
        page, work = self.state.page, self.state.work
        running = isinstance(page, SearchPage) and not page.search.done
        hint = "go on" if work.paused else "stop"
        return [
            self.widening(),
            Action("pause", "space", "stop the search, or go on", work.pause, hint if running else ""),
            Action("next-decoder", "d right", "next decoder", partial(self._next_decoder, 1), "decoder"),
            Action("previous-decoder", "D left", "previous decoder", partial(self._next_decoder, -1)),
            Action("to-curves", "c", "take this Λ to Curves, beside the one you started from", self._take, "to Curves"),
        ]

    def _next_decoder(self, direction: int) -> None:
        page = self.state.needed_page()
        self.state.change(optimize.with_decoder, cycle(page.search.decoders, page.decoder, direction))

    def _take(self) -> None:
        page = self.state.needed_page()
        self.state.change(optimize.take_to_curves, page.search, page.decoder)

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        if isinstance(target, Decoder):
            self.state.change(optimize.with_decoder, target)
        return True
