"""What a study's figures allow to be said, and no more."""

import math

from aloha_tui.display.cells import listed
from aloha_tui.display.cells.numbers import most_text, peak_text, rounded
from aloha_tui.display.charts.capacity import shortfall
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.parameters import EPSILON, REACHES
from aloha_tui.simulation.sweeps.curve import AT_A_LOSS, CUT_OFF, Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.studies.family import Family
from aloha_tui.studies.study import Study, estimate_of, figure_of
from aloha_tui.text import counted
from aloha_tui.theory.summary import theory_of

_NOUNS = {
    "max_load": "G•",
    "max_users": "capacity",
    "max_devices": "capacity",
    "peak_throughput": "peak T",
    "total_throughput": "total throughput",
}


def value_text(study: Study, index: int) -> str:
    return f"{study.parameter.symbol} = {study.parameter.show(study.values[index])}"


def standing_text(study: Study, decoder: Decoder, figure: str) -> str:
    """The value at which a figure is highest, or why there is none, for a table's cell."""
    if study.cut_off(decoder, figure):
        return "unclear*"
    leaders = study.leaders(decoder, figure)
    return value_text(study, leaders[0]) if len(leaders) == 1 else "unclear" if leaders else "none"


def study_summary(study: Study, decoder: Decoder, figure: str) -> str:
    if not (known := study.figures(decoder, figure)):
        return ""
    if cut := study.cut_off(decoder, figure):
        return f"At {value_text(study, cut[0])}: {CUT_OFF}"
    so_far = "So far: " if study.share_done < 1 else ""
    if not any(known.values()) and figure not in AT_A_LOSS:
        return f"{so_far}Nothing is collected under {decoder}, so there is no peak."
    if not any(known.values()):
        target = "1 − ε" if study.parameter is EPSILON else _delivery(study)
        advice = shortfall((study.sweeps[index][decoder] for index in known), study.sweeps[max(known)].scenario)
        return f"{so_far}No value lets {decoder} collect {target} at any of these loads. {advice}"
    if figure == "total_throughput" and (alone := study.single_station) and alone.peak_throughput:
        if alone.peak_is_at_an_end:
            return f"At one station that hears everyone: {CUT_OFF}"
        return so_far + _gain(study, alone, decoder, max(known))
    return so_far + _ranking(study, decoder, figure, list(known)) + _in_devices(study, decoder, figure)


def _in_devices(study: Study, decoder: Decoder, figure: str) -> str:
    """The highest G• as devices, given real units."""
    highest = study.highest(decoder, figure)
    if (
        figure != "max_load"
        or highest is None
        or study.parameter is EPSILON
        or not study.sweeps[highest].scenario.has_units
    ):
        return ""
    return f" The highest is {most_text(study.sweeps[highest][decoder], 'devices')} devices."


def pair_text(family: Family, index: int) -> str:
    """A pair of values in words, given its position among all pairs."""
    down, across = divmod(index, len(family.values))
    second = f"{family.second.symbol} = {family.second.show(family.second_values[down])}"
    return f"{value_text(family.studies[down], across)}, {second}"


def family_summary(family: Family, decoder: Decoder, figure: str) -> str:
    whole, so_far = family.whole, "So far: " if family.share_done < 1 else ""
    if cut := whole.cut_off(decoder, figure):
        return f"At {pair_text(family, cut[0])}: {CUT_OFF}"
    if (highest := whole.highest(decoder, figure)) is None:
        return f"{so_far}Under {decoder}, {_NOUNS[figure]} is 0 at every pair."
    others = len(whole.leaders(decoder, figure)) - 1
    rivals = (
        f" {counted(others, 'other pair')} {'is' if others == 1 else 'are'} within the noise of it." if others else ""
    )
    value = figure_text(whole.sweeps[highest], decoder, figure)
    return f"{so_far}Under {decoder}, {_NOUNS[figure]} is highest at {pair_text(family, highest)}: {value}.{rivals}"


