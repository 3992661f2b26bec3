"""Places as they are published, each by its own specification."""

import zipfile
from pathlib import Path

import pytest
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
    assert '4 sites; all of the folders "built", "planned"' in read("layout", "a.kml", text + "</Folder></kml>").line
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


@pytest.mark.parametrize("name", AREAS)
def test_an_area_stands_at_its_centre(name):
    found = read("population", name, AREAS[name])
    assert (found.value.rows.tolist(), "4 areas by the centre" in found.line) == (PEOPLE, True)
    assert len(read("layout", name).value.points) == 4


def test_an_area_that_is_cut_at_the_antimeridian():
    parts = [[square(179.5, 10, 0.5)], [square(-179.5, 10, 0.5)]]
    assert rows("a.geojson", features([{"type": "MultiPolygon", "coordinates": parts}])) == [[180, 10, 1]]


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
def test_an_ascii_grid_gives_its_cells_centres(text):
    found = read("population", "grid.asc", text, units="degrees")
    assert (found.value.rows.tolist(), found.value.units) == (CELLS, "degrees")
    assert found.warnings == "grid.asc: 1 cell without data skipped."


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [(" 3\n", " 4\n", "6 values for 4 × 2"), ("640", "x", "line 8"), ("cellsize", "s", "cellsize")],
)
def test_a_broken_grid(old, new, message):
    with pytest.raises(InputError, match=message):
        rows("grid.asc", GRID.replace(old, new))


@pytest.mark.parametrize(
    ("cell", "centre"),
    [
        ("1kmN3211E4321", [4321500, 3211500]),
        ("10kmE432N321", [4325000, 3215000]),
        ("100mN32110E43210", [4321050, 3211050]),
        ("CRS3035RES250mN3211000E4321000", [4321125, 3211125]),
    ],
)
def test_a_census_cells_id_names_its_size_and_corner(cell, centre):
    assert rows("a.csv", f"GRD_ID,TOT_P\n{cell},900\n", units="m") == [[*centre, 900]]


def test_a_long_id_names_its_system():
    ((lon, lat, _),) = rows("a.csv", "GRD_ID,T\nCRS3035RES2mN3209999E4320999,9\n")
    assert (lon, lat) == pytest.approx((10, 52))  # the origin of EPSG:3035


def test_a_geonames_dump():
    row = '90{n}\tThe "Town\tTown\ta,b\t{1}\t{0}\tP\tPPL\tXX\t\t0{n}\t\t\t\t{2}\t\t90\tEtc/UTC\t2020-01-01'
    assert rows("XX.txt", table("", row).lstrip()) == PEOPLE
    assert load("XX.txt").layout.names[0] == 'The "Town'


def test_an_xyz_file_and_a_zipped_table():
    assert rows("a.xyz", table("", "{0} {1} {2}").lstrip()) == PEOPLE
    members = {"readme.txt": "Hello", "data/a.csv": table("lon,lat,pop", "{0},{1},{2}")}
    assert rows("a.zip", members) == PEOPLE
    with pytest.raises(InputError, match=r'"data/a.csv", "b.csv"'):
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


def test_of_two_sheets_the_first_is_read_as_before_and_the_app_asks(app):
    workbook(north="visible", south="visible").save("a.xlsx")
    found = read("layout", "a.xlsx")
    assert (len(found.value.points), '"north", "south"' in found.warnings) == (2, True)
    session = app("paper-delta3", runs="2").press("o").type("a.xlsx").press("down enter")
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
        ("a.asc", GRID.replace("900 640", "-1 -1")),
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


@pytest.mark.parametrize(("east", "warned"), [(10.5, False), (10.7, True)])
def test_a_stray_is_judged_by_distance_on_the_ground(east, warned):
    """At 60° a degree of longitude is half one of latitude, so 30 times the usual 0.01° is 0.6° to the east."""
    text = f"lon,lat\n10,59.99\n10,59.99001\n10,60\n10,60.01\n{east},60"
    assert ("very far" in read("layout", "a.csv", text).warnings) == warned
