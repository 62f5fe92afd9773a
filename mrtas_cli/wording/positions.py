"""Positions in messages. A crew reads them as off a chart: in degrees and decimal minutes."""

from collections.abc import Sequence
from typing import Protocol

from mrtas_cli.wording.words import first_few

_MOST_NAMED = 10


class Located(Protocol):
    """Decimal degrees, north and east positive."""

    @property
    def lat(self) -> float: ...

    @property
    def lon(self) -> float: ...


def degrees_and_minutes(position: Located) -> str:
    """Such as 50°12.34′N 004°05.60′W."""
    return f"{latitude_text(position.lat)} {longitude_text(position.lon)}"


def latitude_text(degrees: float) -> str:
    return _angle(degrees, digits=2) + ("S" if degrees < 0 else "N")


def longitude_text(degrees: float) -> str:
    return _angle(degrees, digits=3) + ("W" if degrees < 0 else "E")


def same_position_note(others: Sequence[str]) -> str:
    """The sentence to append to a message about a position, if others lie there too."""
    return f" The same position is given for {first_few(others, _MOST_NAMED)}." if others else ""


def _angle(degrees: float, digits: int) -> str:
    whole, hundredths = divmod(round(abs(degrees) * 6000), 6000)
    return f"{whole:0{digits}}°{hundredths / 100:05.2f}′"
