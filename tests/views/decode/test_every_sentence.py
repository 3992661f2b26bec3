"""Every shape of sentence that Decode can say, from many random frames. `test_narration` holds them to the trace."""

import random
import re

import pytest

from aloha_tui import Scenario, decode, draw_frame
from aloha_tui.display.cells.words import plain_text
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.editing import Node
from aloha_tui.views.decode.pictures.inspection import describe, explain
from aloha_tui.views.decode.pictures.narration import headline, narrate
from aloha_tui.views.decode.pictures.step_state import StepState
from support import ROOT
from support.snapshots import assert_as_kept

OPTIONS = [
    {},
    {},
    {"mpr": 2},
    {"erasure": 0.4},
    {"max_iterations": 1},
    {"max_iterations": 2, "max_rounds": 1},
    {"capture_db": 3, "power_db": "0,8", "residual": 0.2},
    {"capture_db": 3, "path_loss": 3, "fading": "rayleigh", "snr_db": 5},
    {"error_curve": "0:0.9 6:0.3", "snr_db": 8, "shadowing_db": 4},
]


def traces():
    dice = random.Random(1)
    for run in range(1, 181):
        stations, slots = dice.choice([(1, 5), (1, 14), (2, 3), (3, 4), (4, 3), (9, 6)])
        degrees, delta = dice.choice(["x", "x^2", "0.6x+0.4x^3", "0.3x+0.7x^2"]), dice.choice([1.5, 3, 6])
        scenario = Scenario(stations=stations, slots=slots, degrees=degrees, delta=delta, **OPTIONS[run % len(OPTIONS)])
        yield decode(
            draw_frame(scenario, load=dice.choice([0.3, 0.6, 0.9, 1.3]), run=run),
            dice.choice([*DECODERS, "spatio-temporal"]),
        )


def sentences(trace):
    """All that is said of a decoding, with much room, with some, and with none."""
    frame = trace.frame
    nodes = [
        Node(kind, number + 1)
        for kind, own in (("U", frame.users), ("B", frame.stations))
        for number in range(len(own))
    ]
    for room in (2000, 230, 110, 0):

        def fits(text, room=room):
            return len(text) <= room

        for index in range(len(trace.steps)):
            yield f"{plain_text(headline(trace, index))}. {narrate(trace, index, fits, about='Watch.' * (room == 230))}"
        for node in nodes:
            state = StepState(trace, 0, node)
            yield f"{describe(state, node)}. {explain(state, node, fits)}"


def shape_of(sentence):
    """Without its numbers, and with each list cut to one item."""
    plain = re.sub(r"[-+]?\d[\d.,]*\d|[-+]?\d", "#", sentence)
    return re.sub(
        r"(?:(?:, |; | and )(?:[UB]?#|slots? #| more|in|at|to|alone|readable|reads|sends|subtracts|\(.*?\)| )+)+",
        " ",
        plain,
    ).strip()


@pytest.mark.slow
def test_the_sentences_are_as_they_were_accepted():
    said = [list(sentences(trace)) for trace in traces()]
    single = sorted(
        {one for texts in said for text in texts for one in re.split(r"(?<=\.) ", text)},
        key=lambda one: (len(one), one),
    )
    examples = {shape_of(sentence): sentence for sentence in single[::-1]}
    folder = ROOT / "tests" / "views" / "gallery"
    assert_as_kept(folder / "sentences.txt", "".join(f"{sentence}\n" for sentence in sorted(examples.values())))
