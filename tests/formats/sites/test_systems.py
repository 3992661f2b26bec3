"""Coordinates are what the file says they are, and every way out that a message names works."""

import json
import math
import re
import shlex
import shutil
import subprocess
from contextlib import nullcontext
from dataclasses import replace
from operator import itemgetter
from pathlib import Path

import numpy as np
import pandas as pd
import pyogrio.raw
import pyproj
import pytest
import shapely

from aloha_tui import InputError, Scenario, load
from support import DATA
from support.reading import MASTS, PEOPLE, features, point, read, table, write

MAP = "map --range-km 1.5 --runs 3 --cells 4 --format csv"
SYSTEMS = ["EPSG:4326", "EPSG:3857", "EPSG:25832"]


def masts():
    return write("masts.csv", table("name,lon,lat", "{0},{1},{2}", MASTS))


def projected(system, places=tuple(row[1:] for row in MASTS)):
    return [pyproj.Transformer.from_crs(4326, system, always_xy=True).transform(*place[:2]) for place in places]


def mercator():
    """By the formula, and not by the library."""
    radians = [(math.radians(lon), math.radians(lat)) for _, lon, lat in MASTS]
    places = [point(6378137 * lon, 6378137 * math.log(math.tan(math.pi / 4 + lat / 2))) for lon, lat in radians]
    return features(places, crs="urn:ogc:def:crs:EPSG::3857")


OTHER_DATUM = features([point(151.2, -33.8), point(151.3, -33.9)], crs="urn:ogc:def:crs:EPSG::4283")


def layer(name, system, title="masts", **options):
    shapes = shapely.to_wkb(shapely.points(projected(system)))
    fields = [np.array([row[0] for row in MASTS], dtype=object), np.array([5.0, np.nan, 7])]
    pyogrio.raw.write(name, shapes, fields, ["name", "pop"], layer=title, geometry_type="Point", crs=system, **options)


@pytest.fixture
def without_gis(monkeypatch):
    monkeypatch.setattr("aloha_tui.formats.sites.extra.find_spec", lambda name: None)


@pytest.mark.parametrize("units", [None, "m", "degrees", "EPSG:3035"])
def test_what_a_file_states_wins_over_site_units(units):
    found = read("layout", "a.geojson", mercator(), units)
    assert (found.value, "in EPSG:3857, converted to degrees" in found.line) == (load(masts()).layout, True)
    sites = read("layout", "b.geojson", OTHER_DATUM, units).value
    assert math.dist(*sites.points) * sites.side_km == pytest.approx(14.45, abs=0.02)


def test_true_metres_stay_metres_where_those_are_asked_for():
    document = features([point(*place) for place in projected("EPSG:25832")], crs="EPSG:25832")
    found = read("layout", "a.geojson", document, "m")
    assert (found.value.square.units, "in m (EPSG:25832)" in found.line) == ("m", True)
    assert found.value.side_km == pytest.approx(load(masts()).side_km, rel=0.01)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.shp.zip"])
def test_layers(name, system):
    layer(name, system)
    sites = load(name).layout
    assert (sites, sites.names) == (load(masts()).layout, ("Ash", "Elm", "Oak"))
    assert read("population", name).value.rows.tolist() == [[9.51, 51.31, 5], [9.52, 51.33, 7]]


def test_a_layer_is_picked_and_a_shapefile_needs_its_parts():
    for title in ("built", "planned"):
        layer("a.gpkg", "EPSG:4326", title)
    with pytest.raises(InputError, match=r"#built.*#planned"):
        load("a.gpkg")
    assert 'layer "planned"' in read("layout", "a.gpkg#planned").line
    Path("cut.gpkg").write_bytes(Path("a.gpkg").read_bytes()[:3000])
    with pytest.raises(InputError, match="damaged"):
        load("cut.gpkg")
    layer("b.shp", "EPSG:4326")
    Path("b.dbf").unlink()
    with pytest.raises(InputError, match=r"lacks its \.dbf"):
        load("b.shp")


