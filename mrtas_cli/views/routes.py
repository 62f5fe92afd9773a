"""A plan's routes for maps (GeoJSON, RFC 7946) and for chart plotters (GPX 1.1)."""

import datetime
import itertools
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from mrtas_cli.mission.figures import DAY, Figures, figure
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan, first_start
from mrtas_cli.plans.result import Result, named_picks
from mrtas_cli.views.captions import caveat, persons, place_of, plan_title, task_title, usv_title
from mrtas_cli.views.itinerary import (
    Itinerary,
    Stage,
    afloat,
    device_waypoints,
    itineraries,
    lateness_of,
    past_deadline,
)
from mrtas_cli.views.moving_work import knots_figure, meeting_point, moving_task, sighting, work_note
from mrtas_cli.views.plotter_names import number_lookalikes, tag_edition
from mrtas_cli.views.steering import great_circles
from mrtas_cli.views.text import printable
from mrtas_cli.views.waypoints import Waypoint, with_length
from mrtas_cli.wording.escapes import escaped_json

# Six decimals of a degree are about ten centimetres.
DECIMALS = 6

Json = dict[str, Any]


def geojson(result: Result, plan: Plan) -> str:
    scenario = result.scenario
    found = [
        (geometry, {"usv": itinerary.usv.id, **properties})
        for itinerary in itineraries(scenario, plan)
        for geometry, properties in _features(scenario, plan, itinerary)
    ]
    for task in (scenario.task_by_id[task] for task in plan.undone):
        about = {"usv": None, "kind": "undone", "task": task.id, "name": task.name or task.id}
        if task.position:
            found.append((_point(task.position), about | {"persons": plan.persons_left(task)}))
    for task in scenario.waiting_tasks if scenario.has_moving_work else ():
        if task.position and task.drift and task.drifts:
            about = {"usv": None, "kind": "seen", "task": task.id, "name": task.name or task.id}
            drift = {"speed": task.drift.speed, "toward": task.drift.toward}
            found.append((_point(task.position), about | drift | _times(scenario, seen=task.seen)))
    which = {"plan": plan.id, "soonest": True} if plan.is_soonest_outside_front else {"plan": plan.id}
    features = [
        {"type": "Feature", "geometry": geometry, "properties": which | properties}
        for geometry, properties in found
    ]
    collection = {"type": "FeatureCollection", "note": caveat(scenario), "features": features}
    return escaped_json(json.dumps(collection, ensure_ascii=False)) + "\n"


def _clock_field(figures: Figures, time: float) -> str:
    """Scripts read this as hh:mm:ss, so it names the day only from 24 hours after the start."""
    clock = figures.moment(time, seconds=True)
    is_within_a_day = round(time * figures.unit_seconds) < DAY
    return clock.removesuffix("+1d") if is_within_a_day else clock


def _times(scenario: Scenario, **times: float | None) -> Json:
    """The times with their unit, and on the clock too if the mission has a start."""
    figures = Figures(scenario)
    clocks = {f"{key}_clock": _clock_field(figures, time or 0) for key, time in times.items()}
    return {**times, "time_unit": scenario.time_unit, **({} if scenario.start is None else clocks)}


def _features(scenario: Scenario, plan: Plan, itinerary: Itinerary) -> Iterator[tuple[Json, Json]]:
    name, ahead = usv_title(itinerary.usv), itinerary.route[:1]
    for stage in itinerary.ahead:
        ahead += [point.position for point in device_waypoints(scenario, stage)]
        ahead += [point.position for leg in stage.track_ahead for point in leg.device_waypoints(scenario)]
    for kind, positions in (("sailed", great_circles(itinerary.sailed)), ("route", ahead)):
        if line := _line(positions):
            yield line, {"kind": kind, "name": name, "note": caveat(scenario)}
    if itinerary.usv.position:
        yield _point(itinerary.usv.position), {"kind": "start", "name": name}
    has_persons = any(task.persons for task in scenario.tasks)
    for order, stage in enumerate(itinerary.stages, 1):
        stop = stage.stop
        for turn in stage.leg_ahead[:-1]:
            about = {"kind": "turn", "name": name, "order": order}
            yield _point(turn.position), about | _times(scenario, arrive=round(turn.time, DECIMALS))
        facts: Json = {"kind": stop.kind, "name": name}
        if stop.kind != "return":
            place = place_of(scenario, stop.id)
            facts |= {"task" if stop.kind == "task" else "haven": stop.id, "name": place.name or stop.id}
        facts |= {"order": order} | _times(
            scenario, depart=stop.depart, arrive=stop.arrive, start=stop.start, end=stop.end
        )
        if has_persons:
            facts |= {"boarded": stage.boarded, "landed": stage.landed, "on_board": stage.on_board}
        if plan.lateness is not None:
            facts["late"] = lateness_of(scenario, stage)
        if stage.position:
            yield _point(stage.position), facts
        if task := moving_task(scenario, stage):
            about = {"task": task.id, "name": task.name or task.id, "order": order}
            for geometry, properties in _moving_work(scenario, task, stage):
                yield geometry, about | properties


