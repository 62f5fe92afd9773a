"""The headings that each kind of table knows: those that the keys declare, and what else people write.

A column's role is the name of its key, or one of the further roles named here. Where two columns claim one
role, the spelling that is listed first wins. Those after a `|` are loose: a likely reading, not a sure one.
"""

from dataclasses import fields
from typing import Literal, NamedTuple

from mrtas_cli.formats.keys import HAVEN, OPTION, SCENARIO, SWITCH, TASK, USV
from mrtas_cli.formats.values.kinds import COORDINATES
from mrtas_cli.formats.values.records import Key
from mrtas_cli.settings.settings import Settings

TableKind = Literal["tasks", "usvs", "havens", "edges", "matrix", "switching", "mission", "events", "other"]

# By kind of table, the key that each role holds.
KEYS: dict[str, dict[str, Key]] = {
    "tasks": {**TASK.keys, **OPTION.keys, **COORDINATES.keys, "task": TASK.keys["id"]}
    | {"predecessors": TASK.keys["after"]},
    "usvs": {**USV.keys, **COORDINATES.keys, "usv": USV.keys["id"]}
    | {f"end_{name}": key for name, key in COORDINATES.keys.items()},
    "havens": {**HAVEN.keys, **COORDINATES.keys, "haven": HAVEN.keys["id"]},
    "switching": SWITCH.keys,
    "settings": {"name": SCENARIO.keys["name"], **SCENARIO.columns},
}
SOLVER_SETTINGS = tuple(setting.name for setting in fields(Settings))

_TASK = (
    "task, tasks, activity | job, jobs, activities, operation, tasking, work item, action, assignment, call, "
    "incident, stop"
)
_ID = "id, no, nr, number | ref, reference, code, key, item, index, seq, row, line, s n, uid, unique id"
_USV = (
    "usv, usvs, usv id, usv no, usvid, available usvs, available usv, eligible usvs, boat, boats, vessel | "
    "vessels, boat id, boat no, vessel id, craft, asset, assets, vehicle, vehicles, asv, sru"
)
_NAME = "name, task name, task content, content, usv name |"
_PREDECESSORS = (
    "predecessors, predecessor, predecessor ids, predecessor tasks, preceding tasks, depends on, "
    "dependencies, prerequisites, precedence, pred, preds | predecessor id, predecessor task, "
    "preceding task, preceded by, immediate predecessors, immediate predecessor, dependency, depends, "
    "dependent on, prerequisite, follows, waits for, wait for, blocked by, after task, after tasks, "
    "after job, start after, starts after, must follow, previous task, prior tasks"
)
_SUCCESSORS = (
    "successors, successor, successor ids, succ | successor id, successor task, followed by, precedes, "
    "blocks, before task, must precede, next task"
)
_PLACE = {
    "position": "| location, coordinates, coords, pos, posn, gps, lat lon, lat long, lat lng, "
    "latitude longitude, lon lat, long lat, lng lat, longitude latitude",
    "lat": "| position lat, position latitude, gps lat",
    "lon": "| position lon, position longitude, gps lon",
    "unit": "| unit, units, time unit, duration unit, uom, hemisphere, n s, e w, ns, ew",
}
_LINKS = {
    "lag": "lag, lags, lag time, time lag, lead, lead time, lag lead, lead lag, min lag, max lag, min gap, "
    "max gap, minimum gap, maximum gap, offset",
    "link": "link type, link, dependency type, relation, relationship, relation type, relationship type",
}

