"""The map's counts at one load: who is lost in each cell, and how many more without each station."""

from aloha_tui.simulation.kernel.graph import is_covered
from aloha_tui.simulation.kernel.hearing import cell_along, place_of
from aloha_tui.simulation.kernel.instructions import call
from aloha_tui.simulation.kernel.work import Work

OUTCOMES = ("lost", "won", "forfeited")
"""What is counted of a user: lost by the first decoder, collected by it alone, or by the second alone."""
MOMENTS = 3
"""Of each outcome: its count, the square of that, and its product with the users offered."""
UNCOVERED, OFFERED, OFFERED_SQUARES, FIRST_OUTCOME = range(4)
WIDTH = FIRST_OUTCOME + MOMENTS * len(OUTCOMES)
"""The columns of a row of `sums`."""


def count_by_cell(work: Work) -> None:
    """Decode the frame with each decoder, whose parts follow this one in the program, and count by cell."""
    fate, done, top = work.fate, work.done, work.top
    for decoder in range(work.decoders - 1, -1, -1):
        for user in range(work.present):
            done[user] = top[user] = 0  # a decoder sets one of the two
            fate[user] *= 2 * (decoder < work.decoders - 1)
        _leave_out(work, decoder, True)
        _decode(work, decoder)
        _leave_out(work, decoder, False)
        for user in range(work.present):
            fate[user] += done[user] + top[user] > 0
    _count_cells(work)
    if work.with_worth:
        _try_stations(work)


def _decode(work: Work, decoder: int) -> int:
    work.decoder = decoder
    call(work.program[work.parts + decoder], work)
    return work.collected[work.run * work.decoders + decoder]


def _leave_out(work: Work, decoder: int, out: bool) -> None:
    """Empty the checks of the stations that this decoder's plan lacks, or fill them again."""
    fresh, muted, slots = work.fresh, work.muted, work.slots
    for station in range(work.stations * work.with_rival):
        if work.absent[work.numbers[station]] == decoder + 1:
            for index in range(station * slots, (station + 1) * slots):
                muted[index], fresh[index] = fresh[index], 0 if out else muted[index]


def _count_cells(work: Work) -> None:
    fates, touched, sums, across = work.fates, work.touched, work.sums, work.across
    whole, cells = across * across, 0
    for user in range(work.present):
        x, y = place_of(work, work.keys[user])
        work.cell_of[user] = cell = cell_along(y, across) * across + cell_along(x, across)
        fates[4 * cell] = fates[4 * cell + 1] = fates[4 * cell + 2] = fates[4 * cell + 3] = 0
    for user in range(work.present):
        touched[cells] = cell = work.cell_of[user]
        cells += fates[4 * cell] == 0
        fates[4 * cell] += 1
        fates[4 * cell + 1] += work.fate[user] & 1 == 0
        fates[4 * cell + 2] += work.fate[user] == 1
        fates[4 * cell + 3] += work.fate[user] == 2
        sums[WIDTH * cell + UNCOVERED] += not is_covered(work, user)
    lost = won = forfeited = 0
    for index in range(cells):
        at = 4 * touched[index]
        _add(work, touched[index], fates[at], fates[at + 1], fates[at + 2], fates[at + 3])
        lost, won, forfeited = lost + fates[at + 1], won + fates[at + 2], forfeited + fates[at + 3]
    _add(work, whole, work.present, lost, won, forfeited)
    sums[WIDTH * whole + UNCOVERED] += work.present - work.covered[work.run]


def _try_stations(work: Work) -> None:
    """Count what is lost without each station in turn, by making its checks seem empty to the decoder."""
    fresh, muted, slots, with_all = work.fresh, work.muted, work.slots, work.collected[work.run * work.decoders]
    for station in range(work.stations):
        for slot in range(slots):
            muted[slot], fresh[station * slots + slot] = fresh[station * slots + slot], 0
        row = work.across * work.across + 1 + work.numbers[station]
        _add(work, row, work.present, with_all - _decode(work, 0), 0, 0)
        for slot in range(slots):
            fresh[station * slots + slot] = muted[slot]


def _add(work: Work, row: int, offered: int, lost: int, won: int, forfeited: int) -> None:
    _add_moments(work, WIDTH * row + FIRST_OUTCOME, offered, lost)
    if work.decoders > 1:
        _add_moments(work, WIDTH * row + FIRST_OUTCOME + MOMENTS, offered, won)
        _add_moments(work, WIDTH * row + FIRST_OUTCOME + 2 * MOMENTS, offered, forfeited)
    work.sums[WIDTH * row + OFFERED] += offered
    work.sums[WIDTH * row + OFFERED_SQUARES] += offered * offered


def _add_moments(work: Work, at: int, offered: int, count: int) -> None:
    work.sums[at] += count
    work.sums[at + 1] += count * count
    work.sums[at + 2] += count * offered
