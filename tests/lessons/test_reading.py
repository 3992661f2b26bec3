"""Lesson files, and those that ship."""

import math
import re
from functools import cache

import pytest

from aloha_tui import InputError, Theory, decode, sweep
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.lessons.slides import draw_slide
from aloha_tui.model.editing import count_of
from aloha_tui.opening.sources import open_source
from aloha_tui.scene.question import final_answer
from aloha_tui.simulation.executors import Threads
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.table import picture_of, question_of
from aloha_tui.views.traffic.state import TrafficState
from support.lessons import TALK, talk

SHIPPED = ("lesson-intro", "lesson-retries", "lesson-paper")


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("runs = 20", "slotz = 20", "page 3 .*The curves.*slotz.*slots"),
        ("runs = 20", "runs = -1", "page 3 .*runs"),
        ("runs = 20", "steps = [1]", "page 3 .*steps"),
        ("runs = 20", 'picture = "degrees"', "page 3 .*picture"),
        ("runs = 20", "stations = 1e6\nslots = 1e3", "page 3 .*stations"),
        ('loads = "0.1:1:0.1"', 'view = "decode"\nusers = 3\nslots = 1000\nloads = 600', "page 3 .*a sweep takes"),
        ("runs = 20", 'view = "theory"\nslots = 1000\nload = 600', "page 3 .*a sweep takes"),
        ("runs = 20", 'view = "study"\nvalues = "5:1:x"', "page 3 .*values"),
        ("[1, 2]", "[1, 99]", "page 2 .*steps.*0 to 5"),
        ("steps = [1, 2]", "degrees = 3", "page 2 .*degrees"),
        ("steps = [1, 2]", 'view = "movie"', "page 2 .*view"),
        ('"textbook"', '"textbok"', "page 1 .*source.*textbook"),
        ('"textbook"', '"talk.toml"', "page 1 .*source"),
    ],
)
def test_a_mistake_names_its_page_and_key_on_opening(old, new, named):
    with pytest.raises(InputError, match=named):
        open_source(talk(TALK.replace(old, new)))


def test_a_page_goes_on_from_the_one_before_unless_it_names_a_source():
    pages = open_source(talk(TALK + '[[page]]\ndelta = 7\n[[page]]\nsource = "paper-delta3"\n')).lesson.pages
    assert [(page.scenes[0].scenario.runs, page.scenes[0].scenario.delta) for page in pages[2:]] == [
        (20, 3),
        (20, 7),
        (1000, 3),
    ]


@cache
def shown(name):
    """Each page with its last scene and that scene's results."""
    simulator, pages = Simulator(Threads(2)), {}
    for page in open_source(name).lesson.pages:
        question = question_of(scene := page.scenes[-1])
        pages[page.title] = page, scene, question and final_answer(question, simulator, lambda _: None)
    simulator.executor.close()
    return pages


def picture(scene, results):
    picture_of(scene, results).draw_large(canvas := Canvas(80, 21, Look()))
    return canvas.plain()


def peak(scenario, decoder="spatio-temporal", **changes):
    return sweep(scenario.replace(**changes), decoders=decoder)[decoder].peak_throughput


def best_value(scene, results):
    rows = picture_of(scene, results).report().table.records()
    return max((row for row in rows if row["decoder"] == "spatio-temporal"), key=lambda row: row["max_load"])["value"]


# Each number in a page's words that its picture does not print: what it has to be. None marks a quote from the paper.
NOT_PRINTED = {
    "A longer frame": lambda s, _: {"100": s.frame.slots},
    "A whole network": lambda s, _: {"40": len(s.frame.stations), "800": len(s.frame.users)},
    "What cooperation is worth": lambda s, _: {"40": s.scenario.stations},
    "Forty stations against one": lambda s, r: {"35": times_one_station(s, r)},
    "Figure 2 holds": lambda s, _: {"0.45": None, "0.23": None, "40": s.scenario.stations, "3": s.scenario.delta},
    "A claim that fails: coverage": lambda s, _: {"3": s.scenario.delta, "95": 100 * (1 - math.exp(-3))},
    "There is a best δ": lambda s, r: {"10": 100 * s.scenario.epsilon, "5": best_value(s, r)},
    "Against one station": lambda s, r: {"32": None, "40": s.scenario.stations, "35": times_one_station(s, r)},
    "A longer reach": lambda s, _: {"7": s.scenario.delta},
    "Retries work": lambda _, r: {"0.3": r.points[0]["throughput"]},
    "A way out": lambda s, _: {"2": s[TrafficState].backoff, "1": s[TrafficState].kept[0].rule.backoff},
    "The price is delay": lambda s, _: {"2": s[TrafficState].backoff},
    "What cancelling changes": lambda s, _: {
        "0.37": 1 / math.e,
        "400": s[TrafficState].devices,
        "50": s.scenario.slots,
    },
    "A jam has a place": lambda s, _: {"0.32": s[TrafficState].load},
    "A higher load": lambda s, _: {
        "0.32": open_source("burst-melts").scene[TrafficState].load,
        "0.4": s[TrafficState].load,
    },
    "What cooperation changes": lambda s, _: {"0.32": s[TrafficState].load},
}


def times_one_station(scene, results):
    return 40 * peak(scene.scenario) / results.benchmark["temporal"].peak_throughput


def numbers_in(text):
    return re.findall(r"(?<![\w.])\d+(?:\.\d+)?", text)


def rounds_to(value, written):
    return abs(value - float(written)) <= 0.5001 * 10 ** -len(written.partition(".")[2])


