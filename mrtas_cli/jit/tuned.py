"""Kernels that compile sooner and run faster than plain `njit` makes them, through private names of numba."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.core import codegen, compiler

from mrtas_cli.jit.cache import Cache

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


class _Deferring(compiler.Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        self.state.library = _Unoptimized(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        return super().define_pipelines()


_ONLY_FOR_KERNELS = {"no_cpython_wrapper": True, "pipeline_class": _Deferring}


def kernel(function: Callable[..., Any]) -> Any:
    compiled = _compiled(function)
    if not hasattr(compiled, "_cache"):
        raise AttributeError("a compiled function has no _cache")
    compiled._cache = Cache(function)
    return compiled


def inlined(function: Callable[..., Any]) -> Any:
    return _compiled(function, forceinline=True, **_ONLY_FOR_KERNELS)


def subroutine(function: Callable[..., Any]) -> Any:
    return _compiled(function, **_ONLY_FOR_KERNELS)


def _compiled(function: Callable[..., Any], **options: Any) -> Any:
    compiled = numba.njit(**_OPTIONS, **options)(function)
    # numba would compile a function anew for each constant that it is called with.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda types, named: resolve(tuple(map(numba.types.unliteral, types)), named)
    return compiled


def try_out() -> None:
    """Raises if numba has changed what we rest on. The trial is kept like any kernel, so it costs little."""
    if (result := _trial(np.array([3, 4]))) != 14:
        raise ArithmeticError(f"a compiled function gave {result} for (3 + 4) × 2")


@inlined
def _sum(pair: Any) -> Any:
    return pair[0] + pair[1]


@subroutine
def _times_sum(factor: int, pair: Any) -> Any:
    return factor * _sum(pair)


@kernel
def _trial(pair: Any) -> Any:
    return _times_sum(2, pair)
