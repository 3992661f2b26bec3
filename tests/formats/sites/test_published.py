"""Places as they are published, each by its own specification."""

import zipfile
from collections import Counter
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest
import shapely
from openpyxl import Workbook

from aloha_tui import InputError, load
from support.reading import MASTS, PEOPLE, features, point, read, table, write


def rows(name, content=None, **options):
    return read("population", name, content, **options).value.rows.tolist()


def clean():
    return read("layout", "clean.csv", table("name,lon,lat", "{0},{1},{2}", MASTS)).value


def node(number, lon, lat, more="", **tags):
    own = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
    return f'<node id="{number}" lon="{lon}" lat="{lat}" {more}>{own}</node>'


def test_osm_tags_weigh():
    text = f"<osm>{node(1, 9, 51, place='city', population=400000)}{node(2, 10, 52, population=5)}</osm>"
    assert rows("towns.osm", text) == [[9, 51, 400000], [10, 52, 5]]


def test_an_osm_way_is_one_site_and_a_deleted_node_none():
    corners = [node(3, 9.51, 51.32, created_by="x"), node(4, 9.53, 51.32), node(5, 9.53, 51.34)]
    gone = [node(7, 9, 51, 'action="delete"', name="Old"), node(8, 9, 52, 'visible="false"')]
    way = '<way id="9"><nd ref="3"/><nd ref="4"/><nd ref="5"/><nd ref="3"/><tag k="man_made" v="tower"/></way>'
    masts = [node(n, lon, lat, name=name) for n, (name, lon, lat) in enumerate(MASTS[:2], 1)]
    found = read("layout", "a.osm", f"<osm>{''.join([*masts, *corners, *gone])}{way}</osm>")
    assert (found.value, found.value.names) == (clean(), ("Ash", "Elm", ""))
    assert "3 sites; 1 outline by the centre; 2 deleted" in found.line


@pytest.mark.parametrize(
    "third",
    [
        '<way id="9"><center lat="51.33" lon="9.52"/><nd ref="3"/></way>',
        '<way id="9"><nd ref="3" lat="51.32" lon="9.51"/><nd ref="4" lat="51.34" lon="9.53"/></way>',
        node(3, 9.52, 51.33)
        + '<way id="4"><nd ref="3"/></way><relation id="9"><member type="way" ref="4"/></relation>',
    ],
)
def test_overpass_gives_an_outline_in_several_ways(third):
    masts = "".join(node(n, lon, lat) for n, (_, lon, lat) in enumerate(MASTS[:2], 1))
    assert read("layout", "a.osm", f"<osm>{masts}{third}</osm>").value == clean()


def test_overpass_as_json():
    elements = [{"type": "node", "id": n, "lon": x, "lat": y, "tags": {"name": s}} for n, (s, x, y) in enumerate(MASTS)]
    elements[2:] = [{"type": "way", "id": 9, "nodes": [1, 7]}, {"type": "node", "id": 7, "lon": 9.5, "lat": 51.345}]
    sites = load(
        write("a.json", {"elements": [*elements, {"type": "node", "id": 1, "lon": 9.54, "lat": 51.315}]})
    ).layout
    assert (sites, sites.names) == (clean(), ("Ash", "Elm", ""))


def test_an_element_of_another_type_is_no_place_or_stops():
    nodes = [{"type": "node", "id": n, "lon": x, "lat": y} for n, (_, x, y) in enumerate(MASTS)]
    found = read("layout", "a.json", {"elements": [*nodes, {"type": "count", "id": 0}]})
    assert (found.value, "deleted" in found.line) == (clean(), False)
    with pytest.raises(InputError, match="element 4 is no node"):
        read("layout", "a.json", {"elements": [*nodes, {"type": "Way", "id": 0}]})
    with pytest.raises(InputError, match="not whole: timed out"):
        read("layout", "a.osm", f"<osm>{node(1, 9, 51)}<remark> timed out </remark></osm>")


