"""Kernels that compile sooner and run faster than plain `njit` makes them, through private names of numba."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types
from numba.core import codegen, compiler

from mrtas_cli.jit.cache import Cache
from mrtas_cli.jit.prefetching import prefetch
from mrtas_cli.jit.records import Records
from mrtas_cli.jit.references import BundleReference

# Without its runtime numba counts no references to arrays, which would cost more than the work itself.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Unoptimized(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Code that is only ever linked into a kernel, and optimised there.

    numba would optimise and assemble each function with all that it calls, again at every depth of calling.
    """

    def _optimize_final_module(self) -> None:
        self._shared_module = self._final_module.clone()
        for module, linkage in (
            (self._shared_module, "linkonce_odr"),
            (self._final_module, "available_externally"),
        ):
            for function in module.functions:
                if not function.is_declaration and function.linkage.name in ("external", "linkonce_odr"):
                    function.linkage = linkage


class _Sealed(codegen.JITCodeLibrary):  # type: ignore[misc]
    """A kernel whose subroutines nothing else can call, so that LLVM may fit them to their callers."""

    def _optimize_final_module(self) -> None:
        # The functions that have been linked in are "linkonce_odr". The kernel itself is "external".
        for function in self._final_module.functions:
            if not function.is_declaration and function.linkage.name == "linkonce_odr":
                function.linkage = "internal"
        super()._optimize_final_module()


def _compiler_into(library_class: type) -> type:
    """numba's compiler, but it puts each function into a library of this class."""

    class Compiler(compiler.Compiler):  # type: ignore[misc]
        def define_pipelines(self) -> Any:
            state = self.state
            state.library = library_class(state.targetctx.codegen(), state.func_id.func_qualname)
            state.library.enable_object_caching()
            return super().define_pipelines()

    return Compiler


_ONLY_FOR_KERNELS = {"no_cpython_wrapper": True, "pipeline_class": _compiler_into(_Unoptimized)}


def kernel(function: Callable[..., Any]) -> Any:
    compiled = _compiled(function, pipeline_class=_compiler_into(_Sealed))
    if not hasattr(compiled, "_cache"):
        raise AttributeError("a compiled function has no _cache")
    compiled._cache = Cache(function)
    compiled.typeof_pyval = _type_of_argument
    return compiled


def inlined(function: Callable[..., Any]) -> Any:
    return _compiled(function, forceinline=True, **_ONLY_FOR_KERNELS)


def subroutine(function: Callable[..., Any]) -> Any:
    # Unless `forceinline` is given, numba takes it over from the caller, which is mostly inlined.
    return _compiled(function, forceinline=False, **_ONLY_FOR_KERNELS)


@cache
def _tuned_type(kind: Any) -> Any:
    """The same type, but with our own kinds of bundle and of record array."""
    if Records.suits(kind):
        return Records(kind.dtype)
    if not isinstance(kind, types.BaseTuple) or not _holds_arrays(kind):
        return kind
    fields = [_tuned_type(field) for field in kind]
    if isinstance(kind, types.BaseNamedTuple):
        return BundleReference(types.BaseTuple.from_types(fields, kind.instance_class))
    return types.BaseTuple.from_types(fields)


def _type_of_argument(value: Any) -> Any:
    # numba remembers only the number of a type, so `_tuned_type` must keep the type itself alive.
    return _tuned_type(numba.typeof(value))


def _holds_arrays(kind: Any) -> bool:
    if isinstance(kind, types.BaseTuple):
        return any(map(_holds_arrays, kind))
    return isinstance(kind, types.Array)


def _compiled(function: Callable[..., Any], **options: Any) -> Any:
    compiled = numba.njit(**_OPTIONS, **options)(function)
    # numba would compile a function anew for each constant that it is called with.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda kinds, named: resolve(tuple(map(types.unliteral, kinds)), named)
    return compiled


class _TrialBundle(NamedTuple):
    records: Any
    table: Any
    factor: int


def try_out() -> None:
    """Raises if numba has changed what we rest on. The trial is kept like any kernel, so it costs little."""
    records = np.array([(3, 4), (0, 0)], [("first", np.int64), ("second", np.int64)])
    if (result := _trial(_TrialBundle(records, np.zeros((1, 1)), 2))) != 14:
        raise ArithmeticError(f"a compiled function gave {result} for (3 + 4) × 2")


@inlined
def _sum(record: Any) -> Any:
    return record.first + record.second


@subroutine
def _times_sum(bundle: Any) -> Any:
    return bundle.factor * _sum(bundle.records[1])


@kernel
def _trial(bundle: Any) -> Any:
    prefetch(bundle.table, 0, 0)
    bundle.records[1] = bundle.records[0]
    return _times_sum(bundle)
