"""The times and resources of schedules, as a run's files write them.

Turning floats into text is most of the work of writing a front. pydantic's JSON writer gives the same digits
as `str` several times as fast, if it gets many numbers at once.
"""

from collections.abc import Sequence

from pydantic_core import to_json

from mrtas_cli.mission.stops import Slot
from mrtas_cli.plans.plan import Plan
from mrtas_cli.runs.remembering import once_per_object

# The text of None.
NO_NUMBER = "null"


@once_per_object
def schedule_numbers(plan: Plan) -> Sequence[str]:
    """The `slot_numbers` of the plan's schedule, which both pareto.json and schedules.csv hold."""
    return slot_numbers(plan.schedule)


def slot_numbers(slots: Sequence[Slot]) -> list[str]:
    """Each slot's fields from `start` on, with commas between them. A whole number has no `.0`."""
    if not slots:
        return []
    rows = [slot[2:] for slot in slots]
    text = to_json(rows).decode()
    if "e" in text or "0.0000" in text:
        # The two differ in when and how they write an exponent.
        return [",".join(map(_number_text, row)) for row in rows]
    text = text.replace(".0,", ",").replace(".0]", "]")
    return text.removeprefix("[[").removesuffix("]]").split("],[")


def _number_text(number: float | None) -> str:
    return NO_NUMBER if number is None else str(number).removesuffix(".0")
