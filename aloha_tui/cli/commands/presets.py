"""The presets command."""

from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import Given
from aloha_tui.cli.options import with_options
from aloha_tui.display.export.rendering import TABLES
from aloha_tui.display.pages.presets import PresetsPage


@with_options(delivered_as(TABLES))
def presets(given: Given) -> None:
    """List the presets.

    Example: aloha-tui presets --format csv
    """
    Delivery(given, TABLES).deliver(PresetsPage())
