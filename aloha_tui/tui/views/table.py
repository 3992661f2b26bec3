"""Each view's keys, mouse and help."""

from aloha_tui.scene.scene import check_views
from aloha_tui.tui.views.curves import CurvesView
from aloha_tui.tui.views.decode import DecodeView
from aloha_tui.tui.views.map import MapView
from aloha_tui.tui.views.optimize import OptimizeView
from aloha_tui.tui.views.study import StudyView
from aloha_tui.tui.views.theory import TheoryView
from aloha_tui.tui.views.traffic import TrafficView
from aloha_tui.tui.views.view import View

APP_VIEWS: dict[str, type[View]] = {
    "decode": DecodeView, "curves": CurvesView, "theory": TheoryView, "study": StudyView,
    "optimize": OptimizeView, "map": MapView, "traffic": TrafficView,
}  # fmt: skip
check_views(APP_VIEWS, View)
