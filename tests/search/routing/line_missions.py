"""Tiny missions along one meridian, and the routing kernels' steps on them, one at a time.

Every USV sails a mile a minute and spends 2 a minute on it, so that costs can be worked out by hand.
"""

import math

from mrtas_cli.jit import kernel
from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.mission.scenario import Haven, Option, Scenario, Task, Usv
from mrtas_cli.mission.units import TICKS_PER_UNIT, UNLIMITED, ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.bundles import NONE
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.record_arrays import blank_records, columns, with_attributes
from mrtas_cli.search.routing.annealing import anneal
from mrtas_cli.search.routing.blanks import blank_routes, blank_scratch
from mrtas_cli.search.routing.bundles import CURRENT, FRONT, LENGTH, AnnealSettings
from mrtas_cli.search.routing.genes import CALL_OFFSET, PARTS, read_genes
from mrtas_cli.search.routing.insertion_cost import cheapest_insertion
from mrtas_cli.search.routing.insertion_request import Insertion, InsertionRequest, no_insertion, request_for
from mrtas_cli.search.routing.measures import Measures, measure
from mrtas_cli.search.routing.records import NO_CALL, Prices
from mrtas_cli.search.routing.space import RescueSpace, RouteSpace
from mrtas_cli.settings.settings import Settings

# How many factors of each priced amount are ticks, where that is not one.
TICK_POWERS = {
    "overload": 0,
    "undone": 0,
    "wait": 2,
    "rescue": 2,
    "landing": 2,
    "lives_late": 2,
    "steepness": 2,
}


def mile(miles):
    # A hair short, since transit times are rounded up.
    return Position(math.degrees(miles * (1 - 1e-7) / EARTH_RADIUS_NM), 0)


def usv(name, at=0, **keys):
    return Usv(name, position=mile(at), speed=60, transit_resource=2, reserve=0, **keys)


def task(name, at, duration=5, resource=3, by="a", **keys):
    """`by` has a letter for each USV that can do it."""
    defaults = {"options": tuple(Option(letter, duration, resource) for letter in by), "urgency": 0}
    return Task(name, position=mile(at), **defaults | keys)


def haven(name, at, time=3, refuels=False):
    return Haven(name, mile(at), time, refuels)


def prices_of(**per_unit):
    """Prices for a minute, a unit of resource or a person. Those that are not named are 0."""
    rows = blank_records(Prices, 2)
    for name, price in per_unit.items():
        columns(rows)[name] = price / TICKS_PER_UNIT ** TICK_POWERS.get(name, 1)
    return rows


@kernel
def _measure(network, rescue, routes, prices):
    return measure(network, rescue, routes, prices[CURRENT])[:]


def measured(space, routes, prices):
    return Measures(*_measure(space.network, space.rescue, routes, prices))


@kernel
def _request_for(tasks, nodes, is_linked, task, boards, must_keep_limits, may_take_fewer):
    rules, node = tasks[task], nodes[task]
    return request_for(task, rules, node, is_linked, boards, must_keep_limits, may_take_fewer, NO_CALL)[:]


def request_of(network, routes, task, boards, must_keep_limits, may_take_fewer=False):
    fields = _request_for(
        network.tasks, routes.nodes, network.is_linked, task, boards, must_keep_limits, may_take_fewer
    )
    return InsertionRequest(*fields)


@kernel
def _cheapest_of(network, sea, rescue, routes, prices, request, first, second):
    best = no_insertion(math.inf)
    for before in (first, second):
        best = cheapest_insertion(network, sea, rescue, routes, prices[CURRENT], request, before, best)
    return best[:]


def cheapest_of(bundles, prices, request, first, second):
    """The cheaper of the insertions after two nodes."""
    return Insertion(*_cheapest_of(*bundles, prices, request, first, second))


