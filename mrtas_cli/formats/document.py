"""What any reader hands to validation: plain values that remember their line or cell."""

from dataclasses import dataclass, field
from typing import Any

from mrtas_cli.formats.limits import MOST_FAULTS
from mrtas_cli.formats.values import key_of
from mrtas_cli.model.faults import Fault, InputError

# The way from the top of a document to one value, such as ("tasks", 3, "after", 0).
Trail = tuple[str | int, ...]
# A line number, or anything that prints as a whole location, such as a cell.
Place = object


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
class Document:
    """A file's content as mappings, lists, text and None, with the faults found in it so far."""

    source: str
    root: Any = None
    faults: list[Fault] = field(default_factory=list)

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
        line = fault.where.removeprefix(f"{self.source}:")
        return int(line) if line.isdecimal() and line != fault.where else float("inf")

    def _follow(self, trail: Trail) -> tuple[Any, Place]:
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