FORMATS = {
    "xy.csv": "-lco GEOMETRY=AS_XY",
    "wkt.csv": "-lco GEOMETRY=AS_WKT",
    "beside.csv": "-lco GEOMETRY=AS_WKT -lco CREATE_CSVT=YES",
    "a.geojson": "",
    "a.kml": "-f KML",
    "a.kmz": "",
    "a.gpx": "",
    "a.shp": "",
    "b.shp.zip": "",
    "a.gpkg": "",
}


@pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="needs GDAL's programs")
@pytest.mark.parametrize("system", SYSTEMS)
def test_what_ogr2ogr_makes_gives_the_same_map(run, system):
    expected = run(MAP, masts()).out
    source = "masts.csv -oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo KEEP_GEOM_COLUMNS=NO -s_srs EPSG:4326"
    for name, options in FORMATS.items():
        target = "EPSG:4326" if name == "a.gpx" else system  # GPX has no other
        subprocess.run(["ogr2ogr", name, *f"{source} -t_srs {target} {options}".split()], check=True)
        said = ["--site-units", system] if name in ("xy.csv", "wkt.csv") else []
        assert run(MAP, name, *said).out == expected, name
    subprocess.run(["ogr2ogr", "a.xlsx", "xy.csv"], check=True)
    assert run(MAP, "a.xlsx", "--site-units", system).out == expected


def test_sites_and_people_may_be_in_different_systems(run):
    expected = run(MAP, masts(), "--population", write("people.csv", table("lon,lat,pop", "{0},{1},{2}"))).out
    write("s.csv", table("x,y", "{0},{1}", projected("EPSG:25832")))
    rows = [(*place, own[2]) for place, own in zip(projected("EPSG:3035", PEOPLE), PEOPLE, strict=True)]
    write("p.csv", table("x,y,pop", "{0},{1},{2}", rows))
    assert run(MAP, "masts.csv", "--population", "p.csv", "--site-units", "epsg 3035").out == expected
    assert run(MAP, "s.csv#epsg:25832", "--population", "p.csv", "--site-units", "3035").out == expected
    assert "lies far from the sites" in run(MAP, "s.csv", "--population", "p.csv", "--site-units", "m").err
    assert "far outside the area of EPSG:2056" in run(MAP, "p.csv#EPSG:2056").err
    assert "no known coordinate system" in run(MAP, "p.csv#EPSG:9999999"[:-1]).err


@pytest.mark.parametrize(
    ("header", "side_km"), [("x_km,y_km", 2000), ("Easting (m),Northing (m)", 2), ("x_1km,y_1km", None)]
)
def test_a_header_states_units(header, side_km):
    assert load(write("a.csv", f"{header}\n1000,0\n3000,500")).side_km == side_km


def test_an_x_that_points_north_is_read_so_if_only_that_lies_in_the_systems_area():
    places = projected("EPSG:31467")
    for order, said in ((1, False), (-1, True)):
        found = read("layout", "a.csv#EPSG:31467", table("X,Y", "{0},{1}", [place[::order] for place in places]))
        assert ("X points north" in found.line, found.value.square.centre) == (said, pytest.approx((9.525, 51.32)))
    assert load(write("b.csv#EPSG:2180", "easting,northing\n637231,486786")).layout.square.centre.x == pytest.approx(
        21.01
    )


@pytest.mark.parametrize(
    ("place", "stops"), [((29.5, 70), False), ((18, 40), False), ((26, 40), True), ((15, -6), True)]
)
def test_a_zone_serves_a_whole_country_but_no_continent(place, stops):
    write("a.csv", table("x,y", "{0},{1}", projected("EPSG:32633", [place])))
    with pytest.raises(InputError, match="far outside the area") if stops else nullcontext():
        load("a.csv#EPSG:32633")
    assert load("a.csv#EPSG:32633#all").layout.square.centre == pytest.approx(place)


