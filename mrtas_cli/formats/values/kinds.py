"""The kinds of value that a key can have."""

from dataclasses import asdict
from typing import Any

from mrtas_cli.formats import values
from mrtas_cli.formats.values import BadValue, Context, clock, crews, drift, positions, quantities, sightings
from mrtas_cli.formats.values.chinese import simplified
from mrtas_cli.formats.values.containers import Kind, as_short_list, by_name, list_of, numbers, plain
from mrtas_cli.formats.values.records import Key, Record
from mrtas_cli.formats.values.spreads import as_spread, spread_as_written
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import SearchArea
from mrtas_cli.mission.scenario import SPEED_FACTORS
from mrtas_cli.mission.units import LARGEST_VALUE, UNITS_PER_HOUR

# The words for an end that lies where the USV began.
BACK_TO_START = ("start", "home", "base", "yes", "起点", "出发点", "出发地", "原地", "母港", "基地", "是")

_WORD = {"type": ["string", "number"]}
_AMOUNT = {"type": "number", "minimum": 0, "maximum": LARGEST_VALUE}
_QUANTITY = {**_AMOUNT, **_WORD, "pattern": "[0-9]"}
_WORDS = {"type": ["array", "string", "number"], "items": _WORD}

ANYTHING = Kind("", lambda typed, context: typed, {})
ID = plain("id", values.as_id, _WORD)
TEXT = plain("text", values.as_text, _WORD)
AMOUNT = plain("", values.as_amount, _AMOUNT)
# Unlike in text, a dash here stands for none.
WORD = TEXT._replace(name="word")
TIME = Kind("time", quantities.as_time, _QUANTITY)
BOARDING = TIME._replace(read=quantities.as_boarding)
MOMENT = Kind("moment", quantities.as_moment, _QUANTITY)
EARLIEST = MOMENT._replace(read=quantities.as_earliest)
SIGHTING = Kind("moment", sightings.as_sighting, _WORD, is_past=True)
START = Kind("start", lambda typed, context: clock.as_start(typed), _WORD, clock.start_text)
RESOURCE = Kind("resource", quantities.as_resource, _QUANTITY)
RATE = Kind("rate", quantities.as_rate, _QUANTITY)
SPEED = Kind("speed", quantities.as_speed, {**_QUANTITY, "exclusiveMinimum": 0})
LENGTH = Kind("length", quantities.as_length, _QUANTITY)
MILES = Kind("length", quantities.as_miles, {**_QUANTITY, "exclusiveMinimum": 0})
COUNT = plain("count", values.as_count, {"type": "integer", "minimum": 0, "maximum": values.MOST_COUNT})
FLAG = plain("flag", values.as_flag, {"type": "boolean"})
URGENCY = plain("urgency", values.as_urgency, {"anyOf": [_AMOUNT, {"enum": list(values.URGENCIES)}]})
TOTAL = plain("", values.as_total, {"type": "number", "minimum": 0})
FACTOR = plain("", values.as_positive, {"type": "number", "exclusiveMinimum": 0})
SHARE = plain("share", values.as_share, {**_WORD, "minimum": 0, "exclusiveMaximum": 1, "pattern": "%$"})
SPREAD = SHARE._replace(read=lambda typed, context: as_spread(typed), write=spread_as_written)
SEA_STATE = plain(
    "sea_state", values.as_sea_state, {"type": "integer", "minimum": 1, "maximum": len(SPEED_FACTORS)}
)
TIME_UNIT = plain("", quantities.as_time_unit, {"enum": list(UNITS_PER_HOUR)})
FACTORS = numbers(FACTOR, len(SPEED_FACTORS), "one for each sea state")
LATITUDE = plain("latitude", positions.as_latitude, {**_WORD, "minimum": -90, "maximum": 90})
LONGITUDE = plain("longitude", positions.as_longitude, {**_WORD, "minimum": -180, "maximum": 180})

COORDINATES = Record(
    Position,
    Key(
        "lat",
        LATITUDE,
        "Decimal degrees, north positive; or as 54°30.0'N.",
        "Latitude, Lat, 纬度",
        required=True,
    ),
    Key(
        "lon",
        LONGITUDE,
        "Decimal degrees, east positive; or as 10°15.0'W.",
        "Longitude, Lon, Long, Lng, 经度",
        required=True,
    ),
)
SEARCH = Record(
    SearchArea,
    Key(
        "radius",
        MILES,
        "The radius to search about the position, in nautical miles unless a unit is given.",
        "Search radius, 搜索半径",
        required=True,
    ),
    Key(
        "spacing",
        MILES,
        "The distance between the legs of the search, in nautical miles unless a unit is given.",
        "Track spacing, 航线间距",
        required=True,
    ),
    Key("done", SHARE, "The share of the pattern that has been sailed; written by replan.", "Search done"),
)


def _direction(sense: str) -> Kind:
    return plain("direction", lambda typed: drift.as_direction(typed, sense), _WORD)


