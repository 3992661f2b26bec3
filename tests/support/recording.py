"""What a release gives, as data. Run this with that release's Python to record it:

python -P tests/support/recording.py tests/data/release-1.0.0/interface.json ITS_CHECKOUT
"""

import inspect
import json
import sys

COMMANDS = [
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
CORRECTED = {"collected_low", "collected_high", "title", "about", "name"}
"""Bounds of intervals, titles and paths. Their keys are held, but not their values."""


def blanked(value):
    if isinstance(value, dict):
        return {key: None if key in CORRECTED else blanked(item) for key, item in value.items()}
    return [blanked(item) for item in value] if isinstance(value, list) else value


def outputs(run, words):
    return {"json": blanked(json.loads(run(f"{words} --format json"))), "csv": run(f"{words} --format csv").split()[0]}


def options():
    import typer

    from aloha_tui.cli import main

    cli = main.program() if hasattr(main, "program") else main.cli  # the latter in 1.0.0
    commands = typer.main.get_command(cli).commands
    return {name: [word for option in command.params for word in option.opts] for name, command in commands.items()}


def python_names(documented):
    """Each exported function's arguments, and each class's attributes among the documented words."""
    import aloha_tui

    def described(thing):
        if inspect.isfunction(thing):
            return [f"{p.name} {p.kind.name} {p.default}" for p in inspect.signature(thing).parameters.values()]
        names = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())} if inspect.isclass(thing) else set()
        return sorted(names if documented is None else names & documented)

    return {name: described(getattr(aloha_tui, name)) for name in aloha_tui.__all__}


def presets(names):
    import aloha_tui

    def described(source):
        if isinstance(source, aloha_tui.Scenario):
            return blanked(source.as_table()) | {"loads": source.written("loads")}
        return {"stations": source.stations, "users": source.users, "radius": source.radius, "slots": source.slots}

    return json.loads(json.dumps({name: described(aloha_tui.load(name)) for name in names}))


def keys(session):
    """For each view and for the editor, the keys of each action, and its word in the footer."""
    found = {}
    for name, pressed in {
        "decode": "1",
        "curves": "2",
        "theory": "3",
        "study": "4",
        "optimize": "5",
        "editor": "1 i",
    }.items():
        found[name] = {action.keys: action.hint for action in session.press(pressed).app.actions()}
    return found


if __name__ == "__main__":
    import re
    import subprocess
    from contextlib import closing
    from pathlib import Path

    checkout = Path(sys.argv[2])
    sys.path.insert(0, str(checkout / "tests"))
    from support.app import Session

    def run(words):
        return subprocess.check_output([sys.executable, "-P", "-m", "aloha_tui", *words.split()], text=True)

    documented = set(re.findall(r"\w+", " ".join(path.read_text() for path in (checkout / "docs").glob("*.md"))))
    with closing(Session(runs="2")) as session:
        recorded = {
            "outputs": {words: outputs(run, words) for words in COMMANDS},
            "options": options(),
            "python": python_names(documented),
            "presets": presets(row["name"] for row in json.loads(run("presets --format json"))["rows"]),
            "keys": keys(session),
        }
    lines = (
        f'"{kind}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in part.items()) + "\n}"
        for kind, part in recorded.items()
    )
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n")