def placemarks(places=MASTS):
    return "".join(
        f"<Placemark><name>{name}</name><Point><coordinates>\n {lon},{lat},0 </coordinates></Point></Placemark>"
        for name, lon, lat in places
    )


def test_a_display_name_is_no_part_of_a_value():
    data = (
        '<ExtendedData><Data name="population"><displayName>2020</displayName><value>120</value></Data></ExtendedData>'
    )
    assert rows("a.kml", f"<kml>{placemarks(MASTS[:1]).replace('<Point>', data + '<Point>')}</kml>") == [
        [9.51, 51.31, 120]
    ]


def test_a_kmz_is_its_main_document_with_what_that_links_to():
    link = "<NetworkLink><Link><href>{}</href></Link></NetworkLink>".format
    members = {
        "layers/unused.kml": f"<kml>{placemarks([('Far', 1, 2)])}</kml>",
        "doc.kml": f"<kml>{link('layers/a%20b.kml')}{link('elsewhere.kml')}</kml>",
        "layers/a b.kml": f"<kml>{placemarks()}{link('../doc.kml')}</kml>",
    }
    found = read("layout", "a.kmz", members)
    assert (found.value, 'not followed: "elsewhere.kml"' in found.warnings) == (clean(), True)
    with pytest.raises(InputError, match=r"only links to .elsewhere"):
        read("layout", "a.kml", f"<kml>{link('elsewhere.kml')}</kml>")


def test_folders_are_named_and_can_be_picked():
    text = f"<kml><Folder><name>built</name>{placemarks()}</Folder>"
    text += f"<Folder><name>planned</name>{placemarks([('N', 9.5, 51.3)])}"
    with pytest.raises(InputError, match=r"#all.*#built.*#planned"):
        read("layout", "a.kml", text + "</Folder></kml>")
    assert load("a.kml#all").stations == 4
    assert read("layout", "a.kml#built").value == clean()


def square(x, y, half=0.005):
    return [
        [x - half, y - half],
        [x + half, y - half],
        [x + half, y + half],
        [x - half, y + half],
        [x - half, y - half],
    ]


AREAS = {
    "a.geojson": features(
        [{"type": "Polygon", "coordinates": [square(x, y)]} for x, y, _ in PEOPLE], [{"pop": n} for *_, n in PEOPLE]
    ),
    "a.csv": "WKT,pop\n"
    + "".join(f'"POLYGON (({",".join(f"{a} {b}" for a, b in square(x, y))}))",{n}\n' for x, y, n in PEOPLE),
    "a.kml": "<kml>"
    + "".join(
        f'<Placemark><SimpleData name="pop">{n}</SimpleData><Polygon><outerBoundaryIs><LinearRing><coordinates>'
        f"{' '.join(f'{a},{b}' for a, b in square(x, y))}"
        "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>"
        for x, y, n in PEOPLE
    )
    + "</kml>",
}


def summed(found, places, cell):
    """The centre and the weight of the people around each of some places."""
    for x, y, _ in places:
        own = found[(np.abs(found[:, :2] - (x, y)) <= cell / 2 + 1e-9).all(axis=1)]
        yield pytest.approx([*np.average(own[:, :2], axis=0, weights=own[:, 2]), own[:, 2].sum()], abs=cell / 100)


@pytest.mark.parametrize("name", AREAS)
def test_people_fill_an_area_and_a_site_stands_at_its_centre(name):
    found = read("population", name, AREAS[name])
    assert (list(summed(found.value.rows, PEOPLE, 0.01)), "4 places; " in found.line) == (PEOPLE, True)
    points = read("layout", "points.csv", table("lon,lat", "{0},{1}")).value.points
    assert read("layout", name).value.points == points


