"""All that the kernel's parts read and write. Compiled, it is one record of numbers and pointers."""

from collections.abc import MutableSequence
from typing import Annotated, Any, get_args

Flags = Annotated[MutableSequence[int], "int8"]
Levels = Annotated[MutableSequence[int], "int16"]
Indices = Annotated[MutableSequence[int], "int32"]
Words = Annotated[MutableSequence[int], "int64"]
Keys = Annotated[MutableSequence[int], "uint64"]
Floats = Annotated[MutableSequence[float], "float64"]


class Work:
    # The scenario.
    seed: int
    stations: int
    slots: int
    squared_reach: float
    torus: int
    fixed: int
    """Whether `sites` holds x and y of each station in turn. Otherwise stations are drawn."""
    sites: Floats
    draw_numbers: Indices
    """Whose random draws each station has, by its own number. They stay when another station is removed."""
    guides: int
    """The length of `guide`, the table of where to start looking in `shares`. 0 without a population."""
    guide: Words
    places: Floats
    shares: Floats
    """A population's x and y in turn, and the running sums of its weights."""
    terms: int
    degrees: Words
    cumulative: Floats
    mpr: int
    erasure: float
    max_iterations: int
    max_rounds: int

    # Its radio. `squared_reach` then reaches to the horizon.
    captures: int
    capture_db: float
    snr_db: float
    path_loss: float
    squared_radius: float
    squared_near: float
    with_far: int
    rayleigh: int
    shadowing_db: float
    residual: float
    offsets: Floats
    choices: int
    per_replica: int
    curve_rows: int
    sinrs: Floats
    rates: Floats

    # The batch. Its runs count from 0, and tables are flat.
    first_run: int
    load_count: int
    decoders: int
    users: Words
    """n by run and load, rising with the load."""
    in_time: Flags
    in_space: Flags
    with_messages: int
    covered: Words
    collected: Words
    """The users collected by run, decoder and load. The messages are laid out alike."""
    messages: Words

    # The parts that each run goes through, of which the last are one for each decoder, and where they stand.
    program: Annotated[MutableSequence[Any], "int64"]
    parts: int
    run: int
    stop: int
    decoder: int
    pair_room: int
    replica_room: int
    edge_room: int
    short: int
    """Set when a frame has more pairs, replicas or edges than there is room for."""

    # One frame at its highest load.
    present: int
    station_xs: Floats
    station_ys: Floats
    keys: Keys
    lasting_keys: Keys
    """These draw a user's place, own power and shadowing. They are `keys` but in traffic, where a device has them."""
    first: Indices
    heard: Indices
    sender: Indices
    """Pairs of a station and a user that it hears. User i's are those from first[i] to first[i + 1]."""
    numbers: Indices
    """The own number of the station at each position, as `hear_many` sorts them."""
    xs: Floats
    ys: Floats
    masks: Keys
    side: int
    cells: Indices
    cell_xs: Floats
    cell_ys: Floats
    bands: Indices

    # Its graph. User i's edges are start[i] to start[i + 1]: station by station, and within each, replica by replica.
    sent: Indices
    chosen: Indices
    """The replicas' slots. User i's are those from sent[i] to sent[i + 1]."""
    last_sender: Indices
    start: Indices
    owner: Indices
    check: Indices
    """An erased edge keeps its position, and leads to a spare check after the real ones."""
    fresh: Words
    """A word for each check: its degree in the low half, and the exclusive or of its edges in the high half.

    When one edge is left, the word names it, so the check needs no list.
    """
    head: Indices
    member: Indices
    """Check c's edges are those from head[c] to head[c + 1]."""

    # Its powers. Links beyond reach follow the edges in `check` and `owner`: user i's are far[i] to far[i + 1].
    far_first: Indices
    far_heard: Indices
    far_distance: Floats
    far: Indices
    power: Floats
    tolerance: Floats
    gain: Floats
    audible: Flags
    fresh_total: Floats
    total: Floats
    ranked: Floats
    """A check's members stand by falling tolerance, and these are their tolerances."""
    fresh_ahead: Indices
    fresh_behind: Indices
    ahead: Indices
    behind: Indices
    """Rings of the members that are still there. Check c's own node is edge_room + c."""
    bound: Floats
    """The total at which a node may be readable."""
    waiting: Flags
    remains: Floats
    """What an edge adds to its check's total now."""
    born: Levels
    """The first load at which a user is there."""
    far_head: Indices
    far_next: Indices
    by_load: Floats
    totals: Floats

    # One decoding, in one pass.
    queue: Indices
    words: Words
    left: Indices
    """Each edge's check while the edge is there."""
    done: Flags
    told: Flags
    news_end: int
    """With a pass for each iteration, two take turns in the halves of `news`. `changes` has each load's end."""

    # One decoding, round by round.
    level: Levels
    bar: Levels
    """The number of loads at which a check is clean."""
    top: Levels
    """The highest level of a user's edges."""
    read: Indices
    reach: Levels
    """The edges read in this round, and the level to which each is lifted."""
    news: Indices
    before: Levels
    """The edges read in this iteration, and the level that each edge had until then."""
    changes: Words
    """How a count changes from each load to the next."""

    # The map.
    across: int
    with_worth: int
    fate: Flags
    """A bit for each decoder that collects the user."""
    cell_of: Indices
    touched: Indices
    fates: Words
    """How many of this frame's users in each cell have each fate."""
    muted: Words
    """The words of the stations that are left out: one for its worth, or those that a plan lacks."""
    with_rival: int
    absent: Flags
    """For each station, by its own number: the decoder that must do without it, from 1."""
    sums: Words
    """A row of sums for each cell, then one for the whole square, and then one for each station."""

    # Traffic. Without it `frames` is 0.
    frames: int
    devices: int
    gap_a_db: float
    """What turns a uniform number's decibels into the devices between two new packets."""
    attempts: int
    retry_chances: Floats
    """By how often the packet was lost."""
    burst: float
    burst_frame: int
    first_age: float
    user_room: int
    budget: int
    """About how many more sendings are played before the part returns."""
    sure_side: int
    sure_span: int
    sure: Flags
    """The cells of a grid that lie wholly within a station's reach, which spans up to `sure_span` of them."""

    # Where one run of it stands.
    frame: int
    made: Indices
    """By device, the frame in which its packet was made, or 0 if it holds none."""
    losses: Indices
    newest: Indices
    """The frame in which a device's newest collected packet was made, or 0."""
    holding: int
    holders: Indices
    senders: Indices
    ages: float
    """The sum over the devices within reach."""

    # What is counted of its runs.
    reached: Words
    history: Indices
    quarters: Floats
    delays: Words
    woken: Words
    """By run, of the packets made in the burst's frame: how many, those collected, and the sum of their delays."""
    maps_made: int
    map_frames: Words
    maps: Indices
    """By cell: all devices, those out of reach, and then those that wait at each of `map_frames`."""


FIELDS: dict[str, tuple[str, bool]] = {
    name: (get_args(hint)[1], True) if get_args(hint) else (f"{hint.__name__}64", False)
    for name, hint in Work.__annotations__.items()
}
"""Each field's kind of number, and whether it is an array of them."""

DEGREE = 2**32 - 1
"""The low half of a check's word."""
