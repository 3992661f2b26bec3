from aloha_tui.model.version import __version__
