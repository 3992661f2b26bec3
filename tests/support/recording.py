"""What a release's docs promise, as data. Run this in that release's checkout, with its Python, to record it:

PYTHONPATH=tests python -m support.recording
"""

import inspect
import json
import re
from typing import NamedTuple

from support import COMMAND, DATA, ROOT

_COMMANDS_1_0 = [
    "sweep --runs 7 --loads 0.2,0.6",
    "sweep paper-reach --runs 3 --loads 0.5",
    "sweep gateways --runs 4 --loads 0.3 --range-km 4",
    "sweep backhaul --runs 5 --loads 0.3,0.7 --max-iterations 4 --mpr 2",
    "sweep few-iterations --runs 5 --loads 0.5 --erasure 0.1 --arrivals poisson --boundary torus --seed 9",
    "sweep irsa --runs 20 --loads 0.8 --stations 80 --slots 10 --delta 2 --layout hex --decoder spatial",
    "decode",
    "decode overload --decoder temporal --mpr 2",
    "decode --stations 3 --slots 4 --users 9 --run 2 --erasure 0.2",
    "theory --loads 0.5,0.8",
    "theory crdsa --loads 0.4 --mpr 2",
    "study delta 2,4 --runs 5",
    "study m 1,5 --runs 5 --decoder temporal",
    "optimize single-station --objective threshold --max-degree 4",
    "paper --runs 2",
]
_COMMANDS_1_1 = [
    "sweep --runs 7 --loads 0.2,0.6 --metric loss --show intervals --more-runs 0.6:11 --compare slots=20",
    "sweep --runs 4 --loads 0.3,1.1 --capture-db 3 --fading rayleigh --shadowing-db 4",
    "sweep --runs 4 --loads 0.3,1.1 --capture-db 3 --path-loss 3.5 --horizon 2 --residual 0.02 --erasure 0.1",
    "sweep --runs 4 --loads 0.5 --error-curve 0:1,3:0.1,9:0.001 --snr-db 12 --power-db 3..12 --max-iterations 2",
    "sweep --runs 3 --loads 0.5 --capture-db 0 --power-db 0,6 --metric messages",
    "sweep power-levels --runs 9 --loads 0.5,1.5",
    "sweep error-floor --runs 50 --loads 0.5,0.8",
    "sweep town --runs 5 --loads 0.4",
    "sweep single-station --loads 0.3,0.9 --runs 150 --precision 0.2",
    "decode near-far",
    "decode textbook --decoder spatial",
    "decode town --users 30 --run 3",
    "decode --stations 3 --slots 4 --users 12 --capture-db 3 --fading rayleigh --path-loss 3 --power-db 0,6",
    "theory error-floor --loads 0.2,0.5",
    "theory town --loads 0.5",
    "theory single-station --capture-db 3 --fading rayleigh --degrees x --loads 0.5,1",
    "theory single-station --capture-db 3 --fading rayleigh --degrees x^3 --loads 0.5,1,2",
    "study degrees x;x^2 --and slots=10,20 --runs 4 --loads 0.2,0.6",
    "study layout grid;hex --runs 4 --loads 0.2,0.6 --metric total",
    "study capture_db 0,6 --fading rayleigh --capture-db 3 --runs 3 --loads 0.5,1 --decoder spatial",
    "optimize irsa --objective threshold --max-degree 6 --max-replicas 3",
    "optimize single-station --max-degree 1 --runs 20 --decoder temporal",
    "map --runs 5 --cells 3 --load 0.7 --against spatial",
    "map town --runs 20 --cells 4 --worth",
    "map gateways --runs 9 --cells 2 --users 300 --arrivals poisson --capture-db 3 --path-loss 3",
    "map --stations 3 --slots 4 --users 8 --runs 30 --cells 2 --add 1",
    "lesson lesson-intro",
    "paper --runs 2 --seed 5",
]
_COMMANDS_1_2 = [
    "sweep town --runs 5 --loads 0.2,0.4 --epsilon 0.2 --metric stuck",
    "sweep town --runs 4 --devices 50000,90000",
    "sweep --runs 4 --users 100,300 --compare stations=20",
    "sweep slotted-aloha --runs 9 --loads 0.5,1 --show pure",
    "decode textbook --users 5 --exercises 2",
    "study channels 1,4 town --runs 4 --loads 0.1,0.3 --epsilon 0.2 --metric max-devices",
    "optimize single-station --objective max-load --max-degree 1 --runs 20 --decoder temporal --loads 0.05:0.3:0.05",
    "map town --runs 9 --cells 2 --devices 60000",
    "map --runs 9 --cells 2 --stay --against temporal",
    "traffic --stations 5 --slots 6 --runs 4 --frames 12 --load 0.2 --burst 0.5 --burst-frame 3",
    "traffic --stations 5 --slots 6 --runs 4 --frames 8 --loads 0.1,0.3 --compare attempts=1 --decoder spatial",
    "traffic town --runs 2 --frames 6 --devices 50000 --attempts none --retry 0.1 --backoff 2",
    "lesson lesson-retries",
]


