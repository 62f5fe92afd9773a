"""Workers on a Dask cluster that is already running."""

import asyncio
import logging
import pkgutil
import re
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

import dask
import distributed
from distributed import Client, KilledWorker, Security, rpc

from mrtas_cli import __version__
from mrtas_cli.batches.processes import WorkerDiedError
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.words import counted

CONNECT_SECONDS = 4
_VERSION = "mrtas_cli:__version__"


@contextmanager
def connected(address: str, note: Callable[[str], Any]) -> Iterator[tuple[Executor, Callable[[], int]]]:
    """An executor, and how many jobs the cluster can run just now. Dask reruns the jobs of a lost worker."""
    where = f"--cluster {address}"
    # What matters of Dask's log is told below, without its tracebacks.
    for log in ("distributed", "distributed.client"):
        logging.getLogger(log).setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", "Mismatched versions found")
    try:
        client = Client(_checked(address), timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        if not isinstance(error, OSError | ValueError):
            # Perhaps a scheduler did answer, in the words of another version.
            _check_dask(address.strip(), where)
        detail = re.sub(r"^in <.*?>: (\w+Error: )?", "", str(error.__cause__ or error))
        cause = f"no Dask scheduler answers there ({detail})"
        remedy = "Give the address that `dask scheduler` printed, such as tcp://HOST:8786."
        raise InputError(Fault(cause, remedy, where)) from None
    with client, dask.config.set({"distributed.admin.large-graph-warning-threshold": "1GB"}):
        _check_dask(address.strip(), where)
        _check_mrtas(client, where)
        if not client.nthreads():
            note("the cluster has no workers yet; waiting for them")
        yield client.get_executor(pure=False), _Slots(client, where)


def in_our_words(error: Exception) -> Exception:
    """The scheduler, not its client, sets how often a job is tried, so the count is taken from its error."""
    if not isinstance(error, KilledWorker):
        return error
    tries = counted(error.allowed_failures + 1, "time")
    return WorkerDiedError(f"its process died {tries}, perhaps for lack of memory")


def _checked(address: str) -> str:
    if not address.strip():
        raise ValueError("the address is empty")
    return address.strip()


def _check_dask(address: str, where: str) -> None:
    """Dask's messages change between its versions. This question does not, and needs no `Client`."""

    async def ask() -> dict[str, Any]:
        security = Security().get_connection_args("client")
        async with rpc(address, connection_args=security, timeout=CONNECT_SECONDS) as scheduler:
            workers = await scheduler.broadcast(msg={"op": "versions"}, on_error="ignore")
            return {"the scheduler": await scheduler.versions(), **workers}

    try:
        versions = {host: told["packages"]["distributed"] for host, told in asyncio.run(ask()).items()}
    except Exception:
        return
    _refuse_others("Dask", distributed.__version__, versions, where)


def _check_mrtas(client: Client, where: str) -> None:
    """The scheduler unpacks each job too, so it needs mrtas as much as the workers do."""
    versions = client.run(pkgutil.resolve_name, _VERSION, on_error="return")
    try:
        versions["the scheduler"] = client.run_on_scheduler(pkgutil.resolve_name, _VERSION)
    except ImportError:
        versions["the scheduler"] = None
    _refuse_others("mrtas", __version__, versions, where)


def _refuse_others(package: str, ours: str, versions: Mapping[str, object], where: str) -> None:
    remedy = f"Install {package} {ours} there, as on this machine."
    if faults := [
        Fault(
            f"{host} has {f'{package} {version}' if isinstance(version, str) else f'no {package}'}",
            remedy,
            where,
        )
        for host, version in versions.items()
        if version != ours
    ]:
        raise InputError(faults)


class _Slots:
    """How many jobs the cluster can run at once. It asks the scheduler at most once a second."""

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