# By kind of table and role, what people write besides the headings that the keys declare.
_WRITTEN: dict[str, dict[str, str]] = {
    "tasks": {
        "task": _TASK,
        "id": f"task id, task no, task number, taskid, {_ID}, job id, job no, job number, activity id, "
        "activity no, task code, task ref",
        "name": f"{_NAME} job name, activity name",
        "description": "description, task description | what, title, job description, details, label",
        "usv": f"{_USV}, available boats, eligible boats, capable boats, suitable boats, possible boats, "
        "available vessels, eligible vessels, capable usvs, allowed usvs, allowed boats, can be done by, "
        "who, assigned to, assignee, resource names, resource name, boat type, boat types, usv type, "
        "usv types, vessel type, type of boat, machine, machines",
        "type": "| type",
        "duration": "| service time, service duration, task duration, job duration, time needed, "
        "time required, time on scene, on scene time, time on task, time on site, work time, working time, "
        "task time, how long, takes, dur",
        "time": "time | hours, hrs, minutes, mins, seconds, work, effort, length",
        "resource": "| cost, costs, fuel, fuel used, fuel use, fuel needed, fuel required, fuel consumption, "
        "fuel cost, energy, energy use, energy used, energy consumption, energy cost, consumption, battery, "
        "battery use, resource cost, resource usage, price, litres, liters, kwh",
        "predecessors": _PREDECESSORS.replace("|", "| after,"),
        "successors": _SUCCESSORS.replace("|", "| before,"),
        "release": "| ready time, ready, ready at, release date, released, earliest, earliest start time, "
        "not before, no earlier than, start no earlier than, available from, window start, window open, "
        "window opens, tw start",
        "deadline": "| due date, due time, due by, done by, finish by, complete by, end by, latest finish, "
        "latest end time, latest finish time, latest, no later than, not later than, not after, "
        "finish no later than, must finish by, window end, window close, window closes, tw end",
        "persons": "| people, persons, pob, pax, survivors, casualties, passengers, souls, no of people, "
        "number of people, no of persons, number of persons, people to rescue, persons on board",
        "boarding": "boarding per person, boarding time per person | boarding, boarding time, per person",
        "land_at": "landing at, land persons at, land people at, disembark at",
        "land_by": "| land by, landed by, ashore by, landing deadline",
        "team": "| boats needed, boats required, usvs needed, usvs required, vessels needed, team size, "
        "no of boats, number of boats, number of usvs",
        "urgency": "| priority, prio, importance, severity",
        "required": "| required, mandatory, must do",
        "sea_state": "| sea",
        "outline": "outline number, wbs, wbs code, outline",
        "level": "outline level",
        "demands": "demand, demands, resource demand, resource demands",
        "limit": "latest start, latest start time, start by, must start by, must start on, must start at, "
        "must finish on, start no later than, finish no earlier than, earliest end, earliest finish, "
        "fixed start, time window, window, constraint type, max wait, maximum wait, same boat as, "
        "same usv as, same time as, starts with, start with, together with, simultaneous with, not with, "
        "excluded boats, excluded usvs",
        **_PLACE,
        **_LINKS,
    },
    "usvs": {
        "usv": f"{_USV}, call sign, callsign",
        "id": _ID,
        "name": f"{_NAME} boat name, vessel name, resource name",
        "description": "description |",
        "type": "| type, boat type, usv type, vessel type, class, kind, category",
        "speed": "| cruise speed, cruising speed, transit speed, service speed, max speed, top speed, "
        "maximum speed, knots",
        "transit_resource": "| fuel rate, fuel burn, burn, burn rate, fuel consumption, consumption, "
        "fuel use, transit fuel, transit cost, transit consumption, running cost, energy use",
        "endurance": "| tank, fuel tank, tank size, tank capacity, fuel capacity, fuel on board, battery, "
        "battery capacity, battery size",
        "fuel": "| fuel, energy, cost",
        "ready": "| ready at, ready from, available from, available at, available, start time, shift start, "
        "launch time",
        "until": "| until, available until, available to, back by, return by, home by, shift end, end time, "
        "off duty",
        "end": "| end position, end at, ends at, return to, returns to, return",
        "end_lat": "end lat, end latitude",
        "end_lon": "end lon, end long, end longitude",
        "reserve": "| fuel reserve, battery reserve",
        "max_sea_state": "| sea state limit, max sea",
        "capacity": "| capacity, capacities, resource capacity, limits, seats, max people, max persons, "
        "max pob, passenger capacity, survivor capacity, pax",
        "side": "lower upper limit, lower upper, limit, bound",
        "limit": "range, max range, maximum range, max distance, max hours, max working time, max tasks, "
        "max jobs, autonomy, operating time",
        **_PLACE,
        "position": f"{_PLACE['position']}, start position, start location, current position",
        "lat": f"{_PLACE['lat']}, start lat, start latitude",
        "lon": f"{_PLACE['lon']}, start lon, start long, start longitude",
    },
    "havens": {
        "haven": "haven, havens, haven id | safe haven, harbour, harbor, port, landing place, landing site",
        "id": _ID,
        "name": _NAME,
        "time": "| duration, landing time, call time, turnaround, turnaround time, time alongside, minutes",
        "refuels": "| refuel, refuelling, refueling, fuel, recharges",
        **_PLACE,
    },
    "edges": {
        "before": "before",
        "after": "after",
        "from": "from, from task, source",
        "to": "to, to task, target",
        "predecessors": _PREDECESSORS,
        "successors": _SUCCESSORS,
        "lag": f"{_LINKS['lag']}, delay, gap, wait, waiting time, time, duration, minutes, hours",
        "link": f"{_LINKS['link']}, type, kind",
    },
    "switching": {
        "time": "setup time, duration, durations | set up time, setup, travel time, travel, transit time, "
        "transit, sailing time, transfer time, transition time, changeover, changeover time, switching, "
        "minutes, mins, hours, seconds",
        "from": "| origin",
        "to": "| destination",
        "usv": _USV,
        "unit": _PLACE["unit"],
    },
    "mission": {"setting": "setting, key, parameter | settings, option", "value": "value", "unit": "unit"},
    "events": {
        "event": "event, events, event type",
        "now": "now, time now | time, when",
        "id": "id, subject, task usv, usv task, task or usv, task boat",
        "by": "by, delay, delay by, delayed by",
        "to": "to",
        "value": "value, new value",
        "before": "before",
        "like": "like, same as",
        "from_usv": "from usv, from boat, from vessel",
        "deadline": "new deadline",
        "position": "new position",
    },
    "settings": {
        "format": "format",
        "start": "| start time, mission start, alarm, alarm time, alarm received, time zero",
        "time_unit": "| time units",
        "resource_unit": "| resource units",
        "now": "now | time now, current time",
        **{name: name.replace("_", " ") for name in SOLVER_SETTINGS},
    },
}
# Headings that name their own unit, or the order of a position's halves.
IMPLIED_MARKS = {
    **{word: word for word in ("hours", "hrs", "minutes", "mins", "seconds", "knots", "litres", "liters")},
    "kwh": "kWh",
    **dict.fromkeys(("lon lat", "long lat", "lng lat", "longitude latitude"), "lon, lat"),
}


class Meaning(NamedTuple):
    """What a heading stands for. Meanings sort with the surest first."""

    is_loose: bool
    # The place of the spelling among all that are listed.
    rank: int
    role: str


def _meanings(kind: str) -> dict[str, Meaning]:
    spellings = [
        (heading.lower(), role, False)
        for role, key in KEYS.get(kind, {}).items()
        if role not in ("id", "after", "end_lat", "end_lon")
        for heading in key.headings
    ]
    for role, listed in _WRITTEN[kind].items():
        sure, _, loose = listed.partition("|")
        spellings += [(words, role, False) for words in _split(sure)]
        spellings += [(words, role, True) for words in _split(loose)]
    return {words: Meaning(is_loose, rank, role) for rank, (words, role, is_loose) in enumerate(spellings)}


def _split(listed: str) -> list[str]:
    return [words.strip() for words in listed.split(",") if words.strip()]


# By kind of table, what each heading means: in lower case, without punctuation or a unit.
MEANINGS = {kind: _meanings(kind) for kind in _WRITTEN}
