"""What `solve` and `replan` have in common: run a search under watch, write its folder, tell the outcome."""

import threading
from collections.abc import Callable, Collection
from concurrent.futures import Future, wait
from pathlib import Path
from typing import TypeVar

import typer

from mrtas_cli.cli import signals, terminal
from mrtas_cli.cli.terminal import ExitCode
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.result import Result
from mrtas_cli.runtime.control import Control, Status
from mrtas_cli.wording.faults import refuse_warnings
from mrtas_cli.wording.words import counted

# When the process began, on `time.monotonic`. None where the commands are called from within another program.
process_started: float | None = None

# How long a request to stop waits, in tenths of a second, for a search that has not reported a front yet.
_PATIENCE_TENTHS = 8
_COMPILING = "compiling the search for this machine"

Outcome = TypeVar("Outcome")


def run_search(
    search: Callable[[Control], Result],
    name: str,
    output: Path | None,
    *,
    force: bool,
    as_json: bool,
    quiet: bool,
    report: bool = False,
    strict: bool = False,
    warned: Collection[str] = (),
) -> None:
    """Exits with 128 plus the signal's number if one stopped the search, and with 3 if there is no plan.

    `name` goes into the name of a new folder. `warned` holds the warnings that are printed already.
    """
    from mrtas_cli.runs.document import result_json
    from mrtas_cli.runs.folder import run_folder, write_run
    from mrtas_cli.views.front import result_text

    control = Control() if process_started is None else Control(process_started)
    with run_folder(output, name, force) as folder, signals.stopping_by(control.interrupt.set):
        result = watch(search, control, quiet)
        if result is None or (result.stopped_by == "interrupt" and not (result.plans or result.nearest_miss)):
            terminal.note("interrupted before there was a plan; nothing was written")
            raise typer.Exit(signals.exit_code())
        if strict:
            # Whether a route passes the edge of a clipped coast is known only once there are plans.
            refuse_warnings(result.warnings)
        document = result_json(result)
        write_run(result, folder, document, terminal.note)
    terminal.warn(*(warning for warning in result.warnings if warning not in warned))
    if not as_json and not (quiet and result.plans):
        terminal.show(result_text(result, terminal.width()))
    note = terminal.notes(quiet)
    note(f"wrote {folder}")
    interrupted = control.interrupt.is_set() or result.stopped_by == "interrupt"
    if report and not interrupted:
        from mrtas_cli.runs.briefing import write_report

        note(f"wrote {write_report(result, folder)}")
    # Last, since a fault in the report would be the one document instead.
    if as_json:
        terminal.show_json(document)
    if interrupted:
        raise typer.Exit(signals.exit_code())
    if not result.plans:
        raise typer.Exit(ExitCode.NO_PLAN)


def watch(search: Callable[[Control], Outcome], control: Control, quiet: bool) -> Outcome | None:
    """What `search` returns, or None if a request to stop came before it had a front.

    The search runs on another thread, since the compiler would keep this one from handling signals.
    """
    latest: dict[str, Status] = {}
    setbacks: list[str] = []

    def note_setback(text: str) -> None:
        setbacks.append(text)
        terminal.notes(quiet)(text)

    def record(status: Status) -> None:
        if status.stage == "compiling" and "compiling" not in latest:
            terminal.notes(quiet)(_COMPILING if setbacks else f"{_COMPILING}; later runs start at once")
        latest[status.stage] = latest["any"] = status

    control.report, control.note = record, note_setback
    outcome: Future[Outcome] = Future()
    with terminal.progress_bar(quiet) as update:
        threading.Thread(target=_work, args=(search, control, outcome), daemon=True).start()
        patience = _PATIENCE_TENTHS
        while not wait([outcome], timeout=0.1).done:
            if status := latest.get("any"):
                update(status.stage, None if status.stage == "compiling" else status.done, _detail(status))
            if control.interrupt.is_set() and not latest.keys() & {"searching", "proving"}:
                patience -= 1
                if not patience:
                    return None
    return outcome.result()


def _work(search: Callable[[Control], Outcome], control: Control, outcome: Future[Outcome]) -> None:
    try:
        outcome.set_result(search(control))
    except BaseException as error:
        outcome.set_exception(error)


def _detail(status: Status) -> str:
    if status.fastest is None or status.leanest is None:
        return ""
    best = f"MCT {spell(round(status.fastest, 2))}, RC {spell(round(status.leanest, 2))}"
    return f"{counted(status.plans, 'plan')}, {best}"
