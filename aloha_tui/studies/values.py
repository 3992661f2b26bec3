"""The parameters that a study varies, and their values as people type them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from aloha_tui.model.declaration import Parameter
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.places.population import Population
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.model.traffic import RULE
from aloha_tui.text import InputError, key_name, log, quoted, suggestion
from aloha_tui.text.key_names import SYMBOLS
from aloha_tui.text.numbers import PAIR_OR_DECIMAL, series, series_text, tidy

USUAL_VALUES = {
    "delta": "1:12:1",
    "stations": "1,5,10,20,40,80,160",
    "slots": "10,20,40,80,160",
    "radius": "0.05:0.4:0.05",
    "range_km": "1:8:1",
    "mpr": "1:4:1",
    "erasure": "0:0.8:0.1",
    "max_iterations": "1:8:1",
    "epsilon": "0.05:0.3:0.05",
    "degrees": "x; x^2; x^3; x^4",
    "boundary": "square; torus",
    "layout": "random; grid; hex",
    "max_rounds": "1:4:1",
    "arrivals": "fixed; poisson",
    "seed": "1:10:1",
    "capture_db": "0:12:2",
    "snr_db": "0:30:5",
    "path_loss": "2:5:0.5",
    "horizon": "1:5:1",
    "far_links": "noise; usable",
    "fading": "none; rayleigh",
    "shadowing_db": "0:12:2",
    "power_db": "0; 0,3; 0,6; 0,6,12",
    "power_per": "user; replica",
    "residual": "0:0.1:0.02",
    "slot_ms": "10,20,50,100,200",
    "period_s": "60,300,600,1800,3600",
    "channels": "1:8:1",
}
"""Values to start from. The other keys have none that are usual."""

MOST_STUDIED = 200
_MAY_BE_NUMBERS = ("degrees", "power_db")


def studied_parameter(name: str) -> Parameter[Any]:
    key = key_name(name)
    if key in ("load", "g"):
        raise InputError("Every curve runs along the load. Use `aloha-tui sweep --loads`.", "parameter")
    if key in RULE.keys() - PARAMETERS.keys():
        raise InputError(f"{key} is a key of traffic. Use `aloha-tui traffic --compare {key}=VALUE`.", "parameter")
    if key not in PARAMETERS:
        raise InputError(
            f"{quoted(name)} cannot be studied. {suggestion(SYMBOLS.get(key, name), PARAMETERS)}", "parameter"
        )
    return PARAMETERS[key]


def _takes_numbers(parameter: Parameter[Any], values: object) -> bool:
    listed = [values] if isinstance(values, str) or not isinstance(values, Iterable) else values
    worded = any(re.search("none|off", str(value), re.I) for value in listed)
    return parameter.takes_one_number and not worded


def parted(parameter: Parameter[Any], values: object) -> list[Any]:
    """A study's values as a list. Numbers are put in order, and anything else stays as it was given."""
    try:
        listed = _parted(parameter, values)
        if not 0 < len(listed) <= MOST_STUDIED:
            raise InputError(f"has more than {MOST_STUDIED} values. Use a larger step." if listed else "has no value.")
    except InputError as error:
        raise InputError(f"values = {quoted(values)} {error}", "values") from None
    return [int(value) if isinstance(value, float) and value.is_integer() else value for value in listed]


def _parted(parameter: Parameter[Any], values: object) -> list[Any]:
    values = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else values
    if _takes_numbers(parameter, values):
        return list(series(values))
    if not isinstance(values, str):
        return values if isinstance(values, list) else [values]
    if ";" not in values and parameter.name in _MAY_BE_NUMBERS:
        with suppress(InputError):
            return list(
                series(
                    values.replace(",", ", "),
                )
            )
    # A comma parts values too, where none of them can hold one.
    by_comma = ";" not in values and parameter.name not in ("power_db", "loads", "error_curve")
    by_comma &= parameter.name != "degrees" or not re.search(r":|(?<![\d^])0,\d", values)
    return [word.strip() for word in values.split("," if by_comma else ";") if word.strip()]


def read_values(parameter: Parameter[Any], values: object) -> tuple[Any, ...]:
    values = plain_values(parameter, values) if isinstance(values, str) else values
    distinct = list(dict.fromkeys(map(parameter.read, parted(parameter, values))))
    names = [str(value) for value in distinct]
    return tuple(
        replace(value, name=f"{value} {number}")  # tables from a program have no names of their own
        if isinstance(value, Sites | Population) and names.count(str(value)) > 1
        else value
        for number, value in enumerate(distinct, 1)
    )


def plain_values(parameter: Parameter[Any], typed: str) -> str:
    """The values in a form with only one reading. Where there were two, a warning says which was taken."""

    def valid(text: str) -> bool:
        with suppress(InputError):
            return bool([parameter.read(value) for value in parted(parameter, text)])
        return False

    if not _takes_numbers(parameter, typed):
        return typed
    if PAIR_OR_DECIMAL.fullmatch(text := tidy(typed)):
        pair, decimal = text.replace(",", "; "), text.replace(",", ".")
        if not valid(decimal) and not text.startswith("0,"):
            return typed
        if re.search(r",0\d", text) or not valid(pair):
            return decimal
        if valid(decimal):
            log.warning(f"{text} was read as two values of {parameter.name}. For one, write {decimal}.")
        return text.replace(",", ", ")
    return series_text([float(value) for value in parted(parameter, typed)]) if ":" in typed else typed
