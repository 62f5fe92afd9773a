"""Hypervolume, convergence and the statistics, against cases worked by hand."""

import numpy as np
import pytest

from mrtas_cli.studies.catalogue import Arm
from mrtas_cli.studies.findings import measured
from mrtas_cli.studies.measures import (
    NO_SCALE,
    convergence_generation,
    final_front,
    hypervolume,
    hypervolume_curve,
)
from mrtas_cli.studies.significance import holm, signed_rank
from mrtas_cli.studies.trial import Trace

FRONT = np.array([[10.0, 300], [20, 200], [30, 100]])
SCALE = NO_SCALE.covering(FRONT[:1]).covering(FRONT[1:])


def trace_of(points, known):
    generations = np.arange(len(known), dtype=float)
    counts = 10 * (generations + 1), generations / 2, generations, generations
    return Trace(*counts, np.array(known, float), np.array(points, float).reshape(-1, 2))


def test_hypervolume_is_the_area_up_to_the_reference_point():
    # Scaled: (0, 1), (0.5, 0.5), (1, 0). Strips of 0.5 × 0.1, 0.5 × 0.6 and 0.1 × 1.1.
    assert hypervolume(FRONT, SCALE) == pytest.approx(0.46)
    assert hypervolume(FRONT[1:2], SCALE) == pytest.approx(0.36)


def test_a_front_of_one_point_or_none_has_a_hypervolume():
    assert hypervolume(FRONT[:1], NO_SCALE.covering(FRONT[:1])) == pytest.approx(1.21)
    assert hypervolume(FRONT[:0], NO_SCALE.covering(FRONT[:0])) == 0
    assert hypervolume(np.array([[40.0, 200]]), SCALE) == 0


def test_each_generation_counts_the_points_known_by_then():
    trace = trace_of([[30, 300], [20, 200], [30, 100], [10, 300]], known=[0, 1, 1, 2, 4])
    assert hypervolume_curve(trace, SCALE) == pytest.approx([0, 0.01, 0.01, 0.36, 0.46])
    assert final_front(trace).tolist() == FRONT.tolist()


@pytest.mark.parametrize(
    ("curve", "generation"),
    [
        ([0.5] * 31, 0),
        ([0.5] * 30, None),
        ([0.1, 0.2, 0.3] + [0.5] * 31, 3),
        ([0.4] * 30 + [0.5] * 31, 30),
        ([0.4] * 31 + [0.5] * 31, 0),
        ([1.0009**g for g in range(31)], 0),
        ([1.0011**g for g in range(99)], None),
        ([0.0] * 40 + [0.5] * 31, 40),
        ([0.0] * 99, None),
        ([0.5], None),
    ],
)
def test_convergence_needs_thirty_calm_generations(curve, generation):
    assert convergence_generation(np.array(curve)) == generation


def test_quality_is_the_mean_from_convergence_on():
    curve = np.array([0.1, 0.2] + [0.5] * 31 + [0.83])
    run = measured(Arm("a"), 1, trace_of(FRONT, [3] * 34), curve)
    assert (run.converged, run.convergence, run.evaluations_to_converge) == (True, 2, 30)
    assert (run.seconds_to_converge, run.plans, run.min_mct, run.min_rc) == (1, 3, 10, 100)
    assert (run.hypervolume, run.final_hypervolume) == pytest.approx((0.5 + 0.33 / 32, 0.83))


def test_a_run_that_never_converges_counts_with_its_last_generation():
    run = measured(Arm("a"), 1, trace_of(FRONT, [3] * 4), np.array([0.1, 0.2, 0.3, 0.4]))
    assert (run.converged, run.convergence, run.hypervolume) == (False, 3, 0.4)


def test_signed_rank_by_hand():
    # Differences 1, -2, 3, 4, 5, 6 and a 0: W- = 2 of 21. Of the 64 signings, 3 have W- ≤ 2.
    first, second = [11, 8, 13, 14, 15, 16, 10], [10] * 7
    assert signed_rank(first, second) == pytest.approx((2, 6 / 64, 17 / 21))
    assert signed_rank(second, first) == pytest.approx((2, 6 / 64, -17 / 21))


def test_tied_differences_share_a_rank_whatever_their_last_bit():
    # Differences 0.1, -0.1, 0.5 have the ranks 1.5, 1.5, 3. Of the 8 signings, 3 have W- ≤ 1.5.
    assert signed_rank([0.3, 0.7, 1], [0.2, 0.8, 0.5]) == pytest.approx((1.5, 6 / 8, 0.5))


def test_equal_samples_and_single_pairs_show_nothing():
    assert signed_rank([3, 4, 5], [3, 4, 5]) == (0, 1, 0)
    assert signed_rank([3], [4]) == (0, 1, -1)


def test_holm_by_hand():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]