class PlanInHand:
    """Routes, made from `stops` such as "x:a new port:a y:a".

    That has the USV a do x, call at the port and do y. The task `new` has no route, and lies between x and y
    in the order. A team is written "lift:ab". A USV pays for the time by which it finishes after `threshold`.
    """

    def __init__(self, usvs, tasks, stops, *, rescue=True, threshold=0, havens=(), switching=(), **settings):
        scenario = Scenario("line", tuple(usvs), tuple(tasks), havens=tuple(havens), switching=switching)
        self.problem = Problem(scenario)
        self.space = (RescueSpace if rescue else RouteSpace)(self.problem, Settings(**settings))
        self.routes = blank_routes(self.problem, self.space.network, rescue)
        self.scratch = blank_scratch(self.space.network, self.routes, random_state(1))
        self.bundles = self.space.network, self.space.sea, self.space.rescue, self.routes
        self.havens = [each.id for each in havens]
        read_genes(*self.bundles, self._genes([stop.partition(":")[::2] for stop in stops.split()]))
        columns(self.routes.boats)["threshold"] = ticks(threshold)

    def _genes(self, stops):
        problem, genes = self.problem, self.space.blank_genes()
        genes.order[0] = [problem.task_number[name] for name, _ in stops if name not in self.havens]
        genes.option[0, : len(problem.tasks)] = NONE
        last_node = {}
        for name, by in stops:
            if not by:
                continue
            number = problem.usv_number[by[0]]
            if self.space.rescue is None:
                genes.option[0, self.node(name)] = self.space.network.option_of[self.node(name), number]
                continue
            usvs, calls, boards = genes.option.reshape(PARTS, -1)
            if name in self.havens:
                calls[last_node[by]] = self.havens.index(name) + CALL_OFFSET
            else:
                boards[self.node(name)] = problem.persons[self.node(name)]
                for node, member in zip(self.space.members[self.node(name)], by, strict=True):
                    last_node[member], usvs[node] = node, problem.usv_number[member]
        return genes

    def node(self, name):
        return self.problem.task_number[name]

    def request(self, name):
        """A request to insert the task with all its persons. If it is optional, it must keep the limits."""
        node = self.node(name)
        persons, is_optional = self.problem.persons[node], self.problem.optional[node]
        return request_of(self.space.network, self.routes, node, persons, must_keep_limits=is_optional)

    def haven_name(self, call):
        return None if call == NO_CALL else self.havens[call]

    def route(self, name):
        """The tasks and the calls of a USV, in order."""
        nodes, stops = with_attributes(self.routes.nodes), []
        index = self.problem.origin_place(self.problem.usv_number[name])
        while nodes[index].next != index:
            if nodes[index].place < len(self.problem.tasks):
                stops.append(self.problem.tasks[nodes[index].place].id)
            if nodes[index].call != NO_CALL:
                stops.append(self.havens[nodes[index].call])
            index = nodes[index].next
        return " ".join(stops)

    def recreate(self, *pending, **prices):
        """Insert these tasks in this order, by the first step of an anneal whose prices stay as they are."""
        self.routes.pending[LENGTH] = len(pending)
        self.routes.pending[1 : 1 + len(pending)] = [self.node(name) for name in reversed(pending)]
        rows = prices_of(**prices)
        columns(rows)["mct_cap"] = UNLIMITED
        settings = AnnealSettings(
            work=1.0,
            first_temperature=1.0,
            last_temperature=1.0,
            most_removals=1,
            stretch_share=0.0,
            period_share=0.0,
            seed_redraws=0,
            persons_per_stop=1.0,
            prices=rows,
            price_growth=1.0,
            first_rise=1.0,
            first_steepness=1.0,
            last_steepness=1.0,
            learning_rate=0.0,
            most_multiplier=0.0,
            mct_price=0.0,
            shortens_wait=True,
            shortens_landing=True,
            lessens_undone=False,
            mends=False,
            stage=FRONT,
        )
        archives, genes = self.space.archives_for_worker(self.space.blank_archive()), self.space.blank_genes()
        anneal(*self.bundles, self.scratch, settings, 0, 0.0, 0.0, archives, genes)
