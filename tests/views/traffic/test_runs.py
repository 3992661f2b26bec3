"""Runs of traffic against exact values, an independent simulation, the step-by-step decoder and a count by hand."""

import json
import math
import threading
from collections import Counter
from concurrent.futures import CancelledError
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aloha_tui import Scenario, decode, traffic
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.random_frames import frame_of_devices
from aloha_tui.model.traffic import RULE, Rule, Setup, demand_of
from aloha_tui.simulation import playing
from aloha_tui.simulation.playing import count_runs, senders_in, watch
from aloha_tui.studies.traffic.request import Case
from support import ROOT
from support.strategies import scenarios

ALONE = Scenario(stations=1, radius=2, degrees="x")
SMALL = Scenario(stations=5, slots=6, delta=2)
REFERENCE = json.loads((ROOT / "tests" / "data" / "traffic.json").read_text())["cases"]


def case_of(scenario, decoder=DECODERS[-1], **keys):
    return Case(scenario, decoder, demand_of(Setup(scenario, Rule(**keys))))


def senders(case, frame, run=1):
    return senders_in(case.batch(range(run, run + 1)), frame)


@pytest.mark.parametrize(
    ("slots", "keys", "exact"),
    [
        (1, {"devices": 10, "load": 0.35, "retry": 0.2}, (0.310633, 0.112477, 1.124766, 4.620882)),
        (5, {"devices": 30, "load": 0.3, "retry": 0.25}, (0.272639, 0.091204, 2.736105, 3.007127)),
    ],
)
def test_the_markov_chains_exact_values(slots, keys, exact):
    (row,) = traffic(ALONE.replace(slots=slots), attempts=None, frames=40_000, runs=100, **keys).rows()
    assert [row[name] for name in ("throughput", "loss", "waiting", "delay")] == pytest.approx(exact, rel=0.012)
    assert row["throughput"] == pytest.approx(exact[0], rel=0.002)
    assert row["delay"] == pytest.approx(1 + row["waiting"] / (slots * row["throughput"]), rel=0.001)
    assert row["settled"]


@pytest.mark.parametrize("degrees", ["x", "x^3", "0.5x^2+0.5x^4"])
def test_with_one_attempt_the_delay_is_1_and_the_age_follows_from_the_throughput(degrees):
    scenario = ALONE.replace(slots=20, degrees=degrees)
    (row,) = traffic(scenario, devices=100, load=0.6, attempts=1, frames=4000, runs=20).rows()
    assert (row["delay"], row["delay_95"], row["waiting"]) == (1, 1, 0)
    assert row["age"] == pytest.approx(100 / (20 * row["throughput"]), rel=0.01)
    assert row["sends"] == pytest.approx(1 / (1 - row["loss"]))


@pytest.mark.parametrize("case", REFERENCE, ids=range(len(REFERENCE)))
def test_the_independent_simulation(case):
    keys, runs = dict(case["keys"]), min(case["runs"], 200)
    decoder, own = keys.pop("decoder", None), {name: keys.pop(name) for name in RULE if name in keys}
    (row,) = traffic(Scenario(**keys), decoders=decoder, runs=runs, **own).rows()
    for name in ("throughput", "loss", "delay", "sends", "waiting", "age"):
        value, spread = case[name]
        assert abs(row[name] - value) <= 3.5 * spread * math.sqrt(1 / runs + 1 / case["runs"]), name


@pytest.mark.slow
@settings(max_examples=250)
@given(
    scenarios(stations=(1, 2, 5, 8, 70)), st.sampled_from(DECODERS), st.integers(1, 6), st.integers(1, 3), st.booleans()
)
def test_the_step_by_step_decoder_gives_a_frames_senders_the_same_fates(scenario, decoder, frame, run, burst):
    keys = {"devices": 2 * scenario.checks + 3, "load": 0.4, "retry": 0.7, "burst": 0.3 * burst, "burst_frame": 2}
    fates = senders(case_of(scenario, decoder, **keys), frame, run)
    trace = decode(frame_of_devices(scenario, fates, run=run, frame=frame), decoder)
    assert list(trace.collected) == [user for user, fate in enumerate(fates.values(), 1) if fate]


