"""Each policy's own mechanism. What all algorithms share is in test_algorithms.py."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from mrtas_cli.jit import kernel
from mrtas_cli.mission.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from mrtas_cli.studies.variants import operators, policies, q_learning, tree
from tests.missions import random_mission

ALL = (
    policies.Differential,
    policies.Ensemble,
    policies.QLearning,
    policies.TreeChoice,
    policies.RandomOperators,
)


def started(policy, scenario=None, **options):
    settings = Settings(preset="paper", **options)
    search = policy(Space(Problem(scenario or random_mission(2, 12, 3)), settings), settings)
    search.start()
    return search


def only_usvs_matter():
    """A chain has one order."""
    rng, usvs = random.Random(1), tuple(Usv(name) for name in "abcdef")
    tasks = [
        Task(
            str(n),
            after=(str(n - 1),) * bool(n),
            options=tuple(Option(usv.id, rng.randint(1, 99), rng.randint(1, 99)) for usv in usvs),
        )
        for n in range(80)
    ]
    return Scenario("chain", usvs, tuple(tasks))


def only_the_order_matters():
    rng, tasks = random.Random(1), [Task(str(n), options=(Option("a", 1, 1),)) for n in range(40)]
    times = [Switch(a.id, b.id, rng.randint(1, 99)) for a, b in itertools.permutations(tasks, 2)]
    return replace(Scenario("tour", (Usv("a"),), tuple(tasks)), switching=tuple(times))


@pytest.mark.parametrize("policy", [policies.QLearning, policies.TreeChoice, policies.RandomOperators])
def test_learners_but_not_the_control_shun_an_operator_that_the_mission_makes_useless(policy):
    def use(scenario):
        chosen = []
        for seed in range(3):
            search = started(policy, scenario, seed=seed)
            for _ in range(20):
                search.step(0)
                chosen += search.brood.operator.tolist() * (search.generations > 2)
        return np.bincount(chosen, minlength=4) / len(chosen)

    on_a_chain, on_a_tour = use(only_usvs_matter()), use(only_the_order_matters())
    if policy is policies.RandomOperators:
        assert [*on_a_chain, *on_a_tour] == pytest.approx([0.25] * 8, abs=0.03)
    else:
        assert on_a_chain[operators.ORDER_ONLY] < on_a_chain[operators.USVS_ONLY] - 0.05
        assert on_a_tour[operators.USVS_ONLY] < on_a_tour[operators.ORDER_ONLY] - 0.05


def rigged(search, choices, favourite, generations):
    """The share of a choice that succeeds six times in ten, where the others do once."""
    rng = np.random.default_rng(0)
    for _ in range(generations):
        search.choose()
        search.brood.success[:] = rng.random(search.size) < np.where(choices == favourite, 0.6, 0.1)
        search.generations += 1
        search.learn()
    return np.mean(choices == favourite)


@pytest.mark.parametrize("favourite", range(4))
def test_the_tree_learns_which_operator_is_made_better_and_learns_anew(favourite):
    search = started(policies.TreeChoice)
    assert rigged(search, search.brood.operator, favourite, 8) > 0.7
    assert rigged(search, search.brood.operator, (favourite + 1) % 4, 25) > 0.7


@pytest.mark.parametrize("favourite", [5, 10, 15, 20])
def test_the_ensemble_learns_which_neighbourhood_is_made_better(favourite):
    search = started(policies.Ensemble)
    assert rigged(search, search.brood.neighbors, favourite, 11) > 0.45
    assert search.chances.max() == pytest.approx(0.65 / (0.65 + 3 * 0.15), abs=0.06)
    assert len(set(search.brood.neighbors)) == 4


def test_the_ensemble_spends_its_turns_on_the_ends_and_on_subproblems_that_improve():
    search = started(policies.Ensemble)
    search.before[:, 40:60] *= 2
    search.generations = policies.PERIOD
    search.learn()
    search.choose()
    turns = search.brood.subproblem.reshape(5, 20)
    assert turns[:, :2].tolist() == [[0, 99]] * 5
    assert np.isin(turns[:, 2:], range(40, 60)).mean() > 0.8


@kernel
def q_step(values, state, favourite, luck, chance):
    operator = q_learning.choose(values, state, chance)
    success = int(luck < (0.6 if operator == favourite else 0.1))
    q_learning.learn(values, state, operator, success)
    return operator, success


@pytest.mark.parametrize("favourite", range(4))
def test_q_learning_learns_which_operator_is_made_better(favourite):
    values, state, chance, chosen = np.zeros((2, 4)), 0, random_state(1), []
    for luck in np.random.default_rng(0).random(3000):
        operator, state = q_step(values, state, favourite, luck, chance)
        chosen.append(operator)
    assert chosen[2000:].count(favourite) > 700


def plainly_fitted(features, labels, depth=0):
    """Each leaf's counts of labels, from left to right."""

    def gini(part):
        return len(part) * part.mean() * (1 - part.mean())

    lefts = [features[:, f] <= limit for f in range(features.shape[1]) for limit in range(tree.BINS)]
    lefts = [left for left in lefts if min(left.sum(), (~left).sum()) >= tree.SMALLEST_LEAF]
    costs = [round(gini(labels[left]) + gini(labels[~left]), 9) for left in lefts]
    if depth == tree.DEPTH or not lefts or min(costs) > gini(labels) - 1e-8:
        return [np.bincount(labels, minlength=2).tolist()]
    left = lefts[np.argmin(costs)]
    return [
        leaf for side in (left, ~left) for leaf in plainly_fitted(features[side], labels[side], depth + 1)
    ]


@pytest.mark.parametrize("seed", range(3))
def test_the_tree_is_the_one_that_plain_recursion_grows(seed):
    rng = np.random.default_rng(seed)
    features = rng.integers(tree.BINS, size=(500, 3))
    labels = (rng.random(500) < features[:, 0] * features[:, 1] / 225).astype(np.int64)
    fitted = tree.blank_tree(3, 600)
    tree.fit(fitted, features, labels)

    def leaves(node):
        if fitted.feature[node] == tree.LEAF:
            return [fitted.records[node].tolist()]
        return leaves(2 * node) + leaves(2 * node + 1)

    assert leaves(1) == plainly_fitted(features, labels)
    assert len(leaves(1)) > 8


def test_each_member_of_differential_evolution_is_what_its_keys_say():
    search = started(policies.Differential, population=20)
    problem, first, before = search.space.problem, search.space.mission.first_option, search.brood.keys.copy()
    search.step(0)
    assert 0 < (search.brood.keys != before).any(axis=1)[:20].sum() < 20
    for keys, order, option in zip(search.brood.keys, *search.population.genes, strict=True):
        left = set(range(12))
        for task in order:
            ready = [other for other in left if not left & set(problem.predecessors[other])]
            assert task == min(ready, key=lambda other: (round(keys[other], 7), other))
            left.remove(task)
        assert (option - first[:-1] == np.minimum(keys[12:] * np.diff(first), np.diff(first) - 1) // 1).all()


@pytest.mark.parametrize("policy", ALL)
def test_members_stay_feasible_chromosomes_with_their_own_scores(policy):
    for seed in range(10):
        search = started(policy, random_mission(seed, 1 + 2 * seed, 3), population=12, neighbors=4)
        for _ in range(12):
            search.step(0)
        genes, predecessors = search.population.genes, search.space.problem.predecessors
        for order in genes.order.tolist():
            assert sorted(order) == list(range(len(order)))
            assert all(
                order.index(other) < order.index(task) for task in order for other in predecessors[task]
            )
        assert np.array_equal(search.space.evaluate(genes), search.population.scores)
