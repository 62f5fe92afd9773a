"""What all comparison algorithms share, and the mechanism that defines each."""

import pkgutil
import warnings
from dataclasses import replace

import numpy as np
import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.spea2 import SPEA2Survival
from pymoo.core.duplicate import DefaultDuplicateElimination
from pymoo.core.population import Population
from pymoo.core.problem import Problem as PymooProblem
from pymoo.optimize import minimize
from scipy.interpolate import RBFInterpolator
from scipy.spatial.distance import cdist, pdist
from threadpoolctl import threadpool_limits

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.load import load_scenario
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.archive import entry, points
from mrtas_cli.search.kernels.bundles import Scores
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import settings_for
from mrtas_cli.studies.algorithms import moeadd, sparse, spea2, surrogate
from mrtas_cli.studies.algorithms.baseline import Breeder, directions
from mrtas_cli.studies.algorithms.pymoo_bridge import MissionProblem, Twins, operators
from mrtas_cli.studies.algorithms.rbf import RIDGE, RbfModel
from mrtas_cli.studies.recording import ALGORITHMS
from tests.missions import brute_force_front, random_mission

CASE1 = load_scenario("case1")
UNCONSTRAINED = PymooProblem(n_var=1, n_obj=2)
each_baseline = pytest.mark.parametrize("name", [name for name in ALGORITHMS if name != "moead"])


@pytest.fixture(autouse=True, scope="module")
def _one_thread():
    with threadpool_limits(1):
        yield


def setting(scenario=CASE1, **options):
    settings = settings_for(scenario, {"preset": "paper", "population": 20, **options})
    return Space(Problem(scenario), settings), settings


def searched(name, generations, scenario=CASE1, **options):
    search = pkgutil.resolve_name(ALGORITHMS[name])(*setting(scenario, **options))
    search.start()
    for generation in range(1, generations + 1):
        search.step(generation / generations)
    return search


def checked_front(search):
    space, archive = search.space, search.archive
    plans = [space.plan(*entry(archive, index)) for index in range(len(points(archive)))]
    assert not any(check_plan(space.problem.scenario, plan) for plan in plans)
    return [(plan.mct, plan.rc) for plan in plans]


def survivors(search, objectives, count):
    members = Population.new(F=np.array(objectives, float))
    random = np.random.default_rng(0)
    kept = search.algorithm.survival.do(UNCONSTRAINED, members, n_survive=count, random_state=random)
    return sorted(kept.get("F").tolist())


@each_baseline
def test_all_start_from_our_first_population_and_spend_the_same_budget(name):
    ours, theirs = searched("moead", 0), searched(name, 0)
    assert sorted(map(tuple, theirs.objectives.T)) == sorted(map(tuple, ours.objectives.T))
    search = searched(name, 10)
    assert search.evaluations == searched("moead", 10).evaluations == 220
    assert search.objectives.shape == (2, 20)
    assert (search.objectives.mean(axis=1) < ours.objectives.mean(axis=1)).all()


@each_baseline
def test_all_repeat_with_a_seed_and_reach_feasible_plans_from_none(name):
    def search(generations):
        return searched(name, generations, max_mct=85, max_rc=560)

    assert not checked_front(search(0))
    first, second = (search(100 if name == "de" else 25) for _ in range(2))
    assert checked_front(first) == checked_front(second) != []
    assert np.array_equal(first.objectives, second.objectives)


@each_baseline
def test_all_find_the_front_of_a_tiny_mission(name):
    mission = random_mission(3, tasks=5, usvs=2)
    assert checked_front(searched(name, 15, mission)) == brute_force_front(mission)


@each_baseline
@pytest.mark.parametrize("population", [2, 6])
def test_all_cope_with_one_chromosome_and_with_a_constant_objective(name, population):
    one = Scenario("one", (Usv("a"),), (Task("t", options=(Option("a", 3, 0),)),))
    choice = (Option("a", 3, 0), Option("b", 4, 0))
    flat = replace(one, usvs=(Usv("a"), Usv("b")), tasks=tuple(Task(t, options=choice) for t in "tuv"))
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        assert checked_front(searched(name, 3, one, population=population)) == [(3, 0)]
        assert checked_front(searched(name, 5, flat, population=population)) in ([(6, 0)], [(8, 0)])


