"""Seeded random rescues with each feature alone or all together, and random plans for them."""

import random
from dataclasses import replace

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.matching import assign_roles
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.scenario import SPEED_FACTORS, Haven, Option
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.problem import Problem
from tests.missions import random_mission

# "late" is tight deadlines, to be solved with `allow_late`.
FEATURES = ("end", "until", "urgency", "capacity", "havens", "refuel", "team", "optional", "late")
# The next two are left out by default. "lifesaving" sets that key on some tasks, to true or to false.
# "chains" strings the mission out along two or three havens, and no tank lasts long enough to skip one.
EVERY_FEATURE = ("lifesaving", "chains", *FEATURES)
# The keys for persons. "boarding" makes a crowd of at least one task, and "land_at" brings two havens.
PERSON_KEYS = ("boarding", "land_at", "land_by")
EVERYTHING = (*PERSON_KEYS, *(feature for feature in EVERY_FEATURE if feature != "chains"))
PERSON_MIXES = (
    *((key,) for key in PERSON_KEYS),
    *(("boarding", feature) for feature in ("havens", "optional", "late", "chains")),
    ("boarding", "optional", "capacity"),
    *(("land_at", feature) for feature in ("end", "refuel", "team")),
    *(("land_by", "havens", feature) for feature in ("end", "optional", "late", "team")),
    PERSON_KEYS,
    (*PERSON_KEYS, "late"),
    EVERYTHING[:-1],
    EVERYTHING,
)
MIXES = (
    *((feature,) for feature in EVERY_FEATURE),
    *(("lifesaving", feature) for feature in ("end", "havens", "optional", "late", "chains")),
    FEATURES[:-1],
    FEATURES,
    EVERY_FEATURE[:-1],
    EVERY_FEATURE,
    *PERSON_MIXES,
)
# Work that moves. "tracks" gives tows, surveys and searches; "drift" targets that any USV can overtake.
# "fast drift" is faster than some USVs. "after" adds precedence, and "deadlines" hard deadlines.
MOVING_KEYS = ("tracks", "drift")
_WITH_MOVING_WORK = (
    (),
    ("team",),
    ("havens", "end"),
    ("boarding", "havens"),
    ("after",),
    ("deadlines", "optional"),
    ("late", "lifesaving"),
    ("refuel", "team"),
)
TRACK_MIXES = tuple(("tracks", *others) for others in _WITH_MOVING_WORK)
DRIFT_MIXES = (
    *(("drift", *others) for others in _WITH_MOVING_WORK),
    *((*MOVING_KEYS, *others) for others in _WITH_MOVING_WORK),
)
MOVING_MIXES = (*TRACK_MIXES, *DRIFT_MIXES)
# The distance from one haven to the next in "chains", and about what it costs any USV to sail it.
STAGE_MILES, STAGE_COST = 3, 40


def random_rescue(seed, features=FEATURES, tasks=3, usvs=2, havens=1):
    """`random_mission` at sea with these features. Its limits may leave no feasible plan."""
    rng = random.Random(f"rescue {seed}")
    scenario = random_mission(seed, tasks, usvs, sea=True, limits=False)
    moves = not {*MOVING_KEYS, "fast drift"}.isdisjoint(features)
    while moves and not scenario.has_positions:
        scenario = random_mission(rng.getrandbits(32), tasks, usvs, sea=True, limits=False)
    if "land_at" in features:
        features, havens = (*features, "havens"), max(2, havens)
    # Roughly what one USV takes and spends for its part of the work.
    part = (50 if "chains" in features else 20) * tasks / usvs

    def has(*names):
        return not set(names).isdisjoint(features)

    def spot():
        return Position(rng.uniform(-17.03, -17), (rng.uniform(179.97, 180.03) + 180) % 360 - 180)

    def fitted(usv):
        keys = {}
        if has("end"):
            keys["end"] = rng.choice([None, spot(), *["start"] * 2 * bool(usv.position)])
        if has("until") and rng.random() < 0.6:
            keys["until"] = round(20 + part * rng.uniform(0.7, 2.5))
        if has("capacity", "havens") and rng.random() < 0.8:
            keys["capacity"] = rng.randint(4, 8) if has("havens") else rng.randint(2, 5) * tasks // usvs
        if has("refuel") and rng.random() < 0.8:
            keys["endurance"] = rng.randint(22, 50)
        return replace(usv, **keys)

    def staffed(task):
        eligible = [option.usv for option in task.options]
        joining = [usv.id for usv in scenario.usvs if usv.id not in eligible]
        options = (*task.options, *(Option(usv, rng.randint(0, 12), rng.randint(0, 15)) for usv in joining))
        task = replace(task, options=options, sea_state=None)
        crew = rng.sample([option.usv for option in options], rng.randint(2, min(usvs, 3)))
        roles = tuple(tuple({usv: 0, rng.choice(options).usv: 0}) for usv in crew)
        return replace(task, team=rng.choice([len(crew), roles]))

    def called(task):
        keys = {}
        if has("capacity", "havens", "lifesaving"):
            keys["persons"] = rng.choice([0, 1, 2, 3, 4, 5])
        # Persons make a task urgent unless it says otherwise.
        keys["urgency"] = rng.choice([None, 0, 1, 2.5, 8]) if has("urgency", "optional", "lifesaving") else 0
        if has("lifesaving"):
            keys["lifesaving"] = rng.choice([None, None, True, False])
        if has("optional"):
            keys["optional"] = rng.random() < 0.7
        if (keys.get("optional") or has("late")) and rng.random() < 0.7:
            keys["deadline"] = round(10 + part * rng.uniform(0.1, 1.2))
        return replace(staffed(task) if has("team") and rng.random() < 0.45 else task, **keys)

    harbours = tuple(
        Haven(
            f"h{number}",
            spot(),
            rng.choice([0, 2, 4.5]),
            has("refuel") and (not number or rng.random() < 0.5),
        )
        for number in range(havens if has("havens", "refuel") else 0)
    )
    fleet, work = tuple(map(fitted, scenario.usvs)), tuple(map(called, scenario.tasks))
    scenario = replace(scenario, name=f"rescue {seed}", usvs=fleet, tasks=work, havens=harbours)
    if has("chains"):
        scenario = _strung_out(scenario, rng)
    if has(*PERSON_KEYS):
        scenario = _with_person_keys(scenario, rng, features, part)
    if moves:
        scenario = _with_moving_work(scenario, rng, features, part, spot)
    return scenario


