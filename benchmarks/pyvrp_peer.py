"""The PyVRP peer. It has one thread and its time is CPU time, so two can run side by side."""

import math
import time
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import pyvrp

from benchmarks.instances import RATE_SCALE
from benchmarks.plane import PlaneInstance
from benchmarks.solving import THREADS, Front, merged
from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import EARTH_RADIUS_NM
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.search.bounds import lower_bounds

SOLVES = 28
# Of those, about this many step the cap down from the leanest plan. The rest close in on the fastest.
STEPS = 18
# PyVRP counts in integers: hundredths of a minute or of a unit of resource, and thousandths on the plane.
TICKS_PER_STEP = 10_000
PLANE_SCALE = 1_000
FORBIDDEN = 10**7


def side_by_side(peer: Callable[..., Any], instances: Sequence[object], seconds: float) -> list[Any]:
    with ProcessPoolExecutor(THREADS) as pool:
        return list(pool.map(peer, instances, [seconds] * len(instances)))


def peer_front(scenario: Scenario, seconds: float, seed: int = 1) -> Front:
    """Warm-started solves, each for least RC under a cap on the boats' latest end. Our checker judges them.

    For missions in minutes and calm water, without precedence, whose work is the same on every boat.
    """
    problem = Problem(scenario)
    data = _wide_area_data(problem)
    least = lower_bounds(problem, allow_late=False)[0] / TICKS_PER_STEP
    points, routes = [], []
    cap, fastest, missed, ratio = FORBIDDEN - 1, math.inf, 0.0, 0.0
    for solves_left in range(SOLVES, 0, -1):
        # The first solve starts from nothing, so it gets as long as three others.
        share = seconds * (3 if solves_left == SOLVES else 1) / (SOLVES + 2)
        capped = data.replace(
            vehicle_types=[boat.replace(tw_late=cap, start_late=cap) for boat in data.vehicle_types()]
        )
        best = _solve(capped, share, seed + solves_left, routes)
        if best.is_feasible():
            routes = [(route.vehicle_type(), _visits(route)) for route in best.routes()]
            points.append(_checked(problem, routes))
            fastest = min(fastest, points[-1][0] * 100)
            ratio = ratio or min(0.99, (1.15 * least / fastest) ** (1 / STEPS))
        elif points:
            missed = cap
        if points:
            # A cap that was missed from far away may be met from close by.
            missed = min(missed, 0.98 * fastest)
            cap = int(max(fastest * ratio, (missed + fastest) / 2))
    return merged([points])


def peer_distance(instance: PlaneInstance, seconds: float, seed: int = 1) -> float:
    """The least total distance that it finds."""
    depot, *sites = instance.sites
    clients = [
        pyvrp.Client(
            number,
            delivery=[site.demand],
            service_duration=site.service * PLANE_SCALE,
            tw_early=site.ready * PLANE_SCALE,
            tw_late=site.due * PLANE_SCALE,
        )
        for number, site in enumerate(sites, 1)
    ]
    boats = pyvrp.VehicleType(
        len(instance.fleet), [instance.fleet[0].capacity], tw_late=depot.due * PLANE_SCALE
    )
    best = _solve(_plane_data(instance, clients, [boats]), seconds, seed)
    tours = [[client + 1 for client in _visits(route)] for route in best.routes()]
    return sum(instance.lengths(tours)) if best.is_feasible() else math.inf


def peer_cost(instance: PlaneInstance, seconds: float, seed: int = 1) -> float:
    """The least total cost that it finds for a mixed fleet. Equal boats are one vehicle type.

    Loads are scaled as distances are, so that PyVRP's largest penalty can end an overload.
    """
    clients = [
        pyvrp.Client(number, delivery=[site.demand * PLANE_SCALE])
        for number, site in enumerate(instance.sites[1:], 1)
    ]
    counts = Counter(instance.fleet)
    types = [
        pyvrp.VehicleType(
            count, [boat.capacity * PLANE_SCALE], unit_distance_cost=round(boat.rate * RATE_SCALE)
        )
        for boat, count in counts.items()
    ]
    best = _solve(_plane_data(instance, clients, types), seconds, seed)
    if not best.is_feasible():
        return math.inf
    tours_of = {boat: [] for boat in counts}
    for route in best.routes():
        boat = list(counts)[route.vehicle_type()]
        tours_of[boat].append([client + 1 for client in _visits(route)])
    return instance.cost([tours_of[boat].pop() if tours_of[boat] else [] for boat in instance.fleet])