DRIFT_SPEED = plain("speed", drift.as_drift_speed, _QUANTITY)
DRIFT_PARTS = Record(
    dict,
    Key(
        "speed",
        DRIFT_SPEED,
        "In knots unless a unit is given.",
        "Drift speed, 漂移速度",
        required=True,
    ),
    Key("toward", _direction("toward"), "Where it goes: degrees true, or a compass point.", "Drift toward"),
    Key("from", _direction("from"), "In place of toward: where it comes from.", "Drift from"),
    Key("direction", _direction(""), "As toward, unless it says from.", "Drift direction, 漂移方向"),
    make=drift.drift_of,
)
_COORDINATE_NAMES = {
    heading.lower(): name for name, key in COORDINATES.keys.items() for heading in key.headings
}
_TEXTS = list_of(TEXT, as_short_list)
_PARTS = by_name(RESOURCE)
_LIMITS = numbers(AMOUNT, 2, "[lower, upper]")


def _as_position(typed: Any, context: Context) -> Any:
    if isinstance(typed, list) and len(typed) == 2:
        first, second = map(values.as_text, typed)
        if not (first + second).strip("+-.0123456789"):
            remedy = f"Write {{lat: {first}, lon: {second}}} or {{lon: {first}, lat: {second}}}."
            raise BadValue("is a list, which programs give in either order", remedy)
        typed = f"{first}; {second}"
    if isinstance(typed, str):
        typed = positions.split_position(typed)
    elif isinstance(typed, dict) and not typed.keys() <= COORDINATES.keys.keys():
        renamed = {_COORDINATE_NAMES.get(values.key_of(key), key): value for key, value in typed.items()}
        typed = renamed if len(renamed) == len(typed) else typed
    if isinstance(typed, dict) and isinstance(typed.get("lat"), str) and isinstance(typed.get("lon"), str):
        lat, lon = positions.in_one_notation(typed["lat"], typed["lon"])
        typed = {**typed, "lat": lat, "lon": lon}
    return COORDINATES.read(typed, context)


def _as_end(typed: Any, context: Context) -> Any:
    if (
        isinstance(typed, str | int)
        and typed != "start"
        and (haven := context.havens.get(values.as_text(typed)))
    ):
        return haven
    if not isinstance(typed, str) or any(map(str.isdecimal, typed)):
        return _as_position(typed, context)
    if simplified(values.key_of(typed)) not in (*BACK_TO_START, "true"):
        raise values.wrong_shape(typed, "a position, a haven's id, or the word start")
    return "start"


def _as_track_end(typed: Any, context: Context) -> Any:
    """A position, or a haven's id. An unknown haven is left for the rules to report."""
    if isinstance(typed, list | dict):
        return _as_position(typed, context)
    if (text := values.as_text(typed)) in context.havens:
        return text
    try:
        return _as_position(text, context)
    except BadValue:
        if positions.looks_like_position(text):
            raise
        return values.as_id(text)


def _as_points(typed: Any) -> list[Any]:
    points = positions.split_positions(typed) if isinstance(typed, str) else as_short_list(typed)
    # In brackets, YAML parts a latitude from its longitude at the comma between them.
    if not all(positions.has_both_halves(point) for point in points if isinstance(point, str)):
        shown = values.quoted(typed if isinstance(typed, str) else ", ".join(map(str, points)))
        remedy = "Write them without brackets and with semicolons between, as in 54.5, -10.25; 54.6, -10.3."
        raise BadValue(f"is no list of positions ({shown})", remedy)
    return points


def _as_drift(typed: Any, context: Context) -> Any:
    if isinstance(typed, dict):
        return DRIFT_PARTS.read(typed, context)
    if isinstance(typed, str) and typed.lower() in values.NONE_MARKS:
        return None
    if isinstance(typed, list):
        raise values.wrong_shape(typed, "text such as 1.2 kn 170°, or {speed: 1.2, toward: 170}")
    return drift.as_drift_in_one_piece(typed)


def _as_ids(typed: Any, context: Context) -> tuple[str, ...]:
    return values.listed_ids(_TEXTS.read(typed, context), context.ids)


def _as_havens(typed: Any, context: Context) -> tuple[str, ...]:
    return values.listed_ids(_TEXTS.read(typed, context), context.havens)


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
IDS = Kind("ids", _as_ids, _WORDS, list)
HAVENS = IDS._replace(read=_as_havens)
RESOURCE_OR_PARTS = Kind("resource", _as_total_or_parts, {"anyOf": [RESOURCE.schema, _PARTS.schema]})
RANGE = _LIMITS._replace(read=_as_range)
END = Kind(
    "end", _as_end, POSITION.schema, lambda end: end if isinstance(end, str) else COORDINATES.write(end)
)
TRACK_END = END._replace(
    name="position", read=_as_track_end, schema={"anyOf": [COORDINATES.kind.schema, _WORD]}
)
_POINTS = list_of(POSITION, _as_points)
POINTS = _POINTS._replace(name="position", schema={"anyOf": [_POINTS.schema, POSITION.schema]})
DRIFT = Kind("drift", _as_drift, {"anyOf": [DRIFT_PARTS.kind.schema, _WORD]}, asdict)
USVS = Kind("id", crews.as_usvs, _WORDS)
TEAM = Kind(
    "team",
    crews.as_team,
    {"type": ["array", "string", "integer"], "minimum": 1, "items": _WORDS},
    lambda team: (
        [list(role) if isinstance(role, tuple) else role for role in team]
        if isinstance(team, tuple)
        else team
    ),
)
