"""What any reader hands to validation: plain values that remember their line or cell."""

import re
from dataclasses import dataclass, field
from typing import Any

from mrtas_cli.formats.limits import MOST_FAULTS
from mrtas_cli.formats.values import BadValue, Context, as_id, key_of, quoted
from mrtas_cli.formats.values.clock import doubt_about
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.formats.values.records import Record
from mrtas_cli.formats.values.sightings import doubt_about_sighting
from mrtas_cli.wording.faults import Fault, InputError

# A line number, or anything that prints as a whole location, such as a cell.
Place = object
Edge = tuple[str, str]

# What to call an item of a list, and the key of its id.
_ITEMS = {
    "tasks": ("task", "id"),
    "usvs": ("USV", "id"),
    "options": ("USV", "usv"),
    "havens": ("haven", "id"),
}
# Warnings are alike if they end in the same so many letters, and only the first few of them are given.
_LETTERS_COMPARED = 12
_MOST_ALIKE = 5


class Entry(dict[str, Any]):
    """A mapping. `places` locates the keys that are not at the place of the mapping itself."""

    places: dict[str | int, Place] | None = None

    def put(self, key: str, value: Any, place: Place) -> None:
        self[key] = value
        if self.places is None:
            self.places = {}
        self.places[key] = place


class Listing(list[Any]):
    """A list. `places` locates the items that are not at the place of the list itself."""

    places: dict[str | int, Place] | None = None

    def add(self, value: Any, place: Place) -> None:
        if self.places is None:
            self.places = {}
        self.places[len(self)] = place
        self.append(value)


@dataclass
class Precedence:
    """Precedence that is given apart from the tasks. `edges` has the place of each (before, after) pair."""

    label: str
    where: str
    edges: dict[Edge, Place] = field(default_factory=dict)


@dataclass
class Document:
    """A file's content as mappings, lists, text and None, with the faults and warnings found so far."""

    source: str
    root: Any = None
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Warnings about single values, grouped by their last letters so that many alike can be cut short.
    doubts: dict[str, list[str]] = field(default_factory=dict)

    def at(self, trail: Trail) -> Any:
        """The value at the end of `trail`, or None. Keys match in any letter case."""
        return self._follow(trail)[0]

    def where(self, trail: Trail) -> str:
        """The location of the last value on `trail` that exists, such as `mission.yaml:12`."""
        return self.locate(self._follow(trail)[1])

    def locate(self, place: Place) -> str:
        if place is None:
            return self.source
        return f"{self.source}:{place}" if isinstance(place, int) else str(place)

    def items_at(self, trail: Trail) -> list[Trail]:
        """The trail to each item of the list at `trail`."""
        items = self.at(trail)
        return [(*trail, index) for index in range(len(items) if isinstance(items, list) else 0)]

    def id_at(self, trail: Trail) -> str:
        """The id at `trail`, if it is a valid one."""
        try:
            return as_id(self.at(trail))
        except BadValue:
            return ""

    def read(self, record: Record, trail: Trail, context: Context) -> tuple[dict[str, Any], bool]:
        """The fields at `trail` that could be read, and whether all could. The others are reported."""
        values, errors = record.gather(self.at(trail), context)
        for inner, error in errors:
            self.fault((*trail, *inner), f"{self.describe((*trail, *inner))} {error.cause}", error.remedy)
        for key in record.moments if context.start is not None else ():
            if values.get(key) is not None:
                self.check_moment((*trail, key), context, record.keys[key].kind.is_past)
        return values, not errors

    def check_moment(self, trail: Trail, context: Context, is_past: bool = False) -> None:
        doubt_of = doubt_about_sighting if is_past else doubt_about
        if context.start is not None and (doubt := doubt_of(self.at(trail), context)):
            self.doubt(trail, f"{self.describe(trail)} {doubt}")

    def warn(self, text: str | Fault, where: str = "") -> None:
        """Says that the mission as read may not be the mission as meant."""
        self.warnings.append(f"{where}: {text}" if where else str(text))

    def doubt(self, trail: Trail, text: str) -> None:
        """A warning about one value. Of many with the same last words, only the first few are given."""
        ending = re.sub(r"[^a-z]", "", text)[-_LETTERS_COMPARED:]
        alike = self.doubts.setdefault(ending, [])
        alike.append(f"{where}: {text}" if (where := self.where(trail)) else text)

    def all_warnings(self) -> tuple[str, ...]:
        doubts = []
        for alike in self.doubts.values():
            doubts += alike[:_MOST_ALIKE]
            if len(alike) > _MOST_ALIKE:
                doubts[-1] += f" The same holds for {len(alike) - _MOST_ALIKE:,} more."
        return tuple(dict.fromkeys((*self.warnings, *doubts)))

    def describe(self, trail: Trail) -> str:
        """In the author's terms: ("tasks", 3, "options", 0, "duration") is "task 9, USV 2: duration"."""
        owners, keys = [], []
        for depth, step in enumerate(trail):
            if isinstance(step, str):
                keys.append(step if step.isidentifier() else quoted(step))
            elif keys and keys[-1] in _ITEMS:
                noun, id_key = _ITEMS[keys[-1]]
                name = self.id_at((*trail[: depth + 1], id_key))
                owners.append(f"{noun} {name}" if name else f"entry {step + 1} of {keys[-1]}")
                keys = []
        return ": ".join(filter(None, (", ".join(owners), ".".join(keys)))) or "the file's content"

    def fault(self, trail: Trail, cause: str, remedy: str) -> None:
        self.report(Fault(cause, remedy, self.where(trail)))

    def report(self, fault: Fault) -> None:
        self.faults.append(fault)
        if len(self.faults) == MOST_FAULTS:
            self.faults.append(
                Fault(f"stopped after {MOST_FAULTS:,} faults", "Mend these first.", self.source)
            )
            self.raise_faults()

    def raise_faults(self) -> None:
        """Raise every fault reported, if there is one, in the order of the file's lines."""
        if self.faults:
            raise InputError(sorted(dict.fromkeys(self.faults), key=self._line))

    def _line(self, fault: Fault) -> float:
        """The line of a fault in this file. A fault in a cell or in another file comes after every line."""
        line = fault.where.removeprefix(f"{self.source}:")
        return int(line) if line.isdecimal() and line != fault.where else float("inf")

    def _follow(self, trail: Trail) -> tuple[Any, Place]:
        """The value at the end of `trail`, or None, and the last place that is known on the way there."""
        value, place = self.root, None
        for step in trail:
            if isinstance(value, dict) and isinstance(step, str):
                if step not in value:
                    step = next((key for key in value if key_of(key) == step), step)
                inner = value.get(step)
            elif isinstance(value, list) and isinstance(step, int) and step < len(value):
                inner = value[step]
            else:
                return None, place
            value, place = inner, (getattr(value, "places", None) or {}).get(step, place)
        return value, place