def _plane_data(
    instance: PlaneInstance, clients: list[pyvrp.Client], types: list[pyvrp.VehicleType]
) -> pyvrp.ProblemData:
    points = np.array([site[:2] for site in instance.sites])
    distances = PLANE_SCALE * np.linalg.norm(points[:, None] - points, axis=2)
    matrices = ([rounded(distances).astype(np.int64)] for rounded in (np.round, np.ceil))
    locations = [pyvrp.Location(*point) for point in points]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], types, *matrices)


def _solve(
    data: pyvrp.ProblemData, seconds: float, seed: int, routes: Sequence[tuple[int, list[int]]] = ()
) -> pyvrp.Solution:
    start = pyvrp.Solution(data, [pyvrp.Route(data, visits, boat) for boat, visits in routes])
    began: list[float] = []

    def stop(_: int) -> bool:
        """The clock starts with the search, so PyVRP does not pay for setting up each solve."""
        began[:] = began or [time.process_time()]
        return time.process_time() - began[0] >= seconds

    # It warns of caps that it cannot meet, which are tried on purpose.
    with warnings.catch_warnings(action="ignore"):
        return pyvrp.solve(data, stop, seed, False, initial_solution=start if routes else None).best


def _visits(route: pyvrp.Route) -> list[int]:
    return [activity.idx for activity in route if activity.is_client()]


def _wide_area_data(problem: Problem) -> pyvrp.ProblemData:
    """A profile for each class of boat. Routes end at a last depot, which is no distance from anywhere."""
    tasks, usvs, legs = len(problem.tasks), range(len(problem.origins)), problem.legs
    vectors = np.array(legs.vectors[: tasks + len(usvs)])
    chords = np.linalg.norm(vectors[:, None] - vectors, axis=2)
    miles = np.pad(2 * EARTH_RADIUS_NM * np.arcsin(chords / 2), (0, 1))
    classes = [
        (legs.paces[usv], legs.rates[usv], tuple(t for t in range(tasks) if usv not in problem.options[t]))
        for usv in usvs
    ]
    profiles = list(dict.fromkeys(classes))
    costs, times = [], []
    for pace, rate, barred in profiles:
        times.append(np.ceil(miles * pace).astype(np.int64))
        costs.append(np.round(times[-1] * rate).astype(np.int64))
        # As a time, it breaks every cap; so such a visit is infeasible, not only dear.
        for matrix in (times[-1], costs[-1]):
            matrix[:, list(barred)] = FORBIDDEN
            np.fill_diagonal(matrix, 0)
    clients = []
    for task, options in enumerate(problem.options):
        duration, deadline = next(iter(options.values())).duration, problem.deadlines[task]
        window = {"tw_late": (deadline - duration) // TICKS_PER_STEP} if deadline < UNLIMITED else {}
        clients.append(
            pyvrp.Client(
                task,
                service_duration=duration // TICKS_PER_STEP,
                tw_early=problem.releases[task] // TICKS_PER_STEP,
                **window,
            )
        )
    depots = [pyvrp.Depot(place) for place in range(tasks, len(miles))]
    boats = [
        pyvrp.VehicleType(start_depot=usv, end_depot=len(usvs), profile=profiles.index(classes[usv]))
        for usv in usvs
    ]
    locations = [pyvrp.Location(0, 0) for _ in miles]
    return pyvrp.ProblemData(locations, clients, depots, boats, costs, times)


def _checked(problem: Problem, routes: Sequence[tuple[int, list[int]]]) -> tuple[float, float]:
    usv_of = {task: usv for usv, visits in routes for task in visits}
    plan = decode(problem, Chromosome(list(usv_of), [usv_of[task] for task in sorted(usv_of)]), "greedy").plan
    if violations := check_plan(problem.scenario, plan):
        raise ValueError(f"PyVRP's plan breaks a rule: {violations[0]}")
    return plan.mct, plan.rc