@pytest.mark.slow
@pytest.mark.parametrize("name", SHIPPED)
def test_each_number_in_the_words_is_the_pictures(name):
    checked = 0
    for title, (page, scene, results) in shown(name).items():
        if page.text:
            continue
        text = picture(scene, results)
        labels = re.findall(r"(?:peak|square|torus|of|threshold|G =|δ|≥) +(\d+(?:\.\d+)?)|T +(\d\.\d+)", text)
        printed = [float(a or b) for a, b in labels]
        own = NOT_PRINTED.get(title, lambda *_: {})(scene, results)
        for written in numbers_in(f"{page.ask} {page.say}"):
            values = [own[written]] if written in own else printed
            assert any(value is None or rounds_to(value, written) for value in values), (title, written)
            checked += 1
        nodes = re.findall(r"\b([UB])(\d+)", f"{page.ask} {page.say}")
        assert all(int(number) <= count_of(scene.frame, kind) for kind, number in nodes), title
    assert checked >= 8


def test_the_frames_do_what_the_words_say():
    def trace(title):
        scene = shown("lesson-intro")[title][1]
        return decode(scene.frame, scene[DecodeState].decoder)

    assert trace("A collision").stuck == (2, 4)
    assert [event.user for event in trace("Send it twice").steps[1].events] == [1]
    assert trace("A stopping set").stuck == (5, 6)
    assert trace("Your turn").stuck == (2, 4, 6)
    assert trace("A longer frame").frame.slots == 100
    assert trace("A second station").stuck == (3,)
    assert not trace("Cancelling in space").stuck


@pytest.mark.parametrize("name", SHIPPED)
def test_a_summary_has_only_numbers_that_a_page_has_shown(name):
    *pages, summary = open_source(name).lesson.pages
    assert {*numbers_in(summary.text)} - {"92"} <= {*numbers_in(" ".join(page.say for page in pages))}


def test_the_first_lessons_name_aloha_on_their_first_page():
    assert all("Aloha" in open_source(name).lesson.pages[0].text for name in SHIPPED)


def test_the_numbers_in_the_notes():
    scenario = shown("lesson-paper")["Figure 2 holds"][1].scenario
    assert rounds_to(40 * peak(scenario, "spatial"), "9.5")
    assert rounds_to(40 * peak(scenario, "non-cooperative"), "6.2")
    assert rounds_to(peak(scenario), "0.46")
    assert Theory(scenario.replace(delta=7)).throughput.max() == pytest.approx(peak(scenario, delta=7), rel=0.05)


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize("size", [(80, 24), (160, 45)])
def test_no_words_are_cut_off(name, size):
    lesson = open_source(name).lesson
    for click in lesson.clicks:
        asked = click.scene and question_of(click.scene)
        results = next((r for _, s, r in shown(name).values() if question_of(s) == asked), None)
        draw_slide(canvas := Canvas(*size, Look()), lesson, click, click.scene and picture_of(click.scene, results))
        text = " ".join(canvas.plain().split())
        assert "…" not in text
        assert click.page.title in text
        assert " ".join((click.page.ask if click.asking else click.page.say).split()) in text


def test_the_sums_on_pages_of_text():
    texts = {page.title: page.text for name in SHIPPED for page in open_source(name).lesson.pages}

    def flows(waiting):
        new = (100 - waiting) * 0.003
        return new, (load := new + waiting * 0.08), load * math.exp(-load)

    assert all(f"{value:.2f}" in texts["A vicious circle"] for value in (*flows(40), flows(5)[0] + 1e-9, flows(5)[2]))
    assert f"= **{40 * 0.53:.0f}**" in texts["Why not 40 × 0.53?"]


@pytest.mark.parametrize(
    ("page", "advice", "mended"),
    [
        ('question = "Why?"', "under ask", 'ask = "Why?"'),
        ('source = "crdsa"\nexercise = true', 'source = "textbook"', 'source = "textbook"\nexercise = true'),
        ('source = "tour"\nusers = 4', 'with view = "decode"', 'source = "crdsa"\nview = "decode"\nusers = 4'),
        ('source = "crdsa"\nusers = 4', 'Add view = "decode"', 'source = "crdsa"\nview = "decode"\nusers = 4'),
        ('say = "a \\cdot b"', "single quotes", "say = 'a \\cdot b'"),
    ],
)
def test_the_advice_on_a_page_works(page, advice, mended):
    with pytest.raises(InputError, match=advice):
        open_source(talk(f"[[page]]\n{page}"))
    assert open_source(talk(f"[[page]]\n{mended}")).lesson


def test_an_exercises_only_words_are_its_task():
    (page,) = open_source(talk('[[page]]\nsource = "textbook"\nexercise = true\nsay = "In pairs."')).lesson.pages
    assert (page.ask, page.say) == ("In pairs.", "")


@pytest.mark.parametrize(
    ("text", "words", "said"),
    [
        ('text = "$\\frac1e$"', "lesson talk.toml --format text", "seems to hold LaTeX"),
        ('text = "a"', "lesson talk.toml --format pdf", "--output NAME.pdf"),
        ('text = "a"\n[[page]]\nsource = "textbook"', "decode talk.toml", "takes the first picture"),
        ('source = "textbook"', "sweep talk.toml", "is a lesson, but"),
        ('source = "crdsa"\nruns = 2', "sweep talk.toml", "takes the first picture"),
        ('text = "a"', "sweep tour", "is one frame"),
    ],
)
def test_what_would_surprise_a_lecturer_is_said(run, text, words, said):
    talk(f"[[page]]\n{text}")
    assert said in " ".join(run(words).err.split())
