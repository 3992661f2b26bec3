"""Random scenarios for property tests."""

from hypothesis import strategies as st

from aloha_tui import Scenario

PEOPLE = {"places": "0 0 5; 1 0.2 1; 0.3 1 0; 0.4 0.5 9; 0.9 0.9 2; 0.45 0.5 0.1"}


@st.composite
def scenarios(draw, *, stations=(1, 2, 3, 5, 8), slots=(1, 2, 3, 6), **fixed):
    slot_count = draw(st.sampled_from(slots))
    weights = draw(st.dictionaries(st.integers(1, min(slot_count, 5)), st.integers(1, 9), min_size=1, max_size=3))
    options = {
        "stations": st.sampled_from(stations),
        "delta": st.sampled_from([0.5, 1.5, 3, 6, 40]),
        "boundary": st.sampled_from(["square", "torus"]),
        "seed": st.integers(0, 2**63 - 1),
        "layout": st.sampled_from(["random", "random", "grid", "hex"]),
        "population": st.sampled_from([None, None, PEOPLE]),
        "mpr": st.sampled_from([1, 1, 2, 3]),
        "erasure": st.sampled_from([0, 0, 0.2, 0.7]),
        "max_iterations": st.sampled_from([None, None, 1, 2, 4]),
        "max_rounds": st.sampled_from([None, None, 1, 2]),
    }
    drawn = {name: draw(values) for name, values in options.items() if name not in fixed}
    degrees = {degree: weight / sum(weights.values()) for degree, weight in weights.items()}
    return Scenario(**{"slots": slot_count, "degrees": degrees} | drawn | fixed)
