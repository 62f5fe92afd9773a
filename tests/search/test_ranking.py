"""The order among plans in the archive: rank, then the wait within its slack, then the front."""

import itertools

import pytest

from mrtas_cli.plans.ranking import Rank
from mrtas_cli.search.kernels.archive import blank_archive, merge, points
from mrtas_cli.search.kernels.ranking import SearchRank

PERFECT = SearchRank(*[0] * len(SearchRank._fields))


def archive_of(plans, wait_factor=1.1):
    archive = blank_archive(2, wait_factor=wait_factor)
    for rank, mct, rc, wait in plans:
        single = blank_archive(2, wait_factor=wait_factor)
        single.rank_fields[:], single.size[0], single.mct[0], single.rc[0] = rank, 1, mct, rc
        single.wait[0] = single.least_wait[0] = wait
        merge(single, archive)
    return archive


def test_the_kernels_rank_by_the_fields_of_a_finished_plan_after_the_excess_and_lives():
    lives = "lives_undone", "lives_late", "rescue_delay", "landing_delay"
    assert SearchRank._fields == ("excess", *lives, *Rank._fields)


@pytest.mark.parametrize(("graver", "lesser"), list(itertools.combinations(SearchRank._fields, 2)))
def test_a_little_of_an_earlier_field_outweighs_all_that_follows(graver, lesser):
    worse, better = (PERFECT._replace(**{graver: 1}), 1, 1, 1), (PERFECT._replace(**{lesser: 99}), 9, 9, 9)
    for plans in ([worse, better], [better, worse]):
        archive = archive_of(plans)
        assert (archive.rank, points(archive).tolist()) == (better[0], [[9, 9]])


def test_only_plans_that_wait_within_the_slack_make_the_front():
    for plans in itertools.permutations([(PERFECT, 7, 7, 100), (PERFECT, 6, 9, 110), (PERFECT, 5, 10, 111)]):
        assert points(archive_of(plans)).tolist() == [[6, 9], [7, 7]]
