"""What a plan leads with: who is picked up and landed, who is not reached, and the limits at risk."""

import itertools
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import rounded
from mrtas_cli.plans.plan import Plan, last_end
from mrtas_cli.plans.risk import PlanRisk
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.views.captions import persons
from mrtas_cli.views.itinerary import Itinerary, Stage, past_deadline
from mrtas_cli.views.left_out import Castaways, has_lives_at_stake, undone_sentence
from mrtas_cli.views.limits import NARROW_MARGIN, limit_sentence, limits_at_risk, limits_of
from mrtas_cli.views.moving_work import moving_work_sentences
from mrtas_cli.views.pickups import pickup_sentences
from mrtas_cli.views.risk import chance_text
from mrtas_cli.views.survivors import persons_in, survivor_notes
from mrtas_cli.wording.words import counted, listed

# A summary gives so many sentences of a list. That is enough for the trips that clear a ferry.
MOST_IN_BRIEF = 20

# Times, each with the number of persons by then.
Tally = list[tuple[float, int]]


class TaskOutcome(NamedTuple):
    """A task that is urgent or late, or has persons.

    `persons` are those of its own who are taken on board, and `landed` is when the last of them is ashore.
    `so_far` counts all persons who are picked up by its end. `late` counts its deadline and its `land_by`.
    """

    task: Task
    usvs: tuple[str, ...]
    end: float
    late: float
    persons: int
    so_far: int
    landed: float | None


class Section(NamedTuple):
    """A sentence that says the most important thing, and a list with the particulars."""

    heading: str
    sentences: Sequence[str] = ()
    is_alarm: bool = False


class RescueLead(NamedTuple):
    """A section is None where the mission or the plan has nothing of its kind."""

    pickups: Section | None
    not_reached: Section | None
    # Searches, tows, surveys, and targets adrift that have no persons.
    moving_work: Section | None
    limits: Section | None
    # Work that is left undone, and at which nobody waits.
    undone: Section | None
    # Who is last, how many are landed at each place, and what delays them.
    notes: list[str]
    # In order of time.
    outcomes: list[TaskOutcome]
    picked_up: Tally
    landed: Tally

    @property
    def sections(self) -> list[Section]:
        """In the order in which they are read out."""
        parts = self.pickups, self.not_reached, self.moving_work, self.limits, self.undone
        return [part for part in parts if part]


def is_rescue(scenario: Scenario, plan: Plan) -> bool:
    """Whether there is anything to lead with."""
    return plan.lateness is not None or any(t.persons or t.weight or t.optional for t in scenario.tasks)


def rescue(
    scenario: Scenario,
    plan: Plan,
    fleet: Sequence[Itinerary],
    voyages: Voyages | None = None,
    risk: PlanRisk | None = None,
) -> RescueLead:
    """For many plans of one scenario, pass the same `voyages` each time.

    With `risk`, each limit at risk is given its chance.
    """
    voyages = voyages or Voyages(scenario)
    castaways = Castaways(scenario, plan, fleet)
    routes = [
        _without_castaways(stages) if usv.id in castaways.lost_at else stages for usv, _, stages in fleet
    ]
    picked_up = _tally([(stage.stop.end, stage.boarded) for route in routes for stage in route])
    landed = _tally([(stage.stop.end, stage.landed) for route in routes for stage in route])
    outcomes = _outcomes(scenario, plan, routes)
    pickups = None
    if persons_in(scenario):
        head_count = _head_count(scenario, picked_up, landed, castaways.not_safe)
        pickups = Section(head_count, pickup_sentences(scenario, routes))
    return RescueLead(
        pickups=pickups,
        not_reached=_not_reached(voyages, plan, castaways, picked_up),
        moving_work=_moving_work(scenario, routes),
        limits=_limits(scenario, fleet, risk),
        undone=_undone(voyages, plan),
        notes=[*survivor_notes(scenario, routes), *_delays(scenario, plan, outcomes)],
        outcomes=outcomes,
        picked_up=picked_up,
        landed=landed,
    )


def _without_castaways(stages: list[Stage]) -> list[Stage]:
    """Those whom a lost USV never landed are not safe, so they do not count as picked up."""
    return [stage._replace(boarded=0) if stage.ashore_at is None else stage for stage in stages]


def _tally(changes: Sequence[tuple[float, int]]) -> Tally:
    at: Counter[float] = Counter()
    for time, count in changes:
        at[time] += count
    times = sorted(time for time, count in at.items() if count)
    return list(zip(times, itertools.accumulate(at[time] for time in times), strict=True))


