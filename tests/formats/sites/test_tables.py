"""Lists of stations, as spreadsheets and maps export them."""

import json
import math
from pathlib import Path

import pytest

from aloha_tui import InputError, Scenario, draw_frame, load

PLACES = [(47.5, 8.25), (47.75, 8.5), (47.625, 9.0)]
CLEAN = "lat,lon\n47.5,8.25\n47.75,8.5\n47.625,9\n"
FEATURES = [{"type": "Feature", "geometry": {"type": "Point", "coordinates": [lon, lat, 400]}} for lat, lon in PLACES]


def sites(content, name="sites.csv"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Scenario(layout=name).layout


def test_the_projection_and_the_scale():
    found = sites("lat,lon\n47.6,8.5\n47.65,8.6\n47.625,8.75\n")
    width, height = 6371 * math.radians(0.25) * math.cos(math.radians(47.625)), 6371 * math.radians(0.05)
    assert found.side_km == pytest.approx(width)
    assert found.points[0] == pytest.approx((-0.5, -height / width / 2))
    scenario = Scenario(layout="sites.csv", range_km=10)
    assert (scenario.stations, scenario.reach_radius) == (3, pytest.approx(10 / width))
    assert draw_frame(scenario, run=1).stations == draw_frame(scenario, run=2).stations == found.points


def test_x_and_y_are_scaled_alike():
    assert sites("X,Y\n100,10\n300,110\n").points == ((-0.5, -0.25), (0.5, 0.25))


@pytest.mark.parametrize(
    "content",
    [
        'id,"Name, long",Longitude,Latitude\n1,"Zürich, roof",8.25,47.5\n2,b,"8.5","47.75"\n3,c,9,47.625\n',
        "Gateways, by latitude and longitude\n\nname,lat,lng\na,47.5,8.25\n,,\nb,47.75,8.5\n\nc,47.625,9\n",
        "Name;Lat;Lon\r\na;47,5;8,25\r\nb;47,75;8,5\r\nc;47,625;9\r\n",
        "sep=;\nLat (°N);Lon (°E)\n47,5;8,25\n47,75;8,5\n47,625;9\n",
        "lat\tlon\n47°30′N\t8°15′E\n47°45′N\t8°30′E\n47°37′30″N\t9°E\n",
        CLEAN + "47.5,8.25\nNA,NA\n0,0\n#N/A,\n",
        CLEAN + "<NA>,<NA>\n#VALUE!,#VALUE!\n",
        "name,lat,lon,note\n#1,47.5,8.25\n# a comment\n#2,47.75,8.5,\n#3,47.625,9,\n",
        'lat,lon,note\n47.5,8.25,12" whip\n47.75,8.5,"two\nlines"\n47.625,9,\n',
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-8-sig"),
        "name,lat,lon\nZürich,47.5,8.25\nb,47.75,8.5\nc,47.625,9\n".encode("cp1252"),
        json.dumps({"type": "FeatureCollection", "features": FEATURES}),
    ],
    ids=range(13),
)
def test_exports_give_the_same_sites_as_a_clean_file(content):
    assert sites(content) == sites(CLEAN)


def test_skipped_rows_are_named(run):
    sites(CLEAN + "NA,NA\n47.1,\n")
    assert "2 sites without a position skipped: line 5, line 6" in run("sweep sites.csv --runs 2").err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lat,lon\n47,5,8,25\n", "line 2 has 4 cells but the header has 2"),
        ("lat,latitude,lon\n1,2,3\n", "could be the latitude"),
        ('name,lat,lon\n"a,47.5,8.2\nb,47.6,8.3\n"c,47.7,8.4\n', "line 2 opens a quote"),
        ("name,lat,lon,alt,note\na,47,37,8,54\nb,47,38,8,55\n", "split at decimal commas"),
        ("a,b\n1,2\n", "no header with latitude and longitude"),
        ("lat,lon\n120,8\n", "Are the two swapped"),
        ("lat,lon\nroof,8\n", 'line 2: latitude = "roof" is not a number'),
        ("lat,lon\nNA,NA\n", "no row has a position"),
        ('{"type": "Feature", "geometry": {"type": "Circle"}}', "is not a point"),
    ],
)
def test_what_is_ambiguous_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        sites(content)


def test_saved_results_carry_the_sites(run):
    original = sites(CLEAN)
    assert run("sweep --layout sites.csv --range-km 20 --runs 5 --output saved.json").status == 0
    Path("sites.csv").unlink()
    scenario = load("saved.json").scenario
    assert (scenario.layout, scenario.range_km) == (original, 20)


@pytest.mark.parametrize("layout", ["grid", "hex"])
@pytest.mark.parametrize("stations", [1, 2, 7, 40, 101])
def test_a_lattice_has_every_station_in_its_own_place(layout, stations):
    places = draw_frame(Scenario(layout=layout, stations=stations), users=0).stations
    assert len(set(places)) == stations
    assert all(abs(x) < 0.5 and abs(y) < 0.5 for x, y in places)


@pytest.mark.parametrize("swallowed", ["47.75,8.5", "47,8,hill"], ids=["a short row", "whole degrees"])
def test_an_open_quote_that_swallows_a_site_is_refused(swallowed):
    with pytest.raises(InputError, match="line 2 opens a quote that swallows"):
        sites(f'lat,lon,name\n47.5,8.25,"roof\n{swallowed}"\n47.625,9,port\n47.6,9.1,mill\n')
