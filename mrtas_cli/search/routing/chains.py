"""The chains of havens at which a USV may call between two stops.

There are too many to try them all, so this lists those that can be of use. A second call in a row serves
to refuel, to land those who may leave only there, or to pass through calmer water.
"""

import heapq
from collections.abc import Iterator, Sequence
from itertools import chain, islice, permutations

from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.routing.parameters import CHAINS

# Havens by their number.
Chain = tuple[int, ...]


def chains_of(problem: Problem) -> list[Chain]:
    """The single havens come first, in their order."""
    havens = range(len(problem.scenario.havens))
    singles = [(haven,) for haven in havens]
    longer: Iterator[Chain] = _relays(problem)
    if "land_at" in problem.scenario.rescue_keys:
        longer = _with_landing_places(problem, [*singles, *islice(longer, CHAINS.most // 2)])
    if len(havens) <= CHAINS.most_havens_in_any_order:
        in_any_order = (each for length in havens[1:] for each in permutations(havens, length + 1))
        longer = chain(in_any_order, longer)
    return list(dict.fromkeys([*singles, *islice(longer, CHAINS.most)]))


def _with_landing_places(problem: Problem, chains: Sequence[Chain]) -> Iterator[Chain]:
    """The given chains, and the longer ones that a `land_at` may call for.

    Each chain is extended to every haven that some `land_at` names. Each of those is then extended once more.
    """
    scenario = problem.scenario
    named = {haven for task in scenario.tasks for haven in task.land_at}
    landing_places = [number for number, haven in enumerate(scenario.havens) if haven.id in named]
    to_landing = [(*each, haven) for each in chains for haven in landing_places if haven != each[-1]]
    yield from chains
    yield from to_landing
    for each in to_landing:
        # The last call lands others, or goes back for fuel.
        yield from ((*each, haven) for haven in sorted({*landing_places, each[-2]} - {each[-1]}))


def _relays(problem: Problem) -> Iterator[Chain]:
    """For each kind of USV, the quickest ways from a haven to each one that refuels, a tank at a time."""
    refuelling = [number for number, haven in enumerate(problem.scenario.havens) if haven.refuels]
    legs = problem.legs
    one_of_each_kind = {
        kind: usv for usv, kind in enumerate(zip(problem.tanks, legs.paces, legs.rates, strict=True))
    }
    known: set[Chain] = set()
    for usv in one_of_each_kind.values():
        if problem.tanks[usv] == UNLIMITED or not legs.rates[usv] or not refuelling:
            continue
        for first in range(len(problem.scenario.havens)):
            for relay in _quickest_relays(problem, usv, first, refuelling):
                if relay not in known:
                    known.add(relay)
                    yield relay


def _quickest_relays(problem: Problem, usv: int, first: int, refuelling: Sequence[int]) -> Iterator[Chain]:
    """Dijkstra's algorithm, from the haven `first` over the legs that one tank covers."""
    havens = problem.scenario.havens
    queue: list[tuple[int, Chain]] = [(0, (first,))]
    reached = set()
    while queue:
        time, relay = heapq.heappop(queue)
        if (last := relay[-1]) in reached:
            continue
        reached.add(last)
        yield relay
        for haven in refuelling:
            if haven not in reached:
                leg = problem.legs.between(usv, problem.haven_place(last), problem.haven_place(haven))
                if leg.resource <= problem.tanks[usv]:
                    heapq.heappush(queue, (time + leg.time + ticks(havens[haven].time), (*relay, haven)))
