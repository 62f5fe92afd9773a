"""The rows of schedules and orders, for the terminal and the workbook alike."""

from collections.abc import Iterator, Sequence
from typing import Any

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import rounded
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.explain import Explanation
from mrtas_cli.views.itinerary import Itinerary, Stage, is_an_order, lateness_of
from mrtas_cli.views.moving_work import knots_figure, work_note
from mrtas_cli.views.rescue import TaskOutcome
from mrtas_cli.views.waypoints import Waypoint, with_length
from mrtas_cli.wording.positions import degrees_and_minutes

# Cells by heading. Times and amounts are exact, and what does not apply is None or absent.
Row = dict[str, Any]

MOMENTS = "Depart", "Arrive", "Start", "End", "Deadline", "Land by"
ON_THE_CLOCK = *MOMENTS, "Done", "Landed"


class Orders:
    def __init__(self, scenario: Scenario, plan: Plan, why: Explanation) -> None:
        self.scenario, self.plan, self.why = scenario, plan, why
        self.has_persons = any(task.persons for task in scenario.tasks)

    def schedule(self, fleet: Sequence[Itinerary]) -> list[Row]:
        """A row for each stop of the fleet, by start."""
        listed = {(slot.task, slot.usv, slot.start): place for place, slot in enumerate(self.plan.schedule)}
        keyed: list[tuple[tuple[float, float, int], Stage]] = []
        for itinerary in fleet:
            place = -1
            for stage in itinerary.stages:
                # Stops at one instant keep the order in which they are made.
                place = listed.get((stage.stop.id, stage.stop.usv, stage.stop.start), place)
                keyed.append(((stage.stop.start, stage.stop.end, place), stage))
        return [self._stop(stage) for _, stage in sorted(keyed, key=lambda entry: entry[0])]

    def of(self, itinerary: Itinerary) -> Iterator[Row]:
        """A row for each straight run of one USV: to a turning point or a stop. Its past needs no course.

        A stop at which the USV already lies has no leg, and so no course, departure or arrival. Work that
        moves is followed by a note that sums it up, and by the legs of its track.
        """
        for stage in filter(is_an_order, itinerary.stages):
            stop, runs = stage.stop, with_length(stage.waypoints)
            row = self._stop(stage) | {"Starts later": stop.kind == "task" and stop.start != stop.arrive}
            if self.scenario.has_positions and not runs:
                row |= {"Depart": None, "Arrive": None}
            elif runs and not stage.past:
                depart = stop.depart
                for turn in runs[:-1]:
                    place = {"Name": "Turning point", "Position": degrees_and_minutes(turn.position)}
                    yield {"Kind": "turn", **place, **_run(turn, round(stage.knots, 1), depart)}
                    depart = turn.time
                row |= _run(runs[-1], round(stage.knots, 1), depart)
            if stage.past and stage.track_ahead:
                reached = degrees_and_minutes(stage.track_ahead[0].origin)
                row |= {"Position": reached, "Depart": None, "Arrive": None}
            yield row
            yield from self._moving_work(stage)

    def _moving_work(self, stage: Stage) -> Iterator[Row]:
        if note := work_note(self.scenario, stage):
            yield {"Kind": "note", "Name": note}
        for leg in stage.track_ahead:
            place = {"Name": f"Leg {leg.number}", "Position": degrees_and_minutes(leg.end.position)}
            yield {"Kind": "track", **place, **_run(leg.end, knots_figure(leg.knots), leg.depart)}

    def _stop(self, stage: Stage) -> Row:
        scenario, stop = self.scenario, stage.stop
        now = scenario.progress.now if scenario.progress else 0
        row: Row = {
            "Kind": stop.kind,
            "Task": stop.id,
            "Name": "Home",
            "USV": stop.usv,
            "Position": stage.position and degrees_and_minutes(stage.position),
            "Depart": stop.depart,
            "Arrive": stop.arrive,
            "Start": stop.start,
            "End": stop.end,
            "Resource": rounded(stop.resource + stop.transit_resource),
            "Persons": stage.boarded
            if stop.kind == "task" and scenario.task_by_id[stop.id].persons
            else None,
            "Lands": stage.landed or None,
            "On board": stage.on_board if self.has_persons else None,
            "State": ("done" if stop.end <= now else "running") if stage.past else None,
        }
        if stop.kind == "call":
            haven = scenario.haven_by_id[stop.id]
            row["Name"] = f"Call at {haven.name or haven.id}" + (", refuel" if haven.refuels else "")
        elif stop.kind == "task":
            task = scenario.task_by_id[stop.id]
            team = () if task.is_crowd else self.plan.slots_of(task.id)
            row |= {
                "Name": task.name,
                "Deadline": task.deadline,
                "Land by": task.land_by,
                "Late": lateness_of(scenario, stage) or None if self.plan.lateness else None,
                "With": ", ".join(slot.usv for slot in team if slot.usv != stop.usv),
                "Waits for": str(self.why.wait_of(stop)),
                "Critical": "yes" if self.why.is_critical(stop) else None,
            }
        return row


def _run(point: Waypoint, knots: float, depart: float | None) -> Row:
    return {
        "Course": f"{round(point.course) % 360:03}°",
        "Miles": round(point.miles, 2),
        "Knots": knots,
        "Depart": depart,
        "Arrive": point.time,
    }


def outcome_row(outcome: TaskOutcome) -> Row:
    task = outcome.task
    return {
        "Done": outcome.end,
        "Task": task.id,
        "Name": task.name,
        "USV": ", ".join(outcome.usvs),
        "Urgency": task.urgency,
        "Persons": outcome.persons or None,
        "So far": outcome.so_far if task.persons else None,
        "Landed": outcome.landed,
        "Late": outcome.late or None,
    }
