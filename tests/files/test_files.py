"""Scenario, frame and result files, as editors save them and as releases saved them."""

import json
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aloha_tui import InputError, Scenario, decode, draw_frame, load, sweep
from aloha_tui.files.presets import presets
from aloha_tui.files.scenes import scene_text
from aloha_tui.formats.reading import decoded
from aloha_tui.model.frame import Frame
from aloha_tui.model.places.layout import read_sites
from aloha_tui.opening.sources import open_source, source_from_text
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scenarios import with_loads
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.table import new_scene
from support import DATA, ROOT
from support.strategies import scenarios

SAVED = DATA / "format-1"
LAB = 'title = "Café"\nstations = 12\ndelta = 2.5\nmax_rounds = 3\ndegrees = "x^3"\n'
TOUR = (DATA / "tour.toml").read_text()


def opened(content, name="lab.toml"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return load(name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("text", [LAB, TOUR], ids=["scenario", "frame"])
def test_encodings_and_line_ends(text, encoding, ending):
    assert opened(text.replace("\n", ending).encode(encoding)) == opened(text)


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("基地局の配置を表示する", "cp932"),
        ("Базовые станции города", "cp1251"),
        ("Größe", "cp1252"),
        ("Příliš žluťoučký kůň v Brně a Plzni", "cp1250"),
        ("תחנות בסיס בעיר ירושלים", "cp1255"),
        ("محطات القاعدة في المدينة", "cp1256"),
    ],
)
def test_code_pages(title, encoding):
    assert opened(LAB.replace("Café", title).encode(encoding)).title == title


def test_a_first_umlaut_far_into_a_file_is_found(run):
    Path("lab.toml").write_bytes(b"# padding\n" * 30_000 + 'title = "Zürich, Straße, Größe"'.encode("cp1252"))
    outcome = run("theory lab.toml --format json")
    assert (outcome.json["scenario"]["title"], "is read as cp125" in outcome.err) == ("Zürich, Straße, Größe", True)


@pytest.mark.parametrize(
    ("text", "plain", "typed"),
    [
        (LAB, "stations", "STATIONS"),
        (LAB, "max_rounds", "Max-Rounds"),
        (LAB, "12", '"12"'),
        (LAB, "2.5", "2,5"),
        (LAB, "2.5", '"2,5"'),
        (LAB, '"x^3"', "x^3"),
        (LAB, '"x^3"', "{ 3 = 1.0 }"),
        (LAB, '"Café"', "“Café”"),
        (TOUR, "radius = 0.3", "Radius = 0,3"),
        (TOUR, "x = -0.25,", 'X = "-0,25",'),
        (TOUR, "y = 0.45,", "y = 0,45,"),
    ],
)
def test_slips_with_one_meaning(text, plain, typed):
    assert opened(text.replace(plain, typed)) == opened(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LAB + "slost = 3", 'lab.toml: line 6: "slost" is not a known key. Did you mean "slots"?'),
        (LAB + "runs = 1,000", 'line 6: runs = "1,000" could mean 1000 or 1'),
        (LAB + "Stations = 3", "stations is given twice"),
        (LAB + "seed", "line 6: expected '='"),
        (LAB + "format = 2", "Upgrade aloha-tui"),
        (TOUR.replace("slots = [1] }", "slots = [4] }"), "line 33: user 7 sends in slot 4, but slots = 3"),
        (TOUR.replace("x = 0.15, y = 0.2", "x = 15, y = 0.2"), "station 2: x = 15 is outside the square"),
        ("", "sets nothing"),
        ("a = " + "[" * 5000, "levels deep"),
        ("#" * 2_000_001, "larger than 2 MB"),
        (b"PK\x03\x04", "workbook"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_file_is_refused_with_its_line_and_cause(text, message):
    with pytest.raises(InputError) as error:
        opened(text)
    assert message in str(error.value)


@st.composite
def damaged(draw, text):
    scraps = st.sampled_from(
        ["", "[", "]", "{", '"', "=", ",", "-1", "1e999", "null", "true", "[]", "{}", "\n", "9" * 30]
    )
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(scraps | st.text(max_size=3)) + text[at + draw(st.integers(0, 12)) :]
    return text


@pytest.mark.slow
@pytest.mark.parametrize("name", ["frame.toml", "scenario.toml", "precise.json", "sweep.json"])
@settings(max_examples=300)
@given(data=st.data())
def test_no_damage_raises_anything_but_our_error(name, data):
    with suppress(InputError):
        assert source_from_text(data.draw(damaged((SAVED / name).read_text("utf-8"))), Path(name), new_scene())


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["x", "type", "sites", "2"]), inner),
    max_leaves=6,
)


