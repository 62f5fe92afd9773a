"""Results to draw and export, made without the search, and a browser to open reports in."""

import datetime
import json
import os
import random
import shutil
from dataclasses import replace
from pathlib import Path

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Haven, Option, Scenario, Switch, Task, Usv
from mrtas_cli.mission.stops import Share
from mrtas_cli.plans.result import Advice, Bounds, Change, Result
from mrtas_cli.scheduling.decoders import decode, decode_lists
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.settings.settings import Settings
from tests.missions import random_chromosome
from tests.results import result_of

SCENARIOS = Path(__file__).parents[1] / "scenarios"
AWKWARD_NAMES = ("</script><b>", "=1+1", "$x$", "搜索北部海域", "<!-- & {{ 1 }}")


def awkward_mission():
    """A chain of tasks that zigzags over the 180th meridian, for a quick, dear USV and a slow, cheap one."""
    usvs = (
        Usv("a/b", "=快艇", position=Position(-17, 179.9), speed=20, endurance=500),
        Usv("A:B", "<i>$y$</i>", position=Position(-17.05, 179.9), speed=20),
    )
    tasks = tuple(
        Task(
            f"00{number}",
            name,
            after=(f"00{number - 1}",) if number else (),
            options=(Option("a/b", 60, 30 + number), Option("A:B", 150 + 7 * number, 10)),
            position=Position(-17.1 - number / 20, -179.95 if number % 2 else 179.95),
        )
        for number, name in enumerate(AWKWARD_NAMES)
    )
    return Scenario("</title>$1 & 2$ 演习", usvs, tasks)


def sampled_result(scenario, draws=60):
    """The front of some random chromosomes or, if none is feasible, the first as the nearest miss."""
    problem, rng = Problem(scenario), random.Random(1)
    plans = [decode(problem, random_chromosome(problem, rng), "idle-aware").plan for _ in range(draws)]
    plans = [replace(plan, violations=tuple(check_plan(scenario, plan))) for plan in plans]
    front = []
    for plan in sorted(plans, key=lambda plan: (plan.mct, plan.rc)):
        if not plan.violations and (not front or plan.rc < front[-1].rc):
            front.append(replace(plan, id=len(front) + 1))
    miss = None if front else plans[0]
    return Result(scenario, Settings(), tuple(front), "generations", Bounds(0, 0), nearest_miss=miss)


def hopeless_result(**changes):
    scenario = replace(awkward_mission(), **changes)
    late = replace(scenario.tasks[-1], deadline=5)
    return sampled_result(replace(scenario, tasks=(*scenario.tasks[:-1], late)), draws=1)


def island_coast(shift=0):
    """An island with a lake, between the quay and the raft. `shift` moves it east."""
    from mrtas_cli.land.coast import Coastline

    shore = [(0.04, -0.03), (0.06, -0.03), (0.06, 0.02), (0.04, 0.02), (0.04, -0.03)]
    lake = [(0.045, -0.01), (0.055, -0.01), (0.055, 0.01), (0.045, 0.01), (0.045, -0.01)]
    rings = [[(east_of(lon, shift), lat) for lon, lat in ring] for ring in (shore, lake)]
    return Coastline(json.dumps({"type": "Polygon", "coordinates": rings}).encode(), Path("island.geojson"))


def east_of(lon, shift):
    return (lon + shift + 180) % 360 - 180 if shift else lon


def rescue_result(shift=0, **changes):
    """On the equator, where 0.1° is 6 miles, and so half an hour. It runs past midnight.

    The lifeboat lands the raft's 6 at the quay, helps the tug with the yacht's 2, and both go home.
    """

    def at(lat, lon):
        return Position(lat, east_of(lon, shift))

    def task(id_, name, position, minutes, **keys):
        options = Option("life", minutes, 3.33333), Option("tug", minutes, 4)
        return Task(id_, name, options=options, position=position, **keys)

    home = {"position": at(0, 0), "speed": 12, "transit_resource": 0.123457, "end": "start"}
    scenario = Scenario(
        "Night rescue (synthetic)",
        (Usv("life", "Lifeboat", capacity=6, endurance=40, **home), Usv("tug", capacity=1, **home)),
        (
            task("raft", "Life raft", at(0, 0.1), 10, persons=6, deadline=30),
            task("yacht", "Tow the yacht", at(0.1, 0), 20, persons=2, team=2),
            task("coach", "<Far> too many", at(-0.05, 0.02), 5, persons=9, optional=True),
        ),
        havens=(Haven("quay", at(-0.02, 0), 8, True, "Town quay"),),
        resource_unit="L",
        start=datetime.datetime.fromisoformat("2026-03-02 23:30+01:00"),
    )
    scenario = replace(scenario, **changes)
    genes = ["raft", "quay", "yacht", "yacht"], ["life", "life", "life", "tug"]
    plan = replace(decode_lists(Problem(scenario), *genes, "greedy", allow_late=True).plan, id=1)
    # The decoder puts both on one boat, but the views must also show a team that shares its persons.
    plan = replace(plan, shares=(Share("yacht", "life", 1), Share("yacht", "tug", 1)))
    assert check_plan(scenario, plan) == []
    settings, warnings = Settings(allow_late=True), ("column <Notes> was passed over",)
    return Result(scenario, settings, (plan,), "generations", Bounds(0, 0), plans_found=1, warnings=warnings)


