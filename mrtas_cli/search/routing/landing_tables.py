"""The `land_at` and `land_by` of a `Problem`, as the tables that `landing_rules` reads."""

from itertools import accumulate, product

import numpy as np

from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.lifesaving import urgency_of_party
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.voyages import landings_of
from mrtas_cli.search.kernels.bundles import Ticks
from mrtas_cli.search.record_arrays import RecordArray, blank_records, columns, with_attributes
from mrtas_cli.search.routing.bundles import Landings
from mrtas_cli.search.routing.records import NO_CALL, LandingRule, Pickup


def rule_numbers(scenario: Scenario) -> dict[str, int]:
    """By the id of each task that has a landing rule. They count from 1."""
    ruled = (task for task in scenario.tasks if task.land_at or task.land_by is not None)
    return {task.id: number for number, task in enumerate(ruled, 1)}


def landings_for(problem: Problem, allow_late: bool) -> Landings:
    scenario, numbers = problem.scenario, rule_numbers(problem.scenario)
    tasks = [scenario.task_by_id[task] for task in numbers]
    return Landings(
        rules=_rules(problem, numbers, allow_late),
        allows=np.array([_allows(scenario, task) for task in (Task(""), *tasks)], np.bool_),
        hops=_hops(problem) if "land_at" in scenario.rescue_keys else np.zeros((0, 0, 0), np.int64),
        first_aboard=np.fromiter(
            accumulate((len(each.parties) for each in problem.origins), initial=0), np.int64
        ),
        aboard=_aboard(problem, numbers),
    )


def _rules(problem: Problem, numbers: dict[str, int], allow_late: bool) -> RecordArray[LandingRule]:
    scenario, records = problem.scenario, blank_records(LandingRule, 1 + len(numbers))
    columns(records)["hard_land_by"] = columns(records)["soft_land_by"] = UNLIMITED
    rules = with_attributes(records)
    for name, number in numbers.items():
        task, rule = scenario.task_by_id[name], rules[number]
        rule.life_urgency = ticks(task.weight) if task.is_lifesaving else 0
        rule.has_land_at = bool(task.land_at)
        if task.land_by is None:
            continue
        # Optional work that has begun cannot be given up, so it must not rule out every plan.
        if allow_late or (name in problem.ended and name in scenario.may_be_undone):
            rule.soft_land_by = ticks(task.land_by)
        else:
            rule.hard_land_by = ticks(task.land_by)
    for voyage in problem.voyages.so_far.values():
        for landing in landings_of(voyage):
            if landing.is_past and (number := numbers.get(landing.party.site.id, 0)):
                rules[number].past_landing = max(rules[number].past_landing, landing.time)
    return records


def _allows(scenario: Scenario, task: Task) -> list[bool]:
    if task.land_at:
        at_havens = [haven.id in task.land_at for haven in scenario.havens]
        return at_havens + [not scenario.havens_at_end(usv).isdisjoint(task.land_at) for usv in scenario.usvs]
    # Where there are havens, a USV without an end must have landed everyone at one of them.
    return [True] * len(scenario.havens) + [bool(usv.end) or not scenario.havens for usv in scenario.usvs]


def _hops(problem: Problem) -> Ticks:
    havens = problem.scenario.havens
    hops = np.zeros((len(problem.origins), len(havens), len(havens)), np.int64)
    for usv, source, target in product(*map(range, hops.shape)):
        leg = problem.legs.between(usv, problem.haven_place(source), problem.haven_place(target))
        hops[usv, source, target] = leg.transit + ticks(havens[target].time)
    return hops


def _aboard(problem: Problem, numbers: dict[str, int]) -> RecordArray[Pickup]:
    parties = [party for origin in problem.origins for party in origin.parties]
    records = blank_records(Pickup, len(parties))
    aboard = columns(records)
    aboard["rule"] = [numbers.get(party.site.id, 0) for party in parties]
    aboard["boards"] = [party.persons for party in parties]
    aboard["urgency"] = [urgency_of_party(problem.scenario, party) for party in parties]
    aboard["end"] = [origin.finished for origin in problem.origins for _ in origin.parties]
    aboard["call"] = NO_CALL
    return records
