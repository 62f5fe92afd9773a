"""Mappings with declared keys: how each is read, written and told to an editor."""

from collections.abc import Callable, Collection
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from typing import Any

from mrtas_cli.formats.values import BadValue, Context, key_of, suggestion, wrong_shape
from mrtas_cli.formats.values.containers import BadParts, ValueErrors, errors_at
from mrtas_cli.formats.values.containers import Kind as Kind
from mrtas_cli.mission.units import ticks


@dataclass(frozen=True)
class Key:
    """`spellings` lists the headings of its column, the one that we write first.

    A key is the `field` of the same name in the model, unless it names another. `since` is the first
    format of scenario files that has it. `if_missing` is the remedy where a required key is left out.
    """

    name: str
    kind: Kind = field(compare=False)
    help: str = ""
    spellings: str = ""
    required: bool = False
    field: str = ""
    since: int = 1
    if_missing: str = "Add it."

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
        # By key: its field, its reader, and the values that stand for none. In text, a dash is not one.
        self._readers = {
            key.name: (key.field, key.kind.read, (None,) if key.kind.name in _TEXT else (None, "", "-"))
            for key in keys
        }
        self._defaults = defaults = _defaults(model)
        # For each key: its name, its field, its writer, and the default that is left unwritten.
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
        values, errors = self.gather(typed, context)
        if errors:
            raise BadParts(errors)
        return self.make(**values)

    def gather(self, typed: Any, context: Context) -> tuple[dict[str, Any], ValueErrors]:
        """The fields that could be read, and the errors of the rest. Keys may be in any case, or empty."""
        if not isinstance(typed, dict):
            examples = ", ".join([*self.keys][:3])
            return {}, [((), wrong_shape(typed, f"a mapping with keys such as {examples}"))]
        values: dict[str, Any] = {}
        errors: ValueErrors = []
        unknown = []
        for spelling, value in typed.items():
            if not (reader := self._readers.get(spelling) or self._readers.get(key_of(spelling))):
                unknown.append(spelling)
                continue
            name, read, blanks = reader
            if name in values:
                errors.append(((key_of(spelling),), BadValue("is given twice", "Keep one of them.")))
            elif value not in blanks:
                try:
                    values[name] = read(value, context)
                except BadValue as error:
                    errors += errors_at(key_of(spelling), error)
        if unknown or not values.keys() >= self._required_fields:
            unknown = [spelling for spelling in unknown if not key_of(spelling).startswith(("x_", "$"))]
            errors += self._missing(values, errors, unknown)
            errors += [
                ((spelling,), self._unknown(key_of(spelling), typed[spelling])) for spelling in unknown
            ]
        return values, errors

    def _missing(self, values: dict[str, Any], errors: ValueErrors, unknown: list[str]) -> ValueErrors:
        """A misspelt key is one fault, not an unknown key and a missing one."""
        faulty = {trail[0] for trail, _ in errors}
        return [
            ((key,), BadValue("is missing", self.keys[key].if_missing))
            for name, key in self._required.items()
            if name not in values and key not in faulty and not any(suggestion(u, [key]) for u in unknown)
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
        # Parts are written only if they still add up, since in Python a resource can be changed without them.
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