class Release(NamedTuple):
    commands: list[str]
    corrected: frozenset[str]
    """Keys that are held, though their values have been corrected since or may change freely."""


RELEASES = {
    # Bounds of intervals, titles and paths.
    "1.0.0": Release(_COMMANDS_1_0, frozenset({"collected_low", "collected_high", "title", "about", "name"})),
    # Worth's intervals, a preset's words, the names of plans, and the shipped lessons' pages.
    "1.1.0": Release(_COMMANDS_1_1, frozenset({"worth_low", "worth_high", "title", "about", "name", "pages"})),
    # Words, the shipped lessons' pages, and the sums that are not meant for scripts.
    "1.2.0": Release(_COMMANDS_1_2, frozenset({"title", "about", "name", "pages", "sums", "places"})),
}
MODES = {
    "decode": ("1", "app.md#Decode"),
    "your turn": ("t", "app.md#Your turn"),
    "editor": ("t i", "app.md#Decode"),
    "curves": ("escape 2", "app.md#Curves"),
    "theory": ("3", "app.md#Theory"),
    "study": ("4", "app.md#Study"),
    "optimize": ("5", "app.md#Optimize"),
    "map": ("6", "map.md#The map"),
    "map editor": ("b", "map.md#The map"),
    "traffic": ("escape 7", "traffic.md#In the app"),
    "lesson": ("L", "lessons.md#Giving one"),
}
"""For each set of actions, the keys that lead there from the one before, and where the docs list its keys."""
_OF_THE_SEARCH = {"degrees", "value", "value_low", "value_high"}
_THRESHOLDS = {"single_station_threshold", "heuristic_threshold", "not_covered"}


def blanked(value, corrected):
    if isinstance(value, dict):
        return {key: None if key in corrected else blanked(item, corrected) for key, item in value.items()}
    return [blanked(item, corrected) for item in value] if isinstance(value, list) else value


def outputs(run, words, corrected):
    """The JSON and the CSV's header, without a simulated search's winners and the threshold under capture."""
    if words.startswith("optimize") and "threshold" not in words:
        corrected = corrected | _OF_THE_SEARCH
    if words.startswith("theory") and "--capture-db" in words:
        corrected = corrected | _THRESHOLDS
    document = json.loads(run(f"{words} --format json"))
    return {"json": blanked(document, corrected), "csv": run(f"{words} --format csv").split()[0]}


def options():
    import typer

    from aloha_tui.cli import main

    commands = typer.main.get_command(main.program()).commands
    return {name: [word for option in command.params for word in option.opts] for name, command in commands.items()}


def python_names():
    """Each exported function's arguments, and each class's attributes."""
    import aloha_tui

    def described(thing):
        if inspect.isfunction(thing):
            return [f"{p.name} {p.kind.name} {p.default}" for p in inspect.signature(thing).parameters.values()]
        return sorted({*dir(thing), *getattr(thing, "__dataclass_fields__", ())}) if inspect.isclass(thing) else []

    return {name: described(getattr(aloha_tui, name)) for name in aloha_tui.__all__}


def presets(names, corrected):
    import aloha_tui

    def described(source):
        if isinstance(source, aloha_tui.Scenario):
            return blanked(source.as_table(), corrected | {"places"}) | {"loads": source.written("loads")}
        return {"stations": source.stations, "users": source.users, "radius": source.radius, "slots": source.slots}

    return json.loads(json.dumps({name: described(aloha_tui.load(name)) for name in names}))


def shown_by_presets(names, corrected):
    """What each preset compares and shows, as the app would save it."""
    from aloha_tui.files.scenes import frame_scene_table, scene_table
    from aloha_tui.opening.sources import open_source

    def described(name):
        source = open_source(name)
        table = frame_scene_table(source.scene) if source.is_frame else scene_table(source.scene)
        left_out = {"layout", "population", *(["compare", "loads"] if name == "capture" else [])}
        return blanked(table, corrected | left_out)

    return json.loads(json.dumps({name: described(name) for name in names}))


