"""What a kind of value is, and the kinds that hold others: lists, and mappings of any names."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from mrtas_cli.formats.values import BadValue, Context, key_of, quoted, split_list, wrong_shape

# The way from the top of a document to one value, such as ("tasks", 3, "after", 0).
Trail = tuple[str | int, ...]
# What is wrong inside a list or mapping, each with the trail from there to the value.
ValueErrors = list[tuple[Trail, BadValue]]


class Kind(NamedTuple):
    """`read` raises `BadValue`. `write` gives plain data for a value that is not plain already."""

    name: str
    read: Callable[[Any, Context], Any]
    schema: dict[str, Any]
    write: Callable[[Any], Any] | None = None
    # Whether it is a moment in the past, so that a time of day is the last such time and not the next.
    is_past: bool = False


class BadParts(BadValue):
    """Everything that is wrong inside a list or mapping."""

    def __init__(self, errors: ValueErrors) -> None:
        super().__init__(errors[0][1].cause, errors[0][1].remedy)
        self.errors = errors


def errors_at(step: str | int, error: BadValue) -> ValueErrors:
    inside = error.errors if isinstance(error, BadParts) else [((), error)]
    return [((step, *trail), inner_error) for trail, inner_error in inside]


def plain(name: str, read: Callable[[Any], Any], schema: dict[str, Any]) -> Kind:
    """A kind that means the same in every mission."""
    return Kind(name, lambda typed, context: read(typed), schema)


def as_list(typed: Any, context: Context | None = None) -> list[Any]:
    if not isinstance(typed, list):
        raise wrong_shape(typed, "a list, each item on a line that starts with '- '")
    return typed


def as_short_list(typed: Any) -> list[Any]:
    """One item needs no brackets."""
    return [typed] if isinstance(typed, str | int | float | dict) else as_list(typed)


def list_of(item: Kind, listed: Callable[[Any], list[Any]] = as_list) -> Kind:
    def read(typed: Any, context: Context) -> tuple[Any, ...]:
        return tuple(_read_each(item, enumerate(listed(typed)), context))

    def write(values: Iterable[Any]) -> list[Any]:
        return list(map(item.write, values) if item.write else values)

    return Kind("", read, {"type": "array", "items": item.schema}, write)


def numbers(item: Kind, count: int, wanted: str) -> Kind:
    def listed(typed: Any) -> list[Any]:
        items = as_short_list(typed)
        if len(items) == 1 and isinstance(items[0], str):
            items = split_list(items[0])
        if len(items) != count:
            raise BadValue(f"needs {count} numbers, not {len(items)}", f"Give {wanted}.")
        return items

    kind = list_of(item, listed)
    return kind._replace(schema=kind.schema | {"minItems": count, "maxItems": count})


def by_name(item: Kind, name_of: Callable[[str], str] = key_of) -> Kind:
    def read(typed: Any, context: Context) -> dict[str, Any]:
        if not isinstance(typed, dict):
            raise wrong_shape(typed, "a mapping of names to values")
        named = {name_of(str(name)): value for name, value in typed.items()}
        if len(named) < len(typed) or "" in named:
            cause = f"has an empty or repeated name among {quoted(', '.join(typed))}"
            raise BadValue(cause, "Give each once.")
        return dict(zip(named, _read_each(item, named.items(), context), strict=True))

    def write(named: Any) -> dict[str, Any]:
        return {name: item.write(v) if item.write else v for name, v in named.items() if v is not None}

    return Kind("", read, {"type": "object", "additionalProperties": item.schema}, write)


def _read_each(item: Kind, steps: Iterable[tuple[Any, Any]], context: Context) -> list[Any]:
    values, errors, read = [], [], item.read
    for step, typed in steps:
        try:
            values.append(read(typed, context))
        except BadValue as error:
            errors += errors_at(step, error)
    if errors:
        raise BadParts(errors)
    return values
