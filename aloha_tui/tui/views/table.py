"""Each view's keys, mouse and help. A view's module loads on first use, for a quick first paint."""

from importlib import import_module
from typing import TYPE_CHECKING, cast

from aloha_tui.tui.views.view import View

if TYPE_CHECKING:
    from aloha_tui.tui.views import curves, decode, lesson, map, optimize, study, theory, traffic

    _CHECKED_BY_MYPY: list[type[View]] = [
        decode.DecodeView, curves.CurvesView, theory.TheoryView, study.StudyView, optimize.OptimizeView, map.MapView,
        traffic.TrafficView, lesson.LessonView,
    ]  # fmt: skip

LESSON = "lesson"
"""A view of the app that no scene has."""


def app_view(name: str) -> type[View]:
    return cast(type[View], getattr(import_module(f"aloha_tui.tui.views.{name}"), f"{name.title()}View"))
