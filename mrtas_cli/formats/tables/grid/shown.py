"""Values that remember how a workbook's cell shows them. The column settles later what that means."""

from typing import Self

from mrtas_cli.formats.values import BadValue
from mrtas_cli.formats.values.units import is_currency


class Date(BadValue):
    """A cell formatted as a date. It is a bad value, unless it has a time and its column holds moments.

    `text` is the date with its time, and is empty if there is no time.
    `after` holds the words that the cell shows after that time, such as a zone.
    """

    def __init__(self, text: str = "", after: str = "") -> None:
        super().__init__(
            "is a date",
            "Excel makes one of a list such as 1-2: format the cell as text and retype it. "
            "For a moment, add the time of day, and give the mission a start.",
        )
        self.text, self.after = text, after


class Labelled(float):
    """A number whose cell shows more than the figure, or less. Its column settles what that means.

    `text` is all that the cell shows, and `label` the part that is no figure. `unit` is a known unit within
    the label. With `hides_part`, the text lacks the number or its sign.
    """

    __slots__ = ("hides_part", "label", "text", "unit")
    text: str
    label: str
    unit: str
    hides_part: bool

    def __new__(
        cls, number: float, text: str, label: str, unit: str = "", *, hides_part: bool = False
    ) -> Self:
        self = float.__new__(cls, number)
        self.text, self.label, self.unit, self.hides_part = text, label, unit, hides_part
        return self

    @property
    def is_money(self) -> bool:
        return is_currency(self.label)


class Padded(float):
    """A fraction that its cell shows with trailing zeros. Only an id depends on them: 1.10 is not 1.1."""

    __slots__ = ("text",)
    text: str


class Divided(str):
    """The text of a cell whose format sets literals among the digits of `number`, as `00-00` does."""

    number: float


class Unlabelled(str):
    """Figures that are stored as text, and so lack the `label` that their format shows after a number."""

    label = ""


class Time(str):
    """Hours, minutes and seconds, such as `25:00:00`, with what their format says about them.

    `before` and `after` are the words that the cell shows beside them. `largest` is the first unit that it
    shows: h, min or s. A time that `is_elapsed` counts on in that unit, and any other starts again at 0.
    """

    before = after = ""
    largest = "h"
    is_elapsed = False
