"""Lists and mappings of values: how a declared key is read, written and told to an editor."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from typing import Any, NamedTuple

from mrtas_cli.formats.values import BadValue, Context, key_of, quoted, split_list, suggestion, wrong_shape
from mrtas_cli.model.units import ticks

# The way from the top of a document to one value, such as ("tasks", 3, "after", 0).
Trail = tuple[str | int, ...]
Flaws = list[tuple[Trail, BadValue]]


class Kind(NamedTuple):
    """`read` raises `BadValue`. `write` gives plain data for a value that is not plain already."""

    name: str
    read: Callable[[Any, Context], Any]
    schema: dict[str, Any]
    write: Callable[[Any], Any] | None = None


class BadParts(BadValue):
    """Everything that is wrong inside a list or mapping."""

    def __init__(self, flaws: Flaws) -> None:
        super().__init__(flaws[0][1].cause, flaws[0][1].remedy)
        self.flaws = flaws


def flaws_at(step: str | int, error: BadValue) -> Flaws:
    inside = error.flaws if isinstance(error, BadParts) else [((), error)]
    return [((step, *trail), flaw) for trail, flaw in inside]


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
    values, flaws, read = [], [], item.read
    for step, typed in steps:
        try:
            values.append(read(typed, context))
        except BadValue as error:
            flaws += flaws_at(step, error)
    if flaws:
        raise BadParts(flaws)
    return values


@dataclass(frozen=True)
class Key:
    """`spellings` lists the headings of its column, the one that we write first.

    A key is the `field` of the same name in the model, unless it names another. `since` is the first
    format of scenario files that has it.
    """

    name: str
    kind: Kind = field(compare=False)
    help: str = ""
    spellings: str = ""
    required: bool = False
    field: str = ""
    since: int = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "field", self.field or self.name)

    @property
    def headings(self) -> tuple[str, ...]:
        return tuple(self.spellings.split(", ")) if self.spellings else ()


class Record:
    """A mapping with known keys, which stands for one `model` object. `make` builds that from its fields."""

    # Tables lay these out in ways of their own.
    _LAID_OUT = ("id", "name", "after", "duration", "resource", "position")

    def __init__(self, model: Any, *keys: Key, make: Callable[..., Any] | None = None) -> None:
        self.keys = {key.name: key for key in keys}
        self.columns = {key.name: key for key in keys if key.headings and key.name not in self._LAID_OUT}
        self.moments = [key.name for key in keys if key.kind.name == "moment"]
        self.make = make or model
        self._required = {key.field: key.name for key in keys if key.required}
        self._required_fields = frozenset(self._required)
        # In text, a dash does not stand for none.
        self._readers = {
            key.name: (key.field, key.kind.read, (None,) if key.kind.name in _TEXT else (None, "", "-"))
            for key in keys
        }
        self._defaults = defaults = _defaults(model)
        self._writers = [
            (key.name, key.field, key.kind.write, defaults.get(key.field, MISSING)) for key in keys
        ]
        self._has_parts = "parts" in defaults

    @property
    def kind(self) -> Kind:
        schema = {
            "type": "object",
            "properties": {
                name: key.kind.schema | ({"description": key.help} if key.help else {})
                for name, key in self.keys.items()
            },
            "required": list(self._required.values()),
            "patternProperties": {r"^(x-|\$)": {}},
            "additionalProperties": False,
        }
        return Kind("", self.read, schema, self.write)

    def read(self, typed: Any, context: Context) -> Any:
        values, flaws = self.gather(typed, context)
        if flaws:
            raise BadParts(flaws)
        return self.make(**values)

    def gather(self, typed: Any, context: Context) -> tuple[dict[str, Any], Flaws]:
        """The fields that could be read, and the flaws of the rest. Keys may be in any case, or empty."""
        if not isinstance(typed, dict):
            examples = ", ".join([*self.keys][:3])
            return {}, [((), wrong_shape(typed, f"a mapping with keys such as {examples}"))]
        values: dict[str, Any] = {}
        flaws: Flaws = []
        unknown = []
        for spelling, value in typed.items():
            if not (reader := self._readers.get(spelling) or self._readers.get(key_of(spelling))):
                unknown.append(spelling)
                continue
            name, read, blanks = reader
            if name in values:
                flaws.append(((key_of(spelling),), BadValue("is given twice", "Keep one of them.")))
            elif value not in blanks:
                try:
                    values[name] = read(value, context)
                except BadValue as error:
                    flaws += flaws_at(key_of(spelling), error)
        if unknown or not values.keys() >= self._required_fields:
            unknown = [spelling for spelling in unknown if not key_of(spelling).startswith(("x_", "$"))]
            flaws += self._missing(values, flaws, unknown)
            flaws += [((spelling,), self._unknown(key_of(spelling), typed[spelling])) for spelling in unknown]
        return values, flaws

    def _missing(self, values: dict[str, Any], flaws: Flaws, unknown: list[str]) -> Flaws:
        """A misspelt key is one fault, not an unknown key and a missing one."""
        flawed = {trail[0] for trail, _ in flaws}
        return [
            ((key,), BadValue("is missing", "Add it."))
            for name, key in self._required.items()
            if name not in values and key not in flawed and not any(suggestion(u, [key]) for u in unknown)
        ]

    def _unknown(self, key: str, value: object) -> BadValue:
        if key.isdecimal() and value is None:
            remedy = "Inside braces a comma starts a new key: write decimals with a point."
        else:
            headed = (name for name, known in self.keys.items() if key in map(key_of, known.headings))
            remedy = suggestion(next(headed, key), self.keys) or f"Use one of: {', '.join(self.keys)}."
        return BadValue("is not a known key", remedy)

    def write(self, item: Any) -> dict[str, Any]:
        """Defaults are left out."""
        entry = {
            key: write(value) if write else value
            for key, name, write, default in self._writers
            if (value := getattr(item, name)) != default
        }
        # In Python, a resource can be changed without its parts.
        if (
            self._has_parts
            and item.parts
            and sum(map(ticks, item.parts.values())) == ticks(item.resource or 0)
        ):
            entry["resource"] = dict(item.parts)
        return entry

    def format_of(self, items: Collection[Any]) -> int:
        """The first format that has every key that these items use."""
        newer = [(key, self._defaults.get(key.field)) for key in self.keys.values() if key.since > 1]
        used = (
            key.since for key, default in newer if any(getattr(item, key.field) != default for item in items)
        )
        return max(used, default=1)


_TEXT = ("id", "ids", "text")


def _defaults(model: Any) -> dict[str, Any]:
    if not is_dataclass(model):
        return getattr(model, "_field_defaults", {})
    return {f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in fields(model)}
