"""A spread: the standard deviation of a duration, as a share of its mean."""

from mrtas_cli.formats.values import BadValue, numeral, wrong_shape
from mrtas_cli.settings.shares import BadShare, share_of_duration


def as_spread(value: object) -> float:
    if isinstance(value, list | dict | BadValue):
        raise wrong_shape(value, "a share such as 20%")
    try:
        return share_of_duration(value)
    except BadShare as error:
        raise BadValue(error.cause, error.remedy) from None


def spread_as_written(spread: float) -> float | str:
    """From 100% up, a bare number would have two readings."""
    return spread if spread < 1 else f"{numeral(round(100 * spread, 10))}%"
