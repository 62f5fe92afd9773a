"""Missions and plans that are written out by hand, so that no decoder has a part in them."""

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.scenario import Haven, Scenario, Task, Usv
from mrtas_cli.plans.plan import Plan
from tests.replanning import north

QUAY = Haven("quay", north(5), time=3, refuels=True)


def boat(name="A", **keys):
    """It starts at mile 0, makes a mile a minute, and spends 1 a minute under way."""
    return Usv(name, **{"position": north(0), "speed": 60, "transit_resource": 1} | keys)


def job(name, mile=None, **keys):
    """Any USV does it in 10 minutes, for nothing."""
    position = None if mile is None else north(mile)
    return Task(name, **{"duration": 10, "resource": 0, "position": position} | keys)


def mission(*tasks, usvs=None, **keys):
    return Scenario("By hand", usvs or (boat(),), tasks, **keys)


def plan_with(*slots, calls=(), **keys):
    """Its chromosome lists the slots and then the calls. Its MCT and RC are 0 unless they are given."""
    genes = [(slot.task, slot.usv) for slot in slots] + [(call.haven, call.usv) for call in calls]
    sequence, usvs = tuple(gene[0] for gene in genes), tuple(gene[1] for gene in genes)
    fields = {"mct": 0, "rc": 0, "sequence": sequence, "usvs": usvs, "calls": tuple(calls)} | keys
    return Plan(schedule=slots, decoder="greedy", **fields)


def broken_rules(scenario, plan):
    """Each violation as "kind: message", but for those of MCT and RC."""
    found = check_plan(scenario, plan)
    return [f"{each.kind}: {each.message}" for each in found if each.kind not in ("mct", "rc")]


def broken_kinds(scenario, plan):
    return [rule.partition(":")[0] for rule in broken_rules(scenario, plan)]
