"""A station's worth in words."""

import pytest

from aloha_tui.display.cells.words import plain_text
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.views.map.summary import _worth_text, share_text


@pytest.mark.parametrize(
    ("worth", "text"),
    [((0.003, 0.002, 0.004), "0.3 ± 0.1"), ((0.0004, 0, 0.0034), "< 0.4"), ((0.19, 0.15, 0.23), "19 ± 4")],
)
def test_it_has_the_digits_of_its_interval_or_is_only_a_bound(worth, text):
    assert plain_text(_worth_text(Estimate(*worth))) == text


@pytest.mark.parametrize(
    ("estimate", "text"),
    [((0.97, 0.79, 0.99), "97% (79–99)"), ((0.03, 0, 0.2), "3% (0–20)"), ((0.5, 0.4, 0.6), "50% ± 10")],
)
def test_a_share_near_an_end_has_the_ends_of_its_interval(estimate, text):
    assert plain_text(share_text(Estimate(*estimate))) == text
