"""Results made without a search, and the paper's chromosomes."""

import csv
import random
from dataclasses import replace

from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.plans.result import Bounds, Result
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.settings.settings import Settings
from tests.missions import random_chromosome

EXAMPLE = "4,6,17,5,2,7,1,8,10,12,3,9,13,14,11,15,18,16", "3,1,4,5,2,4,1,1,2,3,3,1,3,5,1,4,1,5"
AWKWARD_IDS = [
    "a,b",
    "two words",
    "007",
    "1.10",
    "=1+1",
    "[red]",
    "搜索区",
    "it's",
    'say "hi"',
    "-5",
    "x;y",
    "'q'",
]


def random_plan(scenario, seed=0, decoder="idle-aware"):
    problem = Problem(scenario)
    return decode(problem, random_chromosome(problem, random.Random(seed)), decoder).plan


def result_of(scenario, *plans, **fields):
    numbered = tuple(replace(plan, id=number) for number, plan in enumerate(plans, 1))
    defaults = {"settings": Settings(), "stopped_by": "generations", "bounds": Bounds(0, 0)}
    return Result(scenario, plans=numbered, **defaults | {"plans_found": len(plans)} | fields)


def awkward_mission():
    fleet = Usv("boat, the first"), Usv("@home")
    options = tuple(Option(usv.id, 2.5, 1 + number) for number, usv in enumerate(fleet))
    return Scenario("Awkward", fleet, tuple(Task(name, f"={name}", options=options) for name in AWKWARD_IDS))


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