@settings(max_examples=40)
@given(
    scenarios(stations=(1, 3, 8, 70)), st.sampled_from([1, 2, 3, None]), st.integers(1, 13), st.sampled_from([0, 0.6])
)
def test_the_figures_are_those_of_a_count_by_hand(scenario, attempts, frames, burst):
    """With one attempt, those who send are those who make a packet. They are the same under any rule."""
    devices = 2 * scenario.checks + 40
    keys = {"devices": devices, "load": 0.7, "frames": frames, "burst": burst, "burst_frame": (frames + 1) // 2}
    case, making = case_of(scenario, attempts=attempts, retry=0.6, **keys), case_of(scenario, attempts=1, **keys)
    everybody = frame_of_devices(scenario, range(devices), run=1, frame=1)
    reached = [device for device in range(devices) if everybody.in_reach[device]]
    newest = dict.fromkeys(reached, 1 - math.floor(devices / (0.7 * scenario.checks) + 0.5 + 1e-9))
    held, losses, sums, delays, history = {}, Counter(), Counter(), [], []
    woken, woken_delays = len(senders(making, keys["burst_frame"])), []
    for frame in range(1, frames + 1):
        made, fates, now = set(senders(making, frame)), senders(case, frame), Counter()
        assert made - held.keys() <= fates.keys() <= made | held.keys()
        now["lost"] = len(made & held.keys())
        held = dict.fromkeys(made, frame) | held
        for device, collected in fates.items():
            losses[device] += 1
            if collected:
                newest[device] = held[device]
                woken_delays += [frame - held[device] + 1] * (held[device] == keys["burst_frame"])
                delays += [frame - held[device] + 1] * (frame > frames // 2)
            if collected or losses[device] == attempts:
                now["collected" if collected else "lost"] += 1
                del held[device], losses[device]
        now.update(sent=len(fates), waiting=len(held), age=sum(frame + 1 - born for born in newest.values()), frames=1)
        history.append((len(fates), now["collected"], len(held)))
        sums.update(now if frame > frames // 2 else {})

    def over(above, below):
        return pytest.approx(above / below) if below else None

    found = traffic(scenario, attempts=attempts, retry=0.6, runs=1, **keys)
    assert [(row["sent"], row["collected"], row["waiting"]) for row in found.history] == history
    assert {name: found.points[0][name] for name in ("throughput", "loss", "delay", "sends", "waiting", "age")} == {
        "throughput": over(sums["collected"], sums["frames"] * scenario.checks),
        "loss": over(sums["lost"], sums["lost"] + sums["collected"]),
        "delay": over(sum(delays), len(delays)),
        "sends": over(sums["sent"], sums["collected"]),
        "waiting": over(sums["waiting"], sums["frames"]),
        "age": over(sums["age"], sums["frames"] * len(reached)),
    }
    assert [found.points[0]["burst_collected"], found.points[0]["burst_delay"]] == (
        [over(len(woken_delays), woken), over(sum(woken_delays), len(woken_delays))] if burst else [None, None]
    )
    assert found.points[0]["delay_95"] == (sorted(delays)[math.ceil(0.95 * len(delays) - 1e-9) - 1] if delays else None)


@pytest.mark.parametrize(("devices", "load"), [(10, 1.0), (1000, 0.5), (50, 4.9), (20_000_000, 0.001)])
def test_devices_make_packets_with_chance_p(devices, load):
    history = traffic(ALONE.replace(slots=10), devices=devices, load=load, attempts=1, frames=40_000, runs=1).history
    made, chance = np.array([row["sent"] for row in history]), 10 * load / devices
    assert abs(made.mean() - 10 * load) <= 4 * math.sqrt(10 * load * (1 - chance) / len(made))
    assert made.var() == pytest.approx(10 * load * (1 - chance), rel=0.15)


def test_backoff_divides_the_chance_of_each_further_retry():
    """Nobody is ever heard, so one packet each shows its own sendings: 1, then 0.8, then 0.8·0.2 + 0.2·0.8."""
    keys = {"devices": 20_000, "load": 1e-9, "burst": 1, "retry": 0.8, "backoff": 4, "frames": 3, "runs": 2}
    sent = [row["sent"] / 20_000 for row in traffic(ALONE.replace(erasure=1), **keys).history]
    assert sent == pytest.approx([1, 0.8, 0.32], abs=0.01)


def test_a_burst_changes_nothing_before_its_frame_and_wakes_its_share():
    calm, burst = (traffic(SMALL, devices=4000, runs=5, frames=30, burst=share, burst_frame=20) for share in (0, 0.25))
    assert calm.history[:19] == burst.history[:19]
    assert burst.history[19]["sent"] - calm.history[19]["sent"] == pytest.approx(0.25 * 4000, rel=0.06)


def test_a_device_keeps_its_place_power_and_shadowing_but_not_its_slots_or_fading():
    def drawn(**radio):
        scenario = ALONE.replace(capture_db=3, **radio)
        first, second = (frame_of_devices(scenario, range(30), run=1, frame=frame) for frame in (1, 2))
        assert [user.place for user in first.users] == [user.place for user in second.users]
        assert [user.slots for user in first.users] != [user.slots for user in second.users]
        return [[(own.power_db, [gain for *_, gain in own.gain_db]) for own in f.powers] for f in (first, second)]

    for radio, stays in [
        ({"power_db": "0..9", "shadowing_db": 6}, True),
        ({"power_db": "0..9", "power_per": "replica"}, False),
        ({"fading": "rayleigh"}, False),
    ]:
        first, second = drawn(**radio)
        assert (first == second) == stays, radio


def test_workers_and_the_other_points_change_nothing():
    keys = {"runs": 30, "frames": 40, "burst": 0.5, "burst_frame": 5}
    alone = traffic(SMALL, load=0.3, workers=1, **keys)
    among = traffic(
        SMALL, loads=[0.2, 0.3], decoders=["spatial", "spatio-temporal"], workers=3, compare={"retry": 0.5}, **keys
    )
    assert (among.points[-1:], among.history[-40:]) == (alone.points, alone.history)
    assert among.compare[0].points[-1] == traffic(SMALL, load=0.3, retry=0.5, **keys).points[0]


@pytest.mark.parametrize("radio", [{}, {"capture_db": 3, "path_loss": 3, "fading": "rayleigh", "max_iterations": 2}])
def test_python_machine_code_and_a_change_halfway_agree(monkeypatch, radio):
    batch = case_of(SMALL.replace(**radio), frames=24, burst=0.5, burst_frame=3).batch(range(1, 3))
    compiled, addresses, calls = count_runs(batch), playing.loader.addresses, []
    monkeypatch.setattr(playing, "UNCOMPILED_BUDGET", 40)
    for uncompiled in (10**6, 9):
        calls.clear()
        monkeypatch.setattr(
            playing.loader,
            "addresses",
            lambda parts, wait, first=uncompiled: calls.append(0) or (addresses(parts) if len(calls) > first else None),
        )
        counts = count_runs(batch)
        assert len(calls) > 9
        assert all(np.array_equal(own, vars(compiled)[name]) for name, own in vars(counts).items())


def test_a_frame_that_needs_more_room_is_done_again():
    batch = case_of(SMALL, devices=30_000, burst=0.9, burst_frame=4, frames=12).batch(range(1, 3))
    assert np.array_equal(count_runs(replace(batch, users=(5,))).quarters, count_runs(batch).quarters)


def test_a_long_run_can_be_given_up():
    (given_up := threading.Event()).set()
    with pytest.raises(CancelledError):
        count_runs(case_of(Scenario(), frames=1_000_000).batch(range(1, 2)), given_up)


@pytest.mark.parametrize(("frames", "burst_frame"), [(30, 7), (5000, 1234)])
def test_the_maps_hold_every_device_where_it_stands(frames, burst_frame):
    case = case_of(SMALL, devices=900, frames=frames, burst=1, burst_frame=burst_frame)
    *_, watched = watch(case.batch(range(1, 2), 4))
    everybody = frame_of_devices(SMALL, range(900), run=1, frame=1)

    def by_cell(devices):
        places = np.array([everybody.users[device].place for device in devices])
        return np.histogram2d(places[:, 1], places[:, 0], 4, [(-0.5, 0.5)] * 2)[0].tolist()

    assert watched.devices.tolist() == by_cell(range(900))
    assert watched.unreached.tolist() == by_cell(device for device in range(900) if not everybody.in_reach[device])
    assert burst_frame in watched.map_frames
    assert len(watched.map_frames) == (30 if frames == 30 else 1667)
    assert watched.waiting.sum(axis=(1, 2)).tolist() == watched.history[watched.map_frames - 1, 2].tolist()
    *_, first = watch(case._replace(demand=case.demand._replace(burst_frame=1)).batch(range(1, 2), 4))
    assert first.waiting[0].tolist() == by_cell(
        device for device, fate in senders(case_of(SMALL, devices=900, burst=1), 1).items() if not fate
    )


@pytest.mark.parametrize("radius", [0.3, 0.62, 0.8, 1.0])
def test_who_is_out_of_a_wide_reach(radius):
    for seed in range(6):
        scenario = Scenario(stations=1, slots=10, radius=radius, seed=seed)
        *_, watched = watch(case_of(scenario, devices=1500, frames=2).batch(range(1, 2), 4))
        everybody = frame_of_devices(scenario, range(1500), run=1, frame=1)
        assert watched.unreached.sum() == sum(not stations for stations in everybody.in_reach)
