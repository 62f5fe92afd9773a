"""The two readings of the mutation rate, from the operator up to stored runs."""

import json
import math
import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import mrtas_cli
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.runs.folder import read_run
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.bundles import blank_genes
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.moead.variation import Rates, blank_buffers, make_child
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from tests.batches import finished_runs, stay_in_process
from tests.commands import mrtas

RELEASED = Path(__file__).parents[1] / "released"
CASE1_FRONT = [(70, 546), (71, 543), (72, 542), (73, 539), (74, 535), (77, 532), (85, 528), (90, 525)]
GENES, CHILDREN = 100, 2_000


def changes_by_mutation(chance, per_gene):
    """For each child of one parent, how many genes differ in the order, and how many in the USVs.

    The parent has a USV of its own for each task, so that every swap shows.
    """
    usvs = tuple(Usv(f"u{number}") for number in range(GENES))
    tasks = tuple(Task(f"t{number}", duration=1, resource=1) for number in range(GENES))
    mission = Space(Problem(Scenario("free", usvs, tasks)), Settings()).mission
    parent, children = blank_genes(1, GENES), blank_genes(CHILDREN, GENES)
    parent.order[0], parent.option[0] = range(GENES), mission.option_of.diagonal()
    buffers = blank_buffers(GENES, random_state(1))
    for row in range(CHILDREN):
        make_child(mission, parent, (0, 0), children, row, Rates(0.0, chance, per_gene), buffers)
    return [(theirs != ours).sum(axis=1) for theirs, ours in zip(children, parent, strict=True)]


@pytest.mark.parametrize("chance", [0.0, 0.02, 0.3])
def test_by_gene_each_position_is_swapped_with_the_chance_in_both_layers(chance):
    # A gene stays if it is not drawn itself, and is no other gene's partner.
    expected = GENES * (1 - (1 - chance) * math.exp(-chance))
    for changed in changes_by_mutation(chance, per_gene=True):
        assert changed.mean() == pytest.approx(expected, rel=0.05)


def test_by_chromosome_a_child_gets_one_swap_in_each_layer_with_the_chance():
    for changed in changes_by_mutation(0.3, per_gene=False):
        assert set(changed) == {0, 2}
        assert np.mean(changed == 2) == pytest.approx(0.3, abs=0.03)


def test_the_published_method_finds_all_eight_plans_of_case_1_on_most_seeds():
    case1 = mrtas_cli.load("case1")
    results = [mrtas_cli.solve(case1, preset="paper", seed=seed) for seed in range(1, 21)]
    assert sum([(plan.mct, plan.rc) for plan in result.plans] == CASE1_FRONT for result in results) >= 16


@pytest.mark.parametrize(
    ("solver", "flags", "recorded", "version"),
    [
        ("", ["--preset", "paper"], "gene", 1),
        ("", [], "chromosome", 1),
        ("", ["--mutation", "gene"], "gene", 1),
        ("preset: paper, mutation: Chromosome", [], "chromosome", 3),
        ("preset: paper, mutation: chromosome", ["--mutation", "gene"], "gene", 3),
    ],
)
def test_a_result_records_the_reading_of_its_flag_or_scenario_or_preset(
    solver, flags, recorded, version, tmp_path
):
    mission = f"solver: {{{solver}}}\nusvs: [{{id: A}}]\ntasks: [{{id: x, duration: 2, resource: 1}}]"
    document = json.loads(mrtas("solve", "-", *flags, "--json", "-o", tmp_path, stdin=mission).out)
    assert (document["settings"]["mutation"], document["format"]) == (recorded, version)
    assert read_run(tmp_path).settings.mutation == recorded


def test_a_stored_run_that_names_no_reading_means_chromosome_and_so_does_its_replan():
    run = RELEASED / "runs/sea"
    assert "mutation" not in (run / "pareto.json").read_text(encoding="utf-8")
    assert read_run(run).settings.mutation == "chromosome"
    assert mrtas_cli.replan(run, {"now": 1, "events": []}).settings.mutation == "chromosome"


def test_a_batch_under_the_other_reading_leaves_stored_runs_untouched(tmp_path, monkeypatch):
    stay_in_process(monkeypatch)
    folder = shutil.copytree(RELEASED / "runs/batch", tmp_path / "batch")
    before = {file: file.read_bytes() for file in folder.glob("*/seed-*/*")}
    batch = "batch", RELEASED / "scenarios/plain.yaml", "--seeds", "1-2", "--preset", "paper", "-o", folder
    # Nor is a run of this version taken for one under the other reading.
    assert mrtas(*batch, "--mutation", "chromosome").code == mrtas(*batch).code == 0
    assert {file: file.read_bytes() for file in before} == before
    readings = Counter(read_run(run).settings.mutation for run in finished_runs(folder))
    assert readings == {"chromosome": 4, "gene": 2}
