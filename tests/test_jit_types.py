"""Bundles and records, as kernels receive them, behave as named tuples and structured arrays do."""

from typing import Any, NamedTuple

import numpy as np
import pytest

from mrtas_cli.jit import interpreted, kernel, subroutine

# With its padding, this record is longer than its fields.
CREW = np.dtype([("is_away", np.bool_), ("persons", np.int64), ("is_idle", np.bool_)], align=True)


class Quay(NamedTuple):
    berths: Any
    fee: float


class Harbour(NamedTuple):
    crews: Any
    quay: Quay
    is_open: bool


@subroutine
def dues(harbour):
    return harbour.quay.fee * harbour.quay.berths[1, 0] if harbour.is_open else 0.0


def relieve(harbours, source, target):
    total = 0.0
    for harbour in harbours:
        harbour.crews[target] = harbour.crews[source]
        harbour.crews[target].persons += 1
        total += dues(harbour)
    return total


def harbour(fee, is_open):
    crews = np.array([(True, 5, True), (False, 6, False), (False, 7, True)], CREW)
    return Harbour(crews, Quay(np.array([[1, 2], [3, 4]]), fee), is_open)


def test_a_kernel_reads_nested_bundles_and_copies_exactly_one_record():
    compiled = kernel(relieve)
    for fee in (0.5, 2.0):
        harbours = harbour(fee, True), harbour(100.0, False)
        assert compiled(harbours, 0, 1) == 3 * fee
        for each in harbours:
            assert each.crews.tolist() == [(True, 5, True), (True, 6, True), (False, 7, True)]


def test_without_compiling_a_negative_index_into_records_is_an_error():
    with pytest.raises(IndexError, match="-1"):
        interpreted.kernel(lambda crews: crews[-1])(harbour(1.0, True).crews)
