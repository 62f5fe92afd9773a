"""A hint to the processor that a kernel will soon read a cell of a large table."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

# The flags of `llvm.prefetch`: for reading, into every level of the cache, and as data.
_FLAGS = 0, 3, 1


def prefetch(table: Any, row: Any, column: Any) -> None:
    """It changes no result, and a cell outside the table does no harm."""


@type_callable(prefetch)  # type: ignore[untyped-decorator]
def _result_type(context: Any) -> Any:
    return lambda table, row, column: types.none


@lower_builtin(prefetch, types.Array, types.Integer, types.Integer)  # type: ignore[untyped-decorator]
def _instruction(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    table_type, *index_types = signature.args
    table = context.make_array(table_type)(context, builder, arguments[0])
    typed_indices = zip(arguments[1:], index_types, strict=True)
    indices = [context.cast(builder, index, kind, types.intp) for index, kind in typed_indices]
    cell = cgutils.get_item_pointer(context, builder, table_type, table, indices)
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * len(_FLAGS)])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(function, [builder.bitcast(cell, cgutils.voidptr_t), *map(cgutils.int32_t, _FLAGS)])
    return context.get_dummy_value()