def test_twins_are_those_that_pymoo_would_drop():
    rows = np.random.default_rng(0).integers(3, size=(40, 3), dtype=np.uint32)
    new, old = Population.new(X=rows[:30]), Population.new(X=rows[30:])
    kept = Twins().do(new, old)
    assert list(kept) == list(DefaultDuplicateElimination().do(new, old))
    assert 0 < len(kept) < 30


def test_pymoos_own_moead_runs_on_the_bridge():
    breeder = Breeder(*setting())
    algorithm = MOEAD(directions(10), n_neighbors=4, **operators(children=1))
    result = minimize(MissionProblem(breeder), algorithm, ("n_gen", 5), seed=1)
    assert breeder.evaluations == 50
    assert result.F[:, 0].min() * 1e6 >= points(breeder.archive)[0, 0] >= 70e6


def test_nsga2_keeps_the_first_level_and_of_it_the_least_crowded():
    objectives = [[0, 10], [1, 9], [1.5, 8.5], [6, 4], [10, 0], [20, 20]]
    assert survivors(searched("nsga2", 0), objectives, 3) == [[0, 10], [6, 4], [10, 0]]


@pytest.mark.parametrize("name", ["nsga3", "sparse"])
def test_reference_directions_keep_the_member_nearest_to_each(name):
    # By crowding distance, (8, 2) would stay and (5, 5) would go.
    objectives = [[0, 10], [4.5, 5.5], [5, 5], [5.5, 4.5], [8, 2], [10, 0]]
    search = pkgutil.resolve_name(ALGORITHMS[name])(*setting(population=3))
    assert survivors(search, objectives, 3) == [[0, 10], [5, 5], [10, 0]]