def _with_moving_work(scenario, rng, features, part, spot):
    """One task that is no crowd is sure to have a track, and one task to drift, if those are asked for."""
    tracked = rng.choice([task for task in scenario.tasks if not task.is_crowd] or [None])
    drifting = rng.choice([task for task in scenario.tasks if task.is_crowd] or scenario.tasks)

    def track():
        ends = [spot(), *(haven.id for haven in scenario.havens)]
        area = SearchArea(rng.uniform(0.1, 0.5), rng.uniform(0.2, 0.4), rng.choice([0, 0, 0.4]))
        shapes = [{"to": rng.choice(ends)}, {"via": (spot(), spot())}, {"via": (spot(),), "to": ends[-1]}]
        return rng.choice([*shapes, {"search": area}]) | {"work_speed": rng.choice([None, 6, 15])}

    def moving(task):
        keys = {}
        if "tracks" in features and not task.is_crowd and (task is tracked or rng.random() < 0.4):
            keys |= track()
        if not {"drift", "fast drift"}.isdisjoint(features) and (task is drifting or rng.random() < 0.4):
            knots = rng.uniform(5, 25) if "fast drift" in features else rng.uniform(0.3, 3)
            keys |= {"drift": Drift(knots, rng.uniform(0, 360)), "seen": rng.choice([0, -10])}
        # A task of `random_mission` follows only tasks with lower numbers.
        if "after" in features and (number := int(task.id[1:])):
            keys["after"] = tuple(sorted({*task.after, f"t{rng.randrange(number)}"}))
        if "deadlines" in features and rng.random() < 0.6:
            keys["deadline"] = round(25 + part * rng.uniform(0.3, 2))
        return replace(task, **keys)

    return replace(scenario, tasks=tuple(map(moving, scenario.tasks)))


def _with_person_keys(scenario, rng, features, part):
    """One task is sure to have persons and each key that is asked for. Any other task may have them."""
    chosen = rng.choice(scenario.tasks)
    havens = [haven.id for haven in scenario.havens]

    def gets(key, task, chance):
        return key in features and (task is chosen or rng.random() < chance)

    def called(task):
        # Few wait at the other tasks, so that the boats which a crowd fills can take them.
        keys = {"persons": rng.randint(1 if task is chosen else 0, 2 if "boarding" in features else 4)}
        if {"urgency", "optional", "lifesaving"}.isdisjoint(features):
            keys["urgency"] = None
        # Missions without havens have more tasks, so a second crowd would make the brute force slow.
        if gets("boarding", task, 0.15 if havens else 0):
            persons = rng.randint(3, 4 if havens else 5) if task is chosen else 2
            keys |= {"persons": persons, "boarding": rng.choice([0.5, 2, 5]), "team": 1}
        if keys["persons"] and gets("land_at", task, 0.5):
            keys["land_at"] = tuple(rng.sample(havens, rng.randint(1, len(havens) - 1)))
        if keys["persons"] and gets("land_by", task, 0.5):
            keys["land_by"] = round(
                20 + part * rng.uniform(*((0, 0.8) if "late" in features else (0.6, 2.5)))
            )
        return replace(task, **keys)

    def fitted(usv):
        if "boarding" in features and usv.capacity and havens:
            usv = replace(usv, capacity=rng.randint(2, 3))
        if "land_at" in features and usv.end and rng.random() < 0.5:
            usv = replace(usv, end=rng.choice(scenario.havens).position)
        return usv

    return replace(scenario, tasks=tuple(map(called, scenario.tasks)), usvs=tuple(map(fitted, scenario.usvs)))


