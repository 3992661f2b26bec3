"""Look-alikes of files as people publish them. Each is read rightly, or stops with a way out that works."""

import json
import math
import re
import shlex
import socket
from pathlib import Path

import numpy as np
import pandas as pd
import pyproj
import pytest

from aloha_tui import InputError, Scenario, Theory, draw_frame, load, loss_map
from aloha_tui.files.overlays import overlays_of
from aloha_tui.text.errors import ChoiceError
from support import DATA
from support.reading import read, write

PLACES, CURVES = DATA / "published" / "places", DATA / "published" / "curves"
ALOHA = [(load, pytest.approx(load * math.exp(-load), abs=1e-4)) for load in (0.25, 0.5, 1, 1.5, 2)]


def in_reach(population, layout="mast.csv", **reach):
    """The share of the people whom a station hears, which is the share collected of one user alone."""
    scenario = Scenario(layout=PLACES / layout, population=PLACES / population, **reach or {"range_km": 2})
    people, stations = scenario.terrain.people, np.array(scenario.terrain.stations)
    heard = np.linalg.norm(people.points[:, None] - stations, axis=2).min(axis=1) <= scenario.reach_radius
    return np.diff(people.cumulative, prepend=0)[heard].sum()


def stop(key, name):
    with pytest.raises(InputError) as raised:
        read(key, str(name))
    return raised.value


def offered(key, name):
    """The picks that a stop lists, each of which must then read as it is printed."""
    error = stop(key, name)
    assert isinstance(error, ChoiceError), error
    printed = [word.rstrip(".,") for word in shlex.split(str(error).rpartition("Name it ")[2]) if "#" in word]
    for word in printed:
        assert read(key, word if word[0] != "#" else f"{name}{word}").value
    assert [word.rpartition("#")[2] for word in printed] == list(error.choices)
    return list(error.choices)


@pytest.mark.parametrize(
    ("name", "share"),
    [
        ("code-as-weight.json#none", 0.75),
        ("altitude-as-weight.csv", 0.75),
        ("ip-as-weight.csv", 0.75),
        ("dot-for-thousands.csv", 13300 / 14250),
        ("two-censuses.csv#2020", 0.9),
        ("no-data-word.csv", 0.9),
        ("district.geojson", math.pi * 2**2 / (22.24**2 * math.cos(math.radians(45)))),
    ],
)
def test_the_share_in_reach(name, share):
    assert in_reach(name) == pytest.approx(share, abs=0.0005)


def test_the_map_collects_that_share():
    scenario = Scenario(layout=PLACES / "mast.csv", population=PLACES / "district.geojson", range_km=2, runs=20_000)
    assert loss_map(scenario, users=1).loss().rest.value == pytest.approx(0.036, abs=0.004)


