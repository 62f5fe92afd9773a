"""The chains of havens at which a USV may call between two stops.

There are too many to try them all, so this lists those that can be of use. A second call in a row serves
to refuel, to land those who may leave only there, or to pass through calmer water.
"""

import heapq
from collections.abc import Iterator, Sequence
from itertools import chain, islice, permutations

from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.routing.parameters import CHAINS

# Havens by their number.
Chain = tuple[int, ...]
# From each haven: those that refuel and that one tank reaches, each with the time until the call there ends.
Hops = list[dict[int, int]]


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
    known: set[Chain] = set()
    for hops in _hops_of_each_kind(problem):
        for first in range(len(hops)):
            for relay in _quickest_relays(hops, first):
                if relay not in known:
                    known.add(relay)
                    yield relay


def _hops_of_each_kind(problem: Problem) -> Iterator[Hops]:
    """Each table comes only once. USVs that differ only in their tanks often have the same one."""
    if not any(haven.refuels for haven in problem.scenario.havens):
        return
    stays = [ticks(haven.time) for haven in problem.scenario.havens]
    legs_by_kind: dict[tuple[float, float], list[dict[int, Leg]]] = {}
    known: list[Hops] = []
    for usv, tank in enumerate(problem.tanks):
        pace, rate = problem.legs.paces[usv], problem.legs.rates[usv]
        if tank == UNLIMITED or not rate:
            continue
        if (pace, rate) not in legs_by_kind:
            legs_by_kind[pace, rate] = _legs_to_fuel(problem, usv)
        hops = [
            {haven: leg.time + stays[haven] for haven, leg in legs.items() if leg.resource <= tank}
            for legs in legs_by_kind[pace, rate]
        ]
        if hops not in known:
            known.append(hops)
            yield hops


def _legs_to_fuel(problem: Problem, usv: int) -> list[dict[int, Leg]]:
    """From each haven, the leg to each one that refuels."""
    havens, place = problem.scenario.havens, problem.haven_place
    refuelling = [number for number, haven in enumerate(havens) if haven.refuels]
    return [
        {target: problem.legs.between(usv, place(source), place(target)) for target in refuelling}
        for source in range(len(havens))
    ]


def _quickest_relays(hops: Hops, first: int) -> Iterator[Chain]:
    """Dijkstra's algorithm, from the haven `first`."""
    queue: list[tuple[int, Chain]] = [(0, (first,))]
    soonest = {first: 0}
    reached = set()
    while queue:
        time, relay = heapq.heappop(queue)
        if (last := relay[-1]) in reached:
            continue
        reached.add(last)
        yield relay
        for haven, hop_time in hops[last].items():
            end = time + hop_time
            if haven not in reached and end <= soonest.get(haven, end):
                soonest[haven] = end
                heapq.heappush(queue, (end, (*relay, haven)))