def _moving_work(scenario: Scenario, task: Task, stage: Stage) -> Iterator[tuple[Json, Json]]:
    stop = stage.stop
    if task.position and task.drifts:
        adrift = great_circles([task.position, meeting_point(scenario, task, stage)])
        if line := _line(adrift):
            yield line, {"kind": "drift"} | _times(scenario, seen=task.seen, start=stop.start)
    if stage.track:
        points = [point.position for leg in stage.track for point in leg.device_waypoints(scenario)]
        if line := _line([stage.track[0].origin, *points]):
            kind = "search" if task.search else "track"
            yield line, {"kind": kind} | _times(scenario, start=stop.start, end=stop.end)
    for leg in stage.track_ahead:
        about = {"kind": "track_point", "leg": leg.number, "knots": round(leg.knots, DECIMALS)}
        yield _point(leg.end.position), about | _times(scenario, arrive=round(leg.end.time, DECIMALS))


def _line(positions: Iterable[Position]) -> Json | None:
    """None if the positions are all one."""
    parts = [[_coordinates(point) for point in part] for part in lines(positions)]
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts} if parts else None


def _point(position: Position) -> Json:
    return {"type": "Point", "coordinates": _coordinates(position)}


def _coordinates(position: Position) -> list[float]:
    return [round(position.lon, DECIMALS), round(position.lat, DECIMALS)]


def lines(positions: Iterable[Position]) -> list[list[Position]]:
    """The line through the positions, cut where it crosses the 180th meridian (RFC 7946, 3.1.9)."""
    parts: list[list[Position]] = [[]]
    for point in positions:
        if parts[-1] and abs(point.lon - (last := parts[-1][-1]).lon) > 180:
            edge = math.copysign(180, last.lon)
            across = point.lon + 2 * edge - last.lon
            lat = last.lat + (point.lat - last.lat) * ((edge - last.lon) / across if across else 0)
            parts[-1].append(Position(lat, edge))
            parts.append([Position(lat, -edge)])
        parts[-1].append(point)
    distinct = ([point for point, _ in itertools.groupby(part)] for part in parts)
    return [part for part in distinct if len(part) > 1]


def gpx(result: Result, plan: Plan) -> str:
    """A waypoint for each task and haven, a route for each USV with stops ahead, and a track of its past."""
    scenario = result.scenario
    fleet = itineraries(scenario, plan)
    root = Element("gpx", version="1.1", creator="mrtas", xmlns="http://www.topografix.com/GPX/1/1")
    _describe(
        SubElement(root, "metadata"),
        f"{scenario.name}: {plan_title(named_picks(result), plan)}",
        caveat(scenario),
    )
    # The schema fixes this order: waypoints, routes, tracks.
    for id_ in dict.fromkeys((*plan.by_task, *plan.undone)):
        _add_marks(root, scenario, plan, scenario.task_by_id[id_])
    for haven in scenario.havens:
        _describe(_add_point(root, "wpt", afloat(scenario, haven.position)), task_title(haven), "Haven")
    for itinerary in fleet:
        if itinerary.ahead:
            _add_route(root, scenario, itinerary)
    for usv, sailed, _ in fleet:
        if sailed[1:]:
            segment = SubElement(_describe(SubElement(root, "trk"), f"{usv_title(usv)}, sailed"), "trkseg")
            for position in great_circles(sailed):
                _add_point(segment, "trkpt", position)
    if scenario.progress or plan.id != 1:
        # The plotter may still hold the marks of plan 1 of the first solve, whose names have no tag.
        tag_edition(root)
    number_lookalikes(root)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def _add_marks(root: Element, scenario: Scenario, plan: Plan, task: Task) -> None:
    """A target that drifts is marked where it is first met, and where it was seen."""
    if task.position is None:
        return
    position, words = task.position, _all_work(scenario, plan, task)
    if task.drifts:
        if task.id in plan.by_task:
            position = scenario.tracks.position_at(task, first_start(plan.slots_of(task.id)))
        words += f"; {sighting(scenario, task)}"
    _describe(_add_point(root, "wpt", afloat(scenario, position)), task_title(task), words)
    if position != task.position:
        seen = _add_point(root, "wpt", task.position)
        _describe(seen, f"Seen: {task.id}", f"{task.id} was {sighting(scenario, task)}")


