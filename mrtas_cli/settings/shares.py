"""Margins and spreads as they are typed. Each is a share of a duration, and may exceed 100%."""

import re
import unicodedata
from decimal import Decimal
from numbers import Real

MOST_SHARE = 10

_TYPED = re.compile(
    r"(?P<number>[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,3})?)\s*(?P<percent>%?)", re.IGNORECASE
)
# In 1,000 the comma may set off thousands or decimals.
_UNCLEAR_COMMA = re.compile(r"\+?[1-9]\d{0,2},\d{3}")
_EXAMPLE = "Give a share such as 20%, or 0 for none."


class BadShare(ValueError):
    """`cause` follows the name of the setting or the key in a sentence."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause)
        self.cause, self.remedy = cause, remedy


def share_of_duration(typed: object) -> float:
    """As a fraction. Unlike a reserve it may exceed 100%, so a bare number from 1 up has two readings."""
    text = unicodedata.normalize("NFKC", str(typed)).replace("−", "-").strip()
    found = _TYPED.fullmatch(text) if isinstance(typed, str | Real) else None
    if not found:
        raise BadShare(f"cannot be {typed!r}", _EXAMPLE)
    figure = found["number"]
    number = Decimal(figure.replace(",", "."))
    if number < 0:
        raise BadShare(f"is negative ({text})", _EXAMPLE)
    if _UNCLEAR_COMMA.fullmatch(figure):
        readings = f"{figure.replace(',', '')}% or {figure.replace(',', '.')}%"
        raise BadShare(f"has two readings: {text} may mean {readings}", "Write it without the comma.")
    if not found["percent"] and number >= 1:
        cause = f"has two readings: {text} may mean {float(number):g}% or {float(100 * number):g}%"
        raise BadShare(cause, "Write it with a percent sign, such as 20%.")
    share = number / 100 if found["percent"] else number
    if share > MOST_SHARE:
        raise BadShare(f"is too large ({text})", f"Give at most {MOST_SHARE:.0%}.")
    # The share -0 would be written with its sign.
    return float(abs(share))
