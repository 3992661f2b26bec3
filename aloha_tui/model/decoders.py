"""The four decoders, which are two switches."""

import re
from collections.abc import Iterable
from enum import StrEnum

from aloha_tui.text import InputError, quoted, suggestion


class Decoder(StrEnum):
    """A decoder. It equals its name, so the name can stand for it everywhere."""

    NON_COOPERATIVE = "non-cooperative"
    SPATIAL = "spatial"
    TEMPORAL = "temporal"
    SPATIO_TEMPORAL = "spatio-temporal"

    @property
    def cancels_in_time(self) -> bool:
        return self in (Decoder.TEMPORAL, Decoder.SPATIO_TEMPORAL)

    @property
    def cancels_in_space(self) -> bool:
        return self in (Decoder.SPATIAL, Decoder.SPATIO_TEMPORAL)


DECODERS = tuple(Decoder)
STRONGEST_FIRST = (Decoder.SPATIO_TEMPORAL, Decoder.SPATIAL, Decoder.TEMPORAL, Decoder.NON_COOPERATIVE)
_SPELLINGS = {decoder.replace("-", ""): decoder for decoder in DECODERS}


def read_decoder(name: object) -> Decoder:
    if decoder := _SPELLINGS.get(re.sub(r"[-_\s]", "", str(name).lower())):
        return decoder
    raise InputError(f"decoder = {quoted(name)} is not a decoder. {suggestion(str(name), DECODERS)}", "decoder")


def read_decoders(names: object) -> tuple[Decoder, ...]:
    """The named decoders in their usual order; all four if none is named."""
    listed = names if isinstance(names, Iterable) and not isinstance(names, str) else [names] if names else []
    chosen = {read_decoder(name) for item in listed for name in str(item).split(",")}
    return tuple(decoder for decoder in DECODERS if decoder in chosen) or DECODERS