def _outcomes(scenario: Scenario, plan: Plan, routes: Sequence[list[Stage]]) -> list[TaskOutcome]:
    by_task: dict[str, list[Stage]] = {}
    for stage in itertools.chain(*routes):
        by_task.setdefault(stage.stop.id, []).append(stage)
    # The persons of a crowd count as each visit ends, which may be long before the task does.
    visits = (stage for crowd in plan.crowd_visits for stage in by_task[crowd])
    of_crowds = [(0, 0), *_tally([(stage.stop.end, stage.boarded) for stage in visits])]
    ends = {task: last_end(slots) for task, slots in plan.by_task.items()}
    outcomes, of_others = [], 0
    for task_id in sorted(ends, key=ends.__getitem__):
        task, stages, end = scenario.task_by_id[task_id], by_task[task_id], ends[task_id]
        late = max(past_deadline(scenario, stage.stop) for stage in stages)
        late = rounded(late + max(stage.landed_late for stage in stages))
        if not (task.weight or task.persons or late):
            continue
        if not task.is_crowd:
            of_others += sum(stage.boarded for stage in stages)
        _, from_crowds = of_crowds[bisect_right(of_crowds, end, key=itemgetter(0)) - 1]
        usvs = tuple(dict.fromkeys(slot.usv for slot in plan.slots_of(task_id)))
        taken = task.persons - plan.persons_left(task)
        outcomes.append(
            TaskOutcome(task, usvs, end, late, taken, of_others + from_crowds, _last_ashore(stages))
        )
    return outcomes


def _last_ashore(stages: Sequence[Stage]) -> float | None:
    """When the last who board at these stages is landed. None if any stay on board."""
    times = [stage.ashore_at for stage in stages if stage.boarded]
    return None if None in times else max((time for time in times if time is not None), default=None)


def _head_count(scenario: Scenario, picked_up: Tally, landed: Tally, lost: int) -> str:
    figures, total = Figures(scenario), persons_in(scenario)
    by, saved = picked_up[-1] if picked_up else (0, 0)
    ashore_by, ashore = landed[-1] if landed else (0, 0)
    words = f"{saved:,} of {persons(total)} picked up" + (f" by {figures.when(by)}" if saved else "")
    if ashore:
        words += f"; {ashore:,} landed by {figures.when(ashore_by)}"
    for count, fate in ((saved - ashore, "still on board at the end"), (lost, "NOT safe, on a lost USV")):
        words += f"; {count:,} {fate}" if count else ""
    return f"{words}."


def _delays(scenario: Scenario, plan: Plan, outcomes: Sequence[TaskOutcome]) -> list[str]:
    figures, sentences = Figures(scenario), []
    if plan.wait is not None:
        sentences.append(f"Urgent tasks are done after a mean wait of {figures.span(plan.wait)}.")
    if plan.lateness:
        late = counted(len([outcome for outcome in outcomes if outcome.late]), "task")
        sentences.append(f"LATE: {late}, by {figures.span(plan.lateness)} in all.")
    elif plan.lateness == 0:
        sentences.append("No task is late.")
    return sentences


def _not_reached(voyages: Voyages, plan: Plan, castaways: Castaways, picked_up: Tally) -> Section | None:
    scenario = voyages.scenario
    tasks = [task for task in _undone_by_urgency(scenario, plan) if has_lives_at_stake(task)]
    sentences = [*castaways.alarms(), *(undone_sentence(voyages, plan, task) for task in tasks)]
    total = persons_in(scenario)
    left = total - (picked_up[-1][1] if picked_up else 0)
    counts = [persons(left)] if left > 0 else []
    if without_persons := [task for task in tasks if not task.persons]:
        counts.append(counted(len(without_persons), "lifesaving task"))
    if counts or sentences:
        return Section(f"NOT REACHED: {' and '.join(counts) or 'some persons'}.", sentences, is_alarm=True)
    return Section(_all_are_reached(scenario)) if total else None


def _all_are_reached(scenario: Scenario) -> str:
    """A search may find nobody, and a run does not record what one has found, even once it is over."""
    searches = [task.id for task in scenario.tasks if task.search and has_lives_at_stake(task)]
    if not searches:
        return "Nobody is left behind."
    return f"All known persons are picked up. Anyone else found by {listed('task', searches)} needs a replan."


def _moving_work(scenario: Scenario, routes: Sequence[list[Stage]]) -> Section | None:
    sentences = moving_work_sentences(scenario, routes) if scenario.has_moving_work else []
    return Section("Searches, tows and other work that moves:", sentences) if sentences else None


def _undone(voyages: Voyages, plan: Plan) -> Section | None:
    tasks = [task for task in _undone_by_urgency(voyages.scenario, plan) if not has_lives_at_stake(task)]
    if not tasks:
        return None
    sentences = [undone_sentence(voyages, plan, task) for task in tasks]
    return Section(f"UNDONE: {counted(len(tasks), 'task')}.", sentences)


def _undone_by_urgency(scenario: Scenario, plan: Plan) -> list[Task]:
    return sorted((scenario.task_by_id[task] for task in plan.undone), key=lambda task: -task.weight)


def _limits(scenario: Scenario, fleet: Sequence[Itinerary], risk: PlanRisk | None) -> Section | None:
    limits = limits_of(scenario, fleet)
    if not limits:
        return None
    at_risk = limits_at_risk(limits)
    if not at_risk:
        return Section(f"No limit is close: each has a margin of {NARROW_MARGIN:.0%} or more.")
    chances = {(limit.kind, limit.owner): limit.chance for limit in risk.limits} if risk else {}
    sentences = []
    for limit in at_risk:
        sentence, chance = limit_sentence(scenario, limit), chances.get((limit.kind, limit.owner))
        if chance is not None and not limit.is_broken:
            sentence += f" The chance of keeping it is {chance_text(chance)}."
        sentences.append(sentence)
    if any(limit.is_broken for limit in at_risk):
        return Section("Limits BROKEN or at risk:", sentences, is_alarm=True)
    return Section("Limits at risk:", sentences)
