"""What to do when a replan finds no feasible plan."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.save import yaml_text
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.spare_work import how_to_give_up_work, required_waiting_tasks
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.settings.settings import Settings

# The feasible plans that a replan finds for a scenario.
Planner = Callable[[Scenario], list[Plan]]


def remedy(scenario: Scenario, settings: Settings, carried: Plan | None, plans_for: Planner) -> str:
    """`carried` is the old plan in the changed mission. Spending a reserve is tried before it is proposed."""
    emptied = replace(scenario, usvs=tuple(replace(usv, reserve=0) for usv in scenario.usvs))
    if any(usv.endurance and usv.reserve for usv in scenario.usvs):
        choices = [reserves for plan in plans_for(emptied) if (reserves := _reserves_left(scenario, plan))]
        if choices:
            return _spending(max(choices, key=lambda reserves: min(reserves.values())))

    ways = list(_ways_to_make_room(scenario, settings))
    if carried and _lacks_endurance(emptied, carried):
        ways.append("report a USV that cannot get back with `usv_lost`, and its persons with `from_usv`")
    elif carried and _lacks_endurance(scenario, carried):
        ways.append("let a USV spend more with a `reserve` event")
    return f"It may help to {'; or to '.join(ways)}." if ways else ""


def _reserves_left(scenario: Scenario, plan: Plan) -> dict[str, int]:
    """For each USV that draws on its reserve in this plan, the whole percent that it keeps."""
    reserves, voyages = {}, Voyages(scenario)
    for usv_id, voyage in voyages.of(plan).items():
        usv, ahead = scenario.usv_by_id[usv_id], voyage.visits[voyage.past_count :]
        drawn = max([voyages.boat(usv_id).drawn, *(visit.drawn for visit in ahead)])
        if not _can_spend(usv, drawn):
            percents = range(math.floor(100 * usv.reserve), -1, -1)
            reserves[usv_id] = next(p for p in percents if _can_spend(replace(usv, reserve=p / 100), drawn))
    return reserves


def _can_spend(usv: Usv, amount: int) -> bool:
    return usv.budget is None or amount <= ticks(usv.budget)


def _spending(reserves: dict[str, int]) -> str:
    events = [f"`reserve: {{usv: {yaml_text(usv)}, to: {percent}%}}`" for usv, percent in reserves.items()]
    noun = "event" if len(events) == 1 else "events"
    return (
        f"There is one that draws on the reserve: add the {noun} {' and '.join(events)}. "
        "In a table, the percentage goes under Value."
    )


def _lacks_endurance(scenario: Scenario, plan: Plan) -> bool:
    return any(violation.kind == "endurance" for violation in check_plan(scenario, plan))


def _can_miss_a_land_by(scenario: Scenario, tasks: list[Task]) -> bool:
    """A `land_by` hinders no plan once its persons have been landed in time, or are on a lost USV."""
    voyages = Voyages(scenario)
    afloat = (voyage.boat for usv, voyage in voyages.so_far.items() if usv not in voyages.past.lost)
    aboard = {party.site.id for boat in afloat for party in boat.parties}
    landed = voyages.last_landings(voyages.so_far)
    return any(
        task.is_waiting(scenario.progress)
        or task.id in aboard
        or landed.get(task.id, 0) > ticks(task.land_by)
        for task in tasks
        if task.land_by is not None
    )


def _ways_to_make_room(scenario: Scenario, settings: Settings) -> Iterator[str]:
    """Only those that can have an effect on this mission."""
    waiting = required_waiting_tasks(scenario)
    binding = [task for task in scenario.tasks if task.id not in scenario.may_be_undone]
    if not settings.allow_late and any(task.deadline is not None for task in binding):
        yield "move a deadline with a `deadline` event, or give --allow-late"
    elif not settings.allow_late and _can_miss_a_land_by(scenario, binding):
        yield "let persons be landed late with --allow-late"
    if any(usv.until is not None for usv in scenario.usvs):
        yield "give a USV more time with an `until` event"
    if any(task.assigned for task in waiting):
        yield "lift an assignment with an `assign` event whose USV is `any`"
    if waiting:
        yield "bring in a USV with a `usv_joins` event"
    if giving_up := how_to_give_up_work(scenario):
        yield giving_up
    if settings.max_mct is not None or settings.max_rc is not None:
        yield "leave out --max-mct and --max-rc"
