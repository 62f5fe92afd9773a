"""The records are typed, so that mypy checks each of their fields."""

import typing

import numpy as np
import pytest

from mrtas_cli.search.record_arrays import RecordArray, blank_records, columns, with_attributes
from mrtas_cli.search.routing import bundles, records


def declared_in(module):
    return [
        each
        for each in vars(module).values()
        if isinstance(each, type) and each.__module__ == module.__name__
    ]


def test_a_record_has_its_own_fields_and_then_those_of_its_base():
    class Base:
        count: int

    class Derived(Base):
        share: float
        is_set: bool

    array = blank_records(Derived, 2)
    with_attributes(array)[1].share = 0.5
    assert columns(array).tolist() == [(0, False, 0), (0.5, False, 0)]
    assert [columns(array)[name].dtype for name in ("share", "is_set", "count")] == [
        np.float64,
        bool,
        np.int64,
    ]


@pytest.mark.parametrize("bundle", declared_in(bundles), ids=lambda bundle: bundle.__name__)
def test_every_array_in_a_bundle_says_what_it_holds(bundle):
    for name, kind in typing.get_type_hints(bundle).items():
        assert kind is not typing.Any, name
        if typing.get_origin(kind) is RecordArray:
            assert typing.get_args(kind)[0] in declared_in(records), name
        elif typing.get_origin(kind) is np.ndarray:
            _, dtype = typing.get_args(kind)
            assert typing.get_args(dtype)[0] not in (typing.Any, np.void), name
