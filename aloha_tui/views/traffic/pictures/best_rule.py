"""Which of several rules for retries does best, in words. Only figures that have settled are ranked."""

from collections.abc import Mapping, Sequence

from aloha_tui.display.cells import listed
from aloha_tui.model.traffic import ATTEMPTS, BACKOFF, RETRY, of_traffic
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.views.traffic.pictures.lines import Line
from aloha_tui.views.traffic.pictures.table import loss_text, share_text, value_text

CLEARLY_MORE = 0.05
"""A rule is named for the burst's packets if it gets so much larger a share of them through than any other."""


def best_rule(traffic: Traffic, lines: Sequence[Line]) -> list[str]:
    """Say which rule for retries loses least.

    Nothing unless the lines differ in their rule alone, and have intervals.
    """
    first, *others = traffic.request.setups
    alike = all(
        of_traffic(other.scenario) == of_traffic(first.scenario)
        and set(other.differences(first)) <= {ATTEMPTS, RETRY, BACKOFF}
        for other in others
    )
    every = {
        line.label: figures
        for line in lines
        if (figures := traffic.figures(line.points[0].case)) and figures.counts.runs > 1
    }
    losses = {label: loss for label, figures in every.items() if (loss := figures.estimates["loss"])}
    if not (others and alike and traffic.figures_are_final and len(losses) == len(lines) == len(others) + 1):
        return []
    settled = {label: loss for label, loss in losses.items() if "loss" not in every[label].moving}
    if len(settled) < 2:
        which = f"Only the loss of {named(list(settled))} has" if settled else "No loss has"
        return [f"{which} settled, so these rules cannot be ranked.", *_of_the_burst(every)]
    # The loss counts the second half of a run, and so leaves out what became of the burst.
    start = "Once the burst is past," if first.rule.burst else "At this load"
    start = start if len(settled) == len(losses) else "Of the losses that have settled,"
    return [f"{start} {_least_loss(settled)}.", *_of_the_burst(every)]


def named(labels: Sequence[str]) -> str:
    return listed((f"[{label}]" for label in labels), most=len(labels))


def _least_loss(losses: Mapping[str, Estimate]) -> str:
    best = min(losses, key=lambda label: losses[label].value)
    if len(level := [label for label, loss in losses.items() if loss.low <= losses[best].high]) > 1:
        return (
            f"these runs cannot tell which {'rule' if len(level) == len(losses) else f'of {named(level)}'} loses least"
        )
    return f"[{best}] loses least, {value_text(loss_text(losses[best]))}%"


def _of_the_burst(every: Mapping[str, Figures]) -> list[str]:
    """Name the rule that gets most of a burst through, if one clearly does.

    A share that may still grow cannot be beaten.
    """
    shares = {label: share for label, figures in every.items() if (share := figures.of_the_burst[0]) is not None}
    if len(shares) < len(every):
        return []
    most = max(shares, key=shares.__getitem__)
    if all(
        shares[label] + CLEARLY_MORE <= shares[most] and every[label].burst_is_over for label in every.keys() - {most}
    ):
        return [f"[{most}] gets the largest share of the burst through, {share_text(shares[most])} by the end."]
    return []