@pytest.mark.parametrize(
    "outline",
    [
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 8 1, 8 8, 1 8, 1 1))",
        "POLYGON ((0 0, 9 8, 9 9, 0 0))",
        "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1, 0 0)), ((3 3, 9 3, 9 9, 3 3)))",
    ],
    ids=["a ring", "a sliver", "two parts"],
)
def test_any_part_of_an_area_has_its_share_of_the_people(outline):
    found, shape = np.array(rows("a.csv#km", f'wkt,pop\n"{outline}",100\nPOINT (20 20),7')), shapely.from_wkt(outline)
    assert (found[0].tolist(), shapely.intersects_xy(shape, *found[1:, :2].T).all()) == ([20, 20, 7], True)
    for x, y, radius in np.random.default_rng(1).uniform(0, 9, (20, 3)):
        part = shape.intersection(shapely.Point(x, y).buffer(radius, 64)).area / shape.area
        assert found[np.hypot(*(found[:, :2] - (x, y)).T) < radius, 2].sum() == pytest.approx(100 * part, abs=0.15)


@pytest.mark.parametrize("most", [5, 9, 20, 100, 500_000])
@pytest.mark.parametrize("name", ["a.geojson", "a.asc#degrees"])
def test_spreading_keeps_the_limit_and_everybody(monkeypatch, name, most):
    monkeypatch.setattr("aloha_tui.model.places.population.MOST_PLACES", most)
    found, people = np.array(rows(name, AREAS.get(name, GRID))), PEOPLE if name in AREAS else CELLS
    assert min(most, 20_000) / 4 <= len(found) <= min(most, 20_000)
    assert found[:, 2].sum() == pytest.approx(sum(row[2] for row in people))


def test_each_of_many_cells_gets_four_points_and_an_empty_one_only_one():
    grid = "ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize 1\n" + "0 " * 1000 + "8 " * 9000
    assert Counter(row[2] for row in rows("a.asc", grid)) == {0: 1000, 2: 36_000}


def test_an_area_that_is_cut_at_the_antimeridian():
    parts = [[square(179.5, 10, 0.5)], [square(-179.5, 10, 0.5)]]
    found = np.array(rows("a.geojson", features([{"type": "MultiPolygon", "coordinates": parts}])))
    assert [found[:, 0].min(), found[:, 0].max()] == pytest.approx([179, 181], abs=0.001)


def test_beside_sites_an_outline_is_no_site():
    outlines = [
        {"type": "Polygon", "coordinates": [square(9, 51)]},
        {"type": "LineString", "coordinates": square(9, 51)},
    ]
    found = read("layout", "a.geojson", features([*(point(x, y) for _, x, y in MASTS), *outlines]))
    assert (found.value, "area beside the points skipped: feature 4" in found.warnings) == (clean(), True)


GRID = "ncols 3\nnrows 2\nxllcorner 10.0\nyllcorner 52.0\ncellsize 0.02\nNODATA_value -1\n12 40 -1\n900 640 3\n"
CELLS = [[10.01, 52.03, 12], [10.03, 52.03, 40], [10.01, 52.01, 900], [10.03, 52.01, 640], [10.05, 52.01, 3]]


@pytest.mark.parametrize(
    "text",
    [
        GRID,
        GRID.replace("llcorner 10.0", "llcenter 10.01").replace("llcorner 52.0", "llcenter 52.01").upper(),
        GRID.replace("cellsize 0.02", "dx 0.02\ndy 0.02").replace("40 -1\n900", "40\n-9999 900"),
    ],
)
def test_people_fill_the_cells_of_an_ascii_grid(text):
    found = read("population", "grid.asc", text, units="degrees")
    assert (list(summed(found.value.rows, CELLS, 0.02)), found.value.units) == (CELLS, "degrees")
    assert found.warnings == "grid.asc: 1 cell without data skipped."


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [(" 3\n", " 4\n", "6 values for 4 × 2"), ("640", "x", "line 8"), ("cellsize", "s", "cellsize")],
)
def test_a_broken_grid(old, new, message):
    with pytest.raises(InputError, match=message):
        rows("grid.asc", GRID.replace(old, new))


