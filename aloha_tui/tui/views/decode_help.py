"""What `?` says about Decode."""

from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.help import heading, mark

ABOUT = [
    Passage(
        "One frame, decoded step by step. Users (U) send copies of a packet in several slots, and stations (B) hear "
        "the users in their disc. A station can read a user that is alone in a slot. It then subtracts the other "
        "copies (temporal cancellation) and tells its neighbours, which do the same (spatial cancellation). "
        "Each subtraction may leave another user alone. The bottom line has what each decoder collects in the end."
    ),
    *heading("On the map"),
    mark("■B1", "station", "a station; the dotted circle is its reach"),
    mark("○  ◉  ●", "collected", "a user that waits, is collected in this step, was collected before"),
    mark("!  ∅", "stuck", "a user that is stuck in the end; a user that no station hears, in a crowd ×"),
    mark("·", "collected", "in a crowd, a collected user; where users share a cell, one that is not collected shows"),
    mark("···→·", "exchange", "a message between stations"),
    *heading("In the table and the graph"),
    mark("[U1]", "collected bold", "read in this step"),
    mark("-U1", "later bold", "subtracted because this station read it in another slot"),
    mark("«U1", "exchange bold", "subtracted because a neighbour sent it"),
    mark("U1", "bright bold underline", "alone in its slot, so it is read next"),
    mark("✓", "collected", "all users of this slot are gone. Where it is blank, none was heard"),
    mark("U1", "lit bold", "in the chain that the inspected user needed, or the stopping set that holds it"),
    mark("(U1)", "lit bold", "part of that chain, and subtracted in an earlier step"),
    mark("U1 25.1 ███", "text", "under capture, strongest first: dB over the noise and users out of reach"),
    *heading("With one station"),
    mark("▓ █ ▒", "text", "a replica that waits, is read in this step, is cancelled in this step"),
    mark("▲", "bright bold", "under a stack of replicas: this slot is clean"),
    *heading("Your turn"),
    Passage(
        "Decode the frame yourself, without hints or totals: choose a slot and read it, or click on it, until nobody "
        "more can be collected. Then say so. Undo takes a reading back, and a cap on iterations does not apply."
    ),
    *heading("Editing"),
    Passage(
        "Move the chosen user or station, switch a user's slots, add and delete. The keys are listed once you edit."
    ),
    Passage(
        "drag to move. Click a slot to switch it, or empty ground to add a user. "
        "The right button adds a station, or deletes what it hits.",
        "mouse",
    ),
]
