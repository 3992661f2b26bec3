"""Frames in a row. This part chooses who sends, has the other parts decode that frame, and notes each packet's fate.

A frame costs what its senders and its waiting devices do: new packets are found by geometric steps, and the ages are
one running sum. Nothing lasting changes before a frame is decoded, so one that needs more room is simply done again.
"""

from aloha_tui.model.radio.decibels import decibels
from aloha_tui.model.randomness import Draw, Stream, child, uniform
from aloha_tui.simulation.kernel.hearing import cell_along, place_of, run_key
from aloha_tui.simulation.kernel.instructions import call
from aloha_tui.simulation.kernel.work import Work

SENT, COLLECTED, WAITING, GIVEN_UP, DELAY, AGE = range(6)
"""The columns of `quarters`. `history` has the first three. Given up are the dropped packets and those turned away."""
MADE, THROUGH, TAKEN = range(3)
"""The columns of `woken`."""
IN_HISTORY, IN_QUARTERS, IN_WOKEN = 3, 6, 3

_USERS, _PACKETS, _RETRIES, _BURST = int(Stream.USERS), int(Stream.PACKETS), int(Stream.RETRIES), int(Stream.BURST)
_FRAME = int(Draw.FRAME)


def play(work: Work) -> None:
    """Go on frame by frame until the runs end, the `budget` is spent, or a frame needs more room."""
    work.short = 0
    while work.run < work.stop and work.budget > 0:
        if work.frame:
            _play_frame(work)
        else:
            _begin_run(work)
        if work.short:
            return
        work.frame += 1
        if work.frame > work.frames:
            work.run, work.frame = work.run + 1, 0


def _play_frame(work: Work) -> None:
    packets, turned_away = _choose_senders(work)
    _decode(work)
    if not work.short:
        if work.frame == work.burst_frame:
            work.woken[IN_WOKEN * work.run + MADE] = packets
        _settle(work, turned_away)
        work.budget -= work.present + (work.holding + work.stations * work.slots >> 3) + 4


def _choose_senders(work: Work) -> tuple[int, int]:
    """Choose a frame's senders, and list them in `senders`.

    Return the number of new packets, and of those turned away.
    """
    senders, holders, made, count = work.senders, work.holders, work.made, 0
    key = child(run_key(work, _RETRIES), work.frame)
    for index in range(work.holding):
        senders[count] = device = holders[index]
        count += uniform(child(key, device)) < work.retry_chances[work.losses[device]]

    key, burst_key = child(run_key(work, _PACKETS), work.frame), run_key(work, _BURST)
    bursts, devices, gap_a_db = work.burst > 0 and work.frame == work.burst_frame, work.devices, work.gap_a_db
    retries, packets, device, step = count, 0, -1, 0
    while device < devices:
        gap = int(min(decibels(1 - uniform(child(key, step))) * gap_a_db, devices - device - 1))
        for other in range(device + 1, device + 1 + gap * bursts):
            wakes = uniform(child(burst_key, other)) < work.burst
            senders[count] = other
            count, packets = count + (wakes & (made[other] == 0)), packets + wakes
        device, step = device + gap + 1, step + 1
        if device < devices:
            senders[count] = device
            count, packets = count + (made[device] == 0), packets + 1
    work.present = count
    return packets, packets - (count - retries)


def _decode(work: Work) -> None:
    if work.present > work.user_room:
        work.short = 1
        return
    key, senders, keys, lasting_keys = run_key(work, _USERS), work.senders, work.keys, work.lasting_keys
    done, top, frame = work.done, work.top, work.frame
    for user in range(work.present):
        lasting_keys[user] = device_key = child(key, senders[user])
        keys[user] = child(child(device_key, _FRAME), frame)
        done[user] = top[user] = 0  # a decoder sets one of the two
    work.users[work.run] = work.present
    _call_parts(work, work.parts if work.present else 0)


def _call_parts(work: Work, parts: int) -> None:
    for index in range(parts):
        if not work.short:
            call(work.program[index], work)