@pytest.mark.parametrize(
    ("cell", "size", "centre"),
    [
        ("1kmN3211E4321", 1000, [4321500, 3211500]),
        ("10kmE432N321", 10_000, [4325000, 3215000]),
        ("100mN32110E43210", 100, [4321050, 3211050]),
        ("CRS3035RES250mN3211000E4321000", 250, [4321125, 3211125]),
    ],
)
def test_a_census_cells_id_names_its_size_and_corner(cell, size, centre):
    found = np.array(rows("a.csv", f"GRD_ID,TOT_P\n{cell},900\n", units="m"))
    assert [*found[:, :2].mean(axis=0), found[:, 2].sum()] == pytest.approx([*centre, 900])
    assert np.ptp(found[:, :2], axis=0) == pytest.approx([size, size], rel=0.001)


def test_a_long_id_names_its_system():
    lon, lat, _ = np.mean(rows("a.csv#T", "GRD_ID,T\nCRS3035RES2mN3209999E4320999,9\n"), axis=0)
    assert (lon, lat) == pytest.approx((10, 52))  # the origin of EPSG:3035


def test_a_geonames_dump():
    row = '90{n}\tThe "Town\tTown\ta,b\t{1}\t{0}\tP\tPPL\tXX\t\t0{n}\t\t\t\t{2}\t\t90\tEtc/UTC\t2020-01-01'
    assert rows("XX.txt", table("", row).lstrip()) == PEOPLE
    assert load("XX.txt").layout.names[0] == 'The "Town'


def test_an_xyz_file_and_a_zipped_table():
    assert (
        rows("a.xyz#degrees", xyz := table("", "{0} {1} {2}").lstrip())
        == rows("a.zip#degrees", {"b.xyz": xyz})
        == PEOPLE
    )
    members = {"readme.txt": "Hello", "data/a.csv": table("lon,lat,pop", "{0},{1},{2}")}
    assert rows("a.zip", members) == PEOPLE
    with pytest.raises(InputError, match=r"#data/a.csv.*#b.csv"):
        rows("a.zip", members | {"b.csv": "x,y\n1,2"})
    assert (rows("a.zip#data/a.csv"), rows("a.zip#b")) == (PEOPLE, [[1, 2, 1]])


def workbook(**states):
    book = Workbook()
    book.remove(book.active)
    for count, (title, state) in enumerate(states.items(), 2):
        sheet = book.create_sheet(title)
        sheet.sheet_state = state
        for row in (("name", "lon", "lat"), *MASTS[:count]):
            sheet.append(row)
    book.create_sheet("notes")
    book.active = len(states)
    return book


def test_a_hidden_sheet_is_read_only_when_it_is_picked():
    workbook(old="hidden", sites="visible").save("a.xlsx")
    found = read("layout", "a.xlsx")
    assert (found.value, 'sheet "sites", not the hidden "old"' in found.line) == (clean(), True)
    assert len(read("layout", "a.xlsx#old").value.points) == 2
    workbook(old="hidden").save("a.xlsx")
    with pytest.raises(InputError, match=r"only hidden sheets.*a.xlsx#old"):
        load("a.xlsx")


def test_of_two_sheets_the_app_asks_for_one_and_a_mistyped_pick_is_dropped(app):
    workbook(north="visible", south="visible").save("a.xlsx")
    with pytest.raises(InputError, match=r"'a.xlsx#north', 'a.xlsx#south'"):
        load("a.xlsx#nrth")
    session = app("paper-delta3", runs="2").press("o").type("a.xlsx#nrth").press("down enter")
    assert (session.scene.scenario.layout, 'sheet "south"' in session.words) == (clean(), True)


