"""A lesson as HTML, PDF and a script."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from pypdf import PdfReader

from aloha_tui.lessons.handout import deck_of, lesson_slides
from aloha_tui.opening.sources import open_source
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.table import new_scene, picture_of
from support.lessons import CLICKS, TALK, talk

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
HOSTILE = "</text><script>document.title=1</script> $x^{$ & [b]"
CLICKER = """<script>
const seen = [], visible = node => node.checkVisibility({visibilityProperty: true});
for (const key of %s) {
  dispatchEvent(new KeyboardEvent("keydown", {key}));
  const shown = [...document.querySelectorAll("svg text, aside")].filter(visible);
  seen.push(shown.map(node => node.textContent).join(" ").replace(/\\s+/g, " "));
}
document.body.innerHTML = "<pre></pre>";
document.querySelector("pre").textContent = JSON.stringify([document.title, seen]);
</script>"""


def hostile():
    return talk(re.sub(r"A talk|Watch\.|SECRET one|The curves", lambda _: HOSTILE, TALK))


def test_html_is_one_file_with_a_slide_for_each_click(run):
    assert run("lesson --output talk.html", hostile()).status == 0
    page = Path("talk.html").read_text("utf-8")
    assert page.count("<section>") == page.count("<svg") == CLICKS
    assert page.count("<script>") == 1
    assert not re.search(r"src=|href=|url\(|@import|<image", page)


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium")
def test_clicking_through_it_in_a_browser(run, tmp_path, monkeypatch):
    monkeypatch.delenv("TMPDIR")  # too long a path for its socket
    assert run("lesson --notes --output talk.html", hostile()).status == 0
    keys = ["F5", "n", "n", "ArrowRight", "PageDown", "b", " ", " ", " ", " ", "ArrowLeft"]
    (page := Path("talk.html")).write_text(page.read_text("utf-8") + CLICKER % json.dumps(keys), "utf-8")
    options = ["--headless", "--no-first-run", f"--user-data-dir={tmp_path}/browser"]
    options += [f"--disable-{what}" for what in ("gpu", "quic", "background-networking", "component-update", "sync")]
    options += ["--no-sandbox"] * (os.getuid() == 0)  # as root it does not start otherwise
    done = subprocess.run(
        [BROWSER, *options, "--dump-dom", page.absolute().as_uri()], capture_output=True, timeout=90, check=True
    )
    title, seen = json.loads(html.unescape(re.search(r"<pre>(.*)</pre>", done.stdout.decode())[1]))
    first, with_notes, without, asked, answer, blank, again, second, last, still, back = seen
    assert title == HOSTILE
    assert "Six users send twice." in first
    assert with_notes == f"{first} {HOSTILE}"
    assert "Who is first?" in asked
    assert HOSTILE in answer
    assert "They peak." in last
    assert (without, blank, again, still, back) == (first, "", answer, last, second)


def test_a_pdf_has_a_page_for_each_click(run):
    assert run("lesson --output talk.pdf", hostile()).status == 0
    assert len(re.findall(rb"/Type /Page\b", Path("talk.pdf").read_bytes())) == CLICKS
    if shutil.which("pdftotext"):
        text = subprocess.run(
            ["pdftotext", "-layout", "talk.pdf", "-"], capture_output=True, check=True
        ).stdout.decode()
        assert HOSTILE in " ".join(text.split())
        assert "SECRET" not in text


def test_the_script_has_the_notes_and_the_steps(run):
    script = " ".join(run("lesson --format text", hostile()).out.split())
    assert f"2. Peeling (decode) Ask: Who is first? Say: {HOSTILE} Step 1: B1 reads U1 in slot 1." in script
    assert f"Notes: {HOSTILE}" in script


def test_other_sources_are_no_lessons(run):
    outcome = run("lesson tour --output talk.html")
    assert (outcome.status, Path("talk.html").exists()) == (2, False)
    assert "no lesson" in outcome.err


def test_a_pdfs_borders_and_dots_stand_in_their_cells():
    lesson = open_source(talk()).lesson
    scene = lesson.clicks[0].scene or lesson.pages[0].scenes[0]
    pictures = dict.fromkeys((click.scene for click in lesson.clicks), picture_of(new_scene(scene[DecodeState]), None))
    slides = list(lesson_slides(lesson, pictures.get, "light", "pdf"))
    with mock.patch.object(PdfPages, "savefig", autospec=True, side_effect=PdfPages.savefig) as saving:
        deck_of(slides, "", "pdf")
    for call, (canvas, *_) in zip(saving.call_args_list, slides, strict=True):
        rows = canvas.plain().split("\n")
        for line in call.args[1].axes[0].lines:
            points = line.get_xydata()
            middles = points if line.get_marker() == "o" else (points[1:] + points[:-1]) / 2
            for x, y in middles[~np.isnan(middles[:, 0])]:
                assert re.fullmatch("[─│╭╮╰╯\u2801-\u28ff]", rows[int(y // 20)][int(x // 10)])


@pytest.mark.parametrize(
    ("options", "has_notes"),
    [
        ("html", False),
        ("html --notes", True),
        ("html --for-students", False),
        ("txt", True),
        ("txt --for-students", False),
    ],
)
def test_only_the_script_has_the_notes_unasked(run, options, has_notes):
    assert run(f"lesson {talk()} --output talk.{options}").status == 0
    assert ("SECRET" in Path(f"talk.{options.split()[0]}").read_text("utf-8")) == has_notes


@pytest.mark.parametrize(
    ("options", "status", "said"),
    [("talk.html --for-students", 2, "Keep one"), ("talk.txt", 0, "no effect"), ("talk.HTML", 0, "Saved")],
)
def test_notes_are_for_the_speakers_html(run, options, status, said):
    outcome = run(f"lesson {talk()} --notes --output {options}")
    assert (outcome.status, said in outcome.err, "no effect" in outcome.err) == (status, True, said == "no effect")


@pytest.mark.parametrize("key", ["text", "say"])
@pytest.mark.parametrize("items", [5, 26, 40, 90])
def test_words_that_do_not_fit_go_on_to_further_slides(run, key, items):
    talk(f'[[page]]\n{key} = "' + "".join(f"- item{n}end\\n" for n in range(items)) + '"')
    assert run("lesson talk.toml --output talk.html").status == 0
    slides = Path("talk.html").read_text("utf-8").split("<section>")[1:]
    listed = [[int(n) for n in re.findall(r"item(\d+)end", slide)] for slide in slides]
    assert ([n for on_slide in listed for n in on_slide], all(listed)) == (list(range(items)), True)
    assert ["continued" in slide for slide in slides] == [False] + [True] * (len(slides) - 1)


def test_the_last_words_stay_while_a_long_text_goes_on(run):
    text = "".join(f"- line{n}\\n" for n in range(90))
    for items in range(22, 38):
        talk(f'[[page]]\ntext = "{text}"\nsay = "' + "\\n".join(f"item{n}end" for n in range(items)) + '"')
        assert run("lesson talk.toml --output talk.html").status == 0
        assert f"item{items - 1}end" in Path("talk.html").read_text("utf-8").split("<section>")[-1]


@pytest.mark.parametrize(("option", "is_light"), [("", True), ("--theme dark", False)])
def test_a_pdf_is_light_unless_asked_otherwise(run, option, is_light):
    with mock.patch.object(PdfPages, "savefig", autospec=True, side_effect=PdfPages.savefig) as saving:
        assert run(f"lesson {talk()} --output talk.pdf {option}").status == 0
    assert {min(call.kwargs["facecolor"][:3]) > 0.9 for call in saving.call_args_list} == {is_light}


def test_a_copy_is_the_lesson_and_never_replaces_edits(run):
    assert run("lesson lesson-retries --output mine.toml").status == 0
    assert open_source("mine.toml").lesson == open_source("lesson-retries").lesson
    talk(name="mine.toml")
    assert run("lesson lesson-retries --output mine.toml").status == 2
    assert Path("mine.toml").read_text("utf-8") == TALK


def test_the_help_lists_a_pages_keys(run):
    words = run("lesson --help").out
    assert all(
        re.search(rf"(?m)^ *(title, )?{key} ", words) for key in ("say", "ask", "notes", "text", "steps", "exercise")
    )


@pytest.mark.parametrize(
    "words",
    ["lesson lesson-intro --output a.toml", "decode --exercises 2 --output a.csv", "decode tour --output a.html"],
)
def test_nothing_with_solutions_is_written_for_students(run, words):
    outcome = run(f"{words} --for-students")
    assert (outcome.status, "For students" in outcome.err, list(Path().glob("a.*"))) == (2, True, [])


def test_the_students_copy_names_the_questions_that_keep_their_answers(run):
    talk('[[page]]\nexercise = true\n[[page]]\nsource = "textbook"\nask = "Why?"\nsay = "So."\n[[page]]\nsay = "End."')
    assert "keep their answers, on page 2." in run("lesson talk.toml --format text --for-students").err
    assert "add --format text" in run("lesson talk.toml").err


@pytest.mark.parametrize(("option", "solved"), [("", True), ("--for-students", False)])
def test_the_students_copy_leaves_an_exercise_unsolved(run, option, solved):
    talk(
        '[[page]]\nsource = "textbook"\nexercise = true\nask = "Try."\nsay = "THE ANSWER"\n'
        '[[page]]\ntext = "Next"\nsay = "ONWARD"'
    )
    script = run(f"lesson talk.toml --format text {option}").out
    assert ("THE ANSWER" in script, "Step 1" in script) == (solved, solved)
    assert "Try." in script
    assert "ONWARD" in script
    assert run(f"lesson talk.toml --output talk.html {option}").status == 0
    slides = Path("talk.html").read_text("utf-8").count("<section>")
    assert (slides > 2) == solved
    assert slides == sum(page["clicks"] for page in run(f"lesson talk.toml --format json {option}").json["pages"])


@pytest.mark.parametrize(
    "spoiler",
    ['step = "end"', 'step = "end"\nmax_iterations = 9', 'steps = "all"\ndecoder = "temporal"', 'inspect = "U1"'],
)
def test_the_students_copy_leaves_out_a_page_that_decodes_an_exercises_frame(run, spoiler):
    talk(
        f'[[page]]\nsource = "textbook"\n[[page]]\nexercise = true\n[[page]]\ntitle = "SPOILER"\n{spoiler}\n'
        '[[page]]\ntitle = "ANOTHER"\nsource = "tour"\nstep = 2'
    )
    outcome = run("lesson talk.toml --format text --for-students")
    assert "Left out, as they give an exercise away: page 3." in outcome.err
    assert ("SPOILER" in outcome.out, "ANOTHER" in outcome.out) == (False, True)


def test_a_script_has_an_exercises_frame_and_names_whom_it_cannot_show(run):
    talk('[[page]]\nsource = "tour"\nexercise = true\nask = "Try."')
    script = run("lesson talk.toml --format text --for-students").out
    assert {f"U{user}" for user in range(1, 11)} == set(re.findall(r"U\d+", script))
    assert "No station hears U10." in " ".join(script.split())


@pytest.mark.parametrize(("keys", "moving"), [("attempts = 1", False), ("burst = 1\nburst_frame = 36", True)])
def test_a_slide_marks_a_loss_that_has_not_settled(run, keys, moving):
    talk(f'[[page]]\nsource = "paper-delta3"\nview = "traffic"\nstations = 4\nframes = 40\nruns = 8\n{keys}')
    assert run("lesson talk.toml --output talk.pdf").status == 0
    words = PdfReader("talk.pdf").pages[0].extract_text()
    assert ("%~" in words, "~ still moving" in words, "loses" in words) == (moving, moving, True)


@pytest.mark.parametrize(("threshold", "close"), [(3, True), (4.5, False)])
def test_an_exercise_that_turns_on_a_close_call_is_named(run, threshold, close):
    """In slot 2, 16 dB stands 2.8 dB above twice 10 dB and the noise."""
    keys = f'view = "decode"\nslots = 4\nusers = 6\nrun = 2\ncapture_db = {threshold}\nexercise = true'
    talk(f'[[page]]\nsource = "power-levels"\n{keys}')
    assert ("On page 1, an exercise turns on less than 1 dB" in run("lesson talk.toml --format text").err) == close
