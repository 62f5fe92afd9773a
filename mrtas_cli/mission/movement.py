"""What an author states of work that moves: the area to search, and a target's drift."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class SearchArea:
    """A circle about a task's position, to be covered by an expanding square. Lengths are nautical miles."""

    radius: float
    # The distance between two legs of the pattern.
    spacing: float
    # The share of the pattern that was sailed before the work was broken off. It goes on from there.
    done: float = 0


@dataclass(frozen=True, slots=True)
class Drift:
    """A steady movement over the ground, in knots and toward a direction in degrees true."""

    speed: float
    toward: float
