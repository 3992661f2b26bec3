"""Every format gives the sites of a clean table."""

import json
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

from aloha_tui import InputError, Scenario, load
from aloha_tui.formats.sites.coordinates import coordinate
from support import DATA

SITES = DATA / "sites"
PLACES = [(52.225, 20.0875), (52.25, 20.125), (52.2125, 20.15), (52.2375, 20.1125)]
CLEAN = load(SITES / "clean.csv").layout


def sites(name, content):
    Path(name).write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
    assert Scenario(layout=name).layout == load(name).layout
    return load(name).layout


def each(make):
    return [make(lat, lon) for lat, lon in PLACES]


def table(header, row):
    return "\n".join([header, *each(lambda lat, lon: row.format(lat=lat, lon=lon))])


@pytest.mark.parametrize("path", sorted(SITES.iterdir()), ids=lambda path: path.name)
def test_the_samples(run, path):
    words = "sweep --runs 2 --loads 0.5 --range-km 2 --site-units degrees --format csv"
    assert run(words, path)[:2] == run(words, SITES / "clean.csv")[:2] == run(words, "--layout", path)[:2]


@pytest.mark.parametrize(
    "document",
    [
        each(lambda lat, lon: {"lat": lat, "lng": lon}),
        {
            "count": 4,
            "center": {"lat": 1, "lon": 2},
            "data": {"gateways": each(lambda lat, lon: {"Latitude": str(lat), "Longitude": str(lon)})},
        },
        {
            "stations": each(
                lambda lat, lon: {"type": "mast", "antennas": [{"location": {"latitude": lat, "longitude": lon}}]}
            )
        },
        {
            str(i): {"gps": {"lat": lat, "lon": lon}, "owner": {"home": {"lat": 1, "lon": 1}}}
            for i, (lat, lon) in enumerate(PLACES)
        },
        each(lambda lat, lon: {"location": {"type": "Point", "coordinates": [lon, lat]}}),
        each(lambda lat, lon: {"type": "Feature", "geometry": {"type": "Point", "coordinates": [lon, lat]}}),
        each(lambda lat, lon: {"latLng": [lat, lon]}),
        each(lambda lat, lon: {"lon_lat": f"{lon}, {lat}"}),
        each(lambda lat, lon: {"geom": f"POINT({lon} {lat})"}),
        [*each(lambda lat, lon: {"lat": lat, "lon": lon}), {"lat": None, "lon": None}, {}],
        {
            "lat": {str(i): lat for i, (lat, _) in enumerate(PLACES)},
            "lon": {str(i): lon for i, (_, lon) in enumerate(PLACES)},
        },
    ],
)
def test_json(document):
    assert sites("sites.json", document) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        table("WKT;name", '"SRID=4326;POINT Z ({lon} {lat} 12)";a'),
        table("A title\nid\tshape", "1\tpoint({lon} {lat})"),
        table("geometry", '"MULTIPOINT (({lon} {lat}))"') + "\nPOINT EMPTY",
        table("", "POINT ({lon} {lat})").strip(),
        table("lat,lon,wkt", "{lat},{lon},POINT (0 0)"),
        table("lat,lon,address", '{lat},{lon},"Flat 2, 14, Side Road\n12, 7"'),
    ],
)
def test_tables(text):
    assert sites("sites.csv", text) == CLEAN


@pytest.mark.parametrize(
    ("cell", "degrees"),
    [
        *(
            (cell, 52.225)
            for cell in ("52N13'30\"", "52d13'30\"N", "52d13m30s", "52 13 30 N", "N52 13.5", "52:13:30", "52º13′30″")
        ),
        *((cell, -52.225) for cell in ("52S13'30\"", "52d13m30sS", "-52 deg 13' 30\"", "52.225 S", "52o13'30''S")),
    ],
)
def test_angles(cell, degrees):
    assert coordinate(cell, "latitude") == degrees


def test_a_number_with_an_exponent_is_no_angle():
    assert [coordinate(cell, "longitude") for cell in ("2.0E+01", "2e1", "20E06")] == [20, 20, 20.1]
    with pytest.raises(InputError):
        coordinate("52 75 00", "latitude")


def test_kml_as_google_earth_packs_it():
    kml = (
        (SITES / "places.kml")
        .read_text()
        .replace(",52", ", 52")
        .replace("</Folder>", "<Placemark><LineString/></Placemark></Folder>")
    )
    with zipfile.ZipFile("sites.kmz", "w") as archive:
        archive.writestr("doc.kml", kml)
    assert load("sites.kmz").layout == CLEAN


