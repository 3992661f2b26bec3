"""One station's pictures, a crowd's, and the names of sites."""

import re
from collections import Counter

import pytest

from aloha_tui import decode


def test_users_go_down_and_slots_across(app):
    session = app("textbook").press("right right")
    lines = session.text.split("\n")
    columns = [session.find(f"slot {slot}")[0] + 2 for slot in range(1, 7)]
    rows = {user: next(line for line in lines if f"│ U{user} " in line) for user in range(1, 7)}
    marks = ["".join(rows[user][x] for x in columns).replace("✓", "·") for user in rows]
    assert marks == ["· ·   ", "  █▒  ", " ▓ ▓  ", " ▓   ▓", "    ▓▓", "    ▓▓"]
    assert re.findall(r"\d", next(line for line in lines if "│ left" in line)) == list("020123")
    assert "read now" in rows[2]


@pytest.mark.parametrize("size", [(80, 24), (120, 36), (160, 45)])
def test_with_200_slots_each_clean_one_is_marked(app, size):
    session = app("irsa", size=size, view="decode")
    fill = Counter(slot for user in session.frame.users for slot in user.slots)
    assert session.frame.slots == 200
    assert session.text.count("▲") - 1 == sum(count == 1 for count in fill.values())  # one is the key's


def test_one_stations_progress_is_by_round(app):
    assert "Users collected by round" in app("textbook", size=(120, 36)).text


def test_the_rows_under_a_crowds_map_count_its_users(app):
    session = app("paper-delta3", view="decode", size=(120, 36)).press("g end")
    trace = decode(session.frame)
    for state in ("collected", "stuck", "uncovered"):
        assert re.search(rf"{state} +{len(getattr(trace, state))} ", session.text)


def test_sites_show_their_names(app, tmp_path):
    (path := tmp_path / "masts.csv").write_text("name,lat,lon\nroof,47.37,8.54\n[b]hill,47.35,8.49\nport,47.33,8.56\n")
    text = app(str(path), view="decode", slots=2, size=(120, 36)).press("f9").text  # past the notice
    assert all(name in text for name in ("roof", "[b]hill", "port"))
