"""Every declared range, and each stated limit, on both sides of its edge."""

import re
from pathlib import Path

import pytest

from aloha_tui import Frame, InputError, Scenario, decode, load, loss_map
from aloha_tui.formats.parsing import parse_json
from aloha_tui.model import limits
from aloha_tui.model.places.square import Point
from aloha_tui.model.radio.links import User
from aloha_tui.model.radio.receiver import Powers
from aloha_tui.opening.sources import open_source
from aloha_tui.studies.overlay import OVERLAYS
from aloha_tui.views.map.question import question
from aloha_tui.views.map.state import MapState
from aloha_tui.views.study.question import StudyQuestion
from aloha_tui.views.table import new_scene
from support.values import every_declaration

NUMBERS = {f"{one.name} {one.label}": one for one in every_declaration() if one.kind.placeholder in ("N", "X")}


@pytest.mark.parametrize("name", [name for name in NUMBERS if not name.startswith("step")])
def test_a_range_is_the_one_that_its_message_states_and_no_nudge_leaves_it(name):
    parameter = NUMBERS[name]
    with pytest.raises(InputError, match="out of range") as refusal:
        parameter.read(-1e9)
    kind = int if parameter.kind.placeholder == "N" else float
    low, high = (
        kind(end.replace(",", "")) for end in re.search(r"from (\S+) to (\S+)\.$", str(refusal.value)).groups()
    )
    assert (parameter.read(low), parameter.read(high)) == (low, high)
    for beyond in (low - 1, high + 1) if kind is int else (low - max(abs(low), 1e-9) * 1e-6, high * (1 + 1e-6)):
        with pytest.raises(InputError, match=parameter.name):
            parameter.read(beyond)
    nudge = parameter.kind.nudge
    beyond_all = None if parameter.name == "attempts" else high  # no limit lies above every number
    assert (nudge(high, 1), nudge(low, -1) in (low, None)) == (beyond_all, True)
    assert low < nudge(low, 1) <= high
    assert low <= nudge(high, -1) < high


def write(name, text):
    Path(name).write_text(text, "utf-8")
    return name


def planned(first, second):
    return StudyQuestion(Scenario(loads=1), "seed", range(first), "mpr", range(1, second + 1)).planned


def overlay(points):
    return {"name": "a", "metric": "loss", "points": [[0.1, 0.1]] * points}


EDGES = {
    "loads": (2000, lambda n: Scenario(loads=f"0.01:{n / 100}:0.01")),
    "listed loads": (2000, lambda n: Scenario(loads=[k / 100 for k in range(1, n + 1)])),
    "the highest load": (1000, lambda n: Scenario(loads=n)),
    "values": (200, lambda n: StudyQuestion(Scenario(loads=1), "seed", range(n)).planned),
    "second values": (20, lambda n: planned(1, n)),
    "pairs": (100, lambda n: planned(n, 4)),
    "overlays": (5, lambda n: OVERLAYS.read([overlay(k + 1) for k in range(n)])),
    "an overlay's points": (5000, lambda n: OVERLAYS.read(overlay(n))),
    "an overlay's rows": (
        5000,
        lambda n: load(write("a.toml", "overlay = " + repr(write("a.csv", "0.4 0.2\n" + "0.5 0.2\n" * (n - 1))))),
    ),
    "variations": (5, lambda n: load(write("a.toml", f"compare = [{'{ delta = 5 },' * n}]"))),
    "pages": (200, lambda n: open_source(write("a.toml", "[[page]]\n" * n))),
    "clicks": (2000, lambda n: open_source(write("a.toml", f"[[page]]\n[[page]]\nsteps = {[0] * (n - 1)}"))),
    "a lesson's step": (9, lambda n: open_source(write("a.toml", f"[[page]]\nsteps = [0, {n}]"))),
    "nesting": (16, lambda n: parse_json("[" * n + "]" * n)),
    "levels": (1000, lambda n: Scenario(capture_db=3, power_db=[k / 100 for k in range(n)])),
    "an error curve's rows": (1000, lambda n: Scenario(error_curve=[[k / 100, 0.5] for k in range(n)])),
    "dB over the noise": (150, lambda n: Scenario(capture_db=3, snr_db=n - 70, power_db="0,10", path_loss=3)),
    "dB by chance": (165, lambda n: Scenario(capture_db=3, snr_db=n - 30, fading="rayleigh", shadowing_db=5)),
    "a degree": (40, lambda n: Scenario(degrees=n)),
    "stations with a worth": (
        1000,
        lambda n: question(new_scene(scenario=Scenario(stations=n)).updated(MapState, worth=True)),
    ),
    "a frame's slot": (3, lambda n: Frame(stations=(Point(0, 0),), users=(User(0, 0, (n,)),), radius=1, slots=3)),
    "users in a sweep": (20_000_000, lambda n: limits.SWEEP.check(limits.size_of(Scenario(), n))),
    "edges in the view": (100_000, lambda n: limits.VIEW.check(limits.size_of(Scenario(delta=10, degrees=4), n / 40))),
    "edges with far links": (
        100_000,
        lambda n: limits.VIEW.check(limits.size_of(Scenario(capture_db=3, path_loss=2, horizon=2, delta=4), n / 32)),
    ),
    "signals in a slot": (
        10_000,
        lambda n: limits.SWEEP.check(limits.size_of(Scenario(stations=1, radius=2, slots=4, capture_db=3), 2 * n)),
    ),
}


@pytest.mark.parametrize("name", EDGES)
def test_a_stated_limit_is_the_last_that_passes(name):
    most, make = EDGES[name]
    make(most)
    with pytest.raises(InputError):
        make(most + 1)


@pytest.mark.parametrize(("snr_db", "read"), [(3, True), (2.999, False)])
def test_a_lone_packet_is_read_at_just_the_threshold(snr_db, read):
    frame = Frame(stations=(Point(0, 0),), users=(User(0, 0, (1,)),), radius=1, capture_db=3, snr_db=snr_db)
    assert (decode(frame).collected == (1,), decode(frame).uncovered == ()) == (read, read)
    assert (
        loss_map(Scenario(stations=1, radius=2, capture_db=3, snr_db=snr_db, runs=1), users=1).collected.any() == read
    )


@pytest.mark.parametrize(("lead_db", "collected"), [(13.0103, (1, 2)), (13.0102, ())])
def test_a_packet_is_read_at_just_the_threshold_over_another_and_the_noise(lead_db, collected):
    """The other is as strong as the noise, so 10 dB over both is 10 + 10·log₁₀ 2 dB over either. It needs 0 dB."""
    frame = Frame(
        stations=(Point(0, 0),),
        users=(User(0, 0, (1,)),) * 2,
        radius=1,
        error_curve="0:0",
        snr_db=0,
        powers=(Powers((lead_db,), (), ((1, 1, 10.0),)), Powers()),
    )
    assert decode(frame).collected == collected
