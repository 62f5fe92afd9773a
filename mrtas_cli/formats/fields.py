"""The kinds of value in a schema, as pydantic types that read text the way `values` does."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema, WrapValidator

from mrtas_cli.formats import values
from mrtas_cli.formats.positions import as_latitude, as_longitude
from mrtas_cli.formats.values import BadValue, key_of, quoted, suggestion, wrong_shape
from mrtas_cli.model.scenario import SPEED_FACTORS
from mrtas_cli.model.units import LARGEST_VALUE, UNITS_PER_HOUR

_ID = {"type": ["string", "number"]}
_AMOUNT = {"type": "number", "minimum": 0, "maximum": LARGEST_VALUE}
# Keys whose value is text, in which a dash does not stand for none.
_TEXT_KEYS = frozenset({"id", "name", "usv", "task", "from", "to", "after"})


def about(description: str) -> Any:
    return Field(description=description)


def keys_of(entry: Any) -> BeforeValidator:
    """Lets the keys of a TypedDict be typed in any case, or be left empty. Unknown keys get a suggestion."""
    known = dict.fromkeys(entry.__annotations__).keys()

    def tidy_keys(typed: Any) -> dict[str, Any]:
        if not isinstance(typed, dict):
            raise wrong_shape(typed, f"a mapping with keys such as {', '.join(list(known)[:3])}")
        given = typed.values()
        if typed.keys() <= known and None not in given and "-" not in given and "" not in given:
            return typed
        tidied: dict[str, Any] = {}
        for spelling, value in typed.items():
            key = key_of(spelling)
            if key in tidied:
                tidied[key] = BadValue("is given twice", "Keep one of them.")
            elif key in known:
                if value is not None and (key in _TEXT_KEYS or value not in ("", "-")):
                    tidied[key] = value
            elif not key.startswith(("x_", "$")):
                tidied[spelling] = _unknown_key(key, value, list(known))
        return tidied

    return BeforeValidator(tidy_keys)


def _unknown_key(key: str, value: object, known: list[str]) -> BadValue:
    if key.isdecimal() and value is None:
        remedy = "Inside braces a comma starts a new key: write decimals with a point."
    else:
        remedy = suggestion(key, known) or f"Use one of: {', '.join(known)}."
    return BadValue("is not a known key", remedy)


def _as_list(typed: Any) -> list[Any]:
    if not isinstance(typed, list):
        raise wrong_shape(typed, "a list, each item on a line that starts with '- '")
    return typed


def _as_short_list(typed: Any) -> list[Any]:
    """One item needs no brackets."""
    return [typed] if isinstance(typed, str | int | float | dict) else _as_list(typed)


def _numbers(count: int, wanted: str) -> BeforeValidator:
    def as_numbers(typed: Any) -> list[Any]:
        items = _as_short_list(typed)
        if len(items) == 1 and isinstance(items[0], str):
            items = values.split_list(items[0])
        if len(items) != count:
            raise BadValue(f"needs {count} numbers, not {len(items)}", f"Give {wanted}.")
        return items

    return BeforeValidator(as_numbers)


def _ordered(limits: tuple[float, float], read: Callable[[Any], tuple[float, float]]) -> tuple[float, float]:
    lower, upper = read(limits)
    if lower > upper:
        raise BadValue(f"has its lower limit ({lower}) above its upper limit ({upper})", "Swap them.")
    return lower, upper


def _by_name(typed: Any) -> dict[str, Any]:
    if not isinstance(typed, dict):
        raise wrong_shape(typed, "a mapping of names to values")
    named = {key_of(name): value for name, value in typed.items()}
    if len(named) < len(typed) or "" in named:
        raise BadValue(f"has an empty or repeated name among {quoted(', '.join(typed))}", "Give each once.")
    return named


def _total_or_parts(typed: Any, read_parts: Callable[[Any], dict[str, float]]) -> Any:
    return read_parts(typed) if isinstance(typed, dict) else values.as_amount(typed)


IS_LIST = BeforeValidator(_as_list)
IS_SHORT_LIST = BeforeValidator(_as_short_list)
IS_NAMED = BeforeValidator(_by_name)

Id = Annotated[str, PlainValidator(values.as_id), WithJsonSchema(_ID)]
Text = Annotated[str, PlainValidator(values.as_text), WithJsonSchema(_ID)]
Amount = Annotated[float, PlainValidator(values.as_amount), WithJsonSchema(_AMOUNT)]
Total = Annotated[float, PlainValidator(values.as_total), WithJsonSchema({"type": "number", "minimum": 0})]
Rate = Annotated[float, PlainValidator(values.as_rate), WithJsonSchema(_AMOUNT)]
Positive = Annotated[
    float, PlainValidator(values.as_positive), WithJsonSchema({"type": "number", "exclusiveMinimum": 0})
]
Share = Annotated[
    float,
    PlainValidator(values.as_share),
    WithJsonSchema({"type": ["number", "string"], "minimum": 0, "exclusiveMaximum": 1, "pattern": "%$"}),
]
SeaState = Annotated[
    int,
    PlainValidator(values.as_sea_state),
    WithJsonSchema({"type": "integer", "minimum": 1, "maximum": len(SPEED_FACTORS)}),
]
Unit = Annotated[str, PlainValidator(values.as_time_unit), WithJsonSchema({"enum": list(UNITS_PER_HOUR)})]
Latitude = Annotated[
    float, PlainValidator(as_latitude), WithJsonSchema({**_ID, "minimum": -90, "maximum": 90})
]
Longitude = Annotated[
    float, PlainValidator(as_longitude), WithJsonSchema({**_ID, "minimum": -180, "maximum": 180})
]
Ids = Annotated[
    list[Text], IS_SHORT_LIST, WithJsonSchema({"type": ["array", "string", "number"], "items": _ID})
]
Amounts = Annotated[dict[str, Amount], IS_NAMED]
# A number, or named parts that are summed.
Resource = Annotated[
    Amounts,
    WrapValidator(_total_or_parts),
    WithJsonSchema({"anyOf": [_AMOUNT, {"type": "object", "additionalProperties": _AMOUNT}]}),
]
Range = Annotated[tuple[Amount, Amount], _numbers(2, "[lower, upper]"), WrapValidator(_ordered)]
SpeedFactors = Annotated[tuple[Positive, ...], _numbers(len(SPEED_FACTORS), "one for each sea state")]