def results():
    """The rows and the documented arrays of the Python calls."""
    import aloha_tui

    small = aloha_tui.Scenario(stations=5, slots=6, layout="grid", runs=6, loads="0.3,0.6")
    curve = aloha_tui.sweep(small, messages=True)["spatial"]
    found = aloha_tui.loss_map(small, cells=2, decoder="temporal", against="spatial")
    both = aloha_tui.study(
        small, "delta", [2, 4], second_parameter="slots", second_values=[4], decoders="spatio-temporal"
    )
    return {
        "curve": curve.rows(),
        "map": {name: getattr(found, name).tolist() for name in ("offered", "collected", "uncovered")},
        "map's rows": found.rows(),
        "map's stations": found.stations,
        "map of a file": aloha_tui.loss_map(aloha_tui.load("town").replace(runs=2), cells=1).rows(),
        "study": both.rows(),
        "trace": aloha_tui.decode(aloha_tui.draw_frame(small, load=0.5, run=2)).rows(),
        "theory": aloha_tui.Theory(small.single_station()).rows(),
    }


def actions(session):
    """For each set of actions, the keys of each by the name that `keys.toml` knows it by."""
    return {
        mode: {action.name: action.keys.split() for action in session.press(keys).app.actions()}
        for mode, (keys, _) in MODES.items()
    }


def _docs(place):
    """A page of the docs, or with PAGE#HEADING the text under that heading."""
    page, _, heading = place.partition("#")
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.search(rf"(?ms)^#+ {heading}$(.*?)(?=^##+ |\Z)", text)[1] if heading else text


def _code_in(text):
    """All that is set as code, in lines and in blocks."""
    return [block or line for block, line in re.findall(r"(?s)```(.*?)```|`([^`]+)`", text)]


def _words_in(text):
    return set(re.findall(r"[\w-]+", " ".join(_code_in(text))))


def _documented_names(names):
    """Of a class's attributes, only `rows` and those in its row of a table. A scenario's keys are its attributes."""

    def listed(name):
        words = _words_in("".join(re.findall(rf"(?m)^\| `{name}[`(].*", _docs("python.md"))))
        if name == "Scenario":
            words |= {"radius", "range_km", *re.findall(r"(?m)^(\w+) =", _docs("files.md#Scenarios"))}
        if name == "Theory":
            words |= _words_in(re.search(r"\| `theory` .*", _docs("commands.md#Output"))[0])
        return words | {"rows", "collected_low", "collected_high", "loss_low", "loss_high"}

    return {name: own if name.islower() else sorted(listed(name).intersection(own)) for name, own in names.items()}


def _documented_json(value, words):
    """Without the keys that no page of the docs names. An interval's ends count as named with their figure."""
    if isinstance(value, dict):
        named = (key for key in value if re.sub("_(low|high)$", "", key) in words or key in words)
        return {key: _documented_json(value[key], words) for key in named}
    return [_documented_json(item, words) for item in value] if isinstance(value, list) else value


def _documented_keys(mode, actions):
    """Only the keys that the docs list for this set of actions, or for every view."""
    arrows = {"←": "left", "→": "right", "↑": "up", "↓": "down"}
    text = _docs(MODES[mode][1]) + _docs("app.md#Everywhere")
    listed = {arrows.get(key, key) for key in _code_in(text)} | set("123456789")  # the docs give these as a range
    listed |= set(arrows.values()) if "arrows" in text else set()
    return {name: [key for key in keys if key in listed] for name, keys in actions.items()}


def _record():
    import subprocess
    from contextlib import closing

    from aloha_tui import __version__
    from support.app import Session

    def run(words):
        return subprocess.check_output([*COMMAND, *words.split()], text=True)

    commands, corrected = RELEASES[__version__]
    words = _words_in("".join(_docs(path.name) for path in (ROOT / "docs").glob("*.md")))
    words |= {"non-cooperative", "spatial", "temporal", "spatio-temporal"}  # the keys of `summary`
    listed = json.loads(run("presets --format json"))["rows"]
    with closing(Session("tour", runs="2")) as session:
        keys = {mode: _documented_keys(mode, own) for mode, own in actions(session).items()}
    given = {command: outputs(run, command, corrected) for command in commands}
    recorded = {
        "outputs": {command: own | {"json": _documented_json(own["json"], words)} for command, own in given.items()},
        "options": options(),
        "python": _documented_names(python_names()),
        "presets": presets([row["name"] for row in listed if row["kind"] != "lesson"], corrected),
        "actions": keys,
    }
    lines = (
        f'"{kind}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in part.items()) + "\n}"
        for kind, part in recorded.items()
    )
    (DATA / f"release-{__version__}" / "interface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    _record()