def figure_text(curves: Curves, decoder: Decoder, figure: str) -> str:
    if figure in AT_A_LOSS:
        unit = figure.removeprefix("max_")
        return most_text(curves[decoder], unit) + ("" if unit == "load" else f" {unit}")
    return peak_text(curves[decoder], curves.scenario.stations if figure == "total_throughput" else 1)


def _delivery(study: Study) -> str:
    return f"{100 * (1 - study.scenario.epsilon):.6g}%"


def _gain(study: Study, alone: Curve, decoder: Decoder, index: int) -> str:
    scenario, curve = study.sweeps[index].scenario, study.sweeps[index][decoder]
    gain = scenario.stations * curve.peak_throughput / alone.peak_throughput
    doubt = math.hypot(*(one.peak_margin / (one.peak_throughput or 1) for one in (curve, alone)))
    bound = theory_of(scenario).peak_bound
    proved = f"; Theorem 1 proves {bound:.2g} as m grows" if bound and study.scenario.delta else ""
    return (
        f"{counted(scenario.stations, 'station')} carr{'y' if scenario.stations > 1 else 'ies'} "
        f"{rounded(gain, gain * doubt, most=2)} times what one that hears everyone does. "
        f"That is {peak_text(curve, most=2)} users a slot for each under {decoder}{proved}."
    )


def _ranking(study: Study, decoder: Decoder, figure: str, known: list[int]) -> str:
    def at(index: int) -> str:
        return figure_text(study.sweeps[index], decoder, figure)

    noun, leaders, highest = _NOUNS[figure], study.leaders(decoder, figure), study.highest(decoder, figure) or 0
    if study.parameter is EPSILON and figure in AT_A_LOSS and len(known) > 1:
        ends = (f"{at(index)} at {value_text(study, index)}" for index in (known[0], known[-1]))
        return f"Under {decoder}, G• is {' and '.join(ends)}. Each ε is another target, so none is best."
    target = f" for {_delivery(study)} delivery" if figure in AT_A_LOSS and study.parameter is not EPSILON else ""
    if len(known) == 1:
        return f"At {value_text(study, highest)}, {noun}{target} is {at(highest)} under {decoder}."
    if len({figure_of(study.sweeps[index], decoder, figure) for index in known}) == 1:
        return f"Under {decoder}, {noun}{target} is {at(highest)} at every value."
    measure = target or f" by {noun}"
    if len(leaders) > 1:
        level = [study.names[index] for index in leaders if at(index) == at(highest)]
        rivals = [study.names[index] for index in leaders if at(index) != at(highest)]
        doubt = rivals and f"{listed(rivals, most=4)} {'is' if len(rivals) == 1 else 'are'} within the noise"
        if figure in AT_A_LOSS and not estimate_of(study.sweeps[highest], decoder, figure)[1]:
            doubt = f"{counted(study.sweeps[highest].runs, 'run')} cannot confirm so small a loss"
        advice = " Add runs." if doubt and study.share_done >= 1 else ""
        who = f"{study.parameter.symbol} = {listed(level, most=4)} {'leads' if len(level) == 1 else 'lead'}"
        but = f", but {doubt}" if doubt else ""
        return f"No clear best{measure}: {who} with {noun} = {at(highest)} ({decoder}){but}.{advice}"
    if study.best(decoder, figure) is None and study.numeric:
        where = f"{at(highest)} at {value_text(study, highest)}"
        return f"Under {decoder}, {noun}{target} is highest at the edge of these values: {where}."
    text = (
        f"Best{measure}: {value_text(study, highest)}, with {f'{noun} = ' if target else ''}{at(highest)} ({decoder})."
    )
    reach = study.parameter in REACHES and figure in AT_A_LOSS
    return text + (" Less reach leaves users uncovered; more puts more users into every slot." if reach else "")
