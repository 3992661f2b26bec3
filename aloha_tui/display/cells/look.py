"""Colours by role. Pictures name roles; a theme and the terminal's abilities decide what they look like."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from rich.color import Color
from rich.style import Style

from aloha_tui.display.cells.glyphs import spelled
from aloha_tui.model.declaration import Parameter, choice

THEMES = ("dark", "light", "high-contrast")
THEME = Parameter("theme", "theme", "dark", choice(*THEMES), "The colours. high-contrast is for projectors.")
Colours = Literal["full", "sixteen", "none"]

# Hues after Okabe and Ito's set for colour-blind eyes, each an exact entry of the 256-colour table.
# Columns: the three themes, then the ANSI colour on a dark and on a light ground.
# ANSI grey is the ground itself on some terminals, so what is faint is blue or cyan there.
_PALETTE = {
    "ground": ("#121212", "#ffffff", "#000000", 0, 15),
    "text": ("#d0d0d0", "#262626", "#ffffff", 7, 0),
    "bright": ("#ffffff", "#000000", "#ffffff", 15, 0),
    "dim": ("#949494", "#626262", "#d0d0d0", 7, 8),
    "faint": ("#585858", "#b2b2b2", "#8a8a8a", 4, 6),
    "green": ("#00af87", "#00875f", "#00ffaf", 10, 2),
    "orange": ("#ff8700", "#d75f00", "#ff8700", 9, 1),
    "blue": ("#5fafff", "#005fd7", "#5fd7ff", 14, 4),
    "pink": ("#d787d7", "#af0087", "#ff87ff", 13, 5),
    "yellow": ("#ffd700", "#875f00", "#ffff00", 11, 3),
    "violet": ("#afafff", "#5f00af", "#afafff", 12, 12),
}
_ROLES = {
    "spatio-temporal": "green", "spatial": "orange", "temporal": "blue", "non-cooperative": "pink",
    "collected": "green", "stuck": "pink", "station": "yellow", "lit": "violet",
    "first": "bright", "later": "blue", "exchange": "orange",
    "accent": "blue", "key": "yellow", "error": "orange", "kept1": "yellow", "kept2": "violet", "kept3": "bright",
}  # fmt: skip
_ATTRIBUTES = ("bold", "reverse", "underline")
# After viridis: it grows lighter step by step, so it is ordered for every kind of colour vision.
_RAMP = ("#5f005f", "#5f00af", "#005f87", "#008787", "#00af87", "#5fd75f", "#afd700", "#ffd787")


@dataclass(frozen=True)
class Look:
    glyphs: str = "braille"
    theme: str = "dark"
    colours: Colours = "full"
    own_ground: bool = True
    """False for a command's output, which stands on whatever ground the terminal has."""

    def spell(self, text: str) -> str:
        return spelled(text, self.glyphs)

    def colour(self, role: str) -> str:
        """A role's colour as #rrggbb."""
        if role.startswith("#"):
            return role
        entry = _PALETTE[_ROLES.get(role, role)]
        if self.colours == "sixteen":  # these values come out as exactly that ANSI colour
            return _ansi_hex(int(entry[4 if self.theme == "light" else 3]))
        return str(entry[THEMES.index(self.theme)])

    def style(self, role: str) -> Style:
        """The style of words such as `collected bold` or `#440154 on #fde725`."""
        return _style(self, role)

    @property
    def has_ramp(self) -> bool:
        """Whether heat can be shown as colour in half cells. Otherwise it is shown as shading."""
        return self.colours == "full" and self.glyphs != "ascii"

    def ramp(self, share: float) -> str:
        """The heat map's colour for a share from 0 to 1. Higher shares stand out more from the background."""
        colours = _RAMP[::-1] if self.theme == "light" else _RAMP
        return colours[min(max(int(share * len(colours)), 0), len(colours) - 1)]

    def ink_on(self, share: float) -> str:
        """Black or white, whichever can be read on the heat map's colour for a share."""
        return "#000000" if _RAMP.index(self.ramp(share)) >= len(_RAMP) // 2 else "#ffffff"


def colours_of(system: str | None, *, no_color: bool) -> Colours:
    """How many colours a terminal has, from Rich's name for its colour system."""
    return "none" if no_color or system is None else "full" if system in ("256", "truecolor") else "sixteen"


def _ansi_hex(number: int) -> str:
    red, green, blue = (number >> bit & 1 for bit in range(3))
    levels = (red * 170, 85 if number == 3 else green * 170, blue * 170)
    return "#" + "".join(f"{level + 85 * (number >= 8):02x}" for level in levels)


@lru_cache(maxsize=2048)
def _style(look: Look, role: str) -> Style:
    words, _, behind = role.partition(" on ")
    name = next((word for word in words.split() if word not in _ATTRIBUTES), "text")
    bold, reverse, underline = (attribute in words.split() or None for attribute in _ATTRIBUTES)
    style = Style(
        bold=bold, reverse=reverse, underline=underline, dim=(look.colours, name) == ("none", "faint") or None
    )
    if look.colours == "none" or (not look.own_ground and _ROLES.get(name, name) in ("text", "bright")):
        return style
    ground = behind or ("ground" if look.own_ground else None)
    return style + Style.from_color(
        Color.parse(look.colour(name)), Color.parse(look.colour(ground)) if ground else None
    )
