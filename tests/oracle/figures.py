"""The figures by which a plan is ranked, worked out exactly from its schedule and apart from the planner."""

from fractions import Fraction
from typing import NamedTuple

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.stops import Boarding, Share, Stop
from mrtas_cli.mission.units import TICKS_PER_UNIT, UNITS_PER_HOUR, ticks
from mrtas_cli.plans.plan import Plan


class Figures(NamedTuple):
    """Times are in the mission's unit. Those of steps 3 and 4 count from `now`. A mean of nothing is 0."""

    plan: Plan
    # Steps 1 to 3 are about the persons who still wait at lifesaving tasks. Step 2 also has those on board.
    lives_undone: Fraction
    lives_lateness: Fraction
    # By task: the urgency of those whom the plan takes, and their mean end.
    saved: dict[str, Fraction]
    ends: dict[str, Fraction]
    mean_end: Fraction
    # By how much a minute's delay to the least urgent of the tasks in `ends` would raise `mean_end`.
    tie: Fraction
    mean_landing: Fraction
    # Step 5: the urgency of all undone work, the number of its tasks, and the lateness of all tasks.
    rest: tuple[Fraction, int, Fraction]
    wait: Fraction


def exact(value):
    return Fraction(ticks(value), TICKS_PER_UNIT)


class _Pickup(NamedTuple):
    """One USV's stop at a task."""

    task: Task
    stop: Stop
    persons: int
    is_past: bool
    # The call or return at which these persons leave the USV, if they do; and the USV's last stop.
    landing: Stop | None
    last_stop: Stop

    @property
    def urgency(self):
        """That of its persons."""
        return exact(self.task.weight) * self.persons / self.task.persons

    @property
    def landed(self):
        return exact((self.landing or self.last_stop).end)


class _Part(NamedTuple):
    """Work with one end: a visit to a crowd, or the whole of any other task."""

    urgency: Fraction
    end: Fraction
    is_past: bool


def figures_of(scenario, plan):
    past = scenario.progress or Progress()
    pickups = list(_pickups(scenario, plan, past))
    own_pickups = {task.id: [one for one in pickups if one.task is task] for task in scenario.tasks}
    parts = {task.id: _parts(task, own_pickups[task.id]) for task in scenario.tasks}
    urgencies = {task.id: exact(task.weight) for task in scenario.tasks}
    lifesaving = [task.id for task in scenario.tasks if task.is_lifesaving]

    undone = {
        task.id: urgencies[task.id] - sum(part.urgency for part in parts[task.id])
        for task in scenario.tasks
        if not _is_done(task, own_pickups[task.id])
    }
    late_ends, late_landings = {}, {}
    if plan.lateness is not None:
        for task in scenario.tasks:
            late_ends[task.id] = _overrun([part.end for part in parts[task.id]], task.deadline)
            landed = [one.landed for one in own_pickups[task.id] if _is_ever_landed(one, past)]
            late_landings[task.id] = _overrun(landed, task.land_by)

    ahead = {
        task: [(part.urgency, part.end - exact(past.now)) for part in parts[task] if not part.is_past]
        for task in lifesaving
    }
    saved = {task: sum(urgency for urgency, _ in own) for task, own in ahead.items() if own}
    tie = Fraction(0)
    if saved:
        minute = Fraction(UNITS_PER_HOUR[scenario.time_unit], 60)
        tie = minute * min(saved[task] + undone.get(task, 0) for task in saved) / sum(saved.values())
    return Figures(
        plan,
        lives_undone=sum(undone.get(task, 0) for task in lifesaving),
        lives_lateness=sum(urgencies[task] * late_ends.get(task, 0) for task in saved)
        + sum(urgencies[task] * late_landings.get(task, 0) for task in lifesaving),
        saved=saved,
        ends={task: _mean(ahead[task]) for task in saved},
        mean_end=_mean([part for own in ahead.values() for part in own]),
        tie=tie,
        mean_landing=_mean_landing(scenario, pickups, past),
        rest=(sum(undone.values()), len(undone), sum(late_ends.values()) + sum(late_landings.values())),
        wait=_mean([(part.urgency, part.end) for own in parts.values() for part in own]),
    )


def _pickups(scenario, plan, past):
    shares = {(share.task, share.usv): share.persons for share in plan.shares if isinstance(share, Share)}
    boardings = [share for share in plan.shares if isinstance(share, Boarding)]
    begun = past.stops()
    for usv, stops in plan.stops().items():
        for number, stop in enumerate(stops):
            if stop.kind != "task":
                continue
            task = scenario.task_by_id[stop.id]
            if task.is_crowd:
                boarding = next(one for one in boardings if one[:3] == (task.id, usv, stop.start))
                boardings.remove(boarding)
                persons = boarding.persons
            else:
                persons = task.persons if task.team_size == 1 else shares.get((task.id, usv), 0)
            landing = next((later for later in stops[number:] if _lands(scenario, task, later)), None)
            yield _Pickup(task, stop, persons, number < len(begun.get(usv, ())), landing, stops[-1])


def _lands(scenario, task, stop):
    """Whether the task's persons leave the USV at this stop."""
    if stop.kind == "task":
        return False
    havens = {stop.id} if stop.kind == "call" else scenario.havens_at_end(scenario.usv_by_id[stop.usv])
    return not task.land_at or not havens.isdisjoint(task.land_at)


def _parts(task, pickups):
    if task.is_crowd:
        return [_Part(one.urgency, exact(one.stop.end), one.is_past) for one in pickups]
    if not pickups:
        return []
    return [_Part(exact(task.weight), exact(max(one.stop.end for one in pickups)), pickups[0].is_past)]


def _is_done(task, pickups):
    return sum(one.persons for one in pickups) == task.persons if task.is_crowd else bool(pickups)


def _is_ever_landed(pickup, past):
    return pickup.persons > 0 and (pickup.landing is not None or pickup.stop.usv not in past.lost)


def _overrun(times, limit):
    return max(0, max(times) - exact(limit)) if times and limit is not None else 0


def _mean_landing(scenario, pickups, past):
    """Of the survivors who are not lost, and whose landing has not begun by `now`."""
    if not scenario.havens and not any(usv.end_position for usv in scenario.usvs):
        return Fraction(0)
    begun = [landing.stop() for landing in (*past.calls, *past.returns)]
    survivors = [one for one in pickups if one.task.is_lifesaving and one.persons]
    to_land = [one for one in survivors if one.stop.usv not in past.lost and one.landing not in begun]
    return _mean([(one.urgency, max(0, one.landed - exact(past.now))) for one in to_land])


def _mean(weighted):
    total = sum(weight for weight, _ in weighted)
    return sum(weight * value for weight, value in weighted) / total if total else Fraction(0)