def workbook():
    book = Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Masts")
    for row in (
        ["Our masts"],
        [],
        [None, "Name", "Lat", "Long"],
        *each(lambda lat, lon: [None, "a", lat, str(lon)]),
        [None, "b"],
    ):
        sheet.append(row)
    book.save("sites.xlsx")
    return zipfile.ZipFile("sites.xlsx")


def test_a_workbook(run):
    workbook().close()
    assert load("sites.xlsx").layout == CLEAN
    assert "skipped: row 8" in run("theory sites.xlsx --format json").err


ENTITIES = '<!DOCTYPE a [<!ENTITY e "52">]>'


def test_entities_are_refused():
    with pytest.raises(InputError, match="entities"):
        sites("sites.gpx", ENTITIES + '<gpx><wpt lat="&e;" lon="2"/></gpx>')
    with workbook() as book, zipfile.ZipFile("other.xlsx", "w") as other:
        for name in book.namelist():
            other.writestr(name, ENTITIES.encode() * ("sheet2" in name) + book.read(name))
    with pytest.raises(InputError, match="entities"):
        load("other.xlsx")


def test_a_zip_that_unpacks_too_large_or_is_cut_short(monkeypatch):
    workbook().close()
    Path("cut.xlsx").write_bytes(Path("sites.xlsx").read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        load("cut.xlsx")
    monkeypatch.setattr("aloha_tui.formats.sites.readers.archive.MOST_UNPACKED", 1000)
    with pytest.raises(InputError, match="unpacked, it is larger"):
        load("sites.xlsx")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", each(lambda lat, lon: {"coordinates": [lat, lon]}), "whether latitude or longitude comes first"),
        (
            "a.json",
            dict.fromkeys(["masts", "meters"], each(lambda lat, lon: {"lat": lat, "lon": lon})),
            "#masts.*#meters",
        ),
        ("a.json", [{"a": {"lat": 1, "lon": 2}, "b": {"lat": 2, "lon": 2}}] * 2, "entry 1: it has several positions"),
        ("a.json", PLACES, "no records with latitude"),
        ("a.gpx", '<gpx><trk><trkpt lat="1" lon="2"/></trk></gpx>', "A track or a route"),
        ("a.kml", "<kml><Placemark>", "XML is broken"),
    ],
)
def test_what_is_ambiguous_is_refused(name, content, message):
    with pytest.raises(InputError, match=message):
        sites(name, content)


def test_x_and_y_stop_only_as_a_tight_cluster_far_from_the_origin(run):
    assert run("theory --format json", SITES / "degrees-as-xy.csv").status == 2
    outcome = run("theory --format json", f"{SITES}/degrees-as-xy.csv#plain")
    assert outcome.json["scenario"]["layout"]["sites"][0] == [-0.5, -0.1]
    for text in (
        "x,y\n0.1,0.2\n0.9,0.7",
        "x,y\n5.5,4\n9.5,8",
        "x,y\n0,0.5\n12.5,8",
        "x,y\n500100.5,4000\n500900,4700",
        "x,y\n80.5,85\n82,95",
    ):
        sites("plain.csv", text)
        assert run("theory plain.csv --format json").err.endswith("in no stated units.\n")


@pytest.mark.parametrize(("units", "side_km"), [("m", 2), ("km", 2000)])
def test_units_give_a_scale_by_option_key_and_argument(run, app, units, side_km):
    sites("plain.csv", "x,y\n1000,0\n3000,500")
    Path("lab.toml").write_text(f'layout = "plain.csv"\nsite_units = "{units}"\nrange_km = 1\nruns = 2')
    assert load("lab.toml").side_km == load("plain.csv", site_units=units).side_km == side_km
    assert run("theory lab.toml --site-units km --format json").json["scenario"]["layout"]["side_km"] == 2000
    assert f"--site-units {units}" in app("lab.toml").settle().press("e c").app.clipboard


def test_a_lone_record_is_one_site_and_a_keyed_one_is_no_whole_file():
    assert len(sites("one.json", {"name": "roof", "lat": 52.2, "lon": 20.1}).points) == 1
    lone = {"lat": 52.2, "lon": 20.1, "owner": {"lat": 1, "lon": 1}, "office": {"lat": 2, "lon": 2}}
    assert sites("one.json", lone).square.centre == (20.1, 52.2)
