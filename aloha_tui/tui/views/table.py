"""Each view's keys, mouse and help. A view's module loads on first use, for a quick first paint."""

from importlib import import_module
from typing import cast

from aloha_tui.tui.views.view import View

LESSON = "lesson"
"""A view of the app that no scene has."""


def app_view(name: str) -> type[View]:
    return cast(type[View], getattr(import_module(f"aloha_tui.tui.views.{name}"), f"{name.title()}View"))
