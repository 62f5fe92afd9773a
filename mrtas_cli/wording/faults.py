"""The one way in which bad input is reported."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: what, how to mend it, and where (`mission.yaml:12`, a cell, a flag)."""

    cause: str
    remedy: str = ""
    where: str = ""

    def __str__(self) -> str:
        text = f"{self.where}: {self.cause}" if self.where else self.cause
        return f"{text}. {self.remedy}" if self.remedy else text


class InputError(ValueError):
    """Bad input. `faults` holds everything that was found wrong, not only the first."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def refuse_warnings(warnings: Iterable[str]) -> None:
    """Raise `InputError` with a fault for each warning, as --strict asks."""
    if faults := [Fault(text.rstrip("."), "With --strict, a warning is a fault.") for text in warnings]:
        raise InputError(faults)
