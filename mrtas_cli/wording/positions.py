"""Positions as a crew reads them off a chart: in degrees and decimal minutes."""

from typing import Protocol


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


def _angle(degrees: float, digits: int) -> str:
    whole, hundredths = divmod(round(abs(degrees) * 6000), 6000)
    return f"{whole:0{digits}}°{hundredths / 100:05.2f}′"
