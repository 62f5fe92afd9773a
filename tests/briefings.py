"""Results to draw and export, made without the search, and a browser to open reports in."""

import os
import random
import shutil
from dataclasses import replace
from pathlib import Path

from mrtas_cli.model.checker import check_plan
from mrtas_cli.model.decoders import decode
from mrtas_cli.model.geo import Position
from mrtas_cli.model.problem import Chromosome, Problem
from mrtas_cli.model.result import Bounds, Result
from mrtas_cli.model.scenario import Option, Scenario, Task, Usv
from mrtas_cli.model.settings import Settings
from tests.missions import random_chromosome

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


def hopeless_result():
    scenario = awkward_mission()
    late = replace(scenario.tasks[-1], deadline=5)
    return sampled_result(replace(scenario, tasks=(*scenario.tasks[:-1], late)), draws=1)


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
