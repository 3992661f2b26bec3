"""`python -m aloha_tui` is `aloha-tui`."""

from aloha_tui.cli.main import run

if __name__ == "__main__":
    run()
