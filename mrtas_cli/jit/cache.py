"""Keeps compiled kernels between runs, through private names of numba."""

import hashlib
import pickle
import sys
import uuid
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
import numpy as np
from numba.core import caching, serialize

from mrtas_cli.jit import notices
from mrtas_cli.jit.folder import cache_folder
from mrtas_cli.jit.loading import rebuilt

# The modules that decide how every kernel is compiled and stored.
_OWN_NAMES = "cache", "tuned", "references", "records", "prefetching"
_OWN_MODULES = [f"{__package__}.{name}" for name in _OWN_NAMES]
# A RuntimeError says that the user has no home.
_FOLDER_ERRORS = OSError, RuntimeError


class Cache(caching.NullCache):  # type: ignore[misc]
    """A file with a checksum for each signature. One that cannot be read or written is done without.

    numba's own cache misses an edit to a callee in another file, raises on a damaged file, and has an index
    that two processes can corrupt. Without an index no lock is needed.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.module, self.name = function.__module__, function.__qualname__

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            if code := self._read(signature, context):
                return rebuilt(context, pickle.loads(code))
        except Exception as error:
            _note_unusable(error)
        notices.tell_watchers()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        notices.tell_watchers()
        try:
            # Such code holds addresses of this process.
            if not compiled.library.has_dynamic_globals:
                self._write(signature, compiled, serialize.dumps(compiled._reduce()))
        except Exception as error:
            _note_unusable(error)

    def _read(self, signature: Any, context: Any) -> bytes | None:
        try:
            stored = self._path(signature, context.codegen()).read_bytes()
        except _FOLDER_ERRORS:
            return None
        checksum, code = stored[:32], stored[32:]
        return code if hashlib.sha256(code).digest() == checksum else None

    def _write(self, signature: Any, compiled: Any, code: bytes) -> None:
        try:
            path = self._path(signature, compiled.codegen)
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(f".{uuid.uuid4().hex}")
            try:
                draft.write_bytes(hashlib.sha256(code).digest() + code)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
        except _FOLDER_ERRORS as error:
            reason = (getattr(error, "strerror", None) or str(error)).lower()
            notices.add_note(
                f"the compiled search cannot be saved ({reason}), so every run compiles it again. "
                "Set NUMBA_CACHE_DIR to a folder that you may write to, and that has room"
            )

    def _path(self, signature: Any, generator: Any) -> Path:
        versions = sys.version, numba.__version__, np.__version__, numba.config.BOUNDSCHECK
        key = repr((self.module, _sources(self.module), signature, generator.magic_tuple(), versions))
        return cache_folder() / f"{self.name}-{hashlib.sha256(key.encode()).hexdigest()[:24]}.kernel"


def _note_unusable(error: Exception) -> None:
    notices.add_note(
        f"with numba {numba.__version__} the compiled search cannot be kept ({type(error).__name__}), so "
        f"every run compiles it again. {notices.REINSTALL}"
    )


@cache
def _sources(root: str) -> str:
    """A digest of what a module's kernels are made of: its text, and the kernels, bundles and constants
    that it imports, and so on."""
    digest, modules = hashlib.sha256(), [*_OWN_MODULES, root]
    for name in modules:
        module = sys.modules[name]
        digest.update(Path(module.__file__ or "").read_bytes())
        for value in list(vars(module).values()):
            if isinstance(value, int | float | tuple | np.generic):
                digest.update(repr(value).encode())
            origin = _origin(value) if name not in _OWN_MODULES else ""
            if origin.split(".")[0] in (root.split(".")[0], __name__.split(".")[0]) and origin not in modules:
                modules.append(origin)
    return digest.hexdigest()


def _origin(value: object) -> str:
    """The module of a value that compiled code can use, or else nothing."""
    if isinstance(value, ModuleType):
        return value.__name__
    is_bundle = isinstance(value, type) and issubclass(value, tuple)
    return value.__module__ if is_bundle or numba.extending.is_jitted(value) else ""
