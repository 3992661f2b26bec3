"""The options that were typed, and those that only commands have."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from aloha_tui.model.declaration import Kind, Parameter, choice, optional
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.scene.value_parsers import ONE_DECODER
from aloha_tui.text import log
from aloha_tui.text.numbers import PAIR_OR_DECIMAL, are_several

T = TypeVar("T")


def _text(placeholder: str) -> Kind[str | None]:
    return Kind(lambda value: str(value), str, lambda value, _: value, placeholder)


# fmt: off
DECODER = Parameter("decoder", "decoder", None, _text("|".join(DECODERS)), "Which decoders.", repeats=True)
FOCUS = Parameter(
    "focus", "focus", None, optional(ONE_DECODER, first=DECODERS[0]),
    "The decoder that the pictures and the sentence are about. Default: the strongest.")
FORMAT = Parameter(
    "format", "format", None, optional(choice("text", "csv", "json"), first="text"), "How to write the results.")
OUTPUT = Parameter("output", "output", None, _text("FILE"), "Write to a file. Its extension picks the format")
SCHEDULER = Parameter("scheduler", "scheduler", None, _text("ADDRESS"), "A Dask scheduler, as tcp://HOST:PORT.")
COMPARE = Parameter(
    "compare", "compare", None, _text("KEY=VALUE"),
    'A variation to draw beside the scenario, such as "delta=5 slots=20".', repeats=True)
AND = Parameter("and_", "and", None, _text("KEY=VALUES"), "A second parameter with its values, such as slots=10,20,40.")
# fmt: on


@dataclass(frozen=True)
class Given:
    """The options that were typed, as text."""

    typed: Mapping[str, Any]

    def __getitem__(self, parameter: Parameter[T]) -> T:
        return self.get(parameter, parameter.default)

    def get(self, parameter: Parameter[T], otherwise: T) -> T:
        return parameter.read(self.typed[parameter.name]) if parameter in self else otherwise

    def __contains__(self, parameter: Parameter[Any]) -> bool:
        return parameter.name in self.typed

    def repeated(self, parameter: Parameter[Any]) -> list[str]:
        return list(self.typed.get(parameter.name, ()))

    def warn_of(self, *parameters: Parameter[Any], reason: str) -> None:
        """Say that these options have no effect, if they were typed."""
        for parameter in filter(self.__contains__, parameters):
            log.warning(f"{parameter.option} has no effect {reason}.")

    @property
    def changes(self) -> dict[str, object]:
        """The typed options that change the scenario."""
        return {name: value for name, value in self.typed.items() if name in PARAMETERS}


def warn_of_a_pair(parameter: Parameter[Any], typed: object, *, comparable: bool) -> None:
    """Warn that a value such as 3,7 is read as 3.7, as it may have meant two values."""
    is_pair = isinstance(typed, str) and PAIR_OR_DECIMAL.fullmatch(typed) and are_several(typed)
    if is_pair and parameter.kind.placeholder == "X":
        first, second = str(typed).split(",")
        advice = f" For both, write {parameter.option} {first} --compare {parameter.name}={second}."
        log.warning(f"{parameter.name} = {typed} is read as {first}.{second}.{advice * comparable}")
