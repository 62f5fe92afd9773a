"""Workers on a Dask cluster that is already running."""

import logging
import re
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from importlib import metadata
from typing import Any

import dask
from distributed import Client

from mrtas_cli import __version__
from mrtas_cli.model.faults import Fault, InputError

CONNECT_SECONDS = 4


@contextmanager
def connected(address: str, note: Callable[[str], Any]) -> Iterator[tuple[Executor, Callable[[], int]]]:
    """An executor, and how many jobs the cluster can run just now. Dask reruns the jobs of a lost worker."""
    where = f"--cluster {address}"
    # What matters of Dask's log is told below, without its tracebacks.
    for log in ("distributed", "distributed.client"):
        logging.getLogger(log).setLevel(logging.CRITICAL)
    try:
        client = Client(_checked(address), timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        detail = re.sub(r"^in <.*?>: (\w+Error: )?", "", str(error.__cause__ or error))
        cause = f"no Dask scheduler answers there ({detail})"
        remedy = "Give the address that `dask scheduler` printed, such as tcp://HOST:8786."
        raise InputError(Fault(cause, remedy, where)) from None
    with client, dask.config.set({"distributed.admin.large-graph-warning-threshold": "1GB"}):
        _check_versions(client, where)
        if not client.nthreads():
            note("the cluster has no workers yet; waiting for them")
        yield client.get_executor(pure=False), _Slots(client, where)


def _checked(address: str) -> str:
    if not address.strip():
        raise ValueError("the address is empty")
    return address.strip()


def _check_versions(client: Client, where: str) -> None:
    """The scheduler unpacks each job too, so it needs mrtas as much as the workers do."""
    versions = client.run(metadata.version, "mrtas", on_error="return")
    try:
        versions["the scheduler"] = client.run_on_scheduler(metadata.version, "mrtas")
    except metadata.PackageNotFoundError:
        versions["the scheduler"] = None
    remedy = f"Install mrtas {__version__} there."
    if faults := [
        Fault(f"{host} has {f'mrtas {version}' if isinstance(version, str) else 'no mrtas'}", remedy, where)
        for host, version in versions.items()
        if version != __version__
    ]:
        raise InputError(faults)


class _Slots:
    """Asks the scheduler at most once a second."""

    def __init__(self, client: Client, where: str) -> None:
        self.client, self.where = client, where
        self.count, self.asked = 1, float("-inf")

    def __call__(self) -> int:
        try:
            if self.client.status != "running":
                raise ConnectionError
            if time.monotonic() - self.asked > 1:
                self.count, self.asked = max(1, sum(self.client.nthreads().values())), time.monotonic()
        except (OSError, RuntimeError):
            remedy = "Finished runs are kept: start it again, then repeat the command."
            raise InputError(Fault("the scheduler is gone", remedy, self.where)) from None
        return self.count
