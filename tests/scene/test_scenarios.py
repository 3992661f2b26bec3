"""Which of the scenarios on show an option reaches."""

import pytest

from aloha_tui import InputError, Scenario
from aloha_tui.scene.scenarios import overridden
from aloha_tui.views.table import new_scene

PLAIN, CAPTURE = Scenario(), Scenario(capture_db=3)


@pytest.mark.parametrize(
    ("scenario", "other", "changes", "levels"),
    [
        (PLAIN, CAPTURE, {"snr_db": 8}, [20, 8]),
        (CAPTURE, PLAIN, {"snr_db": 8}, [8, 20]),
        (CAPTURE, CAPTURE.replace(slots=9), {"snr_db": 8}, [8, 8]),
        (CAPTURE, CAPTURE.replace(snr_db=5), {"snr_db": 8}, [8, 5]),
        (PLAIN, PLAIN.replace(slots=9), {"snr_db": 8, "capture_db": 6}, [8, 8]),
    ],
)
def test_a_key_of_the_radio_reaches_those_that_capture_and_do_not_set_it(scenario, other, changes, levels):
    scene = overridden(new_scene(scenario=scenario, compare=(other,)), changes)
    assert [one.snr_db for one in scene.scenarios] == levels


def test_it_is_refused_where_none_captures():
    with pytest.raises(InputError, match="needs capture_db"):
        overridden(new_scene(compare=(PLAIN.replace(slots=9),)), {"snr_db": 8})
