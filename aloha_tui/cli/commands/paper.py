"""The paper command."""

from aloha_tui.cli.answering import answer
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import Given
from aloha_tui.cli.options import MACHINES, with_options
from aloha_tui.model.parameters import RUNS, SEED
from aloha_tui.model.scenario import Scenario
from aloha_tui.studies.paper import Reproduction
from aloha_tui.views.curves.paper import PaperPage, PaperQuestion


@with_options({"Scenario": (RUNS, SEED)}, delivered_as(), MACHINES)
def paper(given: Given) -> None:
    """Recompute the paper's figure 2 and its claims.

    Example: aloha-tui paper --output figure2.svg
    """
    delivery = Delivery(given)

    def deliver(reproduction: Reproduction) -> None:
        delivery.deliver(PaperPage(reproduction))

    deliver(answer(PaperQuestion(Scenario(runs=given[RUNS], seed=given[SEED])), given, deliver))