@pytest.mark.parametrize("seed", range(30))
def test_spea2_keeps_exactly_whom_pymoo_keeps(seed):
    random = np.random.default_rng(seed)
    mct = random.integers(random.choice([4, 12, 100]), size=40)
    objectives = np.column_stack([mct, 100 - mct + (random.random(40) < seed / 40)]).astype(float)
    kept = [
        survival.do(UNCONSTRAINED, Population.new(F=objectives, X=np.arange(40)), n_survive=15 - seed // 3)
        for survival in (spea2.Survival(), SPEA2Survival(normalize=True))
    ]
    assert kept[0].get("X").tolist() == kept[1].get("X").tolist()
    assert kept[0].get("SPEA_F").tolist() == kept[1].get("SPEA_F").tolist()


def test_spea2_drops_by_the_second_nearest_where_the_nearest_tie():
    line = np.column_stack([[0.0, 3, 4, 10], np.zeros(4)])
    assert spea2.truncate(line, 3).tolist() == [True, False, True, True]


def niches_of(objectives, excess=0.0):
    mct, rc = np.array(objectives, np.int64).T.copy()
    niches = moeadd.blank_niches(len(mct) - 1)
    moeadd.place(Scores(mct, rc, np.zeros(len(mct)) + excess), niches)
    return niches


@pytest.mark.parametrize(
    ("objectives", "victim"),
    [
        # One level: the higher PBI value of the fullest subregion.
        ([[0, 100], [50, 50], [45, 55], [100, 0]], 2),
        # Dominated, and not alone in its subregion.
        ([[0, 100], [50, 50], [60, 60], [100, 0]], 2),
        # Dominated, but alone on the diagonal: it is spared, and one of the first level goes.
        ([[0, 100], [5, 60], [70, 70], [100, 0]], 0),
    ],
)
def test_moeadd_spares_a_dominated_member_only_where_it_is_isolated(objectives, victim):
    assert moeadd.victim(niches_of(objectives)) == victim


@pytest.mark.parametrize("seed", range(5))
def test_moeadd_levels_and_subregions_are_those_by_definition(seed):
    random = np.random.default_rng(seed)
    objectives, excess = random.integers(12, size=(40, 2)), random.choice([0, 0, 0, 1.5, 4], 40)
    niches = niches_of(objectives, excess)
    ranks = sparse.merits(objectives.astype(float), excess)
    assert niches.level.tolist() == (ranks.max() - ranks).tolist()
    scaled = (objectives - objectives.min(axis=0)) / np.ptp(objectives, axis=0)
    along = (scaled @ niches.rays.T).max(axis=1)
    off = np.sqrt(np.maximum(0, (scaled**2).sum(axis=1) - along**2))
    assert niches.pbi == pytest.approx(along + 5 * off, abs=1e-6)


def test_the_model_is_scipys_interpolant_on_positions_and_usvs():
    breeder = Breeder(*setting())
    known, unknown = breeder.sample(30), breeder.sample(10)
    known.option[:, 0] = known.option[0, 0]
    scores, pairs = breeder.evaluate(known), len(breeder.space.mission.usv)
    old, new = (
        np.hstack([genes.order.argsort(axis=1) / 18, np.eye(pairs)[genes.option].sum(axis=1) / 2**0.5])
        for genes in (known, unknown)
    )
    epsilon = (2 * np.median(pdist(old) ** 2)) ** -0.5
    mean = scores.mean(axis=0)
    peer = RBFInterpolator(old, scores - mean, smoothing=RIDGE, kernel="gaussian", epsilon=epsilon, degree=-1)
    predicted, nearest = RbfModel(known, scores, pairs).predict(unknown)
    assert predicted == pytest.approx(mean + peer(new))
    assert nearest == pytest.approx(cdist(new, old).min(axis=1) ** 2)


def test_screening_by_the_model_beats_no_screening_on_the_same_budget(monkeypatch):
    def mean_rc():
        return np.mean([searched("surrogate", 4, seed=seed).scores[:, 1].mean() for seed in range(6)])

    screened = mean_rc()
    monkeypatch.setattr(surrogate, "CANDIDATES", 1)
    assert screened < mean_rc() - 5


def test_predictions_never_enter_the_population():
    search = searched("surrogate", 5)
    assert np.array_equal(search.scores, search.breeder.evaluate(search.genes))


def test_an_empty_subregion_is_guided_by_the_best_on_either_side():
    search = searched("surrogate", 0, population=5)
    search.scores = np.array([[0, 9, 0], [0, 8, 0], [9, 0, 0], [7, 0, 0], [8, 0, 0]], float)
    search.ideal, search.spread = np.zeros(2), np.ones(2)
    assert search.guides().tolist() == [[-1, -1], [1, 3], [1, 3], [1, 3], [-1, -1]]


def test_sparse_scores_favour_the_pairs_of_good_members():
    merit = sparse.merits(np.array([[1.0, 1], [2, 2], [0, 3], [0, 0]]), np.array([0, 0, 0, 5.0]))
    assert merit.tolist() == [3, 2, 3, 1]
    option = np.array([[0, 2], [1, 2], [0, 3], [1, 3]], np.uint32)
    # The four pairs are used with merits of 6, 3, 5 and 4 in all.
    assert sparse.pair_scores(option, merit, 4).tolist() == [1, 4, 2, 3]


def test_sparse_moves_adopt_the_lower_score_of_two():
    random, scores = np.random.default_rng(0), np.array([5.0, 1, 5, 9, 5, 5])
    children = np.tile(np.uint32([0, 2, 4]), (2000, 1))
    crossed = sparse.scored_crossover(children.copy(), children + np.uint32([1, 1, 0]), scores, random)
    assert (crossed != children).mean(axis=0) == pytest.approx([3 / 4, 1 / 4, 0], abs=0.03)
    mutated = sparse.scored_mutation(children.copy(), np.uint32([0, 2, 4, 6]), scores, random)
    assert (mutated != children).mean(axis=0) == pytest.approx([5 / 9, 1 / 9, 3 / 9], abs=0.03)


def test_sparse_rates_fall_with_the_parents_level(monkeypatch):
    search, bred = searched("sparse", 0), []
    breed = search.breeder.breed
    monkeypatch.setattr(search.breeder, "breed", lambda *how: bred.append(how) or breed(*how))
    level = search.algorithm.pop.get("rank")
    search.step(0)
    _, mates, shares = bred[0]
    assert sorted(mates[:, 0]) == list(range(20))
    assert level.max() > 1
    assert shares == pytest.approx(1 - level[mates[:, 0]] / (level.max() + 1))
    assert search.breeder.rates[:2] == (1, 0.3)
