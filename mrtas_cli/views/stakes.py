"""What is at stake in a warning, so that the gravest is read first."""

from collections.abc import Iterable
from enum import IntEnum


class Stake(IntEnum):
    """From the gravest to the slightest."""

    # Persons are left behind, or may be.
    LIVES = 0
    # A route may cross land.
    ROUTES = 1
    # A limit is missed or given up, or work is left undone.
    LIMITS = 2
    # The mission as read may not be the one that was meant.
    READING = 3
    # Something was put right or has no effect, and the plan is none the worse.
    DETAIL = 4


# A run stores only the text of its warnings, also in the words of earlier releases. So they are known by a
# phrase. A warning that has none of these is a doubt about how the mission was read. A test holds that
# each phrase stands in a warning that the program gives, so that rewording one cannot change its rank unseen.
PHRASES = {
    Stake.LIVES: ("ON BOARD the lost USV", "persons, but no ", "method ignores urgency"),
    Stake.ROUTES: (
        "may cross land",
        "seems to be cut off along",
        "out of the area that the coast was cut to",
        "lies on land, over",
        "only polygons and circles are land",
        "with a radius under",
    ),
    Stake.LIMITS: (
        "has begun and misses its",
        "does not keep the landing",
        "will be left undone",
        "only without the margin",
    ),
    Stake.DETAIL: ("m to the nearest water", "land_at has no effect without persons"),
}


def stake_of(warning: str) -> Stake:
    for stake, phrases in PHRASES.items():
        if any(phrase in warning for phrase in phrases):
            return stake
    return Stake.READING


def by_stake(warnings: Iterable[str]) -> list[str]:
    """The gravest first. Those of the same stake keep their order."""
    return sorted(warnings, key=stake_of)
