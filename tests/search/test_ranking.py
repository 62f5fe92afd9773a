"""The order among plans in the archive: rank, then the wait within its slack, then the front."""

import itertools

import pytest

from mrtas_cli.plans.ranking import Rank
from mrtas_cli.search.kernels.archive import blank_archive, offer_ranked, points
from mrtas_cli.search.kernels.bundles import blank_genes
from mrtas_cli.search.kernels.ranking import SearchRank

PERFECT = SearchRank(excess=0, urgency_undone=0, tasks_undone=0, lateness=0)


def archive_of(plans, wait_factor=1.1):
    archive = blank_archive(2, wait_factor=wait_factor)
    for rank, mct, rc, wait in plans:
        offer_ranked(archive, blank_genes(1, 2), rank, mct=mct, rc=rc, wait=wait)
    return archive


def test_the_kernels_rank_by_the_fields_of_a_finished_plan_after_the_excess():
    assert SearchRank._fields == ("excess", *Rank._fields)


@pytest.mark.parametrize(("graver", "lesser"), list(itertools.combinations(SearchRank._fields, 2)))
def test_a_little_of_an_earlier_field_outweighs_all_that_follows(graver, lesser):
    worse, better = (PERFECT._replace(**{graver: 1}), 1, 1, 1), (PERFECT._replace(**{lesser: 99}), 9, 9, 9)
    for plans in ([worse, better], [better, worse]):
        archive = archive_of(plans)
        assert (archive.rank, points(archive).tolist()) == (better[0], [[9, 9]])


def test_only_plans_that_wait_within_the_slack_make_the_front():
    for plans in itertools.permutations([(PERFECT, 7, 7, 100), (PERFECT, 6, 9, 110), (PERFECT, 5, 10, 111)]):
        assert points(archive_of(plans)).tolist() == [[6, 9], [7, 7]]