def _all_work(scenario: Scenario, plan: Plan, task: Task) -> str:
    if task.id not in plan.crowd_visits:
        members = (_work(scenario, Stop("task", *slot)) for slot in plan.slots_of(task.id))
        return "; ".join(members) or "Left undone"
    visits = sorted(plan.crowd_visits[task.id], key=lambda visit: visit[0].start)
    words = [f"{_work(scenario, Stop('task', *slot))}, {count} picked up" for slot, count in visits]
    if left := plan.persons_left(task):
        words.append(f"{persons(left)} left")
    return "; ".join(words)


def _add_route(root: Element, scenario: Scenario, itinerary: Itinerary) -> None:
    usv, figures, turns = itinerary.usv, Figures(scenario), itertools.count(1)
    route = _describe(SubElement(root, "rte"), usv_title(usv), caveat(scenario))

    def add(position: Position, time: float | None, name: str, words: str = "") -> None:
        point = _add_point(route, "rtept", position)
        # GPX takes UTC only, which a clock without its date and zone does not give.
        if isinstance(start := scenario.start, datetime.datetime) and start.tzinfo and time is not None:
            then = start.astimezone(datetime.UTC) + datetime.timedelta(
                seconds=round(time * figures.unit_seconds)
            )
            SubElement(point, "time").text = then.strftime("%Y-%m-%dT%H:%M:%SZ")
        _describe(point, name, words)

    def add_turns(points: Sequence[Waypoint]) -> None:
        for turn in points:
            add(turn.position, turn.time, f"{usv.id} turn {next(turns)}", f"At {figures.when(turn.time)}")

    # Where a track begins or ends at the place of another point, one point stands for both.
    ahead = itinerary.ahead
    has_leg = [bool(with_length(stage.leg_ahead)) for stage in ahead]
    if itinerary.here and (has_leg[0] or not ahead[0].track_ahead):
        add(itinerary.here, ahead[0].stop.depart, f"{usv.id} {'now' if itinerary.sailed[1:] else 'start'}")
    for stage, sails_on in zip(ahead, [*has_leg[1:], True], strict=True):
        add_turns(device_waypoints(scenario, stage)[:-1])
        if position := stage.position_ahead:
            time = stage.track_ahead[0].depart if stage.past else stage.stop.arrive
            add(position, time, *_named(scenario, stage))
        for leg in stage.track_ahead:
            add_turns(leg.device_waypoints(scenario)[:-1])
            if sails_on or leg is not stage.track_ahead[-1]:
                words = f"At {figures.when(leg.end.time)}, after {figure(knots_figure(leg.knots))} kn"
                add(leg.end.position, leg.end.time, f"{stage.stop.id} leg {leg.number}", words)


def _named(scenario: Scenario, stage: Stage) -> tuple[str, str]:
    stop = stage.stop
    counts = {"picked up": stage.boarded, "landed": stage.landed}
    people = [f"{count} {what}" for what, count in counts.items() if count]
    if stop.kind == "call" and stage.on_board:
        people.append(f"{stage.on_board} kept on board")
    if stage.landed_late:
        people.append(f"to be landed {Figures(scenario).span(stage.landed_late)} late")
    if stop.kind == "return":
        return f"{stop.usv} home", ", ".join([f"At {Figures(scenario).when(stop.end)}", *people])
    place = place_of(scenario, stop.id)
    words = ", ".join([_work(scenario, stop), *people])
    note = work_note(scenario, stage)
    return task_title(place), f"{words}. {note}" if note else words


def _work(scenario: Scenario, stop: Stop) -> str:
    figures, late = Figures(scenario), past_deadline(scenario, stop)
    words = (
        f"{usv_title(scenario.usv_by_id[stop.usv])}: {figures.moment(stop.start)} to {figures.when(stop.end)}"
    )
    return words + (f", {figures.span(late)} late" if late else "")


def _add_point(parent: Element, tag: str, position: Position) -> Element:
    lon, lat = _coordinates(position)
    # GPX allows longitudes from -180 up to, but not including, 180.
    return SubElement(parent, tag, lat=spell(lat), lon=spell(-180 if lon == 180 else lon))


def _describe(element: Element, name: str, words: str = "") -> Element:
    SubElement(element, "name").text = printable(name)
    if words:
        SubElement(element, "desc").text = printable(words)
    return element
