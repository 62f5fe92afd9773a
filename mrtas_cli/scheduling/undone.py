"""Why a plan leaves an optional task undone."""

from dataclasses import replace

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.matching import assign_roles, distinct_roles
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.mission.units import spell, ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.ashore import least_time_ashore
from mrtas_cli.scheduling.eligibility import exclusions
from mrtas_cli.scheduling.sites import MissionMap
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import task_ends
from mrtas_cli.wording.words import counted, listed

Roles = list[tuple[str, ...]]


def why_undone(voyages: Voyages, plan: Plan, task_id: str) -> str:
    """A clause, with the first of these reasons that holds."""
    scenario = voyages.scenario
    task = scenario.task_by_id[task_id]
    if missing := [other for other in task.after if other in plan.undone or other not in plan.by_task]:
        return f"it must follow {listed('task', missing)}, also undone"

    roles = scenario.roles(task)
    if not assign_roles(roles):
        if task.assigned or scenario.barred_stretch(task):
            return ", and ".join(exclusions(scenario, task))
        return f"no team of {len(roles)} can be formed for it" if len(roles) > 1 else "no USV can do it"

    eligible = [scenario.usv_by_id[usv] for usv in set().union(*distinct_roles(roles))]
    room = _most_room(eligible, len(eligible) if task.is_crowd else len(roles))
    # A USV can come back to a crowd from a haven or, in a replan, from its end.
    can_come_back = task.is_crowd and bool(scenario.havens or scenario.progress)
    if room is not None and room < task.persons and not can_come_back:
        return f"it has {counted(task.persons, 'person')}, and its USVs hold {room} at most"

    mission_map, site = voyages.mission_map, voyages.mission_map.sites[task.id]
    ashore = 0
    if task.persons and (task.land_at or task.land_by is not None):
        ashore = min(least_time_ashore(mission_map, usv.id, site, site) for usv in eligible)
    if ashore >= NO_WAY:
        return f"there is no way by water from it to {' or '.join(task.land_at) or 'a landing place'}"

    if task.drift and task.drifts and _soonest_end(voyages, task) >= NO_WAY:
        whom = "its team" if len(roles) > 1 else "any USV"
        return f"it drifts away at {spell(task.drift.speed)} kn, and could not be met by {whom}"

    has_hard_deadlines = plan.lateness is None
    if has_hard_deadlines and (why := _why_too_late(voyages, task, ashore)):
        return why
    whom = "the rest" if task.id in plan.by_task else "it"
    return f"no room was found for {whom} within {_limits(scenario, task, eligible, has_hard_deadlines)}"


def _why_too_late(voyages: Voyages, task: Task, ashore: int) -> str:
    """Empty unless the task is late even if it comes first. It takes `ashore` to land its persons."""
    if task.deadline is None and task.land_by is None:
        return ""
    end, when = _soonest_end(voyages, task), Figures(voyages.scenario).when
    if end >= NO_WAY:
        return ""
    if task.deadline is not None and end > ticks(task.deadline):
        if task.is_crowd:
            ends = "no visit still to come could end before"
        else:
            is_exact = _goes_straight_there(voyages, task) and not task.drifts
            ends = "it would end at" if is_exact else "it could not end before"
        return f"even if it came first {ends} {when(units(end))}, after its deadline of {when(task.deadline)}"
    if task.land_by is not None and task.persons and end + ashore > ticks(task.land_by):
        landed = f"those who wait could not be landed before {when(units(end + ashore))}"
        return f"even if it came first {landed}, after its landing deadline of {when(task.land_by)}"
    return ""


def _most_room(eligible: list[Usv], members: int) -> int | None:
    """The persons that a team of the largest USVs holds. None if one of them has no limit."""
    capacities = sorted(usv.capacity for usv in eligible if usv.capacity is not None)
    return sum(capacities[-members:]) if len(capacities) == len(eligible) else None


def _soonest_end(voyages: Voyages, task: Task) -> int:
    """The soonest that the task could end, if it and its predecessors came before all other work.

    Of a crowd it counts one visit, for one person. It is `NO_WAY` or more if a target cannot be met.
    """
    scenario = voyages.scenario
    ends = task_ends(visit for voyage in voyages.so_far.values() for visit in voyage.visits)
    # The visits to a crowd that have begun do nothing for those who still wait.
    ends.pop(task.id, None)
    calmest = min(site.sea_state for site in voyages.mission_map.sites.values())
    sea = None if _goes_straight_there(voyages, task) else calmest
    to_do = [task]
    while to_do:
        current = to_do[-1]
        if waiting := [scenario.task_by_id[other] for other in current.after if other not in ends]:
            to_do += waiting
            continue
        to_do.pop()
        if current.id not in ends:
            ready = max([ticks(current.release), *(ends[other] for other in current.after)])
            end_on = {}
            for way in scenario.options(current):
                start = _soonest_start(voyages, way.usv, current, ready, sea)
                end_on[way.usv] = start + _least_time(voyages.mission_map, way, current, start)
            roles = distinct_roles(scenario.roles(current))
            last_member = max(min(end_on[usv] for usv in role) for role in roles)
            ends[current.id] = last_member + ticks(current.boarding or 0)
    return ends[task.id]


def _soonest_start(voyages: Voyages, usv: str, task: Task, ready: int, detour_sea: int | None) -> int:
    """By way of other stops, the USV may keep to water as calm as `detour_sea`, and need no switching."""
    boat, site = voyages.boat(usv), voyages.mission_map.sites[task.id]
    if detour_sea is not None:
        boat.site, boat.last_task = replace(boat.site, sea_state=detour_sea), None
        site = replace(site, sea_state=detour_sea)
    if not site.drifting:
        return max(ready, boat.earliest_start(site))
    meeting = boat.meeting(site, ready)
    return NO_WAY if meeting is None else meeting


def _least_time(mission_map: MissionMap, option: Option, task: Task, start: int) -> int:
    """A drifting task's track counts only if a later start cannot shorten it by more than the delay."""
    duration = ticks(option.duration)
    if task.drift and task.drifts and task.has_track:
        if task.search:
            may_end_sooner = mission_map.scenario.coast is not None
        else:
            may_end_sooner = task.drift.speed > mission_map.working_knots(option.usv, task)
        if may_end_sooner:
            return duration
    return mission_map.work_time(option.usv, task, duration, start)


def _goes_straight_there(voyages: Voyages, task: Task) -> bool:
    """Whether the task must wait for no other, and no way through havens avoids a rough sea."""
    scenario, started = voyages.scenario, {slot.task for slot in voyages.past.started}
    seas = [scenario.sea_state_at(task), *(voyage.boat.site.sea_state for voyage in voyages.so_far.values())]
    # A crowd that has started may have visits to come.
    started -= {each.id for each in scenario.tasks if each.is_crowd}
    return started.issuperset(task.after) and not (scenario.havens and max(seas) > scenario.sea_state)


def _limits(scenario: Scenario, task: Task, eligible: list[Usv], has_hard_deadlines: bool) -> str:
    """Those that could stand in the task's way."""
    applies = {
        "the deadlines": has_hard_deadlines and any(each.deadline is not None for each in scenario.tasks),
        "the landing deadlines": has_hard_deadlines and "land_by" in scenario.rescue_keys,
        "capacity": task.persons > 0 and any(usv.capacity is not None for usv in eligible),
        "endurance": any(usv.endurance is not None for usv in eligible),
        "the USVs' time limits": any(usv.until is not None for usv in eligible),
    }
    *first, last = [limit for limit in applies if applies[limit]] or ["the limits"]
    return f"{', '.join(first)} and {last}" if first else last
