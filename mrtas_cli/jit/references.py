"""Bundles of arrays, handed from one compiled function to the next as a single pointer.

numba passes a named tuple word by word, and an array is at least seven words. The routing kernels' bundles
come to some 400 words. Copying those slows every call, and keeping track of them slows compiling.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox


class BundleReference(types.Type):  # type: ignore[misc]
    """A pointer to a named tuple that Python has given to a kernel. Only its fields can be read."""

    def __init__(self, bundle: Any) -> None:
        self.bundle = bundle
        super().__init__(f"&{bundle}")

    @property
    def key(self) -> Any:
        return self.bundle


@register_model(BundleReference)
class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: BundleReference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.bundle).get_value_type().as_pointer())


@unbox(BundleReference)  # type: ignore[untyped-decorator]
def _from_python(reference: BundleReference, value: Any, context: Any) -> Any:
    """The bundle lies on the stack until the kernel returns."""
    bundle = context.unbox(reference.bundle, value)
    pointer = cgutils.alloca_once_value(context.builder, bundle.value)
    return NativeValue(pointer, bundle.is_error, bundle.cleanup)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = BundleReference

    def generic_resolve(self, reference: BundleReference, name: str) -> Any:
        bundle = reference.bundle
        return bundle[bundle.fields.index(name)] if name in bundle.fields else None


@lower_getattr_generic(BundleReference)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, reference: BundleReference, pointer: Any, name: str) -> Any:
    field = cgutils.gep_inbounds(builder, pointer, 0, reference.bundle.fields.index(name))
    return _load_constant(builder, field)


def _load_constant(builder: Any, pointer: Any) -> Any:
    """Load a value word by word, promising that none changes. LLVM may then move them out of loops."""
    kind = pointer.type.pointee
    if not isinstance(kind, ir.Aggregate):
        word = builder.load(pointer)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    value = ir.Constant(kind, ir.Undefined)
    for index in range(len(kind.elements)):
        part = _load_constant(builder, cgutils.gep_inbounds(builder, pointer, 0, index))
        value = builder.insert_value(value, part, index)
    return value
