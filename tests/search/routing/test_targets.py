"""The steps that aim at a broken limit or at undone work, and what guides a rescue's first plan."""

import pytest

import mrtas_cli
from mrtas_cli.jit import kernel
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.bundles import LENGTH
from mrtas_cli.search.routing.parameters import PRICES
from mrtas_cli.search.routing.space import RescueSpace
from mrtas_cli.search.routing.targets import Target, at_broken_limit, at_undone_work
from mrtas_cli.settings.settings import Settings
from tests.rescues import random_rescue
from tests.search.routing.line_missions import PlanInHand, task, usv


@kernel
def _aim(network, sea, rescue, routes, scratch, mends, seed):
    by_chance = Target(seed, 1, seed_leads=False)
    if mends:
        return at_broken_limit(network, sea, rescue, routes, scratch.random, by_chance)[:]
    return at_undone_work(network, sea, rescue, routes, scratch, False, by_chance)[:]


def outcomes(tasks, stops, mends):
    """All that can come of aiming a step which chance has seeded at the task `idle`.

    An outcome is the step's new seed, the task to be inserted first or None, and the pending tasks.
    """
    found, names = set(), [each.id for each in tasks]
    for draw in range(60):
        plan = PlanInHand([usv("a"), usv("b"), usv("c")], tasks, stops)
        plan.scratch.random[:] = random_state(draw)
        seed, _, seed_leads = _aim(*plan.bundles, plan.scratch, mends, plan.node("idle"))
        pending = plan.routes.pending[1 : 1 + plan.routes.pending[LENGTH]]
        assert len(set(pending)) == len(pending)
        found.add(
            (
                names[seed],
                names[seed] if seed_leads else None,
                " ".join(sorted(names[n] for n in pending)),
            )
        )
    return found


def far_apart(**keys):
    """Only a and b can do `due`. The work of b lies the other way, and c does only `idle`."""
    return [task("idle", 1, by="c"), task("due", 10, by="ab", **keys), task("far", -40, by="b")]


def test_a_late_task_is_the_seed_and_at_times_clears_another_usv_that_could_do_it():
    assert outcomes(far_apart(deadline=14), "idle:c due:a far:b", mends=True) == {
        ("due", None, ""),
        ("due", None, "due"),
        ("due", "due", "due"),
        ("due", "due", "due far"),
    }


def test_a_plan_that_keeps_its_limits_leaves_the_seed_to_chance():
    assert outcomes(far_apart(deadline=15), "idle:c due:a far:b", mends=True) == {("idle", None, "")}


def test_an_undone_task_is_retried_and_at_times_clears_a_usv_that_could_do_it():
    assert outcomes(far_apart(deadline=15, optional=True), "idle:c due far:b", mends=False) == {
        ("idle", None, "due"),
        ("due", "due", "due"),
        ("due", "due", "due far"),
    }


def test_predecessors_share_the_urgency_that_a_rescue_passes_on():
    tasks = [
        task("scout", 1),
        task("clear", 2, after=("scout",)),
        task("light", 3),
        task("swimmers", 4, persons=2, urgency=10, after=("clear", "light")),
    ]
    plan = PlanInHand([usv("a")], tasks, "scout clear light swimmers")
    share = PRICES.inherited_urgency
    served = columns(plan.space.network.tasks)["urgency_served"] / ticks(1)
    assert served.tolist() == pytest.approx([5 * share**2, 5 * share, 5 * share, 10])


def test_a_crowd_passes_its_urgency_on_once():
    tasks = [task("scout", 1), task("crowd", 2, persons=6, urgency=10, boarding=1, after=("scout",))]
    scenario = Scenario("line", (usv("a", capacity=2),), tuple(tasks))
    space = RescueSpace(Problem(scenario), Settings())
    assert space.tasks > len(tasks)
    served = columns(space.network.tasks)["urgency_served"] / ticks(1)
    assert served[space.problem.task_number["scout"]] == pytest.approx(10 * PRICES.inherited_urgency)


def test_a_large_rescue_gets_the_same_plans_on_any_number_of_threads():
    scenario = random_rescue(1, ("lifesaving", "optional"), tasks=60, usvs=5)
    one, three = (mrtas_cli.solve(scenario, generations=4, threads=threads) for threads in (1, 3))
    assert one.plans
    assert (one.plans, one.soonest) == (three.plans, three.soonest)