def moving_result(shift=0, now=None, **changes):
    """On the equator, a tug tows a yacht to the quay and calls there, while a lifeboat works farther out.

    It meets a raft, searches for a swimmer who drifts, and goes home. With `now`, this is a replan then.
    """

    def at(lat, lon):
        return Position(lat, east_of(lon, shift))

    def task(id_, name, position, minutes, **keys):
        return Task(id_, name, position=position, duration=minutes, resource=1, **keys)

    boat = {"position": at(0, 0), "speed": 12, "transit_resource": 0.1}
    area, bend = SearchArea(1, 0.1), (at(-0.05, 0.09),)
    scenario = Scenario(
        "Work that moves (synthetic)",
        (Usv("life", "Lifeboat", end="start", **boat), Usv("tug", **boat)),
        (
            task("raft", "Life raft", at(0.07, 0), 10, persons=4, drift=Drift(2, 90), seen=-15),
            task("swimmer", "", at(0.06, 0.1), 0, search=area, work_speed=10, drift=Drift(0.4, 45)),
            task("yacht", "Tow the yacht", at(0, 0.1), 0, to="quay", via=bend, work_speed=4),
        ),
        havens=(Haven("quay", at(0.01, 0.01), 8, True, "Town quay"),),
        start=datetime.datetime.fromisoformat("2026-03-02 12:00+00:00"),
    )
    scenario = replace(scenario, **changes)
    genes = [("raft", "life"), ("swimmer", "life"), ("yacht", "tug"), ("quay", "tug")]
    plan = decode_lists(Problem(scenario), *zip(*genes, strict=True), "greedy").plan
    if now is not None:
        past = Progress(now, tuple(slot for slot in plan.schedule if slot.start <= now))
        scenario = replace(scenario, progress=past)
        left = [(place, usv) for place, usv in genes if place not in past.started_tasks]
        plan = decode_lists(Problem(scenario), *zip(*left, strict=True), "greedy").plan
    assert check_plan(scenario, plan) == []
    return result_of(scenario, plan)


def lost_lifeboat_result():
    """The lifeboat of `rescue_result` is lost at 00:15 with 6 on board, and nothing more is done."""
    result = rescue_result()
    past = Progress(45, result.plans[0].slots_of("raft"), lost={"life": 45})
    scenario = replace(result.scenario, progress=past)
    plan = decode_lists(Problem(scenario), [], [], "greedy", allow_late=True).plan
    return replace(result, scenario=scenario, plans=(replace(plan, id=1),))


def soonest_result(*, replanned=False):
    """The swimmer is out at 10 in the soonest plan, at 10.4 on the front, and at 30 in the kept plan."""
    options = Option("fast", 10, 50), Option("thrifty", 10.4, 5), Option("slow", 30, 7)
    tasks = Task("swimmer", options=options, persons=1), Task("survey", options=(Option("scout", 60, 1),))
    scenario = Scenario("Swimmer (synthetic)", tuple(map(Usv, ("fast", "thrifty", "slow", "scout"))), tasks)
    soonest, front, kept = (
        decode_lists(Problem(scenario), ["swimmer", "survey"], [usv, "scout"], "greedy").plan
        for usv in ("fast", "thrifty", "slow")
    )
    changes = {
        0: (Change("survey", "moved", "scout", "scout", 5, 0),),
        1: (Change("swimmer", "reassigned", "slow", "thrifty", 0, 0),),
    }
    advice = Advice(0, (), "switch", "The swimmer is out sooner.", 0.05, kept, changes) if replanned else None
    return result_of(scenario, front, soonest=soonest, advice=advice)


def team_switching_result(partner_ready):
    """Boat a switches for 15 minutes before the team's task. Boat b has no earlier task to switch from."""
    fleet = Usv("a"), Usv("b", ready=partner_ready)
    alone = Task("x", options=(Option("a", 10, 1),))
    together = Task("t", options=(Option("a", 10, 1), Option("b", 10, 1)), team=2)
    scenario = Scenario("Team drill", fleet, (alone, together), switching=(Switch("x", "t", 15),))
    plan = replace(decode_lists(Problem(scenario), ["x", "t", "t"], ["a", "a", "b"], "greedy").plan, id=1)
    return Result(scenario, Settings(), (plan,), "generations", Bounds(0, 0), plans_found=1)


def open_browser():
    """Headless Chromium that logs its console and its requests; None where it or its driver is missing."""
    from selenium import webdriver

    binary, driver = (
        shutil.which("chromium") or shutil.which("chromium-browser"),
        shutil.which("chromedriver"),
    )
    if not (binary and driver):
        return None
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    flags = "headless disable-gpu disable-quic no-first-run disable-dev-shm-usage window-size=1280,900"
    flags += " disable-background-networking disable-component-update disable-sync"
    for flag in flags.split():
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


def set_width(browser, width, height=900):
    """A window cannot be made as narrow as a phone, so the viewport is set instead."""
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)


def crowded_front(scenario, plans):
    """Many random plans. Their objectives are made up, so as to form a front."""
    problem, rng = Problem(scenario), random.Random(1)
    front = []
    for number in range(1, plans + 1):
        chromosome = Chromosome(problem.order, [rng.choice(list(options)) for options in problem.options])
        plan = decode(problem, chromosome, "greedy").plan
        front.append(replace(plan, id=number, mct=1000 + number, rc=30 * plans**2 // (number + 50)))
    return Result(scenario, Settings(), tuple(front), "generations", Bounds(0, 0))
