"""On random rescues, the decoder, edited rows, explanations and the checker all agree."""

from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.scheduling.chromosomes import validate_chromosome
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.edited import EditedRow, plan_from_edited_rows
from mrtas_cli.scheduling.explain import explain
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.voyages import Voyages
from tests.rescues import MIXES, MOVING_MIXES, random_rescue, random_rescue_plan

# A random plan may break these. Any other violation is a disagreement between decoder and checker.
LIMITS = {"deadline", "endurance", "until", "capacity", "on_board", "land_at", "land_by"}


def rows_of(plan):
    stops = plan.stops()
    places = {usv: iter(stop for stop in route if stop.kind != "return") for usv, route in stops.items()}
    loads = {(slot.usv, slot.start): n for visits in plan.crowd_visits.values() for slot, n in visits}
    crowds, genes, rows = plan.crowd_visits, iter(plan.usvs), []
    for usv in genes:
        stop = next(places[usv])
        persons = loads[usv, stop.start] if stop.id in crowds else None
        rows.append(EditedRow(stop.kind, stop.id, stop.usv, stop.start, persons=persons))
        # A visit to a crowd has a gene for each person.
        for _ in range(1, persons or 1):
            next(genes)
    return rows


@pytest.mark.parametrize("features", [*MIXES, *MOVING_MIXES])
def test_a_random_plan_is_sound_and_follows_from_its_chromosome_and_from_its_rows(features):
    late = "late" in features
    for seed in range(25):
        scenario = random_rescue(seed, features, tasks=8, usvs=3, havens=2)
        plan = random_rescue_plan(scenario, seed, late)
        assert {violation.kind for violation in check_plan(scenario, plan)} <= LIMITS
        validate_chromosome(scenario, plan.sequence, plan.usvs)
        assert decode_lists(Problem(scenario), plan.sequence, plan.usvs, "greedy", late).plan == plan
        edited = plan_from_edited_rows(Voyages(scenario), rows_of(plan), late)
        assert edited.wait == pytest.approx(plan.wait, abs=2e-6)
        assert replace(edited, wait=plan.wait) == plan
        why = explain(scenario, plan)
        assert all(wait.cause != "slack" for wait in why.waits.values())
        assert sum(load.resource for load in why.loads) == pytest.approx(plan.rc)
