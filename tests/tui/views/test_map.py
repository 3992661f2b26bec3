"""The Map view and the map command."""

import json
import re
from pathlib import Path

import pytest

from aloha_tui import load, loss_map
from aloha_tui.model.editing import Node
from aloha_tui.opening.sources import open_source
from aloha_tui.studies import advice
from aloha_tui.views.map.changes import rows
from aloha_tui.views.map.state import MapState


@pytest.fixture(autouse=True)
def _short_search(monkeypatch):
    monkeypatch.setattr(advice, "MOST_CANDIDATES", 12)
    monkeypatch.setattr(advice, "ROUNDS", ((4000, 2),))
    monkeypatch.setattr(advice, "USERS_A_STEP", 4000)


def test_from_a_spreadsheet_to_a_saved_plan(app, run):
    Path("sites.csv").write_text("name,lat,lon\nroof,47.37,8.54\nhill,47.35,8.49\nport,47.40,8.56\n")
    session = app(runs="40").press("o").type("sites.csv").set("runs", "40").set("range", "2").press("6").settle()
    assert all(words in session.words for words in ("most lost: 47.", "roof", "uncovered / 5%+", " km"))
    before = session.state.page.result
    assert "+1 station gives" in session.press("a").settle().words
    promised = session.state.page.result.advice[0]["collected"]
    after = session.press("t").settle().state.page.result
    assert (after.scenario.stations, after.request.users) == (4, before.request.users)
    assert after.loss().rest.value == promised > before.loss().rest.value
    assert "Save with s first" in session.press("e c").words
    session.press("escape s").type("plan")
    Path("sites.csv").unlink()
    assert run("map plan.toml --format json").json["collected"] == promised


def test_editing_by_keys_and_mouse_is_undone(app):
    session = app("town", runs="10").settle()
    start = session.scene
    x, y = start.scenario.terrain.stations[0]
    moved = session.press("b right up").scene.scenario.terrain.stations[0]
    assert moved == pytest.approx((x + 0.025, y + 0.025), abs=1e-4)
    assert "Editing market" in session.words
    assert session.press("x").scene.scenario.layout.names[0] == "tower"
    assert session.press("escape").settle().click((3, 19), button=3).scene.scenario.stations == 10
    dragged = session.click((3, 19)).drag_to((5, 18)).drag_to((30, 4)).scene.scenario.terrain.stations[-1]
    assert min(dragged) > 0.2
    assert session.press("z z z z z").scene.scenario == start.scenario


def test_the_cursor_reads_a_cell_and_says_where_nobody_stood(app):
    session = app("town", runs="50").settle()
    assert "No user stood here." in session.click((36, 20)).words
    session.press("escape left up")
    found, (column, row) = session.state.page.result, session.scene[MapState].cursor
    lost = 1 - found.collected[row - 1, column - 1] / found.offered[row - 1, column - 1]
    assert (lost, "lost 100% (" in session.words) == (1, True)


def test_a_random_layout_shows_the_average_and_is_edited_from_run_1(app):
    session = app(view="map", runs="5").settle()
    assert "The random stations of run 1" in session.words
    assert "stations vary by run" in session.press("r").settle().words
    first = session.scene.shown.drawn(session.scene.scenario, run=1).frame.stations
    assert session.press("A").scene.scenario.terrain.stations[:-1] == first


def test_gain_worth_and_curves(app):
    session = app("town", runs="20").press("m v").settle()
    assert "Gain over non-cooperative" in session.words
    assert (
        max(session.state.page.result.stations, key=lambda row: row["worth"])["name"]
        in session.words.split("P falls")[1]
    )
    scene = session.press("A c").scene
    assert (scene.view, [one.stations for one in scene.scenarios]) == ("curves", [11, 10])


def test_the_commands_formats(run):
    words = "map town --runs 20 --cells 6 --worth --add 1"
    found = run(words, "--format", "json").json
    assert found["cells"] == loss_map(load("town").replace(runs=20), load=0.6, cells=6).rows()
    assert sum(cell["collected"] for cell in found["cells"]) == round(found["collected"] * found["users"] * 20)
    assert (found["stations"][0]["name"], found["stations"][0]["latitude"]) == ("market", pytest.approx(43.10809))
    assert run(words, "--format", "csv").out.startswith(
        "column,row,x,y,offered,collected,uncovered,latitude,longitude\n"
    )
    for name in ("map.geojson", "map.svg", "map.png", "plan.toml"):
        assert run(words, "--output", name).status == 0
    kinds = [feature["geometry"]["type"] for feature in json.loads(Path("map.geojson").read_text())["features"]]
    assert (kinds.count("Polygon"), kinds.count("Point")) == (36, 11)
    assert run("map plan.toml --format json").json["collected"] == found["advice"][0]["collected"]
    assert load("map.geojson").stations == 11
    assert "P falls" in run(words).out


def test_worth_of_a_random_layout_says_whose_it_is(run):
    outcome = run("map --worth --runs 2 --format json")
    assert (len(outcome.json["stations"]), "run 1" in outcome.err) == (40, True)


def test_a_new_load_replaces_the_number_of_users_and_other_keys_keep_it(app):
    session = app("town", runs="3").settle().set("users", "77").set("cells", "5").settle()
    assert "77 users" in session.text
    assert "200 users" in session.set("load G", "0.5").settle().text


def test_only_a_drag_on_the_map_moves_the_cursor_and_not_while_editing(app):
    session = app("town", runs="2").press("6").settle()
    view, scene = session.app.stage.view, session.scene
    assert (view.drag(None, 3, 3), view.drag(Node("B", 1), 0, 0), session.scene) == (False, False, scene)
    session.press("i")
    session.drag_to((3, 4))
    assert session.scene[MapState].cursor == scene[MapState].cursor


def test_advice_covers_no_stations_name(app):
    text = app("town", runs="100").press("6 a a a a").settle().text
    assert "+1" in text
    names = set(load("town").layout.names)
    shown = {word for line in text.splitlines()[3:-2] for word in re.findall("[a-z]+", line.split("││")[0])}
    assert shown
    assert shown <= names


def test_real_units_leave_a_typed_load_as_it_is_until_devices_are_set():
    scene = open_source("town").scene.updated(MapState, load=0.3333)
    assert rows(scene)[0].value == 0.3333
    assert rows(scene.updated(MapState, devices=240_000))[0].value == 100 / 400
