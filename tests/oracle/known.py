"""Small synthetic rescues whose best plans are known from working them by hand."""

from pathlib import Path
from typing import NamedTuple

import mrtas_cli


class Known(NamedTuple):
    """What holds for every best plan."""

    # The chromosome's stops, if they are all of one USV.
    sequence: tuple[str, ...] | None = None
    # The ends of some tasks and calls.
    ends: tuple[tuple[str, float], ...] = ()
    undone: tuple[str, ...] = ()
    mct: float | None = None


KNOWN = {
    "pays-for-fuel": Known(ends=(("swimmer", 17.01),)),
    "critical-demotes": Known(("raft",), undone=("ferry",)),
    "buoy-first": Known(("swimmers",), ends=(("swimmers", 15),), undone=("buoy",)),
    "long-on-board": Known(("raft", "quay"), ends=(("quay", 156.9),)),
    "two-refuellings": Known(("h1", "h2", "far", "h2"), mct=277.2),
    "wrong-haven": Known(("outpost", "far", "outpost"), mct=273.26),
}


def known_rescue(name):
    return mrtas_cli.load(Path(__file__).parent / "data" / f"{name}.yaml")


def assert_as_known(name, plans):
    known = KNOWN[name]
    assert plans, "there is no plan"
    for plan in plans:
        ends = {(stop.id, stop.end) for route in plan.stops().values() for stop in route}
        assert ends >= set(known.ends), ends
        assert plan.undone == known.undone, plan.undone
        assert known.sequence in (None, plan.sequence), plan.sequence
        assert known.mct in (None, plan.mct), plan.mct
