"""Scenes that together show every picture and sentence of each view. Each is a source, options, and keys to press."""

import shlex
from contextlib import closing, contextmanager
from pathlib import Path

from support.app import Session
from support.values import write_files

FEW = "runs=12 loads=0.05:1:0.05"
NET = f"stations=8 slots=10 {FEW}"
RADIO = "capture_db=3 path_loss=3 fading=rayleigh"
SHOTS = {
    "decode": {
        "start": "tour |",
        "round": "tour | right",
        "exchange": "tour | ] b",
        "chain": "tour | right right right right / 7 enter",
        "stuck": "tour | end / 8 enter",
        "graph": "tour | ] g u",
        "graph at the end": "tour | end g",
        "progress": "tour | d d ] g g",
        "editing": "tour | i u right 2",
        "torus": "paper-delta3 stations=3 slots=3 boundary=torus delta=1.5 erasure=0.2 | 1 right right u",
        "crowd": "paper-delta3 stations=16 slots=20 | 1 ] ] u",
        "crowd at the end": "paper-delta3 stations=16 slots=20 | 1 end b g",
        "sites": "town slots=6 | 1 right b",
        "capture": "near-far | right u",
        "capture of many": f"paper-delta3 stations=2 slots=4 {RADIO} | 1 end u",
        "one station": "textbook | right right",
        "one station, stuck": "textbook | end / 5 enter",
        "one station, powers": "power-levels slots=8 | 1 right",
        "few users in many slots": "single-station slots=21 | 1 :users=6 right",
        "stacks": "irsa | 1 right u",
        "your turn": "tour | t left enter right enter",
        "your turn, solved": "textbook | t right enter h h enter h h enter h h enter n",
        "stacks that share": "crdsa slots=2500 | 1 end",
    },
    "curves": {
        "plans": "sites.csv runs=20 radius=0.5 loads=0.1:1:0.1 epsilon=0.4 | k :layout=three.csv m",
        "devices": "town runs=20 loads=0.1:1:0.1 along=devices view=curves epsilon=0.05 | b c M",
        "plain": f"paper-delta3 {FEW} |",
        "guides": f"paper-delta3 {NET} | h c b i right",
        "collected": f"paper-delta3 {NET} | m h c [ r",
        "total": f"paper-delta3 {NET} | k + m m m h",
        "messages": f"backhaul {NET} | h left",
        "loss": "error-floor runs=400 loads=0.1:1:0.1 slots=50 | h [ right right",
        "no floor": f"paper-delta3 {NET} erasure=0.1 | F h",
        "kept": f"paper-reach {NET} | k down +",
        "many kept": f"paper-delta3 {NET} | k + k + k + k down + b",
        "twins": "slotted-aloha runs=40 | k up +",
        "cut off": "single-station runs=40 loads=0.1:0.5:0.1 | b h",
        "one load": "paper-delta3 runs=12 loads=0.4 | m m",
        "zoomed": "paper-delta3 runs=12 | > i",
        "overlay": f"paper-delta3 {NET} overlay=points.csv |",
        "overlay as a loss": f"paper-delta3 {NET} overlay=points.csv | m m",
        "radio": f"capture {NET} |",
        "unslotted": "slotted-aloha runs=40 | u right",
    },
    "theory": {
        "open": f"paper-delta3 {FEW} | 3",
        "closed": f"paper-delta3 {NET} | 3 ] ]",
        "near the threshold": f"single-station {FEW} degrees=x^3 | 3 t",
        "capture": f"single-station {FEW} capture_db=3 fading=rayleigh degrees=x^3 | 3 t",
        "not covered": f"paper-delta3 {NET} erasure=0.1 | 3",
        "degrees": f"paper-delta3 {FEW} slots=5 | 3 m",
        "degrees of all": f"paper-delta3 {NET} degrees=0.5x+0.5x^3 | 3 n",
        "degrees of one": f"crdsa {FEW} erasure=0.1 | 3 m",
        "figures": f"paper-delta3 {FEW} | 3 m m",
        "figures of one": f"single-station {FEW} mpr=2 | 3 m m",
        "floor": "crdsa runs=300 loads=0.1:1:0.1 | 3 m m m [ [ [",
        "floor of a mix": f"irsa {FEW} degrees=0.2x+0.3x^2+0.5x^8 slots=30 | 3 m m m [ [ [ [ [",
        "miss": f"paper-delta3 {NET} | 3 m m m m",
        "miss, cut off": f"single-station {FEW} capture_db=3 fading=rayleigh degrees=x^3 | 3 m m m m",
    },
    "study": {
        "channels": "town runs=20 loads=0.1:1:0.1 view=study | :vary=channels :values=1,4,8",
        "reach": f"paper-delta3 {NET} epsilon=0.3 | 4",
        "a clear best": "paper-delta3 runs=150 slots=10 loads=0.02:0.8:0.02 | 4 :values=2,5,12 d",
        "stations": f"paper-delta3 {NET} | 4 v :values=1,4,8 left",
        "heat": f"paper-delta3 {NET} epsilon=0.3 | 4 h h d right",
        "words": f"single-station {FEW} | 4 :vary=degrees d",
        "cut off": "paper-delta3 stations=8 slots=10 runs=12 loads=0.1:0.4:0.1 | 4 m",
        "a rare loss": f"irsa {FEW} epsilon=0.0001 | 4 :vary=degrees",
        "two": f"paper-delta3 {NET} epsilon=0.3 | 4 :values=2,4,8 a :its=10,20 right",
        "two as heat": f"paper-delta3 {NET} | 4 :values=2,4,8 a :its=10,20 m h",
    },
    "optimize": {
        "threshold": "irsa runs=3 | 5 + + d",
        "measured": f"paper-delta3 {NET} | 5 d",
        "maximal load": f"paper-delta3 {NET} epsilon=0.4 degrees=x^4 | 5 + d d",
        "cut off": "paper-delta3 stations=8 slots=10 runs=12 loads=0.1:0.3:0.1 | 5",
    },
    "map": {
        "over a plan": "gain.toml runs=20 |",
        "town": "town runs=40 |",
        "worth": "town runs=40 | v left up",
        "advice": "town runs=40 | a a",
        "editing": "gateways runs=20 slots=8 | 6 v b b",
        "gain": "town runs=40 | m",
        "a loss of users": f"paper-delta3 {NET} layout=hex | 6 d d d m m right",
        "random": f"paper-delta3 {NET} | 6 v",
        "the mean of random layouts": f"paper-delta3 {NET} | 6 r",
        "nobody": "town runs=40 | right " + "right down " * 19,
    },
    "traffic": {
        "calm": "few.toml |",
        "a jam that melts": "few.toml | b ] right right",
        "at the burst": "few.toml | left b",
        "a jam that stays": "few.toml | :attempts=12 + + + b end",
        "a late burst": "few.toml | end left b",
        "kept": "few.toml | k :retry=0.5 k :delta=5 d",
        "rules": "few.toml | b k :attempts=1 k :attempts=8 :backoff=2",
        "two fates": "few.toml | :attempts=12 m right",
        "delay by load": "few.toml | k :attempts=2 m m m",
        "delays": "few.toml | b M",
        "one attempt": "few.toml | :attempts=1",
        "real units": "town view=traffic slots=8 | :runs=10 :frames=40 b",
        "one station": "alone.toml |",
        "load line": "alone.toml | b right M",
        "simulated load line": "alone.toml | :slots=10 :degrees=2 k :retry=0.5 M",
        "age": "alone.toml | :attempts=1 m :loads=0.2:2:0.3 m m m m m",
    },
}
_TAKEN = {}


@contextmanager
def shot(view, name):
    """The app at that scene, with its work done. Among the keys, `:label=text` sets a parameter."""
    start, keys = SHOTS[view][name].split("|")
    source, *pairs = shlex.split(start)
    options = dict(pair.split("=") for pair in pairs)
    write_files()
    if "overlay" in options:
        options["overlay"] = [str(Path(options["overlay"]))]
    with closing(Session(source, **options)) as session:
        for key in keys.split():
            session.settle()
            session.set(*key[1:].split("=")) if key.startswith(":") else session.press(key)
        session.settle().press("f9").settle()
        _TAKEN[view, name] = session.scene, session.state.page
        yield session


def scene_and_page(view, name):
    """A shot without its app. It is taken only if no test has done that yet."""
    if (view, name) not in _TAKEN:
        with shot(view, name):
            pass
    return _TAKEN[view, name]
