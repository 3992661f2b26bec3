"""Every link's power and tolerance. Each step is a flat loop over the links, so that the arithmetic vectorises."""

from aloha_tui.model.radio.decibels import path_db, tolerance_of, units_of
from aloha_tui.model.radio.draws import (
    ERASURE,
    RAYLEIGH,
    THRESHOLD,
    link_share,
    offset_db,
    rayleigh_db,
    shadow,
    threshold_db,
)
from aloha_tui.model.radio.floats import whole_part
from aloha_tui.simulation.kernel.hearing import place_of, squared_distance
from aloha_tui.simulation.kernel.instructions import quotient
from aloha_tui.simulation.kernel.work import Work

GONE = -1e300
"""The bound of a node that can never be read. It is below every tolerance."""
EXACT = 2.0**53
DOUBT = 2.0**-36
"""More than all rounding errors of a check with 2¹⁵ links, as a share of its first total."""


def set_apart(work: Work) -> None:
    """Move the pairs of user and station that lie beyond reach to a list of their own."""
    first, heard, sender, far_heard, far_distance = (
        work.first,
        work.heard,
        work.sender,
        work.far_heard,
        work.far_distance,
    )
    near = far = start = 0
    for user in range(work.present):
        x, y = place_of(work, work.lasting_keys[user])
        stop, first[user], work.far_first[user] = first[user + 1], near, far
        for pair in range(start, stop):
            station = heard[pair]
            distance = _distance(work, station, x, y)
            heard[near], sender[near], far_heard[far], far_distance[far] = station, user, station, distance
            near += distance <= work.squared_near
            far += distance > work.squared_near
        start = stop
    first[work.present], work.far_first[work.present] = near, far


def _distance(work: Work, station: int, x: float, y: float) -> float:
    number = work.numbers[station]
    return squared_distance(x - work.station_xs[number], y - work.station_ys[number], work.torus)


def weigh(work: Work) -> None:
    power, tolerance, gain, edges = work.power, work.tolerance, work.gain, work.start[work.present]
    _list_far(work)
    if work.short:
        return
    links = work.far[work.present]
    _draw_levels(work, links)
    _follow_paths(work, edges, links)
    for link in range(links):
        power[link] = units_of(power[link], gain[link], tolerance[link])
    capture_db = work.capture_db
    for edge in range(0 if work.curve_rows else edges):
        tolerance[edge] = tolerance_of(power[edge], capture_db)
    for edge in range(edges if work.curve_rows else 0):
        threshold = threshold_db(_share(work, edge, THRESHOLD), work.sinrs, work.rates, work.curve_rows)
        tolerance[edge] = tolerance_of(power[edge], threshold)
    for link in range(links):
        power[link] = whole_part(power[link])
    _add_up(work, edges, links)
    _rank(work)
    _form_rings(work)


def _list_far(work: Work) -> None:
    """List the links beyond reach after the edges. Their squared distances wait in `tolerance`."""
    check, owner, sent, slots, link = work.check, work.owner, work.sent, work.slots, work.start[work.present]
    for user in range(work.present):
        work.far[user] = link
        first, stop = (work.far_first[user], work.far_first[user + 1]) if work.with_far else (0, 0)
        if link + (stop - first) * (sent[user + 1] - sent[user]) > work.edge_room:
            work.short = 1
            return
        for replica in range(sent[user], sent[user + 1] if stop > first else 0):
            for pair in range(first, stop):
                check[link], owner[link] = work.far_heard[pair] * slots + work.chosen[replica], user
                work.tolerance[link] = work.far_distance[pair]
                link += not work.erasure or _share(work, link, ERASURE) >= work.erasure
    work.far[work.present] = link


def _station(work: Work, link: int) -> int:
    """The station of a link. An erased one gets that of the last check, to no effect."""
    return quotient(min(work.check[link], work.stations * work.slots - 1), work.slots)


