"""Valid values for any option or argument, found from its declaration. A new one needs no line here."""

import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from aloha_tui import InputError
from aloha_tui.cli.main import program
from aloha_tui.model.declaration import Parameter, declared_in
from aloha_tui.studies.values import USUAL_VALUES, parted

FILES = {
    "sites.csv": "x,y\n0,0\n900,200\n300,1000\n1000,1000\n",
    "people.csv": "x,y,weight\n0,100,5\n800,200,1\n300,900,2\n500,500,9\n",
    "three.csv": "x,y\n0,0\n300,1000\n1000,1000\n",
    "gain.toml": 'layout = "sites.csv"\nradius = 0.5\nview = "map"\n[map]\nagainst = "three.csv"\nload = 0.3',
    "few.toml": 'stations = 8\nslots = 10\nview = "traffic"\n[traffic]\nload = 0.25\nframes = 80\nruns = 12',
    "alone.toml": 'stations = 1\nradius = 2\nslots = 1\ndegrees = "x"\nview = "traffic"\n[traffic]\nload = 0.3\n'
    'devices = 100\nattempts = "none"\nretry = 0.08\nframes = 400\nruns = 10',
    "points.csv": "load,throughput\n0.3,0.2\n0.6,0.3\n",
}
UNDECLARED = {
    "population": ["people.csv"],
    "overlay": ["points.csv"],
    "error_curve": ["-3:0.9 9:0.1"],
    "compare": ["slots=9"],
    "and_": ["slots=7,9"],
    "more_runs": ["0.6:90"],
    "users": ["13"],
    "cursor": ["7"],
    "devices": ["9000"],
    "max_seconds": ["0.001"],
    "precision": ["0.9"],
    "scheduler": ["tcp://127.0.0.1:1"],
    "output": ["out.csv"],
}
"""Values that a declaration cannot suggest: files, text, and those that must fit the small scenarios of the tests."""


def write_files():
    for name, text in FILES.items():
        Path(name).write_text(text)


@cache
def every_declaration():
    program()  # which imports every command
    modules = [module for name, module in sorted(sys.modules.items()) if name.startswith("aloha_tui")]
    things = [thing for module in modules for thing in vars(module).values()]
    things += [field for thing in things if isinstance(thing, type) for field in declared_in(thing).values()]
    return list(dict.fromkeys(thing for thing in things if isinstance(thing, Parameter)))


def values_for(name):
    """Values as text, the likeliest to have an effect first. Some may not fit a given command."""
    found = list(UNDECLARED.get(name, ()))
    for parameter in (parameter for parameter in every_declaration() if parameter.name == name):
        kind = parameter.kind
        found += [word for word in kind.placeholder.split("|") if word.islower()]
        for steps in ((1,), (-1,), (1, 1, 1), (-1,) * 6):
            value = parameter.default
            with suppress(InputError, TypeError):
                for direction in steps:
                    value = kind.read(kind.nudge(value, direction))
                found += [] if value == parameter.default else [kind.write(value)]
        if name in USUAL_VALUES:
            found += map(str, parted(parameter, USUAL_VALUES[name])[::-3])
    return list(dict.fromkeys(found))
