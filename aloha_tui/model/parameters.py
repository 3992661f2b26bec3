"""Every parameter of a scenario and of a frame, declared once."""

from decimal import Decimal
from functools import lru_cache

from aloha_tui.formats.reading import names_file
from aloha_tui.formats.tables.degrees import degrees_in
from aloha_tui.formats.user_file import UserFile
from aloha_tui.model.declaration import TEXT, Kind, Parameter, alternative, choice, cycle, optional, real, whole
from aloha_tui.model.degrees import Degrees, read_degrees
from aloha_tui.model.loads import AUTO, FIRST_LOADS, AutoLoads
from aloha_tui.model.places.layout import LAYOUTS, MOST_STATIONS, Layout
from aloha_tui.model.places.population import POPULATIONS, Population
from aloha_tui.model.places.square import SYSTEMS
from aloha_tui.text import InputError, blaming, log, prefixed, printable
from aloha_tui.text.numbers import PAIR_OR_DECIMAL, series, series_text

MOST_USERS = 20_000_000
MOST_RUNS = 10**12
MOST_LOAD = 1000

# The last two are from Liva (2011).
_KNOWN_DEGREES = [
    read_degrees(text) for text in ("x", "x^2", "x^3", "x^4", "0.5102x^2+0.4898x^4", "0.5x^2+0.28x^3+0.22x^8")
]


_known_series = lru_cache(maxsize=16)(series)
"""Each changed copy of a scenario reads its loads again."""


def _read_loads(value: object) -> tuple[float, ...]:
    if isinstance(value, AutoLoads):
        return value
    if isinstance(value, str) and value.strip().lower() == AUTO:
        return FIRST_LOADS
    loads = _known_series(value) if isinstance(value, tuple) and set(map(type, value)) == {float} else series(value)
    if isinstance(value, str) and len(loads) > 1 and PAIR_OR_DECIMAL.fullmatch(value.strip()):
        log.warning(f"loads = {value} was read as two loads. For one, write {value.replace(',', '.')}.")
    if loads[0] == 0 and len(loads) > 1 and isinstance(value, str) and ":" in value:
        loads = loads[1:]  # "0:1:0.1" is how most people write the range from nothing
    if loads[0] <= 0 or loads[-1] > MOST_LOAD:
        raise InputError(f"is out of range. Use loads above 0 and up to {MOST_LOAD:,}.")
    return loads


def _write_loads(loads: tuple[float, ...]) -> str:
    return AUTO if isinstance(loads, AutoLoads) else series_text(loads)


def _nudge_loads(loads: tuple[float, ...], direction: int) -> list[Decimal]:
    return [Decimal(repr(load)) * Decimal(2) ** direction for load in loads]


def _read_degrees(value: object) -> Degrees:
    if not names_file(value):
        return read_degrees(value)
    with blaming("degrees"):
        written = degrees_in(file := UserFile(str(value)))
        with prefixed(f"{printable(file.name)}: it "):
            degrees = read_degrees(written)
    file.finish(f"Λ = {degrees}")
    return degrees


def _nudge_degrees(degrees: Degrees, direction: int) -> Degrees:
    if degrees not in _KNOWN_DEGREES:  # the nearest that has more replicas, or fewer
        beyond = (known for known in _KNOWN_DEGREES[::direction] if (known.mean - degrees.mean) * direction > 0)
        return next(beyond, degrees)
    at_an_end = degrees == _KNOWN_DEGREES[-1 if direction > 0 else 0]
    return degrees if at_an_end else cycle(_KNOWN_DEGREES, degrees, direction)


# fmt: off
TITLE = Parameter("title", "title", "", TEXT, "A name to show.")
ABOUT = Parameter("about", "about", "", TEXT, "A sentence on what to watch for.")
STATIONS = Parameter(
    "stations", "stations m", 40, whole(1, MOST_STATIONS), "How many base stations stand on the square.")
SLOTS = Parameter(
    "slots", "slots τ", 40, whole(1, 1_000_000), "How many slots a frame has.")
