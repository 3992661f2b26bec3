"""Which of several rules for retries does best, in words."""

from collections.abc import Mapping, Sequence

from aloha_tui.display.cells import listed
from aloha_tui.display.traffic.lines import Line
from aloha_tui.display.traffic.table import loss_text, share_text, value_text
from aloha_tui.model.traffic import ATTEMPTS, BACKOFF, RETRY, of_traffic
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.studies.traffic.jams import BURST_LOST_BELOW, stays_jammed
from aloha_tui.studies.traffic.result import Traffic

CLEARLY_MORE = 0.05
"""A rule is named for the burst's packets if it gets so much larger a share of them through."""
GENTLE_LOADS = (0.1, 0.4)
"""What a burst's retries add to the load under the rules that are proposed for it."""


def best_rule(found: Traffic, lines: Sequence[Line]) -> list[str]:
    """Nothing unless the lines differ in their rule alone, and all have runs enough for an interval."""
    first, *others = found.request.setups
    alike = all(
        of_traffic(other.scenario) == of_traffic(first.scenario)
        and set(other.differences(first)) <= {ATTEMPTS, RETRY, BACKOFF}
        for other in others
    )
    every = {line.label: own for line in lines if (own := found.figures(line.points[0].case)) and own.counts.runs > 1}
    losses = {label: loss for label, own in every.items() if (loss := own.estimates["loss"])}
    if not (others and alike and found.figures_are_final and len(losses) == len(lines) == len(others) + 1):
        return []
    # A jam may deepen for ever, but no longer run would make its rule the best.
    jammed = [label for label, own in every.items() if stays_jammed(own)]
    jammed = jammed if len(jammed) < len(every) else []
    said = [f"{_named(jammed)} end{'s' * (len(jammed) == 1)} up losing most packets in every run."] if jammed else []
    if moving := [label for label, own in every.items() if "loss" in own.moving and label not in jammed]:
        which = "No loss has" if len(moving) == len(every) else f"The loss of {_named(moving)} has not"
        return [f"{which} settled, so ranking these rules needs longer runs.", *said]
    # The loss counts the second half of a run, and so leaves out what became of the burst.
    start = "Once the burst is past," if first.rule.burst else "At this load"
    best = min(losses, key=lambda label: losses[label].value)
    return [f"{start} {_least_loss(losses, best)}.", *_of_the_burst(every, best), *said]


def _named(labels: Sequence[str]) -> str:
    return listed((f"[{label}]" for label in labels), most=len(labels))


def _least_loss(losses: Mapping[str, Estimate], best: str) -> str:
    level = [label for label, loss in losses.items() if loss.low <= losses[best].high]
    if len(level) == len(losses):
        return "no rule clearly loses least"
    if len(level) > 1:
        return f"{_named(level)} lose least, with no clear difference"
    return f"[{best}] loses least, {value_text(loss_text(losses[best]))}%"


def _of_the_burst(every: Mapping[str, Figures], best: str) -> list[str]:
    shares = {label: share for label, own in every.items() if (share := own.of_the_burst[0]) is not None}
    if best not in shares:
        return []
    most = max(shares, key=shares.__getitem__)
    all_lose_it = shares[most] < BURST_LOST_BELOW
    if shares[most] >= (shares[best] if all_lose_it else min(shares.values())) + CLEARLY_MORE:
        return [f"[{most}] gets the largest share of the burst through, {share_text(shares[most])}."]
    return ["All lose most of the burst's own packets."] if all_lose_it else []


def slower_retry(found: Traffic) -> list[str]:
    """What to try where every rule on show loses most of a burst, and retries much sooner than the slots allow."""
    every = [found.figures(point.case) for point in found.request.points]
    shares = [own.of_the_burst[0] if own else None for own in every]
    demands, case = [point.case.demand for point in found.request.points], found.request.front.case
    if any(share is None or share >= BURST_LOST_BELOW for share in shares):
        return []
    if all(own.attempts == 1 for own in demands):
        return []
    for_a_load_of_one = case.scenario.checks / (case.demand.burst * case.demand.devices)
    low, high = (float(f"{load * for_a_load_of_one:.1g}") for load in GENTLE_LOADS)
    if high >= min(own.retry for own in demands):
        return []
    return [f"Try retry {low:g} to {high:g}, which spreads the burst out at a cost in delay."]
