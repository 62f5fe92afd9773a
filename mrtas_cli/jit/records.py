"""Arrays of records, read and written with less code than numba's own arrays take.

numba copies a record with a move for every byte, and tests each index in case it counts from the end. In the
routing kernels those two would be more than half of all code. So an index into records must not be negative.
"""

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model


class Records(types.Array):  # type: ignore[misc]
    """A contiguous array of records, with one dimension."""

    def __init__(self, record: Any) -> None:
        super().__init__(record, 1, "C", name=f"records({record})")

    @staticmethod
    def suits(kind: Any) -> bool:
        is_array = isinstance(kind, types.Array) and kind.ndim == 1 and kind.layout == "C"
        return is_array and isinstance(kind.dtype, types.Record)


register_model(Records)(models.ArrayModel)


@lower_builtin(operator.getitem, Records, types.Integer)  # type: ignore[untyped-decorator]
def _record_at(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """A kernel holds a record by its address."""
    records_type, index_type = signature.args[:2]
    records = context.make_array(records_type)(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], index_type, types.intp)
    return cgutils.get_item_pointer(
        context, builder, records_type, records, [index], boundscheck=context.enable_boundscheck
    )


@lower_builtin(operator.setitem, Records, types.Integer, types.Record)  # type: ignore[untyped-decorator]
def _copy_record(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    target, source = _record_at(context, builder, signature, arguments), arguments[2]
    size = context.get_constant(types.intp, signature.args[0].dtype.size)
    cgutils.raw_memmove(builder, target, source, size, itemsize=1)
    return context.get_dummy_value()