DELTA: Parameter[float | None] = Parameter(
    "delta", "reach δ", None, alternative(real(1e-6, 10**9, step=0.5)),
    "How many stations hear a user far from the edge, on average.")
RADIUS: Parameter[float | None] = Parameter(
    "radius", "radius r", None, alternative(real(1e-6, 100, step=0.01)),
    "How far a station hears, with the square's side as 1. Stands for delta.")
RANGE_KM: Parameter[float | None] = Parameter(
    "range_km", "range km", None, alternative(real(1e-6, 100_000, step=0.5)),
    "How far a station hears, for a file of sites whose scale is known. Stands for delta.")
DEGREES = Parameter(
    "degrees", "degrees Λ", read_degrees("x^2"),
    Kind(_read_degrees, str, _nudge_degrees, "POLYNOMIAL", Degrees.pretty),
    "How many replicas users send: 0.5x^2+0.5x^3 is two or three, equally often. "
    "Liva's of degree 8 is 0.5x^2+0.28x^3+0.22x^8.")
BOUNDARY = Parameter(
    "boundary", "boundary", "square", choice("square", "torus"),
    "A square cuts a station's disc off at the edge; a torus wraps it around.")
LOADS = Parameter(
    "loads", "loads G", FIRST_LOADS, Kind(_read_loads, _write_loads, _nudge_loads, "FIRST:LAST:STEP"),
    "Users per station and slot: first:last:step, a list, or auto for as far as the peak and G• need.")
RUNS = Parameter(
    "runs", "runs", 1000, whole(1, MOST_RUNS, ladder=True), "How many random frames stand behind each point.")
SEED = Parameter(
    "seed", "seed", 1, whole(0, 2**63 - 1), "The same seed gives the same frames, on any machine.")
EPSILON = Parameter(
    "epsilon", "loss ε", 0.1, real(1e-12, 0.999), "The largest loss allowed at the maximal load G•.")
LAYOUT: Parameter[Layout] = Parameter(
    "layout", "layout", "random", LAYOUTS,
    "Where stations stand: random, grid, hex, or a file of sites, such as CSV, Excel, KML or a shapefile.")
POPULATION: Parameter[Population | None] = Parameter(
    "population", "population", None, POPULATIONS,
    "Where users are: a census grid, or a file like one of sites with a column of weights. Else they spread evenly.")
MPR = Parameter(
    "mpr", "reception K", 1, whole(1, 1000), "A station can read a slot that holds up to K users.")
ERASURE = Parameter(
    "erasure", "erasure e", 0.0, real(0, 1, step=0.05), "The chance that one replica fades out at one station.")
MAX_ITERATIONS = Parameter(
    "max_iterations", "iteration cap", None, optional(whole(1, 10**9), first=1),
    "Decoding stops after so many iterations.")
MAX_ROUNDS = Parameter(
    "max_rounds", "round cap", None, optional(whole(1, 10**9), first=1),
    "An iteration has at most so many rounds.")
ARRIVALS = Parameter(
    "arrivals", "arrivals", "fixed", choice("fixed", "poisson"),
    "The number of users is the same in every frame, or Poisson.")

SITE_UNITS = Parameter(
    "site_units", "site units", None, optional(SYSTEMS, first="m"),
    "What x and y are in a file of sites or a population that does not say: degrees of longitude and latitude, "
    "m, km, or with the gis extra a system such as EPSG:3035.")
USERS = Parameter(
    "users", "users n", 1, whole(0, MOST_USERS), "How many users send in this frame. Default: as the load says.")
LOAD = Parameter(
    "load", "load G", 0.5, real(1e-9, MOST_LOAD, step=0.05), "Users per station and slot.")
RUN = Parameter(
    "run", "run", 1, whole(1, MOST_RUNS), "Which of the seed's frames this is. A sweep counts the same ones.")
# fmt: on

REACHES = (DELTA, RADIUS, RANGE_KM)
WORDS = ("title", "about")
"""The keys that describe, and decide no number."""