@pytest.mark.parametrize(
    ("key", "name", "picks"),
    [
        ("population", PLACES / "code-as-weight.json", ["istat", "none"]),
        ("population", PLACES / "two-censuses.csv", ["2000", "2020", "all"]),
        ("layout", PLACES / "bare-degrees.csv", ["degrees", "km", "plain"]),
        ("layout", PLACES / "swapped-row.csv", ["all"]),
        ("population", PLACES / "swapped-row.csv", ["all"]),
        ("layout", PLACES / "two-sheets.xlsx", ["decommissioned", "current"]),
        ("layout", PLACES / "x-is-north.csv#EPSG:2180", ["swapped", "unswapped"]),
        ("overlay", CURVES / "load-not-first.dat#column 4", ["column 4@column 2"]),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_stop_offers_what_works(key, name, picks):
    assert offered(key, name) == picks


@pytest.mark.parametrize(
    ("key", "name", "words"),
    [
        ("layout", PLACES / "swapped-row.csv", "line 6 lies very far"),
        ("layout", PLACES / "overpass-cut-off.json", "Query timed out"),
        ("layout", PLACES / "masts.js", 'Remove "var masts ="'),
        ("layout", PLACES / "british-grid.csv#EPSG:2056", "far outside the area of EPSG:2056"),
        ("overlay", CURVES / "collisions-as-throughput.csv", '"Collision probability" is none of the metrics'),
        ("overlay", CURVES / "delay-as-load.csv", '"Delay" is no load'),
        ("overlay", CURVES / "matlab-vectors.m", "a header such as load,throughput"),
        ("degrees", CURVES / "edge-lambda.txt", "would then mean Λ = 0.5x^2 + 0.5x^3."),
        ("error_curve", CURVES / "per-bit-energy.csv", "Add 10·log₁₀ of the information bits per symbol"),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_stop_names_its_cause(key, name, words):
    assert words in str(stop(key, name))


def test_a_stop_is_exit_status_2_also_for_a_source(run):
    outcome = run("map", PLACES / "masts.js")
    assert (outcome.status, "var masts =" in outcome.err) == (2, True)


def test_the_advice_on_edges_gives_the_threshold_of_that_code():
    advice = re.search(r"Λ = (.*?)\. Give", str(stop("degrees", CURVES / "edge-lambda.txt")))[1]
    assert Theory(Scenario(degrees=advice)).single_station_threshold == pytest.approx(0.792, abs=0.001)


def test_a_word_for_no_data_is_named():
    assert "without a weight skipped: line 3." in read("population", str(PLACES / "no-data-word.csv")).warnings


def test_a_cell_that_is_a_number_is_never_parsed_as_text():
    for source in (PLACES / "fractions.xlsx", pd.read_excel(PLACES / "fractions.xlsx").astype(object)):
        assert Scenario(population=source).population.rows[:, 2].tolist() == [1.234, 2.125, 50, 7]


@pytest.mark.parametrize("name", ["grid.asc", "grid.zip"])
def test_a_grid_keeps_its_prj(name):
    found = read("population", str(PLACES / name))
    assert "in EPSG:32632" in found.line
    east, north = pyproj.Transformer.from_crs(4326, 32632, always_xy=True).transform(*found.value.rows.T[:2])
    weights = found.value.rows[:, 2]
    assert (east.min(), north.max(), weights.sum()) == pytest.approx((465_000, 5_247_200, 46), abs=0.5)
    assert weights[(east > 465_150) & (north < 5_247_100)].sum() == pytest.approx(20, abs=0.05)


def test_a_person_4_km_from_a_mast_in_a_long_country():
    shares = [in_reach("long-country-people.csv", "long-country.csv", range_km=km) for km in (3.95, 4.04)]
    assert shares == [0, 1]


def test_a_hot_spot_stays_where_it_is():
    scenario = Scenario(population=PLACES / "hot-spot.csv", stations=1, layout="grid", radius=0.1)
    places = {(-0.02, 0.01), (0.02, 0.01), (0, -0.02), (0.01, 0.02)}
    assert {user.place for user in draw_frame(scenario, users=50).users} == places
    assert set(load(PLACES / "hot-spot.csv").layout.points) == places
    assert set(Scenario(layout=np.array(list(places))).layout.points) == places


@pytest.mark.parametrize("name", ["overpass-bounds.json", "overpass-relation.json"])
def test_an_outline_of_overpass_is_a_site(name):
    assert read("population", str(PLACES / name)).value.rows[2].tolist() == [8.545, 47.375, 1]
    assert load(PLACES / name).stations == 3


def test_spaces_within_aligned_cells():
    found = read("population", f"{PLACES}/aligned.txt#none").value.rows[:, :2]
    assert (found.tolist(), load(PLACES / "aligned.txt").stations) == (
        [[11.204, 46.312], [11.241, 46.3305], [11.2275, 46.289]],
        3,
    )


@pytest.mark.parametrize(
    ("name", "count", "centre"),
    [
        ("esri-code.json", 4, (21.02, 52.22)),
        ("open-rings.geojson", 4, (21.03, 52.23)),
        ("x-is-north.csv#EPSG:2180#swapped", 4, (21.02, 52.22)),
        ("british-grid.csv#EPSG:27700", 3, (-0.13, 51.51)),
    ],
)
def test_places_come_out_where_they_are_and_no_network_is_asked(monkeypatch, name, count, centre):
    monkeypatch.setattr(socket, "socket", pytest.fail)
    real, online = pyproj.Transformer.from_crs, []

    def from_crs(*arguments, **options):
        online.append(pyproj.network.is_network_enabled())
        assert not any(online)
        return real(*arguments, **options)

    monkeypatch.setattr(pyproj.Transformer, "from_crs", from_crs)
    pyproj.network.set_network_enabled(True)  # as PROJ_NETWORK=ON does
    try:
        sites = load(f"{PLACES}/{name}").layout
        assert pyproj.network.is_network_enabled()
    finally:
        pyproj.network.set_network_enabled(False)
    assert (len(sites.points), sites.square.centre) == (count, pytest.approx(centre, abs=0.01))


def test_xml_declares_its_encoding():
    assert load(PLACES / "latin-2.kml").layout.names == ("Łódź", "Gdańsk", "Poznań")


@pytest.mark.parametrize("name", ["load-not-first.dat#column 4@column 2", "delay-as-throughput.csv"])
def test_only_the_throughput_is_drawn(name):
    (overlay,) = overlays_of(CURVES / name, "throughput")
    assert list(overlay.points) == ALOHA


def test_a_second_pick_works_on_top_of_a_first():
    name = CURVES / "grid-of-runs.csv#sic"
    with pytest.raises(ChoiceError) as raised:
        overlays_of(name, "throughput", most=2)
    peaks = [overlays_of(f"{name}#{pick}", "throughput")[0].points[-1][1] for pick in raised.value.choices]
    assert peaks == [overlay.points[-1][1] for overlay in overlays_of(name, "throughput")] == [0.3832, 0.4504, 0.5289]


def test_overpass_without_any_place_is_told_from_other_json_with_elements():
    assert "Overpass" not in str(stop("layout", write("a.json", {"elements": [{"type": "table"}]})))
    sites = {"elements": [{"lat": 52.2, "lon": 20.1}, {"lat": 52.3, "lon": 20.2}]}
    assert len(read("layout", "a.json", sites).value.points) == 2


def test_a_town_among_people_of_a_long_country_keeps_its_distances():
    write("mast.csv", "lon,lat\n20,69\n20.01,69")
    east = pyproj.Geod(ellps="WGS84").fwd(20.01, 69, 90, 4000)[:2]
    write("people.csv", "lon,lat,pop\n{},{},1\n8,58,1".format(*east))
    shares = [in_reach(Path("people.csv").resolve(), Path("mast.csv").resolve(), range_km=km) for km in (3.95, 4.05)]
    assert shares == [0, 0.5]


def test_the_cells_of_a_geojson_run_counterclockwise(run):
    assert run("map town --runs 2 --cells 2 --output map.geojson").status == 0
    shapes = [feature["geometry"] for feature in json.loads(Path("map.geojson").read_text())["features"]]
    rings = [np.array(shape["coordinates"][0]).T for shape in shapes if shape["type"] == "Polygon"]
    assert [np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]) > 0 for x, y in rings] == [True] * 4
