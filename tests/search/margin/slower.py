"""A plan timed afresh with all after `now` slower. It reads only the plan's records and the scenario."""

from collections import Counter
from functools import cache

from mrtas_cli.mission.scenario import option_on

TOLERANCE = 1e-5


def limits_broken(scenario, plan, factor):
    """As pairs of a kind and an id. Each USV keeps its order and its meeting points."""
    past = scenario.progress
    now, lost = (past.now, past.lost) if past else (0, {})
    begun = {usv: len(stops) for usv, stops in past.stops().items()} if past else {}
    routes = plan.stops()
    places = {}
    for usv, route in routes.items():
        for index, stop in enumerate(route):
            if stop.kind == "task":
                places.setdefault(stop.id, []).append((usv, index))

    def ready(usv, index):
        stop = routes[usv][index]
        free = max(now, scenario.usv_by_id[usv].ready, end(usv, index - 1) if index else 0)
        sailing = (stop.arrive or 0) - (stop.depart or 0)
        return free + factor * (sailing + switching(scenario, routes[usv], index, begun.get(usv, 0)))

    @cache
    def end(usv, index):
        stop = routes[usv][index]
        if index < begun.get(usv, 0):
            return stop.end + (factor - 1) * max(0, stop.end - max(now, stop.start))
        start = ready(usv, index)
        if stop.kind == "task":
            task = scenario.task_by_id[stop.id]
            team = [] if task.is_crowd else [ready(*place) for place in places[task.id]]
            predecessors = [end(*place) for other in task.after for place in places[other]]
            start = max(start, task.release, stop.start if task.drifts else 0, *team, *predecessors)
        return start + factor * (stop.end - stop.start)

    reached = Counter()
    for usv_id, route in routes.items():
        usv, aboard = scenario.usv_by_id[usv_id], set()
        for index, stop in enumerate(route):
            if stop.kind == "task":
                reached["deadline", stop.id] = max(reached["deadline", stop.id], end(usv_id, index))
                if takes_persons(scenario.task_by_id[stop.id], plan, usv_id):
                    aboard.add(stop.id)
            havens = {stop.id} if stop.kind == "call" else scenario.havens_at_end(usv)
            for task in [scenario.task_by_id[name] for name in aboard]:
                lands = stop.kind != "task" and (not task.land_at or havens & set(task.land_at))
                if lands or (index == len(route) - 1 and usv_id not in lost):
                    reached["land_by", task.id] = max(reached["land_by", task.id], end(usv_id, index))
                    aboard.remove(task.id)
        if usv_id not in lost:
            reached["until", usv_id] = end(usv_id, len(route) - 1)
            reached["endurance", usv_id] = most_spent(scenario, usv, route, begun.get(usv_id, 0), factor)

    allowed = {
        (kind, task.id): getattr(task, kind) for task in scenario.tasks for kind in ("deadline", "land_by")
    }
    for usv in scenario.usvs:
        allowed["until", usv.id], allowed["endurance", usv.id] = usv.until, usv.budget
    return {
        name for name, limit in allowed.items() if limit is not None and reached[name] > limit + TOLERANCE
    }


def takes_persons(task, plan, usv):
    if task.team_size == 1:
        return task.persons > 0
    return any(share.persons for share in plan.shares if (share.task, share.usv) == (task.id, usv))


def switching(scenario, route, index, begun):
    """What is left of it after any time that the USV lay idle before the replan."""
    earlier = [number for number in range(index) if route[number].kind == "task"]
    if route[index].kind != "task" or not earlier:
        return 0
    last, stop = route[earlier[-1]], route[index]
    times = {
        each.usv: each.time for each in scenario.switching if (each.source, each.target) == (last.id, stop.id)
    }
    time = times.get(stop.usv, times.get(None, 0))
    if earlier[-1] >= begun:
        return time
    past = scenario.progress
    busy = sum(each.end - each.start + each.arrive - each.depart for each in route[earlier[-1] + 1 : begun])
    busy += sum(
        leg.arrive - leg.depart for leg in past.passages if leg.usv == stop.usv and leg.depart >= last.end
    )
    free = max(past.now, route[begun - 1].end)
    return max(0, time - max(0, free - last.end - busy))


def most_spent(scenario, usv, route, begun, factor):
    """From one refuelling to the next. All sailing after `now` costs more, that on a track too."""
    past = scenario.progress
    now = past.now if past else 0
    # Each entry is a time, a cost, and whether the USV then refuels.
    costs = []
    for index, stop in enumerate(route):
        cost = stop.resource + stop.transit_resource * (1 if index < begun else factor)
        if stop.kind == "task" and (task := scenario.task_by_id[stop.id]).has_track:
            paid_from = max(now, stop.start + option_on(task, usv).duration)
            cost += (factor - 1) * max(0, stop.end - paid_from) * usv.transit_resource
        costs.append((stop.end, cost, stop.kind == "call" and scenario.haven_by_id[stop.id].refuels))
    if past:
        costs += [(leg.depart, leg.resource, False) for leg in past.passages if leg.usv == usv.id]
        lost_work = [slot for slot in past.abandoned if slot.usv == usv.id]
        costs += [(slot.start, slot.resource + slot.transit_resource, False) for slot in lost_work]
    most = spent = 0
    for _, cost, refuels in sorted(costs, key=lambda entry: entry[0]):
        spent += cost
        most = max(most, spent)
        if refuels:
            spent = 0
    return most
