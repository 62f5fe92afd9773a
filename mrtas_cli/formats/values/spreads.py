"""A spread: the standard deviation of a duration, as a share of its mean."""

from decimal import Decimal

from mrtas_cli.formats.values import BadValue, as_number, numeral, tidy

MOST_SPREAD = 10


def as_spread(value: object) -> float:
    """As a fraction. Unlike a reserve it may exceed 100%, so a bare number from 1 up has two readings."""
    is_percentage = isinstance(value, str) and tidy(value).endswith("%")
    number = as_number(tidy(str(value))[:-1] if is_percentage else value)
    if number < 0:
        typed = f"{number:g}%" if is_percentage else f"{number:g}"
        raise BadValue(f"is negative ({typed})", "Give a share such as 20%, or 0 for none.")
    if not is_percentage and number >= 1:
        cause = f"has two readings: {number:g} may mean {number:g}% or {100 * number:g}%"
        raise BadValue(cause, "Write it with a percent sign, such as 20%.")
    spread = float(Decimal(str(number)) / 100) if is_percentage else number
    if spread > MOST_SPREAD:
        raise BadValue(f"is too large ({number:g}%)", f"Give at most {MOST_SPREAD:.0%}.")
    return spread


def spread_as_written(spread: float) -> float | str:
    return spread if spread < 1 else f"{numeral(round(100 * spread, 10))}%"
