"""The theory command."""

from aloha_tui.cli.answering import answer
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import Given
from aloha_tui.cli.inputs import NO_DEVICES, scene_without_variations, warn_of_idle_units, with_keys
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.display.export.rendering import TABLES, check_output
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import LOAD, RUNS, SEED
from aloha_tui.model.units import UNITS
from aloha_tui.views.theory import page as theory_page
from aloha_tui.views.theory.question import Evidence, evidence_for
from aloha_tui.views.theory.state import NOMINAL, PICTURE, TheoryState


@with_options({"Pictures": (LOAD, PICTURE, NOMINAL)}, SCENARIO, delivered_as(), MACHINES, idle=UNITS)
def theory(given: Given, source: SourceName = None) -> None:
    """Coverage, thresholds, bounds, the heuristic and why it misses, the degrees, and the error floor.

    Example: aloha-tui theory --delta 7 --load 0.35
    """
    delivery, scene = Delivery(given), scene_without_variations(source, given)
    from_the_screen = scene.view == "theory"
    scene = with_keys(scene, "theory", given, PICTURE, NOMINAL).showing("theory")
    scene = scene.updated(
        TheoryState, load=given.get(LOAD, scene[TheoryState].load if from_the_screen else LOAD.default)
    )
    overview = not (from_the_screen or PICTURE in given or delivery.kind in TABLES)
    scene = scene.updated(TheoryState, picture="figures") if overview else scene
    warn_of_idle_keys(scene.scenario)
    given.warn_of(*UNITS, reason=NO_DEVICES)
    warn_of_idle_units(given, scene.scenario)
    if delivery.kind in TABLES:
        given.warn_of(PICTURE, NOMINAL, reason="on text, CSV or JSON. Add --output with a slide or a figure")
    elif scene[TheoryState].picture != "degrees":
        given.warn_of(NOMINAL, reason="without --picture degrees")
    if delivery.kind in ("csv", "json"):
        given.warn_of(LOAD, RUNS, SEED, reason="on CSV or JSON, which hold the formulas at each of --loads")
    check_output(scene, delivery.kind)

    def deliver(evidence: Evidence) -> None:
        page = theory_page.page_of(scene, evidence)
        delivery.deliver(page.against_simulation() if overview else page)

    deliver(evidence_for(scene, delivery.kind, lambda asked, known: answer(asked, given, deliver, known)))
