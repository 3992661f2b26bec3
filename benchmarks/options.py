"""What the map and the radio cost: python benchmarks/options.py"""

from collections.abc import Callable
from functools import partial

from measuring import ratio, show, timed

from aloha_tui import Scenario, load, loss_map, sweep

PAPER = Scenario(loads="0.025:1:0.025", runs=600)
RADIOS = {
    "capture and Rayleigh fading": {"fading": "rayleigh"},
    "capture and path loss": {"path_loss": 3.5},
    "capture, fading and max_iterations = 3": {"fading": "rayleigh", "max_iterations": 3},
}


def seconds(function: Callable[..., object], scenario: Scenario, **options: object) -> float:
    function(scenario.replace(runs=200), workers=1, **options)  # so that it is compiled
    return timed(partial(function, scenario, workers=1, **options)) / scenario.runs


def main() -> None:
    one_load, gateways = Scenario(loads=0.5, runs=8000), load("gateways")
    assert isinstance(gateways, Scenario)
    swept = partial(seconds, sweep, one_load, decoders="spatio-temporal")
    ratio("A map against a sweep of its load and decoder", partial(seconds, loss_map, one_load), swept)
    mapped = partial(seconds, loss_map, gateways.replace(runs=8000))
    ratio(
        "All 30 stations' worth in gateways against its map", partial(seconds, loss_map, gateways, worth=True), mapped
    )
    show(
        "Advice for one station in gateways, on all cores",
        [timed(partial(loss_map, gateways, add=1)) for _ in range(3)],
        "s",
    )
    for name, keys in RADIOS.items():
        radio = partial(seconds, sweep, PAPER.replace(capture_db=3, runs=300, **keys))
        ratio(f"Cost with {name} against the default", radio, partial(seconds, sweep, PAPER))


if __name__ == "__main__":
    main()
