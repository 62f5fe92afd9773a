"""How kernels are compiled, and kept between runs. Solving never depends on what is kept."""

import hashlib
import os
import pickle
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numba.core import caching, codegen, compiler, serialize

from mrtas_cli.model.control import Control, Status

Function = TypeVar("Function", bound=Callable[..., Any])

# Without its runtime numba counts no references to arrays, which would cost more than the work itself.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# Each is called when any thread begins or ends compiling, since all others then wait for it.
_watchers: list[Callable[[], None]] = []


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


def kernel(function: Function) -> Function:
    """A compiled function that Python calls. It releases the GIL, and cannot allocate."""
    compiled = _compiled(function)
    compiled._cache = _Cache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A compiled function that only kernels call. Inlining spares passing whole bundles of arrays."""
    return cast(Function, _compiled(function, forceinline=True, **_ONLY_FOR_KERNELS))


def subroutine(function: Function) -> Function:
    """As `inlined`, for a long function with several callers, each of which would compile it again."""
    return cast(Function, _compiled(function, **_ONLY_FOR_KERNELS))


def _compiled(function: Callable[..., Any], **options: Any) -> Any:
    compiled = numba.njit(**_OPTIONS, **options)(function)
    if numba.extending.is_jitted(compiled):
        # numba would compile a function anew for each constant that it is called with.
        resolve = compiled.get_call_template
        compiled.get_call_template = lambda types, named: resolve(
            tuple(map(numba.types.unliteral, types)), named
        )
    return compiled


@contextmanager
def compiling(control: Control) -> Iterator[None]:
    """Make the first call of every kernel in here. Compiling is announced, and kept off the clock."""
    began, announced = time.monotonic(), False

    def announce() -> None:
        nonlocal announced
        if not announced:
            announced = True
            control.report(Status("compiling"))

    _watchers.append(announce)
    try:
        yield
    finally:
        _watchers.remove(announce)
    if announced:
        control.started += time.monotonic() - began


def cache_folder() -> Path:
    chosen = os.environ.get("NUMBA_CACHE_DIR") or numba.config.CACHE_DIR
    return Path(chosen, "mrtas") if chosen else platformdirs.user_cache_path("mrtas")


class _Cache(caching.NullCache):  # type: ignore[misc]
    """A file with a checksum for each signature. One that cannot be read or written is done without.

    numba's own cache misses an edit to a callee in another file, raises on a damaged file, and has an index
    that two processes can corrupt. Without an index no lock is needed.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.module, self.name = function.__module__, function.__qualname__

    def load_overload(self, signature: Any, context: Any) -> Any:
        # No `context.refresh()`, as numba has here: kernels need nothing of it, and it imports SciPy.
        with suppress(Exception):
            stored = self._path(signature, context.codegen()).read_bytes()
            checksum, code = stored[:32], stored[32:]
            if hashlib.sha256(code).digest() == checksum:
                return compiler.CompileResult._rebuild(context, *pickle.loads(code))
        _tell_watchers()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        _tell_watchers()
        # Such code holds addresses of this process.
        if compiled.library.has_dynamic_globals:
            return
        code = serialize.dumps(compiled._reduce())
        # A RuntimeError says that the user has no home.
        with suppress(OSError, RuntimeError):
            path = self._path(signature, compiled.codegen)
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(f".{uuid.uuid4().hex}")
            try:
                draft.write_bytes(hashlib.sha256(code).digest() + code)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def _path(self, signature: Any, generator: Any) -> Path:
        versions = sys.version, numba.__version__, np.__version__, numba.config.BOUNDSCHECK
        key = repr((self.module, _sources(self.module), signature, generator.magic_tuple(), versions))
        return cache_folder() / f"{self.name}-{hashlib.sha256(key.encode()).hexdigest()[:24]}.kernel"


def _tell_watchers() -> None:
    for announce in list(_watchers):
        announce()


@cache
def _sources(root: str) -> str:
    """A digest of what a module's kernels are made of: its text, and the kernels, bundles and constants
    that it imports, and so on."""
    digest, modules = hashlib.sha256(), [__name__, root]
    for name in modules:
        module = sys.modules[name]
        digest.update(Path(module.__file__ or "").read_bytes())
        for value in list(vars(module).values()):
            if isinstance(value, int | float | tuple | np.generic):
                digest.update(repr(value).encode())
            origin = _origin(value) if name != __name__ else ""
            if origin.split(".")[0] in (root.split(".")[0], __package__) and origin not in modules:
                modules.append(origin)
    return digest.hexdigest()


def _origin(value: object) -> str:
    """The module of a value that compiled code can use, or else nothing."""
    if isinstance(value, ModuleType):
        return value.__name__
    is_bundle = isinstance(value, type) and issubclass(value, tuple)
    return value.__module__ if is_bundle or numba.extending.is_jitted(value) else ""
