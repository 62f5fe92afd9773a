"""A mission at the moment of a replan, while events change it."""

from collections.abc import Iterable
from dataclasses import replace

from mrtas_cli.formats.values import suggestion
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.scenario import Scenario, Task, Usv
from mrtas_cli.model.units import spell
from mrtas_cli.model.words import listed
from mrtas_cli.replanning.past import broken_off, legs_begun, whole_leg


class Situation:
    """Work that the plan starts before `now` has started; work that it ends by `now` is finished."""

    def __init__(self, scenario: Scenario, plan: Plan, now: float) -> None:
        self.old, self.plan, self.now = scenario, plan, now
        self.earlier = scenario.progress or Progress()
        self.started = {slot.task: slot for slot in plan.schedule if slot.start < now}
        self.stopped: list[Slot] = []
        self.lost = dict(self.earlier.lost)
        self.sea_state = scenario.sea_state
        self.usvs = dict(scenario.usv_by_id)
        # Cancelled tasks stay in here to the end: boats may be on their way to them.
        self.tasks = dict(scenario.task_by_id)
        self.cancelled: set[str] = set()

    def task(self, task_id: str) -> Task:
        if task_id not in self.tasks:
            raise unknown("task", task_id, self.tasks)
        return self.tasks[task_id]

    def usv(self, usv_id: str) -> Usv:
        if usv_id not in self.usvs:
            raise unknown("USV", usv_id, self.usvs)
        return self.usvs[usv_id]

    def running(self, task_id: str) -> Slot | None:
        slot = self.started.get(task_id)
        return slot if slot and slot.end > self.now else None

    def state_of(self, task_id: str) -> str:
        """A started task's state in words."""
        slot = self.started[task_id]
        if self.running(task_id):
            return f"task {task_id} has been running on USV {slot.usv} since {spell(slot.start)}"
        return f"task {task_id} was finished at {spell(slot.end)}"

    def stop(self, task_id: str) -> None:
        """Break off running work. What it has cost so far stays spent."""
        self.stopped.append(self.started.pop(task_id))

    def scenario(self) -> Scenario:
        """The mission from now on."""
        whole = replace(
            self.old,
            usvs=tuple(self.usvs.values()),
            tasks=tuple(self.tasks.values()),
            sea_state=self.sea_state,
        )
        past = replace(self.earlier, now=self.now, started=tuple(self.started.values()), lost=self.lost)
        sailed = [leg for slot in self.stopped for leg in whole_leg(whole, slot)]
        past = replace(
            past,
            abandoned=(*past.abandoned, *(broken_off(slot, self.now) for slot in self.stopped)),
            passages=(*past.passages, *sailed, *legs_begun(whole, self.plan, past)),
        )
        switching = tuple(s for s in whole.switching if self.cancelled.isdisjoint((s.source, s.target)))
        return replace(whole, tasks=self._remaining_tasks(), switching=switching, progress=past)

    def _remaining_tasks(self) -> tuple[Task, ...]:
        """What followed a cancelled task still follows all that this one followed."""
        tasks = dict(self.tasks)
        for gone in sorted(self.cancelled):
            inherited = tasks.pop(gone).after
            for task in [task for task in tasks.values() if gone in task.after]:
                after = dict.fromkeys(other for other in (*task.after, *inherited) if other != gone)
                tasks[task.id] = replace(task, after=tuple(after))
        return tuple(tasks.values())


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    names = list(known)
    near = "" if name.isdecimal() else suggestion(name, names, cutoff=0.7)
    remedy = near or f"The mission has {listed(kind, names)}."
    return InputError(Fault(f"there is no {kind} {name}", remedy))
