"""The headings that each kind of table knows: those that the keys declare, and what else people write.

A column's role is the name of its key, or one of the further roles named here. Where two columns claim one
role, the spelling that is listed first wins. Those after a `|` are loose: a likely reading, not a sure one.
Chinese is written in simplified characters, and `values.chinese` gives their traditional forms.
"""

from dataclasses import fields, replace
from typing import Literal, NamedTuple

from mrtas_cli.formats.keys import HAVEN, OPTION, SCENARIO, SWITCH, TASK, USV
from mrtas_cli.formats.values.kinds import COORDINATES, DRIFT_PARTS, SEARCH
from mrtas_cli.formats.values.records import Key
from mrtas_cli.settings.settings import Settings

TableKind = Literal["tasks", "usvs", "havens", "edges", "matrix", "switching", "mission", "events", "other"]

# The roles of a task's track and drift. One such as `search_radius` is that part of the key `search`.
# Tows and searches have their speeds under headings of their own, which may stand side by side.
MOVEMENT_ROLES: dict[str, Key] = {
    **{name: TASK.keys[name] for name in ("to", "via")},
    **{f"search_{name}": key for name, key in SEARCH.keys.items()},
    **{name: TASK.keys[name] for name in ("work_speed", "drift", "seen")},
    **{f"drift_{name}": key for name, key in DRIFT_PARTS.keys.items()},
    **{
        f"{work}_speed": replace(TASK.keys["work_speed"], spellings=f"{work.title()} speed")
        for work in ("tow", "search", "survey")
    },
    **{f"to_{name}": replace(key, spellings=f"Tow to {name}") for name, key in COORDINATES.keys.items()},
}
# In a file of an earlier format, the headings of these roles may mean something else.
ROLES_OF_FORMAT_3 = (*MOVEMENT_ROLES, "spread")
# By kind of table, the key that each role holds.
KEYS: dict[str, dict[str, Key]] = {
    "tasks": {**TASK.keys, **OPTION.keys, **COORDINATES.keys, "task": TASK.keys["id"]}
    | {"predecessors": TASK.keys["after"], **MOVEMENT_ROLES},
    "usvs": {**USV.keys, **COORDINATES.keys, "usv": USV.keys["id"]}
    | {f"end_{name}": key for name, key in COORDINATES.keys.items()},
    "havens": {**HAVEN.keys, **COORDINATES.keys, "haven": HAVEN.keys["id"]},
    "switching": SWITCH.keys,
    "settings": {"name": SCENARIO.keys["name"], **SCENARIO.columns},
}
SOLVER_SETTINGS = tuple(setting.name for setting in fields(Settings))

_TASK = (
    "task, tasks, activity | job, jobs, activities, operation, tasking, work item, action, assignment, call, "
    "incident, stop, 作业, 工作, 事项, 工序"
)
_ID = (
    "id, no, nr, number, 编号 | ref, reference, code, key, item, index, seq, row, line, s n, uid, unique id, "
    "代号, 序号"
)
_USV = (
    "usv, usvs, usv id, usv no, usvid, available usvs, available usv, eligible usvs, boat, boats, vessel | "
    "vessels, boat id, boat no, vessel id, craft, asset, assets, vehicle, vehicles, asv, sru, "
    "船只, 船舶, 船艇, 船, 艇, 船号, 艇号, 舷号, 船只编号, 船舶编号, 船艇编号, 无人艇编号, 无人船编号, "
    "usv 编号"
)
_NAME = "name, task name, task content, content, usv name |"
_PREDECESSORS = (
    "predecessors, predecessor, predecessor ids, predecessor tasks, preceding tasks, depends on, "
    "dependencies, prerequisites, precedence, pred, preds | predecessor id, predecessor task, "
    "preceding task, preceded by, immediate predecessors, immediate predecessor, dependency, depends, "
    "dependent on, prerequisite, follows, waits for, wait for, blocked by, after task, after tasks, "
    "after job, start after, starts after, must follow, previous task, prior tasks, "
    "前置, 前置任务编号, 前置工作, 前置作业, 紧前任务, 紧前工作, 紧前工序, 前序任务, 前驱任务, 先行任务, "
    "依赖, 依赖任务"
)
_SUCCESSORS = (
    "successors, successor, successor ids, succ | successor id, successor task, followed by, precedes, "
    "blocks, before task, must precede, next task, 后续任务, 后置任务, 后继任务, 紧后任务, 紧后工作"
)
_PLACE = {
    "position": "| location, coordinates, coords, pos, posn, gps, lat lon, lat long, lat lng, "
    "latitude longitude, lon lat, long lat, lng lat, longitude latitude, 坐标, 经纬度",
    "lat": "| position lat, position latitude, gps lat",
    "lon": "| position lon, position longitude, gps lon",
    "unit": "| unit, units, time unit, duration unit, uom, hemisphere, n s, e w, ns, ew, 单位",
}
_LINKS = {
    "lag": "lag, lags, lag time, time lag, lead, lead time, lag lead, lead lag, min lag, max lag, min gap, "
    "max gap, minimum gap, maximum gap, offset, 时间间隔, 滞后时间",
    "link": "link type, link, dependency type, relation, relationship, relation type, relationship type",
}

