"""Seeded random missions and chromosomes, and the true front of a tiny one, for tests of every package."""

import itertools
import random

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Chromosome, Problem


def random_mission(seed, tasks=12, usvs=3, *, sea=False, limits=None):
    """Zero and decimal values, tasks listed before their predecessors and, with `sea`, every sea key.

    `limits` (by default as `sea`) adds deadlines and endurance, which may leave no feasible plan.
    """
    rng = random.Random(seed)
    limits = sea if limits is None else limits
    grain = rng.choice([1, 1, 10])
    placed = sea and rng.random() < 0.8
    density = rng.choice([0.5, 1.5, 3]) / tasks

    def amount(most):
        return 0 if rng.random() < 0.1 else rng.randint(1, most * grain) / grain

    def sometimes(wanted, value, otherwise=None):
        return value if wanted and rng.random() < 0.3 else otherwise

    def position():
        longitude = (rng.uniform(179.97, 180.03) + 180) % 360 - 180
        return Position(rng.uniform(-17.03, -17), longitude) if placed else None

    fleet = tuple(
        Usv(
            f"u{number}",
            position=position(),
            speed=rng.randint(12, 30) if placed else None,
            transit_resource=amount(2) if placed else 0,
            ready=sometimes(sea, amount(10), 0),
            endurance=sometimes(limits, rng.randint(20, 45) * tasks / usvs),
            max_sea_state=sometimes(sea and number > 0, 3),
        )
        for number in range(usvs)
    )
    work = []
    for number in range(tasks):
        crew = rng.sample(fleet, rng.randint(1, usvs))
        roughest = max(usv.max_sea_state or 5 for usv in crew)
        work.append(
            Task(
                f"t{number}",
                after=tuple(f"t{other}" for other in range(number) if rng.random() < density),
                options=tuple(Option(usv.id, amount(15), amount(20)) for usv in crew),
                position=position(),
                release=sometimes(sea, amount(20), 0),
                deadline=sometimes(limits, rng.randint(25, 40) + 14 * number),
                sea_state=sometimes(sea, rng.randint(1, roughest)),
            )
        )
    # Drawn freely, so they break the triangle inequality.
    switching = tuple(
        Switch(source.id, target.id, amount(25), usv)
        for source, target in itertools.permutations(work, 2)
        for usv in (None, rng.choice(fleet).id)
        if sea and rng.random() < 0.8 / tasks
    )
    rng.shuffle(work)
    return Scenario(
        f"random {seed}", fleet, tuple(work), sea_state=rng.randint(1, 3) if sea else 1, switching=switching
    )


def random_chromosome(problem, rng):
    order = []
    while len(order) < len(problem.tasks):
        done = set(order)
        free = [t for t, before in enumerate(problem.predecessors) if t not in done and done >= set(before)]
        order.append(rng.choice(free))
    return Chromosome(order, [rng.choice(list(options)) for options in problem.options])


def brute_force_front(scenario):
    """Every optimal (MCT, RC). Greedy decoding of all chromosomes reaches every way to route the fleet."""
    problem = Problem(scenario)
    points = set()
    for order in itertools.permutations(range(len(problem.tasks))):
        if any(order.index(p) > order.index(t) for t in order for p in problem.predecessors[t]):
            continue
        for usv_of in itertools.product(*problem.options):
            plan = decode(problem, Chromosome(order, usv_of), "greedy").plan
            if (plan.mct, plan.rc) not in points and not check_plan(scenario, plan):
                points.add((plan.mct, plan.rc))
    front = []
    for mct, rc in sorted(points):
        if not front or rc < front[-1][1]:
            front.append((mct, rc))
    return front


def front_of(result):
    return [(plan.mct, plan.rc) for plan in result.plans]
