"""Synthetic missions in which sailing outweighs work."""

import math
import random
from dataclasses import replace
from typing import Literal

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Haven, Option, Scenario, Switch, Task, Usv

Kind = Literal["open", "skills", "windows"]
Point = tuple[float, float]

# Knots, and resource for each minute under way.
CLASSES = {"fast": (30, 2.0), "medium": (20, 0.9), "slow": (12, 0.35)}
MILES = 40


def wide_area_mission(tasks: int, usvs: int, seed: int, kind: Kind = "open") -> Scenario:
    """Short tasks all over 40 × 40 miles, for three classes of boat from two harbours.

    With `skills`, a third of the tasks need one class. With `windows`, half have a release and a deadline.
    """
    rng = random.Random(seed)
    harbours = [(rng.uniform(0, MILES), 0.0), (0.0, rng.uniform(0, MILES))]
    fleet = _fleet(usvs, harbours)
    points = [(rng.uniform(0, MILES), rng.uniform(0, MILES)) for _ in range(tasks)]
    work = [
        Task(str(number), position=_position(at), duration=rng.randint(3, 12), resource=rng.randint(1, 5))
        for number, at in enumerate(points, 1)
    ]
    if kind == "skills":
        work = [_for_one_class(task, fleet, rng) if rng.random() < 1 / 3 else task for task in work]
    if kind == "windows":
        for number, start in _starts_of_a_plan(work, points, fleet, harbours).items():
            if rng.random() < 0.5:
                task = work[number]
                release = max(0, int(start) - rng.randint(20, 70))
                deadline = int(start + task.duration) + rng.randint(20, 70)
                work[number] = replace(task, release=release, deadline=deadline)
    return Scenario(f"Synthetic wide-area mission: {kind}, {tasks} tasks", fleet, tuple(work))


def incident(tasks: int, usvs: int, seed: int) -> Scenario:
    """A rescue over 15 × 15 miles with every key but `coast`. Only optional tasks have deadlines."""
    rng = random.Random(seed)
    harbours = [(4.0, 0.0), (0.0, 11.0)]
    fleet = tuple(
        replace(
            usv,
            end="start",
            until=1500 if number % 2 else None,
            capacity={"fast": 8, "medium": 14, "slow": 30}[usv.id.split("-")[0]],
            endurance=round(60 + 220 * usv.transit_resource),
        )
        for number, usv in enumerate(_fleet(usvs, harbours))
    )
    work: list[Task] = []
    for number in range(1, tasks + 1):
        at = _position((rng.uniform(0, 15), rng.uniform(0, 15)))
        task = Task(str(number), position=at, duration=rng.randint(3, 12), resource=rng.randint(1, 5))
        keys = rng.choices(
            [
                {"persons": rng.randint(1, 3), "urgency": 20},
                {"persons": rng.randint(2, 12)},
                {"persons": rng.randint(32, 40), "team": 2},
                {"team": 2, "sea_state": 3},
                {"optional": True, "urgency": 1, "deadline": rng.randint(30, 150)},
                {"after": tuple(other.id for other in work[-3:] if not other.optional)[:1]},
                {"release": rng.randint(0, 90)},
            ],
            weights=[10, 25, 3, 5, 15, 27, 15],
        )[0]
        work.append(replace(task, **keys))
    return Scenario(
        f"Synthetic incident of {tasks} tasks",
        fleet,
        tuple(work),
        sea_state=2,
        switching=tuple(Switch(task.after[0], task.id, 3) for task in work if task.after),
        havens=(
            *(Haven(f"harbour-{n}", _position(at), 10, refuels=True) for n, at in enumerate(harbours, 1)),
            Haven("ship", _position((10.0, 9.0)), 6),
        ),
    )


def _position(point: Point) -> Position:
    """Miles east and north of a corner in the open North Sea."""
    east, north = point
    return Position(round(56 + north / 60, 5), round(3 + east / 60 / math.cos(math.radians(56.3)), 5))


def _fleet(usvs: int, harbours: list[Point]) -> tuple[Usv, ...]:
    classes = list(CLASSES.items())
    return tuple(
        Usv(f"{name}-{n + 1}", position=_position(harbours[n % 2]), speed=speed, transit_resource=rate)
        for n in range(usvs)
        for name, (speed, rate) in [classes[n % 3]]
    )


def _for_one_class(task: Task, fleet: tuple[Usv, ...], rng: random.Random) -> Task:
    speed = rng.choice(fleet).speed
    options = tuple(Option(usv.id, task.duration, task.resource) for usv in fleet if usv.speed == speed)
    return replace(task, options=options, duration=None, resource=None)


def _starts_of_a_plan(
    work: list[Task], points: list[Point], fleet: tuple[Usv, ...], harbours: list[Point]
) -> dict[int, float]:
    """The boat that is free first takes the nearest task. Windows around these starts can all be kept."""
    boats = [(0.0, harbours[number % 2], usv.speed) for number, usv in enumerate(fleet)]
    starts: dict[int, float] = {}
    while len(starts) < len(work):
        boats.sort()
        free, here, speed = boats[0]
        miles, task = min((math.dist(here, at), n) for n, at in enumerate(points) if n not in starts)
        # A little longer than on the plane, which covers the sphere and rounding.
        starts[task] = free + 61 * miles / speed + 0.02
        boats[0] = starts[task] + work[task].duration, points[task], speed
    return starts