# By kind of table and role, what people write besides the headings that the keys declare.
_WRITTEN: dict[str, dict[str, str]] = {
    "tasks": {
        "task": _TASK,
        "id": "task id, task no, task number, taskid, 任务编号, 任务号, 任务代号, 任务 id, 作业编号, "
        f"{_ID}, job id, job no, job number, activity id, "
        "activity no, task code, task ref, 任务序号",
        "name": f"{_NAME} job name, activity name, 任务名, 作业名称, 工作名称, 任务内容, 作业内容",
        "description": "description, task description | what, title, job description, details, label, "
        "描述, 任务描述, 内容",
        "usv": f"{_USV}, available boats, eligible boats, capable boats, suitable boats, possible boats, "
        "available vessels, eligible vessels, capable usvs, allowed usvs, allowed boats, can be done by, "
        "who, assigned to, assignee, resource names, resource name, boat type, boat types, usv type, "
        "usv types, vessel type, type of boat, machine, machines, "
        "可用船型, 可用船只, 可用船舶, 可用船艇, 可用无人船, 可用艇, 可用 usv, 可选船型, 可选船只, "
        "可选无人艇, 适用船型, 所需船型, 执行船只, 执行船舶, 执行无人艇, 船型, 艇型, 船舶类型",
        "type": "| type, 类型",
        "duration": "| service time, service duration, task duration, job duration, time needed, "
        "time required, time on scene, on scene time, time on task, time on site, work time, working time, "
        "task time, how long, takes, dur, 作业时长, 执行时长, 工作时间, 工作时长, 任务时间, 任务时长, "
        "持续时间, 所需时间, 处置时间, 时长, 耗时, 用时, 工期, 工时",
        "time": "time | hours, hrs, minutes, mins, seconds, work, effort, length, 时间",
        "resource": "| cost, costs, fuel, fuel used, fuel use, fuel needed, fuel required, fuel consumption, "
        "fuel cost, energy, energy use, energy used, energy consumption, energy cost, consumption, battery, "
        "battery use, resource cost, resource usage, price, litres, liters, kwh, "
        "资源, 消耗, 油耗, 耗油, 耗油量, 作业油耗, 燃油, 燃油消耗, 能耗, 电耗, 耗电, 耗电量, 成本, 费用",
        "predecessors": _PREDECESSORS.replace("|", "| after,"),
        "successors": _SUCCESSORS.replace("|", "| before,"),
        "release": "| ready time, ready, ready at, release date, released, earliest, earliest start time, "
        "not before, no earlier than, start no earlier than, available from, window start, window open, "
        "window opens, tw start, 最早开始时间, 最早时间, 不早于",
        "deadline": "| due date, due time, due by, done by, finish by, complete by, end by, latest finish, "
        "latest end time, latest finish time, latest, no later than, not later than, not after, "
        "finish no later than, must finish by, window end, window close, window closes, tw end, "
        "最晚完成时间, 最迟完成, 最迟完成时间, 最晚结束, 最晚结束时间, 截止, 截止时间, 完成时限, 完成期限, "
        "时限, 期限, 不晚于",
        "persons": "| people, persons, pob, pax, survivors, casualties, passengers, souls, no of people, "
        "number of people, no of persons, number of persons, people to rescue, persons on board, "
        "遇险人数, 被困人数, 待救人数, 落水人数, 救助人数, 转移人数, 人员数量, 幸存者",
        "boarding": "boarding per person, boarding time per person | boarding, boarding time, per person, "
        "登船时间",
        "land_at": "landing at, land persons at, land people at, disembark at | 上岸港口",
        "land_by": "| land by, landed by, ashore by, landing deadline, 最晚上岸时间, 上岸时限",
        "team": "| boats needed, boats required, usvs needed, usvs required, vessels needed, team size, "
        "no of boats, number of boats, number of usvs, 所需艇数, 需要船数, 所需船只数, 船数, 艇数, 船只数量",
        "urgency": "| priority, prio, importance, severity, "
        "优先级, 优先级别, 优先等级, 优先度, 紧急度, 重要性, 重要程度",
        "required": "| required, mandatory, must do, 必须, 必做, 是否必须",
        "optional": "| 是否可选, 可选任务",
        "sea_state": "| sea, 海况等级",
        "to": "towed to, towing to, tow destination, track end, 拖往, 拖到, 拖带至, 拖带终点, "
        "拖带目的地 | to",
        "to_lat": "tow to latitude, to lat, to latitude, 拖至纬度",
        "to_lon": "tow to longitude, tow to long, to lon, to long, to longitude, 拖至经度",
        "via": "via points, track points | via, waypoints, 途经, 经由, 航路点",
        "search_radius": "radius of search, 搜寻半径, 搜救半径 | radius, 半径",
        "search_spacing": "search spacing, leg spacing, 搜索间距, 搜寻间距, 航迹间距 | spacing, 间距",
        "search_done": "已搜索比例",
        "work_speed": "working speed, 作业速度",
        "tow_speed": "towing speed, 拖带航速, 拖带速度, 拖航速度",
        "search_speed": "搜索航速, 搜索速度, 搜寻航速, 搜寻速度",
        "survey_speed": "测量航速, 扫测航速",
        "drift": "set and drift, set drift | drift, drifting, 漂移, 漂流",
        "drift_speed": "drift rate, rate of drift, 漂流速度, 漂速",
        "drift_toward": "drift towards, drift to, drifting to, drifting toward, drifting towards, drift set, "
        "drift course, drift heading, 漂向 | set, 流向",
        "drift_from": "drifting from, drift direction from, 漂移来向",
        "drift_direction": "drift dir, direction of drift, 漂流方向",
        "seen": "| seen, last seen, seen at, last seen at, time seen, time last seen, sighted, "
        "position time, datum time, 发现时间, 最后发现时间, 目击时间, 最后目击时间, 定位时间",
        "spread": "| spread, duration spread, 时长波动",
        "outline": "outline number, wbs, wbs code, outline",
        "level": "outline level",
        "demands": "demand, demands, resource demand, resource demands",
        "limit": "latest start, latest start time, start by, must start by, must start on, must start at, "
        "must finish on, start no later than, finish no earlier than, earliest end, earliest finish, "
        "fixed start, time window, window, constraint type, max wait, maximum wait, same boat as, "
        "same usv as, same time as, starts with, start with, together with, simultaneous with, not with, "
        "excluded boats, excluded usvs, "
        "最晚开始, 最晚开始时间, 最迟开始, 最迟开始时间, 最早完成, 时间窗, 时间窗口",
        **_PLACE,
        **_LINKS,
    },
    "usvs": {
        "usv": f"{_USV}, call sign, callsign",
        "id": _ID,
        "name": f"{_NAME} boat name, vessel name, resource name, 船名, 艇名, 船舶名称, 船只名称, 无人艇名称",
        "description": "description |",
        "type": "| type, boat type, usv type, vessel type, class, kind, category, "
        "艇型, 类型, 船舶类型, 船只类型",
        "speed": "| cruise speed, cruising speed, transit speed, service speed, max speed, top speed, "
        "maximum speed, knots, 速度, 巡航速度, 巡航航速, 最大航速, 最高航速",
        "transit_resource": "| fuel rate, fuel burn, burn, burn rate, fuel consumption, consumption, "
        "fuel use, transit fuel, transit cost, transit consumption, running cost, energy use, "
        "航行油耗, 航行能耗, 航行电耗, 巡航油耗, 油耗, 耗油率, 能耗",
        "endurance": "| tank, fuel tank, tank size, tank capacity, fuel capacity, fuel on board, battery, "
        "battery capacity, battery size, "
        "油箱, 油箱容量, 油箱容积, 油量, 载油量, 燃油容量, 电池容量, 电量, 续航能力",
        "fuel": "| fuel, energy, cost",
        "ready": "| ready at, ready from, available from, available at, available, start time, shift start, "
        "launch time, 可出发时间, 最早出发, 最早出发时间, 出发时间",
        "until": "| until, available until, available to, back by, return by, home by, shift end, end time, "
        "off duty, 最晚返港时间, 最迟返港, 最晚返回, 最晚返回时间, 最晚返航, 返港时间, 返港时限",
        "end": "| end position, end at, ends at, return to, returns to, return, "
        "返回地点, 返回港口, 返回港, 返航地点, 终点",
        "end_lat": "end lat, end latitude, 终点纬度",
        "end_lon": "end lon, end long, end longitude, 终点经度",
        "reserve": "| fuel reserve, battery reserve, 储备, 燃油储备, 安全余量",
        "max_sea_state": "| sea state limit, max sea, 最高海况, 适航海况, 海况上限",
        "capacity": "| capacity, capacities, resource capacity, limits, seats, max people, max persons, "
        "max pob, passenger capacity, survivor capacity, pax, "
        "载客量, 载客数, 载客人数, 载员, 载人数, 可载人数, 定员, 容量",
        "side": "lower upper limit, lower upper, limit, bound, 上下限",
        "limit": "range, max range, maximum range, max distance, max hours, max working time, max tasks, "
        "max jobs, autonomy, operating time, 航程, 最大航程, 续航里程, 续航时间",
        **_PLACE,
        "position": f"{_PLACE['position']}, start position, start location, current position, "
        "起始位置, 初始位置, 当前位置",
        "lat": f"{_PLACE['lat']}, start lat, start latitude, 起点纬度, 初始纬度",
        "lon": f"{_PLACE['lon']}, start lon, start long, start longitude, 起点经度, 初始经度",
    },
    "havens": {
        "haven": "haven, havens, haven id | safe haven, harbour, harbor, port, landing place, landing site, "
        "港口, 港口名称, 港名, 码头, 码头名称, 避风港, 上岸点, 补给点",
        "id": _ID,
        "name": _NAME,
        "time": "| duration, landing time, call time, turnaround, turnaround time, time alongside, minutes, "
        "停靠时间, 停留时间, 靠港时间, 时间",
        "refuels": "| refuel, refuelling, refueling, fuel, recharges, "
        "加油, 是否加油, 能否加油, 是否可加油, 可充电, 可补给",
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
        "minutes, mins, hours, seconds, 转换时间, 时间",
        "from": "| origin",
        "to": "| destination",
        "usv": _USV,
        "unit": _PLACE["unit"],
    },
    "mission": {
        "setting": "setting, key, parameter, 设置, 参数 | settings, option, 设置项",
        "value": "value, 值, 数值, 取值",
        "unit": "unit, 单位",
    },
    "events": {
        "event": "event, events, event type, 事件, 事件类型",
        "now": "now, time now, 当前时间 | time, when, 时间",
        "id": "id, subject, task usv, usv task, task or usv, task boat",
        "by": "by, delay, delay by, delayed by, 延误",
        "to": "to",
        "value": "value, new value, 值, 数值, 新值",
        "before": "before",
        "like": "like, same as",
        "from_usv": "from usv, from boat, from vessel",
        "deadline": "new deadline",
        "position": "new position",
    },
    "settings": {
        "format": "format",
        "name": "| 任务名称, 方案名称, 场景名称, 行动名称",
        "sea_state": "| 海况等级",
        "start": "| start time, mission start, alarm, alarm time, alarm received, time zero, "
        "起始时间, 接警时间",
        "time_unit": "| time units",
        "resource_unit": "| resource units",
        "now": "now | time now, current time, 当前时间",
        **{name: name.replace("_", " ") for name in SOLVER_SETTINGS},
    },
}
# Headings that name their own unit, or the order of a position's halves.
IMPLIED_MARKS = {
    **{word: word for word in ("hours", "hrs", "minutes", "mins", "seconds", "knots", "litres", "liters")},
    "kwh": "kWh",
    **dict.fromkeys(("lon lat", "long lat", "lng lat", "longitude latitude", "经纬度"), "lon, lat"),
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
