"""An urgency is a number, which is the weight of a whole task, or a word, which counts for each person."""

from dataclasses import dataclass

# The greatest weight that a task may have.
MOST_URGENCY = 1_000_000


@dataclass(frozen=True, slots=True)
class PerPerson:
    """The urgency that a word gives."""

    each: float


def weight_of(urgency: float | PerPerson, persons: int) -> float:
    """The weight of a task with so many persons. On a task with none, a word counts once."""
    if isinstance(urgency, PerPerson):
        return min(urgency.each * max(1, persons), MOST_URGENCY)
    return urgency