def _strung_out(scenario, rng):
    """The fleet lies at the south end of a line of havens, and the tasks lie anywhere along it."""
    stages = rng.randint(2, 3)

    def spot(stage):
        miles_north = STAGE_MILES * (stage + rng.uniform(-0.1, 0.1))
        return Position(-17 + miles_north / 60, rng.uniform(179.98, 180))

    def fitted(usv):
        speed = rng.randint(12, 30)
        minutes = 60 * STAGE_MILES / (speed * SPEED_FACTORS[scenario.sea_state - 1])
        return replace(
            usv,
            position=spot(0),
            end=spot(rng.randint(0, stages)) if isinstance(usv.end, Position) else usv.end,
            speed=speed,
            transit_resource=round(STAGE_COST / minutes, 1),
            endurance=round(STAGE_COST * rng.uniform(1.3, 1.9)),
            reserve=0,
        )

    havens = tuple(
        Haven(f"h{number}", spot(number + 1), rng.choice([0, 2, 4.5]), refuels=rng.random() < 0.9)
        for number in range(stages)
    )
    work = tuple(
        replace(task, position=spot(rng.randint(0, stages) + rng.uniform(0, 0.4))) for task in scenario.tasks
    )
    return replace(scenario, usvs=tuple(map(fitted, scenario.usvs)), tasks=work, havens=havens)


def tiny_rescue(seed, features):
    """A rescue that is small enough for brute force."""
    # Each visit to a crowd adds as many plans as a task does.
    tasks = 3 if "boarding" in features else 4
    if {"havens", "refuel", "chains", "land_at"}.isdisjoint(features):
        return random_rescue(seed, features, tasks=tasks, usvs=2 + seed % 2)
    # Where work moves the brute force may have to try every chain of calls, so a second haven is too many.
    havens = 1 + seed % 2 if set(MOVING_KEYS).isdisjoint(features) else 1
    return random_rescue(seed, features, tasks=tasks - 1, usvs=2, havens=havens)


def random_stops(problem, rng, calls=0.5):
    """A valid chromosome for `decode_stops`. Every task that is not optional needs a crew."""
    afloat = [usv for name, usv in problem.usv_number.items() if name not in problem.past.lost]
    stops, done, waiting = [], set(), list(problem.order)

    def maybe_call(usvs, chance):
        for usv in usvs if problem.scenario.havens else ():
            if rng.random() < chance:
                stops.append((problem.haven_place(rng.randrange(len(problem.scenario.havens))), usv))

    def visit_crowd(task):
        """Returns whether all are taken. Some may be left of a crowd that is optional."""
        left = problem.persons[task]
        while left and not (problem.optional[task] and rng.random() < 0.2):
            usv, persons = rng.choice(problem.roles[task][0]), rng.randint(1, left)
            stops.extend([(task, usv)] * persons)
            left -= persons
            maybe_call([usv], calls)
        return not left

    maybe_call(afloat, calls / 3)
    while waiting:
        task = rng.choice([t for t in waiting if set(problem.predecessors[t]).isdisjoint(waiting)])
        waiting.remove(task)
        crew = assign_roles([rng.sample(role, len(role)) for role in problem.roles[task]])
        if not crew or not done >= set(problem.predecessors[task]):
            continue
        if problem.tasks[task].is_crowd:
            if visit_crowd(task):
                done.add(task)
        elif not (problem.optional[task] and rng.random() < 0.3):
            done.add(task)
            stops += [(task, usv) for usv in crew]
            maybe_call(crew, calls)
    maybe_call(afloat, calls)
    return stops


def random_rescue_plan(scenario, seed, allow_late=False, tries=1):
    """The first of `tries` random plans that passes the checker, or else the last."""
    problem, rng = Problem(scenario), random.Random(seed)
    for _ in range(tries):
        plan = decode_stops(problem, random_stops(problem, rng, rng.choice([0.3, 0.9])), allow_late)
        if not check_plan(scenario, plan):
            break
    return plan
