"""The parts of the help that the views share."""

from aloha_tui.tui.dialogs.reader import Passage


def heading(text: str) -> list[Passage]:
    return [Passage(""), Passage([(text, "bright bold")])]


def mark(sign: str, role: str, meaning: str) -> Passage:
    return Passage(meaning, [(sign, role)])


DECODER_MARKS = [
    mark("━◆━", "spatio-temporal", "spatio-temporal: cancels across slots and between stations"),
    mark("━▲━", "spatial", "spatial: cancels between stations only"),
    mark("━■━", "temporal", "temporal: cancels across each station's own slots only"),
    mark("━○━", "non-cooperative", "non-cooperative: cancels nothing"),
]

SYMBOLS = [
    Passage(meaning, symbol)
    for symbol, meaning in {
        "m, τ, n": "stations, slots in a frame, users",
        "r, δ": "how far a station hears, and how many stations hear a user on average: δ = mπr²",
        "Λ, λ": "how many copies users send, as a polynomial (x² is two each), and its mean",
        "G": "load: users per station and slot, n / τm",
        "P, T": "share of users collected, and throughput G·P",
        "ε, G•": "the loss allowed, and the largest load that keeps to it",
        "check": "what one station hears in one slot; it is clean if it holds one user",
    }.items()
]