def _settle(work: Work, given_up: int) -> None:
    made, losses, newest, holders, frame = work.made, work.losses, work.newest, work.holders, work.frame
    senders, done, top, delays, attempts = work.senders, work.done, work.top, work.delays, work.attempts
    counted, collected, delay, holding, younger, firsts = frame > work.frames >> 1, 0, 0, work.holding, 0, 0
    burst_frame = work.burst_frame
    for user in range(work.present):
        device = senders[user]
        if done[user] + top[user] > 0:
            birth = made[device] or frame
            collected, delay = collected + 1, delay + frame - birth + 1
            delays[frame - birth + 1] += counted
            younger, firsts = younger + birth - newest[device], firsts + (newest[device] == 0)
            newest[device], made[device] = birth, 0
            if birth == burst_frame:
                work.woken[IN_WOKEN * work.run + THROUGH] += 1
                work.woken[IN_WOKEN * work.run + TAKEN] += frame - birth + 1
        elif made[device]:
            losses[device] += 1
            given_up += losses[device] >= attempts
            made[device] *= losses[device] < attempts
        elif attempts > 1:
            made[device], losses[device], holders[holding] = frame, 1, device
            holding += 1
        else:
            given_up += 1
    waiting = 0
    for index in range(holding):
        holders[waiting] = holders[index]
        waiting += made[holders[index]] > 0
    work.holding = waiting
    # Until its first packet is collected, a device's newest counts as made in frame 1 − first_age.
    work.ages += work.reached[work.run] - younger - firsts * (work.first_age - 1)
    _note(work, collected, given_up, delay)


def _note(work: Work, collected: int, given_up: int, delay: int) -> None:
    history, quarters, frame = work.history, work.quarters, work.frame
    at = (work.run * work.frames + frame - 1) * IN_HISTORY
    history[at + SENT], history[at + COLLECTED], history[at + WAITING] = work.present, collected, work.holding
    if frame > work.frames >> 1:
        at = (2 * work.run + (frame > 3 * work.frames >> 2)) * IN_QUARTERS
        quarters[at + SENT] += work.present
        quarters[at + COLLECTED] += collected
        quarters[at + WAITING] += work.holding
        quarters[at + GIVEN_UP] += given_up
        quarters[at + DELAY] += delay
        quarters[at + AGE] += work.ages
    if work.across and frame == work.map_frames[work.maps_made]:
        key, first = run_key(work, _USERS), (2 + work.maps_made) * work.across * work.across
        for index in range(work.holding):
            work.maps[first + _cell_of(work, child(key, work.holders[index]), work.across)] += 1
        work.maps_made += 1


def _cell_of(work: Work, key: int, side: int) -> int:
    x, y = place_of(work, key)
    return cell_along(y, side) * side + cell_along(x, side)


def _begin_run(work: Work) -> None:
    made, newest = work.made, work.newest
    for device in range(work.devices):
        made[device] = newest[device] = 0
    work.reached[work.run] = work.devices - _count_unreached(work)
    work.holding, work.ages = 0, work.reached[work.run] * work.first_age
    work.budget -= work.devices >> 3


def _count_unreached(work: Work) -> int:
    """Count the devices without a station in reach. Only those outside the cells that a disc covers whole are tried."""
    key, keys, side, cells = run_key(work, _USERS), work.lasting_keys, work.sure_side, work.across * work.across
    for cell in range(2 * cells):
        work.maps[cell] = 0
    for device in range(work.devices * (cells > 0)):
        work.maps[_cell_of(work, child(key, device), work.across)] += 1
    work.present = 0
    _call_parts(work, 1)  # which places the stations
    _mark_sure_cells(work)
    unreached, device, sure, devices, room = 0, 0, work.sure, work.devices, work.user_room
    while device < devices and not work.short:
        doubtful = 0
        while device < devices and doubtful < room:
            keys[doubtful] = device_key = child(key, device)
            doubtful, device = doubtful + 1 - sure[_cell_of(work, device_key, side)], device + 1
        work.present = doubtful
        _call_parts(work, 1 + work.with_far)
        for user in range(0 if work.short else doubtful):
            alone = work.first[user + 1] == work.first[user]
            unreached += alone
            if alone and cells:
                work.maps[cells + _cell_of(work, keys[user], work.across)] += 1
    return unreached


def _mark_sure_cells(work: Work) -> None:
    side, sure, span = work.sure_side, work.sure, work.sure_span
    for cell in range(side * side):
        sure[cell] = 0
    for station in range(work.stations):
        x, y = work.station_xs[station], work.station_ys[station]
        for row in range(max(cell_along(y, side) - span, 0), min(cell_along(y, side) + span + 1, side)):
            for column in range(max(cell_along(x, side) - span, 0), min(cell_along(x, side) + span + 1, side)):
                dx, dy = (
                    abs((column + 0.5) / side - 0.5 - x) + 0.5 / side,
                    abs((row + 0.5) / side - 0.5 - y) + 0.5 / side,
                )
                sure[row * side + column] |= dx * dx + dy * dy < 0.999 * work.squared_near
