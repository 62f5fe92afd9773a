"""A `Problem` as the arrays that kernels read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain

import numpy as np

from mrtas_cli.mission.geo import Position, Vector, Waters
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.bundles import NONE, Adjacency, Indices, Mission, Reals, Sea, Ticks
from mrtas_cli.search.kernels.legs import switch_key, tabulate_open_sea
from mrtas_cli.settings.settings import Settings


@dataclass(frozen=True)
class ArrayParameters:
    """What keeps a large mission's memory small, and its time limit prompt."""

    # Past this many pairs of places (32 MB), distances are not tabled but worked out when they are needed.
    largest_table: int = 4_000_000
    # One compiled call decodes this many tasks, in a few hundredths of a second.
    tasks_per_step: int = 100_000


ARRAYS = ArrayParameters()


def mission_arrays(problem: Problem, settings: Settings) -> Mission:
    counts = [len(options) for options in problem.options]
    task = np.repeat(np.arange(len(counts)), counts)
    usv = np.fromiter(chain.from_iterable(problem.options), np.uint32, len(task))
    works = chain.from_iterable(options.values() for options in problem.options)
    duration, resource = _ticks(chain.from_iterable(works)).reshape(-1, 2).T
    cheapest_first = np.lexsort((usv, duration, resource, task))
    usv = usv[cheapest_first]
    option_of = np.full((len(counts), len(problem.origins)), NONE)
    option_of[task, usv] = np.arange(len(task))
    return Mission(
        predecessors=_adjacency(problem.predecessors),
        successors=_adjacency(problem.successors),
        first_option=_offsets(counts),
        usv=usv,
        duration=duration[cheapest_first],
        resource=resource[cheapest_first],
        option_of=option_of,
        release=_ticks(problem.releases),
        deadline=_ticks(problem.deadlines),
        ready=_ticks(origin.ready for origin in problem.origins),
        budget=_ticks(origin.budget for origin in problem.origins),
        until=_ticks(problem.untils),
        away=np.array([origin.away for origin in problem.origins], np.bool_),
        shortest_duration=int(duration.min(initial=UNLIMITED)),
        mct_floor=problem.mct_floor,
        rc_spent=problem.rc_spent,
        max_mct=UNLIMITED if settings.max_mct is None else ticks(settings.max_mct),
        max_rc=UNLIMITED if settings.max_rc is None else ticks(settings.max_rc),
    )


def sea_arrays(problem: Problem) -> Sea:
    legs = problem.legs
    places, usvs = len(legs.vectors), len(legs.paces)
    switches = sorted(
        (place, switch_key(task, usv, usvs), time) for (place, task, usv), time in legs.switching.items()
    )
    source, key, time = _ticks(chain.from_iterable(switches)).reshape(-1, 3).T.copy()
    tabled = places if places**2 <= ARRAYS.largest_table else 0
    is_directed = problem.scenario.has_moving_work
    miles, vectors = np.zeros((tabled, tabled)), vector_array(legs.vectors)
    sea = Sea(
        tasks=len(problem.tasks),
        miles=miles,
        miles_to=miles.copy() if is_directed else miles,
        vectors=vectors,
        out_vectors=vector_array(legs.out_vectors) if is_directed else vectors,
        sea_state=np.array(legs.sea_states, np.uint32) - np.uint32(1),
        speed_factor=np.array(legs.speed_factors, np.float64),
        pace=np.array(legs.paces),
        rate=np.array(legs.rates),
        step=legs.step,
        first_switch=np.searchsorted(source, np.arange(places + 1)).astype(np.uint32),
        switch_key=key,
        switch_time=time,
    )
    # Round a coast the distances are already tabled. On the open sea a kernel tables them.
    if (by_water := miles_by_water(legs.waters, legs.out_positions, legs.positions)) is not None:
        factors = sea.speed_factor[np.maximum.outer(sea.sea_state, sea.sea_state)]
        miles = np.ascontiguousarray(by_water / factors)
        return sea._replace(miles=miles, miles_to=miles.T.copy() if is_directed else miles)
    tabulate_open_sea(sea, is_directed)
    return sea


def miles_by_water(
    waters: Waters, sources: Sequence[Position | None], targets: Sequence[Position | None]
) -> Reals | None:
    """As `Waters.table`, with a row for each source and a column for each target."""
    if sources is targets:
        return waters.table(sources)
    number_of = {position: number for number, position in enumerate(dict.fromkeys([*sources, *targets]))}
    if (table := waters.table(list(number_of))) is None:
        return None
    return table[np.ix_([number_of[each] for each in sources], [number_of[each] for each in targets])]


def vector_array(vectors: Iterable[Vector | None]) -> Reals:
    """A row for each vector, which is NaN for a place without a position."""
    return np.array([vector or (np.nan,) * 3 for vector in vectors])


def _ticks(values: Iterable[int]) -> Ticks:
    return np.fromiter(values, np.int64)


def _offsets(counts: Iterable[int]) -> Indices:
    """Where each group begins when groups of these sizes are laid end to end, and where the last ends."""
    return np.fromiter(accumulate(counts, initial=0), np.uint32)


def _adjacency(neighbors: Sequence[Sequence[int]]) -> Adjacency:
    return Adjacency(_offsets(map(len, neighbors)), np.fromiter(chain.from_iterable(neighbors), np.uint32))