@pytest.mark.parametrize("seed", range(30))
def test_short_distances_are_true_to_one_per_cent_up_to_3000_km(seed):
    earth, random = pyproj.Geod(ellps="WGS84"), np.random.default_rng(seed)
    centre, across = random.uniform((-180, -85), (180, 85)), 2970e3 / random.choice([1, 1, 10, 30, 100])
    lon, lat, _ = earth.fwd(
        *np.tile(centre, (60, 1)).T, random.uniform(0, 360, 60), across / 2 * random.random(60) ** 0.3
    )
    ends = earth.fwd(lon, lat, random.uniform(0, 360, 60), np.full(60, 1000.0))[:2]
    scenario = Scenario(layout=pd.DataFrame({"lon": [*lon, *ends[0]], "lat": [*lat, *ends[1]]}), range_km=5)
    points = np.array(scenario.terrain.stations)
    assert np.hypot(*(points[:60] - points[60:]).T) * scenario.side_km == pytest.approx(np.ones(60), abs=0.01)
    assert np.abs(points).max() == pytest.approx(0.5)
    assert scenario.terrain.square.outward(points[:60]) == pytest.approx(np.stack([lon, lat], axis=1))


def test_a_wider_file_takes_no_range_in_km(run):
    write("a.csv", "lon,lat\n10,35\n10,63")
    assert "within 3,000 km" in run("theory a.csv --range-km 5").err
    assert run("theory a.csv --output a.json").status == 0
    assert load("a.json").layout == load("a.csv").layout


@pytest.mark.parametrize("name", ["country", "hot-spot"])
def test_what_1_2_0_saved_opens_to_the_same_numbers(run, name):
    saved = json.loads((path := DATA / "release-1.2.0" / f"{name}.json").read_text())
    assert run("map --cells 3 --output again.json", path).status == 0
    assert json.loads(Path("again.json").read_text())["cells"] == saved["cells"]
    assert run("map --cells 3 --format json again.json").json["cells"] == saved["cells"]
    old = load(path).population
    assert old != replace(old, true_scale=True)


def test_a_small_population_that_1_2_0_saved_still_equals_that_of_its_file():
    new = load("town").population
    assert replace(new, true_scale=False) == new != replace(new, units="km")


def test_a_prj_file_speaks_for_a_table_that_states_nothing():
    write("a.prj", pyproj.CRS("EPSG:25832").to_wkt("WKT1_ESRI"))
    clean = load(masts()).layout
    assert load(write("a.csv", table("x,y", "{0},{1}", projected("EPSG:25832")))).layout == clean
    assert load("a.csv", site_units="km").layout.square.units == "km"
    assert load(write("a.csv", Path("masts.csv").read_text())).layout == clean


def test_marks_for_thousands_in_coordinates():
    for text in ('x,y\n"1,000",0\n"3,000.0",500', "x;y\n1000,0;0\n3000;500,000", "x;y\n1.000;0\n3.000,0;500"):
        assert load(write("a.csv", text), site_units="m").side_km == 2


