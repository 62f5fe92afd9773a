"""A rescue small enough to work by hand, along the meridian of `tests.replanning.channel`."""

from dataclasses import replace

from mrtas_cli.mission.scenario import Haven, Option, Scenario, Task, Usv
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.problem import Problem
from tests.replanning import both, north

GENES = "raft A, quay A, tow A, tow B, swimmers B"


def harbour(**changes):
    """Two boats that make a mile a minute, spend 1 a minute under way, and hold 6. A name takes its changes.

    In `harbour_plan`, A takes 6 from `raft` 10-20 and lands them at `quay` 25-28. With B it does `tow` 43-53,
    and is home at 73. B then takes the `swimmers` 55-60, and is home at 82. `buoy` is left undone.
    """
    boat = {"position": north(0), "speed": 60, "transit_resource": 1, "end": "start", "capacity": 6}
    parts = {
        "usvs": (Usv("A", **boat), Usv("B", **boat)),
        "tasks": (
            Task("raft", options=both(10, 20), position=north(10), persons=6),
            Task(
                "tow", options=(Option("A", 10, 7), Option("B", 4, 9)), position=north(20), persons=8, team=2
            ),
            Task("swimmers", options=both(5, 3), position=north(22), persons=3),
            Task("buoy", options=both(5, 1), position=north(40), optional=True, deadline=30),
        ),
        "havens": (Haven("quay", north(5), time=3, refuels=True),),
    }
    parts = {
        name: tuple(replace(one, **changes.pop(one.id, {})) for one in group) for name, group in parts.items()
    }
    return Scenario("Harbour", **(parts | changes))


def harbour_plan(scenario, genes=GENES, allow_late=False):
    problem = Problem(scenario)
    sequence, usvs = zip(*(gene.split() for gene in genes.split(",")), strict=True)
    return decode_stops(problem, problem.stops(sequence, usvs), allow_late)


def timetable(plan):
    return {usv: [(s.id, s.start, s.end) for s in route] for usv, route in plan.stops().items()}