def test_a_formula_without_its_value_is_refused_where_it_counts():
    book = workbook(sites="visible")
    book["sites"]["D1"], book["sites"]["D2"], book["sites"]["D3"] = "users", "=B2*2", 5
    book["sites"]["A1048576"].number_format = "0.00"
    book.save("a.xlsx")
    assert len(load("a.xlsx").layout.points) == 2
    with pytest.raises(InputError, match="row 2: a formula has no value"):
        rows("a.xlsx")
    with zipfile.ZipFile("a.xlsx") as saved:  # as a spreadsheet saves it
        members = {name: saved.read(name) for name in saved.namelist()}
    sheet = members["xl/worksheets/sheet1.xml"]
    write(
        "b.zip",
        members
        | {
            "xl/worksheets/sheet1.xml": sheet.replace(b"<v />", b"<v/>")
            .replace(b"<v></v>", b"<v/>")
            .replace(b"<v/>", b"<v>19</v>")
        },
    )
    assert [row[2] for row in rows("b.zip")] == [19, 5]


def test_a_file_whose_own_name_has_the_mark_wins():
    write("a.csv", "x,y,b\n1,2,3\n")
    Path("a.csv#b").write_text("x,y,#users\n5,6,7\n")
    assert rows("a.csv#b") == rows("a.csv#b##users") == [[5, 6, 7]]


def test_a_bare_y_is_no_partner_of_x_coord():
    with pytest.raises(InputError, match=r"'a.csv#y_coord', 'a.csv#y'"):
        rows("a.csv", "x_coord,y_coord,y\n1,2,3\n")
    assert rows("a.csv#y_coord") == rows("b.csv", "x,y,x_old,y_old\n1,2,,\n") == [[1, 2, 1]]


def test_the_fifth_choice_is_an_ending():
    with pytest.raises(InputError, match=r"'a.csv#km#d', or end it likewise in '#e', '#none'.$"):
        rows("a.csv#km", "x,y,a,b,c,d,e\n1,2,3,4,5,6,7\n")


def test_axes_names_and_lists_are_picked():
    text = table("old_lat,new_lat,lon,name,code", "1,{2},{1},{0},K{n}", MASTS)
    sites = read("layout", "a.csv#new_lat#code", text).value
    assert (sites, sites.names) == (clean(), ("K1", "K2", "K3"))
    records = [{"lon": lon, "lat": lat} for _, lon, lat in MASTS]
    assert load(write("a.json#masts", {"meters": records[:2], "masts": records})).layout == clean()


@pytest.mark.parametrize("most", [2, 3])
@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", table("lon,lat,name", "{1},{2},{0}", MASTS) + ",,unknown\n"),
        ("a.csv", 'geom\n"MULTIPOINT (8 47, 9 47, 10 47)"'),
        ("a.geojson", features([point(x, y) for _, x, y in MASTS])),
        ("a.json", {"data": [{"lon": x, "lat": y} for _, x, y in MASTS]}),
        ("a.json", {"lon": [1, 2, 3], "lat": [1, 2, 3]}),
        ("a.kml", f"<kml>{placemarks()}</kml>"),
        ("a.asc#degrees", GRID.replace("900 640", "-1 -1")),
    ],
)
def test_every_format_keeps_the_limit_exactly(monkeypatch, name, content, most):
    monkeypatch.setattr("aloha_tui.model.places.population.MOST_PLACES", most)
    if most == 3:
        assert len(rows(name, content)) == 3
    else:
        with pytest.raises(InputError, match="more than 2 places"):
            rows(name, content)


def test_the_limit_stops_the_reading(monkeypatch):
    monkeypatch.setattr("aloha_tui.model.places.population.MOST_PLACES", 100)
    with pytest.raises(InputError, match="more than 100 places"):
        rows("a.csv", "x,y,name\n" + "1,2,a\n" * 101 + "1,2," + "a" * 200_000)  # too long a cell for the csv module


