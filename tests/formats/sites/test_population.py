"""Files of people."""

import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from aloha_tui import InputError, Scenario, Theory, draw_frame, load

FORMS = {
    "a.csv": "lat,lon,weight\n47.1,8.1,1000\n47.2,8.3,250\n",
    "b.csv": "Village;Latitude;Longitude;Population (2021)\nA;47,1;8,1;1.000\nB;47,2;8,3;250\nTotal;;;1.250\n",
    "c.csv": 'count,lon,lat\n"1,000",8.1,47.1\n250,8.3,47.2\n',
    "d.json": '[{"lat": 47.1, "lng": 8.1, "users": 1000}, {"lat": 47.2, "lng": 8.3, "users": 250}]',
    "e.json": '{"lat": [47.1, 47.2], "lon": [8.1, 8.3], "population": [1e3, 250]}',
    "f.geojson": json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"POP": n}, "geometry": {"type": "Point", "coordinates": at}}
        for n, at in ((1000, [8.1, 47.1]), (250, [8.3, 47.2]))]}),
    "g.kml": "<kml>" + "".join(
        f'<Placemark><ExtendedData><Data name="population"><value>{n}</value></Data></ExtendedData>'
        f"<Point><coordinates>{at}</coordinates></Point></Placemark>"
        for n, at in ((1000, "8.1,47.1"), (250, "8.3,47.2"))) + "</kml>",
}  # fmt: skip


def people(text, name="people.csv", **keys):
    Path(name).write_text(text, "utf-8")
    return Scenario(population=name, **keys)


@pytest.mark.parametrize("name", FORMS)
def test_every_form_reads_alike(name):
    assert people(FORMS[name], name).population.rows.tolist() == [[8.1, 47.1, 1000], [8.3, 47.2, 250]]


def test_users_stand_on_the_places_by_weight():
    frame = draw_frame(people("x,y,weight\n0,0,1\n4,0,0\n2,1,3\n"), users=4000)
    counts = Counter(user.place for user in frame.users)
    assert counts.keys() == {(-0.5, -0.125), (0, 0.125)}
    assert counts[0, 0.125] == pytest.approx(3000, abs=90)


@pytest.mark.parametrize(
    ("weights", "named"),
    [
        (("1", "-2"), "line 3.*negative"),
        (("<5", "2"), "line 2.*not a number"),
        (("1", "1e17"), "line 3.*too large"),
        (("", "nan"), "line 2 to line 3.*missing"),
        (("0", "0"), "line 2 to line 3.*0"),
    ],
)
def test_a_bad_weight_names_its_line(weights, named):
    with pytest.raises(InputError, match=named):
        people("x,y,weight\n0,0,{}\n1,1,{}\n".format(*weights))


def test_two_columns_of_weights_are_ambiguous():
    with pytest.raises(InputError, match=r"users.*count"):
        people("x,y,users,count\n0,0,1,2\n")


def test_too_many_places_are_refused():
    with pytest.raises(InputError, match="500,000"):
        people("x,y\n" + "1,2\n" * 600_000)


def test_sites_and_people_share_the_smallest_square_that_holds_both():
    Path("sites.csv").write_text("lat,lon\n0.1,10\n0.2,10\n")
    scenario = people("lat,lon\n-0.2,10\n0,10.1\n", layout="sites.csv", range_km=5)
    assert scenario.side_km == pytest.approx(6371 * np.radians(0.4))
    assert np.allclose(scenario.terrain.stations, [(-0.125, 0.25), (-0.125, 0.5)])
    assert scenario.replace(population="none") == Scenario(layout="sites.csv", range_km=5)
    with pytest.raises(InputError, match="degrees, and the population in plain"):
        people("x,y\n1,2\n", layout="sites.csv")


def test_formulas_for_even_users_are_left_out(run):
    assert Theory(people(FORMS["a.csv"])).coverage is None
    assert "population" in run("theory --population people.csv --format json").json["not_covered"]["coverage"]


@pytest.mark.slow
def test_saved_files_carry_a_hundred_thousand_places(run):
    rows = np.random.default_rng(1).uniform((47, 8, 0), (47.2, 8.3, 99), (100_000, 3))
    np.savetxt("people.csv", rows, "%.6f", ",", header="lat,lon,population", comments="")
    assert run("map --population people.csv --range-km 3 --runs 2 --output plan.toml").status == 0
    assert run("sweep plan.toml --loads 0.5 --output curves.json").status == 0
    Path("people.csv").unlink()
    assert load("plan.toml").population == load("curves.json").scenario.population
    assert np.allclose(load("plan.toml").population.rows, rows[:, [1, 0, 2]], atol=1e-6, rtol=0)
