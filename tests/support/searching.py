"""For tests that need a search's every step, and not its quality."""


def shorten_searches(monkeypatch):
    for name, value in {"EFFORT": 5e3, "STAGES": ((0.2, 1), (0.1, 1)), "CLOUD": 6, "SIMPLER": 2}.items():
        monkeypatch.setattr(f"aloha_tui.studies.search.simulated_search.{name}", value)