@pytest.mark.parametrize(
    "text",
    [
        "Latitude (°S),Longitude (°W)\n33.45,70.675",
        "Latitude (°S),Longitude (°W)\n-33.45,70.675 W",
        "Latitude,N/S,Longitude,E/W\n33.45,S,70.675,W",
        "lat_degrees,lat_minutes,lat_direction,lon_deg,lon_min,lon_sec,lon_dir\n33,27,South,70,40,30,W\n,,,,,,",
        "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n-33,27,,-70,40,30",
        'name,latlon\na,"-33.45, -70.675"',
        "name;Geo Point\na;-33.45,-70.675",
        'lon_lat\n"(-70.675 -33.45)"',
        "名称,緯度,経度\na,-33.45,-70.675",
        "E_KOORD;N_KOORD\n-70.675;-33.45",
        '\x1e{"type": "Point", "coordinates": [-70.675, -33.45]}\n\x1e{"type": "Feature"}\n',
        '{"lon": -70.675, "lat": -33.45}\n{"lon": null, "lat": null}\n',
    ],
)
def test_a_position_in_pieces_or_in_one_cell(text):
    assert rows("a.csv", text) == [[-70.675, -33.45, 1]]


def test_arcgis_states_its_system_apart_from_the_points():
    points = [{"attributes": {"POP": 7}, "geometry": {"x": x, "y": 0}} for x in (0.0, 111319.4908)]
    for stated in ({"wkid": 102100, "latestWkid": 3857}, {"wkid": 102100}):
        assert rows("a.json", {"spatialReference": stated, "features": points}) == [[0, 0, 7], [1, 0, 7]]
    with pytest.raises(InputError, match="not KML, GPX or OSM"):
        rows("a.gml", "<FeatureCollection/>")


def test_a_waypoints_children_are_its_columns():
    points = "".join(f'<wpt lon="{x}" lat="{y}"><ele>7</ele><name>{name}</name></wpt>' for name, x, y in MASTS)
    found = read("layout", "a.gpx", f"<gpx>{points}<trk/></gpx>")
    assert (found.value, found.value.names, "1 track" in found.warnings) == (clean(), ("Ash", "Elm", "Oak"), True)


@pytest.mark.parametrize(
    ("header", "rest", "last", "stops"),
    [
        ("lon,lat", "10,59.99\n10,60\n10,60.01", "15.9,60", False),  # at 60°, a degree to the east is half as long
        ("lon,lat", "10,59.99\n10,60\n10,60.01", "16.1,60", True),
        ("lon,lat", "10,59.8\n10,60\n10,60.2", "16.1,60", False),
        ("x_m,y_m", "0,0\n10,0\n20,0", "299000,0", False),
        ("x_m,y_m", "0,0\n10,0\n20,0", "301000,0", True),
        ("x,y", "0,0\n10,0\n20,0", "8000,0", False),
        ("x,y", "0,0\n10,0\n20,0", "10000,0", True),
        ("x_m,y_m", "0,900\n10,900\n20,900", "900,5", True),
    ],
)
def test_a_site_is_a_stray_if_it_lies_very_far_off_or_would_fit_when_swapped(header, rest, last, stops):
    with pytest.raises(InputError, match="line 5 lies very far") if stops else nullcontext():
        load(write("a.csv", f"{header}\n{rest}\n{last}"))
    assert load("a.csv#all").stations == 4


@pytest.mark.parametrize("name", ["a.csv", "a.json", "a.csv#degrees"])
def test_a_site_at_wkts_origin_is_no_empty_one(name):
    shapes = ["POINT (0 0)", "POINT (2 0)", "POINT (2 1)"]
    found = read("layout", name, [{"wkt": one} for one in shapes] if "json" in name else "\n".join(["wkt", *shapes]))
    assert (len(found.value.points), found.value.square.geographic, found.warnings) == (3, "#" in name, "")


def test_a_table_parted_by_spaces_needs_all_its_cells():
    with pytest.raises(InputError, match="line 3 has 3 cells but the header has 4"):
        rows("a.txt", "id  lat  lon  height\n1  47  8  30\n   46  9  20\n")


def test_a_plan_that_only_names_its_sites_says_which():
    write("plan.toml", 'layout = "sites.csv"')
    with pytest.raises(InputError, match=r'layout = "sites.csv". Name that instead'):
        read("layout", "plan.toml")
