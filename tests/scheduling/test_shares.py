"""The split of a team's persons, against every split that there is."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.stops import Share
from mrtas_cli.scheduling.seats import Seats, Trip, seat_everyone
from tests.checker.by_hand import boat, job, mission
from tests.ferry import HAVENS, decoded


def splits(persons, parts):
    return [split for split in product(range(persons + 1), repeat=parts) if sum(split) == persons]


def two_boats(rng):
    """A and B do three tasks together, and call at either haven in between. At last they call at both."""
    tasks = [
        job(f"t{n}", 10, team=2, persons=rng.randint(1, 4), land_at=rng.choice([(), ("quay",), ("clinic",)]))
        for n in range(3)
    ]
    genes = []
    for task in tasks:
        genes += [f"{task.id}:A", f"{task.id}:B"]
        genes += [f"{rng.choice(HAVENS).id}:{usv}" for usv in "AB" if rng.random() < 0.7]
    genes += [f"{haven.id}:{usv}" for usv in "AB" for haven in rng.sample(HAVENS, 2)]
    fleet = tuple(boat(usv, capacity=rng.randint(1, 4)) for usv in "AB")
    scenario = mission(*tasks, usvs=fleet, havens=HAVENS)
    return scenario, decoded(scenario, " ".join(genes))


def with_each_split(scenario, plan):
    for choice in product(*(splits(task.persons, 2) for task in scenario.tasks)):
        shares = [
            Share(task.id, usv, persons)
            for task, split in zip(scenario.tasks, choice, strict=True)
            for usv, persons in zip("AB", split, strict=True)
        ]
        yield replace(plan, shares=tuple(shares))


def test_a_decoded_plan_is_overloaded_only_if_it_is_with_every_split():
    outcomes = Counter()
    for seed in range(200):
        scenario, plan = two_boats(random.Random(seed))
        fits = not check_plan(scenario, plan)
        assert fits or all(check_plan(scenario, other) for other in with_each_split(scenario, plan)), seed
        outcomes[fits] += 1
    assert min(outcomes[True], outcomes[False]) > 30


def overloads(ways, seating, room):
    loads = Counter()
    for own, split in zip(ways, seating, strict=True):
        for way, persons in zip(own, split, strict=True):
            loads.update(dict.fromkeys(way, persons))
    return any(loads[trip] > room[trip] for trip in room)


def test_everyone_is_seated_whenever_that_can_be_done():
    rng, outcomes = random.Random(1), Counter()

    def way_on(usv):
        first = rng.randrange(4)
        return tuple(Trip(usv, number) for number in range(first, rng.randint(first + 1, 4)))

    for _ in range(1000):
        room = {Trip(usv, number): rng.randint(1, 4) for usv in "ABC" for number in range(4)}
        counts = [rng.randint(1, 3) for _ in range(4)]
        ways = [[way_on(usv) for usv in rng.sample("ABC", rng.randint(1, 3))] for _ in counts]
        seating = seat_everyone(Seats(counts, ways, room, evenly=rng.random() < 0.5))
        outcomes[seating is None] += 1
        if seating is None:
            every = product(*(splits(count, len(own)) for count, own in zip(counts, ways, strict=True)))
            assert all(overloads(ways, each, room) for each in every)
        else:
            found = [[group[way] for way in own] for group, own in zip(seating, ways, strict=True)]
            assert [sum(split) for split in found] == counts
            assert not overloads(ways, found, room)
    assert min(outcomes.values()) > 200
