"""Sentences on work that moves: the track that a crew is to sail, and how its target drifts."""

from collections.abc import Sequence

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.views.captions import task_phrase, usv_label
from mrtas_cli.views.itinerary import Stage, is_over
from mrtas_cli.views.track_legs import TrackLeg
from mrtas_cli.wording.positions import degrees_and_minutes
from mrtas_cli.wording.words import counted, listed

_MOST_NAMED = 4


def moving_task(scenario: Scenario, stage: Stage) -> Task | None:
    """The stage's task, if it has a track or drifts."""
    task = scenario.task_by_id[stage.stop.id] if stage.stop.kind == "task" else None
    return task if task and task.moves else None


def sighting(scenario: Scenario, task: Task) -> str:
    """Such as `seen at 54°36.00′N 010°24.00′E at 23:05, drifting 0.8 kn toward 170°`."""
    assert task.position is not None
    assert task.drift is not None
    figures = Figures(scenario)
    when = f"at {figures.when(task.seen)}"
    if task.seen < 0 and scenario.start is None:
        when = f"{figures.span(-task.seen)} before the start"
    drift = f"{figure(task.drift.speed)} kn toward {round(task.drift.toward) % 360:03}°"
    # A replan puts a reckoned position in place of the sighting when the drift changes or a tow is dropped.
    how = "seen or reckoned" if scenario.progress and task.seen >= 0 else "seen"
    return f"{how} at {degrees_and_minutes(task.position)} {when}, drifting {drift}"


def meeting_point(scenario: Scenario, task: Task, stage: Stage) -> Position:
    """Where the target, or the datum of a search, is when the work starts."""
    return scenario.tracks.position_at(task, stage.stop.start)


def work_note(scenario: Scenario, stage: Stage) -> str:
    """What a crew must know beside the stop's own row. It is empty for work that stands still or is over."""
    task = moving_task(scenario, stage)
    if task is None or is_over(scenario, stage):
        return ""
    sentences = []
    if task.drifts:
        sentences.append(f"{task.id} was {sighting(scenario, task)}.")
        stranded_at = scenario.tracks.strands_at(task)
        if stranded_at is not None and stranded_at <= stage.stop.start:
            sentences.append("Its drift has ended by the time the work starts.")
    if stage.track_ahead:
        sentences.append(_track_order(scenario, task, stage))
    return " ".join(sentences)


def knots_figure(knots: float) -> float:
    """A slow pace needs more than one decimal, or the track would not take its time."""
    return round(knots, 1 if knots >= 2 else 2)


def _track_order(scenario: Scenario, task: Task, stage: Stage) -> str:
    legs, when = stage.track_ahead, Figures(scenario).when
    sailing = (
        f"{counted(len(legs), 'leg')}, {figure(round(sum(leg.end.miles for leg in legs), 2))} NM "
        f"at {_pace(legs)}, from {when(legs[0].depart)} to {when(stage.stop.end)}"
    )
    part = f"the rest of {task.id}" if stage.past or (task.search and task.search.done) else task.id
    if task.search:
        spacing = figure(task.search.spacing)
        return f"Search pattern of {part}, an expanding square with {spacing} NM between legs: {sailing}."
    return f"Track of {part}, to {_end_of_track(scenario, task, stage)}: {sailing}."


def _pace(legs: Sequence[TrackLeg]) -> str:
    slowest, fastest = (figure(knots_figure(pick(leg.knots for leg in legs))) for pick in (min, max))
    return f"{slowest} kn" if slowest == fastest else f"{slowest} to {fastest} kn over the ground"


def _end_of_track(scenario: Scenario, task: Task, stage: Stage) -> str:
    if isinstance(task.to, str):
        haven = scenario.haven_by_id[task.to]
        return haven.name or haven.id
    return degrees_and_minutes(stage.track[-1].end.position)


def moving_work_sentences(scenario: Scenario, routes: Sequence[Sequence[Stage]]) -> list[str]:
    """One for each such task that is not over: first those that save lives, and each kind in order of time.

    Persons adrift have their sentence among the pickups.
    """
    teams: dict[str, list[Stage]] = {}
    for stage in (stage for route in routes for stage in route):
        task = moving_task(scenario, stage)
        if task and not is_over(scenario, stage) and (task.has_track or not task.persons):
            teams.setdefault(task.id, []).append(stage)
    tasks = [scenario.task_by_id[task] for task in teams]
    tasks.sort(key=lambda task: (not task.is_lifesaving, teams[task.id][0].stop.start))
    return [_sentence(scenario, task, teams[task.id]) for task in tasks]


def _sentence(scenario: Scenario, task: Task, team: Sequence[Stage]) -> str:
    stage, when = team[0], Figures(scenario).when
    usvs = [member.stop.usv for member in team]
    boats = listed("USV", usvs, _MOST_NAMED) if len(usvs) > 1 else usv_label(usvs[0])
    met = degrees_and_minutes(meeting_point(scenario, task, stage))
    if task.search:
        verbs, where = ("searches", "search"), f"{figure(task.search.radius)} NM around {met}"
        if task.search.done:
            where = f"the last {max(1, round(100 * (1 - task.search.done)))}% of the pattern, {where}"
    elif stage.track:
        verbs, where = ("sails", "sail"), f"from {met} to {_end_of_track(scenario, task, stage)}"
    else:
        verbs, where = ("meets", "meet"), f"it adrift at {met}"
    times = f"from {when(stage.stop.start)} to {when(stage.stop.end)}"
    verb = verbs[0] if len(usvs) == 1 else verbs[1]
    return f"{task_phrase(task)}: {boats} {verb} {where}, {times}."
