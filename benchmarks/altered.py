"""Running a function with other parameters for ruin and recreate.

Kernels hold their parameters as compiled constants, so this takes a new process, which may have to compile.
"""

import multiprocessing
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from mrtas_cli.search.routing import parameters

Result = TypeVar("Result")
# New values, by names such as "CALLS.random_share".
Changes = Mapping[str, object]


def with_changes(changes: Changes, function: Callable[..., Result], *arguments: Any) -> Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _apply, (changes,)) as process:
        return process.submit(function, *arguments).result()


def _apply(changes: Changes) -> None:
    """This runs before any module of the search has imported a parameter."""
    for name, value in changes.items():
        group, field = name.split(".")
        setattr(parameters, group, getattr(parameters, group)._replace(**{field: value}))