def _share(work: Work, link: int, kind: int) -> float:
    station = _station(work, link)
    slot = work.check[link] - station * work.slots
    return link_share(work.keys[work.owner[link]], kind, work.draw_numbers[work.numbers[station]], slot)


def _draw_levels(work: Work, links: int) -> None:
    power, gain, owner, level = work.power, work.gain, work.owner, work.snr_db + work.offsets[0]
    keys = work.keys if work.per_replica else work.lasting_keys
    for link in range(links):
        power[link], gain[link] = level, 0.0
    for link in range(0 if work.choices == 1 else links):
        slot = work.per_replica and work.check[link] - _station(work, link) * work.slots + 1
        power[link] = work.snr_db + offset_db(keys[owner[link]], slot, work.offsets, work.choices)
    for link in range(links * work.rayleigh):
        gain[link] = _share(work, link, RAYLEIGH)
    for link in range(links * work.rayleigh):
        gain[link] = rayleigh_db(gain[link])
    for link in range(links if work.shadowing_db else 0):
        gain[link] += work.shadowing_db * shadow(
            work.lasting_keys[owner[link]], work.draw_numbers[work.numbers[_station(work, link)]]
        )


def _follow_paths(work: Work, edges: int, links: int) -> None:
    tolerance, squared_radius, exponent = work.tolerance, work.squared_radius, work.path_loss
    for edge in range(0 if exponent else edges):
        tolerance[edge] = 0.0
    for edge in range(edges if exponent else 0):
        x, y = place_of(work, work.lasting_keys[work.owner[edge]])
        tolerance[edge] = _distance(work, _station(work, edge), x, y)
    for link in range(links if exponent else 0):
        tolerance[link] = path_db(tolerance[link], squared_radius, exponent)


def _rank(work: Work) -> None:
    """Sort each check's members by their tolerance, by insertion."""
    head, member, ranked, check, tolerance = work.head, work.member, work.ranked, work.check, work.tolerance
    for position in range(head[work.stations * work.slots]):
        edge = member[position]
        place, first, key = position, head[check[edge]], tolerance[edge]
        while place > first and ranked[place - 1] < key:
            member[place], ranked[place] = member[place - 1], ranked[place - 1]
            place -= 1
        member[place], ranked[place] = edge, key


def doubt_of(work: Work, index: int) -> float:
    return 0.0 if work.fresh_total[index] < EXACT else work.fresh_total[index] * DOUBT


def _form_rings(work: Work) -> None:
    """Link each check's members in their order into a ring, closed by a node of the check's own."""
    ahead, behind, bound, member, check = work.fresh_ahead, work.fresh_behind, work.bound, work.member, work.check
    rings, spare, tolerance = work.edge_room, work.stations * work.slots, work.tolerance
    for node in range(rings, rings + spare + 1):
        ahead[node], behind[node], bound[node] = node, node, GONE
    for position in range(work.start[work.present]):
        edge = member[position]
        ring = rings + check[edge]
        last = ahead[ring]
        behind[last], ahead[ring] = edge, edge
        ahead[edge], behind[edge] = last, ring
        bound[edge] = tolerance[edge] + doubt_of(work, check[edge]) if check[edge] < spare else GONE


def _add_up(work: Work, edges: int, links: int) -> None:
    total, power, check, spare = work.fresh_total, work.power, work.check, work.stations * work.slots
    for index in range(spare + 1):
        total[index] = 0.0
    for link in range(links):
        total[check[link]] += power[link]
    for user in range(work.present):
        work.audible[user] = 0
    for edge in range(edges):
        work.audible[work.owner[edge]] |= (work.power[edge] <= work.tolerance[edge]) & (check[edge] < spare)
    covered = previous = 0
    for point in range(work.run * work.load_count, (work.run + 1) * work.load_count):
        for user in range(previous, work.users[point]):
            covered += work.audible[user]
        work.covered[point], previous = covered, work.users[point]
