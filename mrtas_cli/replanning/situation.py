"""A mission at the moment of a replan, while events change it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from mrtas_cli.formats.values import suggestion
from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import Drift
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.mission.stops import Boarding, Call, Share, Slot, Stop
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.mission.urgency import MOST_URGENCY
from mrtas_cli.plans.plan import Plan, first_start, last_end
from mrtas_cli.replanning.past import (
    broken_off,
    is_past,
    legs_begun,
    point_reached,
    rest_of_track,
    share_done,
    whole_leg,
    whole_search,
)
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.words import counted, listed


class Situation:
    """Work that the plan starts before `now` has started; work that it ends by `now` is finished.

    That holds for each visit to a crowd by itself, so a crowd can have started and still be waiting.
    """

    def __init__(self, scenario: Scenario, plan: Plan, now: float) -> None:
        self.old, self.plan, self.now = scenario, plan, now
        figures = Figures(scenario)
        self.moment, self.span, self.resource = figures.moment, figures.span, figures.resource
        self.earlier = scenario.progress or Progress()
        # By task, its slots that have begun.
        self.started = {
            task: tuple(slot for slot in slots if slot.start < now)
            for task, slots in plan.by_task.items()
            if first_start(slots) < now
        }
        self.calls = [call for call in plan.calls if call.start < now]
        self.returns = [each for each in plan.returns if is_past(each.stop(), now)]
        self.shares = Voyages(scenario).all_shares(plan.stops(), plan.shares)
        self.stopped: list[Slot] = []
        self.stopped_calls: list[Call] = []
        # The slots, as they were planned, of searches that have ended before the end of their pattern.
        self.ended_early: list[Slot] = []
        self.lost = dict(self.earlier.lost)
        self.sea_state = scenario.sea_state
        self.switching = list(scenario.switching)
        self.usvs = dict(scenario.usv_by_id)
        # Cancelling, moving and drift take effect last: boats may be on their way to where these tasks were.
        self.tasks = dict(scenario.task_by_id)
        self.cancelled: set[str] = set()
        self.moved: dict[str, Position] = {}
        self.new_drifts: dict[str, Drift | None] = {}
        # For each task that is added or moved, when it was at its position.
        self.seen: dict[str, float] = {}
        self.sighted: dict[str, Position] = {}
        # The crowds that get a new count. Other events take them to be waiting, whatever the old count was.
        self.recounted: set[str] = set()

    def task(self, task_id: str) -> Task:
        if task_id not in self.tasks:
            raise unknown("task", task_id, self.tasks)
        return self.tasks[task_id]

    def usv(self, usv_id: str) -> Usv:
        if usv_id not in self.usvs:
            raise unknown("USV", usv_id, self.usvs)
        return self.usvs[usv_id]

    def need_positions(self) -> None:
        if not self.old.has_positions:
            raise InputError(Fault("the tasks of this mission have no positions", "Take the event out."))

    def running(self, task_id: str) -> bool:
        return task_id in self.started and last_end(self.started[task_id]) > self.now

    def is_waiting(self, task_id: str) -> bool:
        """Whether any of the task is still to start."""
        return task_id in self.recounted or self.tasks[task_id].is_waiting(self._past_of(task_id))

    def persons_waiting(self, task_id: str) -> int:
        return self.tasks[task_id].persons_waiting(self._past_of(task_id))

    def persons_taken(self, task_id: str) -> int:
        """By the task's visits or members that have begun, as far as they have shares."""
        return self._past_of(task_id).persons_taken[task_id]

    def _past_of(self, task_id: str) -> Progress:
        """The part of `past` that says who has been taken on board at one task."""
        shares = (share for share in self.shares if share.task == task_id and self._has_begun(share))
        return Progress(started=self.started.get(task_id, ()), shares=tuple(shares))

    def _has_begun(self, share: Share | Boarding) -> bool:
        slots = self.started.get(share.task, ())
        if isinstance(share, Share):
            return bool(slots)
        return any(slot.usv == share.usv and ticks(slot.start) == ticks(share.start) for slot in slots)

    def at_work(self, task_id: str) -> list[Slot]:
        """The task's slots that are running, or are due just now."""
        return [slot for slot in self.started.get(task_id, ()) if slot.end >= self.now]

    def running_task(self, usv_id: str) -> str | None:
        running = (slot for slots in self.started.values() for slot in slots if slot.end > self.now)
        return next((slot.task for slot in running if slot.usv == usv_id), None)

    def running_call(self, usv_id: str) -> Call | None:
        return next((call for call in self.calls if call.usv == usv_id and call.end > self.now), None)

    def crew_of(self, task_id: str) -> str:
        return listed("USV", dict.fromkeys(slot.usv for slot in self.at_work(task_id)))

    def state_of(self, task_id: str) -> str:
        """A task's state in words."""
        if task_id not in self.started:
            return f"task {task_id} has not started"
        slots = self.started[task_id]
        if self.running(task_id):
            since = self.moment(first_start(self.at_work(task_id)))
            return f"task {task_id} has been running on {self.crew_of(task_id)} since {since}"
        if waiting := self.persons_waiting(task_id):
            return f"task {task_id} has begun, and has {counted(waiting, 'person')} waiting for a visit"
        return f"task {task_id} was finished at {self.moment(last_end(slots))}"

    def move_ends(self, task_id: str, new_end: Callable[[float], float]) -> None:
        """Give a new end to each of the task's slots that is running, or is due just now."""
        self.started[task_id] = tuple(
            slot._replace(end=new_end(slot.end)) if slot.end >= self.now else slot
            for slot in self.started[task_id]
        )

    def stop(self, task_id: str, only_usv: str | None = None) -> list[Slot]:
        """Break off running work, and return its slots. What it has cost so far stays spent."""
        slots = self.started[task_id]
        stopped = [slot for slot in slots if slot.end > self.now and only_usv in (None, slot.usv)]
        self.stopped += stopped
        self.started[task_id] = tuple(slot for slot in slots if slot not in stopped)
        if not self.started[task_id]:
            del self.started[task_id]
        return stopped

    def gone(self) -> set[str]:
        """The cancelled tasks that leave the mission. A crowd stays for the sake of its visits so far."""
        return self.cancelled - self.started.keys()

    def past(self) -> Progress:
        """What has happened by now. `scenario` adds the sailing and the work that came to nothing."""
        return replace(
            self.earlier,
            now=self.now,
            started=tuple(slot for slots in self.started.values() for slot in slots),
            lost=self.lost,
            calls=tuple(self.calls),
            returns=tuple(self.returns),
            shares=tuple(filter(self._has_begun, self.shares)),
        )

    def scenario(self) -> Scenario:
        """The mission from now on."""
        # New tasks have no part in the past, and may still lack a position or break a rule.
        usvs, tasks = tuple(self.usvs.values()), tuple(self.tasks[name] for name in self.old.task_by_id)
        whole, past = replace(self.old, usvs=usvs, tasks=tasks, sea_state=self.sea_state), self.past()
        stopped = [Stop("task", *slot) for slot in self.stopped] + [
            call.stop() for call in self.stopped_calls
        ]
        passages = (
            *past.passages,
            *(leg for stop in stopped for leg in whole_leg(whole, stop)),
            *self._points_reached(),
            *legs_begun(whole, self.plan, past),
            *(Passage(usv, self.now, self.now, position) for usv, position in self.sighted.items()),
        )
        abandoned = (*past.abandoned, *(broken_off(slot, self.now) for slot in self.stopped))
        past, gone = replace(past, abandoned=abandoned, passages=passages), self.gone()
        return replace(
            whole,
            tasks=self._remaining_tasks(),
            switching=tuple(s for s in self.switching if gone.isdisjoint((s.source, s.target))),
            progress=replace(past, passages=(*passages, *self._left_behind(whole, past))),
        )

    def _points_reached(self) -> Iterator[Passage]:
        """A USV that leaves a track stays where it is. The cost of the way there lies in its slot."""
        for slot in (*self.stopped, *self.ended_early):
            if (task := self.tasks[slot.task]).has_track:
                position = point_reached(self.old, slot, self.now).position
                yield Passage(slot.usv, self.now, self.now, position, sea_state=task.sea_state)

    def _left_behind(self, unmoved: Scenario, past: Progress) -> Iterator[Passage]:
        """A USV that has finished its visit to a crowd stays where it is when the crowd is placed anew."""
        placed = {*self.moved, *self.new_drifts}
        if placed.isdisjoint(self.started):
            return
        for usv, voyage in Voyages(unmoved, past).so_far.items():
            site = voyage.boat.site
            if site.id in placed and site.position and (end := units(voyage.visits[-1].end)) <= self.now:
                yield Passage(usv, end, end, site.position, sea_state=self.tasks[site.id].sea_state)

    def _remaining_tasks(self) -> tuple[Task, ...]:
        """What followed a cancelled task still follows all that this one followed."""
        tasks = dict(self.tasks)
        for slot in {slot.task: slot for slot in self.stopped if tasks[slot.task].has_track}.values():
            reached, share_left = point_reached(self.old, slot, self.now), 1 - share_done(slot, self.now)
            # A search that is moved begins again.
            if not (tasks[slot.task].search and slot.task in self.moved):
                tasks[slot.task] = rest_of_track(tasks[slot.task], reached, share_left, self.now)
        for name in {*self.seen, *self.new_drifts}:
            tasks[name] = self._placed(tasks[name])
        for crowd in self.cancelled - self.gone():
            tasks[crowd] = with_persons(tasks[crowd], self.persons_taken(crowd))
        for gone in sorted(self.gone()):
            inherited = tasks.pop(gone).after
            for task in [task for task in tasks.values() if gone in task.after]:
                after = dict.fromkeys(other for other in (*task.after, *inherited) if other != gone)
                tasks[task.id] = replace(task, after=tuple(after))
        return tuple(tasks.values())

    def _placed(self, task: Task) -> Task:
        """The task with its new position and drift. A drift counts from a new sighting, or else from now."""
        if task.id in self.moved:
            task = replace(whole_search(task), position=self.moved[task.id])
        elif task.id not in self.seen and task.drifts:
            task = replace(task, position=self.old.tracks.position_at(task, self.now))
        drift = self.new_drifts.get(task.id, task.drift)
        return replace(task, drift=drift, seen=self.seen.get(task.id, self.now) if drift else 0)


def with_persons(task: Task, persons: int) -> Task:
    """The task with another count of persons, each of whom keeps the same urgency."""
    urgency = task.urgency
    if urgency:
        # The urgency of a task without persons is that of one person.
        scaled = units(max(1, ticks(urgency * persons / max(1, task.persons))))
        # With nobody left it gets no urgency rather than 0, so that any who are found later count.
        urgency = min(scaled, MOST_URGENCY) if persons else None
    return replace(task, persons=persons, urgency=urgency, urgency_word=None)


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    names = list(known)
    near = "" if name.isdecimal() else suggestion(name, names, cutoff=0.7)
    remedy = near or f"The mission has {listed(kind, names)}."
    return InputError(Fault(f"there is no {kind} {name}", remedy))
