"""Marks that say how a column's drifts or directions are written: (m/s), (°T), (from)."""

import re
from functools import partial

from mrtas_cli.formats.tables.grid.sheets import Value, text_of
from mrtas_cli.formats.tables.headings.heading import words_of
from mrtas_cli.formats.tables.notations.times import Converter
from mrtas_cli.formats.values import BadValue, quoted
from mrtas_cli.formats.values.drift import FROM, TOWARD, split_drift
from mrtas_cli.formats.values.units import unit_of

_DEGREES_TRUE = r"(?i)°|\b(deg(rees?|s)?|t|true|compass|dir(ection)?|speed)\b|度"


def drift_converters(kind: str, mark: str) -> list[Converter]:
    """Raises `BadValue` for a mark that we cannot read, since it may turn the direction round."""
    converters: list[Converter] = []
    for sense, pattern in (("from", FROM), ("toward", TOWARD)):
        if re.search(pattern, mark, re.IGNORECASE):
            converters.append(partial(_with_sense, sense))
    rest = re.sub(_DEGREES_TRUE, "", re.sub(f"(?i){FROM}|{TOWARD}", "", mark)).strip(" /@")
    if kind == "drift" and (unit := unit_of(rest)) and unit.dimension == "speed":
        return [partial(with_speed_unit, rest), *converters]
    if words_of(rest):
        raise BadValue(
            f"cannot be in {quoted(mark)}", "Give speeds in kn or m/s, and directions in degrees true."
        )
    return converters


def _with_sense(sense: str, value: Value) -> Value:
    return value if isinstance(value, BadValue) else f"{sense} {text_of(value)}"


def with_speed_unit(unit: str, value: Value) -> Value:
    """The drift with this unit on its speed, unless that has its own."""
    try:
        speed, direction = split_drift(value)
    except BadValue:
        return value
    return f"{speed} {unit} {direction}".strip() if speed[-1].isdigit() else value