@pytest.mark.slow
@settings(max_examples=500)
@given(st.data(), JSON)
def test_no_wrong_type_raises_anything_but_our_error(data, value):
    document = json.loads((SAVED / "precise.json").read_text())
    table = data.draw(st.sampled_from([document, document["scenario"], document["sums"]["temporal"]]))
    table[data.draw(st.sampled_from(sorted(table)))] = value
    with suppress(InputError):
        assert source_from_text(json.dumps(document), Path("saved.json"), new_scene())


@pytest.mark.slow
@settings(max_examples=400)
@given(st.binary(max_size=60) | damaged((ROOT / "presets" / "gateways.csv").read_text()[:300]).map(str.encode))
def test_no_bytes_raise_anything_but_our_error(data):
    for read in (
        lambda text: source_from_text(text, Path("lab.toml"), new_scene()),
        lambda text: Path("sites.csv").write_bytes(data) >= 0 and read_sites("sites.csv"),
    ):
        with suppress(InputError):
            assert read(decoded(data, "file"))


@pytest.mark.slow
@given(scenarios(), st.text(), st.integers(0, 12))
def test_what_is_saved_opens_unchanged(scenario, title, users):
    scene = new_scene().updated(DecodeState, shown=ShownFrame.drawn(scenario, run=1, users=users))
    assert source_from_text(scene_text(scene), Path("frame.toml"), new_scene()).scene == scene
    scenario = scenario.replace(title=title)
    scene = new_scene(view="curves", scenario=scenario, opened=scenario, compare=(scenario.replace(radius=0.2),))
    assert source_from_text(scene_text(scene), Path("lab.toml"), new_scene()).scene == scene


def test_format_1_frame_and_scenario():
    recipe = Scenario(stations=3, slots=4, delta=2, erasure=0.2, mpr=2, max_rounds=2, boundary="torus")
    assert load(SAVED / "frame.toml") == draw_frame(recipe, users=8)
    preset = with_loads(open_source("paper-reach").scene, "0.01:1:0.01")
    preset = replace(preset, opened=preset.scenario)
    assert replace(open_source(SAVED / "scenario.toml").scene, name="paper-reach") == preset


@pytest.mark.parametrize("name", ["sweep.json", "precise.json"])
def test_format_1_results_open_whole_and_their_seeds_give_the_same_runs(name):
    saved, document = load(SAVED / name), json.loads((SAVED / name).read_text())
    assert [share for curve in saved.values() for share in curve.collected] == [
        point["collected"] for point in document["points"]
    ]
    assert sweep(saved.scenario.replace(runs=saved.runs), decoders=saved.decoders).tally == saved.tally


def test_format_1_look(app, tmp_path):
    (folder := tmp_path / "config" / "aloha-tui").mkdir(parents=True)
    shutil.copy(SAVED / "look.toml", folder)
    look = app().state.look
    assert (look.theme, look.glyphs) == ("light", "blocks")


@pytest.mark.parametrize("preset", presets(), ids=lambda preset: preset.name)
def test_every_preset_is_commented_described_and_runs(preset):
    assert (ROOT / "presets" / f"{preset.name}.toml").read_text("utf-8").startswith("# ")
    assert preset.about.endswith(".")
    source = load(preset.name)
    assert decode(source).collected if isinstance(source, Frame) else sweep(source.replace(runs=2))