def test_without_the_extra_its_name_is_given(without_gis):
    layer("a.gpkg", "EPSG:4326")
    outline = features([{"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 0]]]}])
    cases = [("a.gpkg", None), (write("a.geojson", mercator()), "m"), (write("b.geojson", OTHER_DATUM), "m")]
    for name, units in [*cases, (write("c.geojson", outline), None), (write("a.csv", "x,y\n1,2"), "EPSG:3035")]:
        with pytest.raises(InputError, match="needs the extra gis"):
            load(name, site_units=units)


def test_without_the_extra_what_was_read_still_is(without_gis):
    flat = features([point(500000, 5e6), point(502000, 5e6)], crs="EPSG:25832")
    with pytest.raises(InputError, match=r"needs the extra gis, unless .*'a.geojson#m'"):
        read("layout", "a.geojson", flat, "m")
    assert load("a.geojson#m").side_km == 2
    assert read("layout", "b.geojson#degrees", OTHER_DATUM).value.side_km == pytest.approx(11.12, abs=0.01)
    assert read("layout", "a.csv", "x,y\n9,51\n9,52", "EPSG:4326").value.square.geographic
    with pytest.raises(InputError, match="an area needs the extra gis"):
        read("population", "c.csv", 'geom\nPOINT (9 51)\n"POLYGON ((0 0,1 0,1 1,0 0))"')


METRES = [(4321400, 3211300), (4323400, 3211600)]
WAYS_OUT = {
    "metres in GeoJSON": ({"a.geojson": features([point(*own) for own in METRES])}, "a.geojson", 2),
    "metres called degrees": ({"a.csv": table("lon,lat", "{0},{1}", METRES)}, "a.csv", 2),
    "metres as WKT": ({"a.csv": table("wkt", "POINT ({0} {1})", METRES)}, "a.csv", 2),
    "said to be degrees": ({"a.csv": table("x,y", "{0},{1}", METRES)}, "a.csv --site-units degrees", 2),
    "degrees as x and y": ({"a.csv": "x,y\n9.5,51.3\n9.5,51.4"}, "a.csv", 11.12),
    "said to be metres": ({"a.csv": "x,y\n9.5,51.3\n9.5,51.4"}, "a.csv --site-units m", 11.12),
    "a grid in degrees": (
        {"a.csv": "lon,lat\n9.5,51.3", "p.asc": "ncols 1\nnrows 1\nxllcenter 9.5\nyllcenter 51.395\ncellsize 0.01\n5"},
        "a.csv --population p.asc",
        11.12,
    ),
    "ids beside degrees": (
        {"a.csv": "lon,lat\n10,52", "p.csv": "id,pop\n2mN3211999E4320999,5"},
        "a.csv --population p.csv",
        2,
    ),
    "ids beside x and y": (
        {"a.csv": "x,y\n4321000,3210000", "p.csv": "id,pop\n2mN3211999E4320999,5"},
        "a.csv --population p.csv",
        2,
    ),
    "metres beside degrees": (
        {"a.csv": "lon,lat\n10,52", "p.csv": "x,y\n4321000,3212000"},
        "a.csv --population p.csv",
        2,
    ),
    "all rows swapped": ({"a.csv": "lon,lat\n35.6,139.7\n35.7,139.7"}, "a.csv", 11.12),
    "people swapped": (
        {"a.csv": "lon,lat\n9.5,51.3", "p.csv": "lon,lat,n\n51.4,9.5,1\n51.35,9.5,1"},
        "a.csv --population p.csv#n",
        11.12,
    ),
    "people swapped by mistake": (
        {"a.csv": "lon,lat\n9.5,51.3", "p.csv": "lon,lat\n9.5,51.4\n9.5,51.35"},
        "a.csv --population p.csv#swapped",
        11.12,
    ),
    "a system's axes swapped": ({"a.csv": "x,y\n5700000,500000\n5702000,500000"}, "a.csv#EPSG:25832", 2),
    "two weights": ({"p.csv": "x_m,y_m,a b,c\n0,0,1,7\n2000,0,5,3"}, "--population p.csv", 2),
}


@pytest.mark.parametrize("case", WAYS_OUT)
def test_every_way_out_works(run, case):
    files, words, side_km = WAYS_OUT[case]
    for name, content in files.items():
        write(name, content)
    words, theory = words.split(), "theory --delta 3 --format json"
    advice = run(theory, *words).err.splitlines()[-1]
    ways = [[*words, "--site-units", units] for units in re.findall(r"--site-units ([\w:]+)", advice)]
    assert not (ways and "--site-units" in words)
    for pick in re.findall(r"or (#\S+) to its name", advice):
        meant = next(iter(re.findall(r'"([ap]\.\w+)"(?: is in| are|: add)', advice)), words[0])
        ways.append([word + pick * (word == meant) for word in words])
    for name in re.findall(r"Name it (?:as one of )?('.*?')", advice):
        (name,) = shlex.split(name)
        ways.append([name if name.startswith(word.partition("#")[0]) else word for word in words])
    assert ways
    for way in ways:
        outcome = run(theory, *way)
        assert (outcome.status, "Warning" in outcome.err) == (0, False), outcome.err
        assert Scenario(**outcome.json["scenario"]).side_km == pytest.approx(side_km, rel=0.01)


@pytest.mark.parametrize("units", ["m", "km", "degrees", None])
def test_a_map_that_we_write_we_read(run, units):
    sites = read("layout", "a.csv", "name,x,y\na,1,1\nb,3,1.5\nc,2,2", units).value
    outcome = run("map a.csv --runs 2 --cells 2 --output map.geojson", *(["--site-units", units] if units else []))
    document = json.loads(Path("map.geojson").read_text())
    assert ("crs" in document, "not WGS 84" in outcome.err) == (units != "degrees",) * 2
    again, people = load("map.geojson").layout, Scenario(population="map.geojson").population
    assert (again, again.names, people.units) == (sites, sites.names, units)
    west, south = (axis < axis.min() / 2 + axis.max() / 2 for axis in people.rows.T[:2])
    cells = [people.rows[(west == left) & (south == low), 2].sum() for low in (1, 0) for left in (1, 0)]
    offered = {
        (own["row"], own["column"]): own["offered"] for own in map(itemgetter("properties"), document["features"][:4])
    }
    assert cells == pytest.approx([offered[cell] for cell in sorted(offered)], abs=0.2)
    if units == "m":
        assert pyproj.CRS(pyogrio.read_info("map.geojson")["crs"]).is_engineering
        del document["crs"]  # as 1.1.0 wrote it
        assert load(write("old.geojson", document), site_units="m").layout == sites


@pytest.mark.parametrize("west", [179.9, 179.85])
def test_cells_are_cut_at_the_antimeridian(run, west):
    write("a.csv", f"lat,lon\n-16.8,{west}\n-16.7,-179.85\n")
    assert run("map a.csv --runs 2 --cells 2 --output map.geojson").status == 0
    cells = [
        shapely.geometry.shape(own["geometry"]) for own in json.loads(Path("map.geojson").read_text())["features"][:4]
    ]
    parts = shapely.get_parts(cells)
    assert (len(parts), shapely.bounds(parts)[:, 2].max()) == (6 if west == 179.9 else 4, 180)
    assert shapely.area(cells) == pytest.approx(
        [(180.15 - west) ** 2 / 4 * math.cos(math.radians(16.75))] * 4, rel=1e-4
    )


def test_the_app_lists_the_choices_and_copies_the_pick(app, run):
    write("p.csv", table("lon,lat,y2015,y2020", "{0},{1},{n}{n}0,{2}").replace("y20", "pop_20"))
    session = app("paper-delta3", runs="2").set("population", "p.csv")
    assert all(word in session.words for word in ("which column is the weight", "pop_2015", "all count alike"))
    assert session.press("down enter").scene.scenario.population.rows.tolist() == PEOPLE
    assert 'weighted by "pop_2020"' in session.words
    assert "p.csv#pop_2020" in shlex.split(session.settle().press("e c").app.clipboard)
    assert "is also an input" in run("map --population p.csv#pop_2020 --output p.csv").err


def test_the_line_comes_once_on_standard_error_and_not_for_a_preset(run):
    outcome = run("sweep --runs 2 --loads 0.1 --delta 3 --compare delta=4 --format csv --layout", masts())
    assert outcome.err == 'Read masts.csv: 3 sites; at "lon", "lat"; in degrees; named by "name".\n'
    assert run("sweep town --runs 2 --loads 0.1 --format csv").err == ""


@pytest.mark.parametrize("cell", ["={}", '"=""{}"""', "'{}"])
def test_a_number_that_a_spreadsheet_guards_as_text(cell):
    guarded = write("guarded.csv", table("name,lon,lat", "{0}," + cell.replace("{}", "{1}") + ",{2}", MASTS))
    assert Scenario(layout=guarded).terrain.stations == Scenario(layout=masts()).terrain.stations
