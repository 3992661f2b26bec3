"""Links between r and the horizon, as noise and as usable ones."""

import math

import pytest

from aloha_tui import InputError, Scenario, decode, draw_frame, load, sweep
from aloha_tui.files.scenes import scene_text
from aloha_tui.opening.sources import open_source

RADIO = Scenario(capture_db=3, path_loss=3.5, runs=60, loads="0.5,1,1.5")


@pytest.mark.parametrize("horizon", [1.5, 3])
def test_usable_links_are_those_of_a_longer_reach_with_less_power(horizon):
    usable = sweep(RADIO.replace(far_links="usable", horizon=horizon), messages=True)
    wider = RADIO.replace(horizon=1, delta=3 * horizon**2, snr_db=20 - 35 * math.log10(horizon))
    for decoder, curve in sweep(wider, messages=True).items():
        for array in ("collected", "covered", "messages"):
            assert getattr(usable[decoder], array) == pytest.approx(getattr(curve, array), rel=2e-3)


def test_the_peaks_with_every_link_usable():
    curves = sweep(RADIO.replace(far_links="usable", runs=100, loads="0.1:5:0.1"))
    peaks = [curves[name].peak_throughput for name in ("spatio-temporal", "spatial", "temporal", "non-cooperative")]
    assert peaks == pytest.approx([0.89, 0.44, 0.34, 0.30], abs=0.02)


@pytest.mark.parametrize(("far_links", "collected", "uncovered"), [("noise", (), (1, 2)), ("usable", (1,), (2,))])
def test_a_user_beyond_r_is_read_up_to_the_horizon(tmp_path, far_links, collected, uncovered):
    (path := tmp_path / "frame.toml").write_text(
        f"slots = 2\nradius = 0.1\ncapture_db = 3\npath_loss = 2\nfar_links = '{far_links}'\n"
        "stations = [{ x = 0, y = 0 }]\nusers = [{ x = 0.3, y = 0, slots = [1] }, { x = 0.31, y = 0, slots = [2] }]"
    )
    trace = decode(load(path))
    assert (trace.collected, trace.uncovered) == (collected, uncovered)
    path.write_text(scene_text(open_source(path).scene), "utf-8")
    assert load(path) == trace.frame


def test_it_needs_path_loss_and_goes_with_it(run):
    with pytest.raises(InputError, match="needs path_loss"):
        RADIO.replace(far_links="usable", path_loss=0)
    assert RADIO.replace(far_links="usable").replace(path_loss=0).far_links == "noise"
    assert draw_frame(RADIO.replace(far_links="usable"), users=1).far_links == "usable"
    compared = run("sweep capture --capture-db 3 --runs 1 --loads 1 --format json").json["compare"]
    assert [one["scenario"]["far_links"] for one in compared] == ["noise", "usable", "noise"]


def test_an_option_leaves_a_variation_without_path_loss_alone(run, tmp_path):
    (path := tmp_path / "two.toml").write_text(
        "capture_db = 3\npath_loss = 3\ncompare = [{ path_loss = 0 }, { slots = 9 }]"
    )
    compared = run("sweep --far-links usable --runs 1 --loads 1 --format json", path).json["compare"]
    assert [one["scenario"]["far_links"] for one in compared] == ["noise", "usable"]
