"""The kinds of value that a key can have."""

from typing import Any

from mrtas_cli.formats import values
from mrtas_cli.formats.values import BadValue, Context, positions
from mrtas_cli.formats.values.records import (
    Key,
    Kind,
    Record,
    as_short_list,
    by_name,
    list_of,
    numbers,
    plain,
)
from mrtas_cli.model.geo import Position
from mrtas_cli.model.scenario import SPEED_FACTORS
from mrtas_cli.model.units import LARGEST_VALUE, UNITS_PER_HOUR

_WORD = {"type": ["string", "number"]}
_AMOUNT = {"type": "number", "minimum": 0, "maximum": LARGEST_VALUE}

ANYTHING = Kind("", lambda typed, context: typed, {})
ID = plain("id", values.as_id, _WORD)
TEXT = plain("text", values.as_text, _WORD)
AMOUNT = plain("", values.as_amount, _AMOUNT)
TIME = AMOUNT._replace(name="time")
MOMENT = AMOUNT._replace(name="moment")
RESOURCE = AMOUNT._replace(name="resource")
TOTAL = plain("", values.as_total, {"type": "number", "minimum": 0})
RATE = plain("rate", values.as_rate, _AMOUNT)
FACTOR = plain("", values.as_positive, {"type": "number", "exclusiveMinimum": 0})
SPEED = FACTOR._replace(name="speed")
SHARE = plain("share", values.as_share, {**_WORD, "minimum": 0, "exclusiveMaximum": 1, "pattern": "%$"})
SEA_STATE = plain(
    "sea_state", values.as_sea_state, {"type": "integer", "minimum": 1, "maximum": len(SPEED_FACTORS)}
)
TIME_UNIT = plain("", values.as_time_unit, {"enum": list(UNITS_PER_HOUR)})
FACTORS = numbers(FACTOR, len(SPEED_FACTORS), "one for each sea state")
LATITUDE = plain("latitude", positions.as_latitude, {**_WORD, "minimum": -90, "maximum": 90})
LONGITUDE = plain("longitude", positions.as_longitude, {**_WORD, "minimum": -180, "maximum": 180})

COORDINATES = Record(
    Position,
    Key("lat", LATITUDE, "Decimal degrees, north positive; or as 54°30.0'N.", "Latitude, Lat", required=True),
    Key(
        "lon",
        LONGITUDE,
        "Decimal degrees, east positive; or as 10°15.0'W.",
        "Longitude, Lon, Long, Lng",
        required=True,
    ),
)
_TEXTS = list_of(TEXT, as_short_list)
_PARTS = by_name(RESOURCE)
_LIMITS = numbers(AMOUNT, 2, "[lower, upper]")


def _as_position(typed: Any, context: Context) -> Any:
    return COORDINATES.read(positions.split_position(typed) if isinstance(typed, str) else typed, context)


def _as_ids(typed: Any, context: Context) -> tuple[str, ...]:
    return values.listed_ids(_TEXTS.read(typed, context), context.ids)


def _as_total_or_parts(typed: Any, context: Context) -> Any:
    return (_PARTS if isinstance(typed, dict) else RESOURCE).read(typed, context)


def _as_range(typed: Any, context: Context) -> tuple[float, float]:
    lower, upper = _LIMITS.read(typed, context)
    if lower > upper:
        raise BadValue(f"has its lower limit ({lower}) above its upper limit ({upper})", "Swap them.")
    return lower, upper


POSITION = Kind(
    "position", _as_position, {"anyOf": [COORDINATES.kind.schema, {"type": "string"}]}, COORDINATES.write
)
IDS = Kind("ids", _as_ids, {"type": ["array", "string", "number"], "items": _WORD}, list)
RESOURCE_OR_PARTS = Kind("resource", _as_total_or_parts, {"anyOf": [RESOURCE.schema, _PARTS.schema]})
RANGE = _LIMITS._replace(read=_as_range)
