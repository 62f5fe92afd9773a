"""The report's size and speed with 1,000 tasks and 300 plans, beside writing the same run's folder."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import print_table, timed, verdict
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from mrtas_cli.plans.result import Result
from mrtas_cli.runs.briefing import write_report
from mrtas_cli.runs.folder import write_run
from tests.briefings import crowded_front, open_browser

TASKS, USVS, PLANS = 1_000, 30, 300
MOST_MEGABYTES = 10
TIME_LIMIT = 5

# Each waits for two frames, so that layout and painting count.
DRAWN = "return new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
NEXT_PLAN = f"document.getElementById('next').click(); {DRAWN}"


def run(options: Options) -> None:
    rows = (
        (mission, *row)
        for mission, sea in (("paper's model", False), ("at sea", True))
        for row in _measure(sea)
    )
    print_table((f"{TASKS:,} tasks, {PLANS} plans", "Figure", "Measured", "Target", "Verdict"), rows)


def _measure(sea: bool) -> Iterator[tuple[str, str, str, str]]:
    result = crowded_front(generated_mission(TASKS, USVS, seed=1, sea=sea), PLANS)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        peer = timed(lambda: write_run(result, folder), repeats=3)
        seconds = timed(lambda: write_report(result, folder), repeats=3)
        page = folder / "report.html"
        megabytes, held = page.stat().st_size / 1e6, page.read_text("utf-8").count("<tr data-plan")
        size = f"{megabytes:.1f} MB, {held} plans held"
        yield "size", size, f"under {MOST_MEGABYTES} MB", verdict(megabytes < MOST_MEGABYTES)
        writing = f"{seconds:.2f} s, {seconds / peer:.2f}× the run folder"
        yield "writing", writing, "", ""
        yield _under_a_time_limit(result, folder / "hurried")
        if (browser := open_browser()) is None:
            yield "in Chromium", "not installed", "", ""
            return
        with browser:
            opening = timed(lambda: (browser.get(page.as_uri()), browser.execute_script(DRAWN)), repeats=3)
            switching = timed(lambda: browser.execute_script(NEXT_PLAN))
        yield "in Chromium", f"opens in {opening:.2f} s, changes plan in {switching:.2f} s", "", ""


def _under_a_time_limit(result: Result, folder: Path) -> tuple[str, str, str, str]:
    hurried = replace(result, settings=replace(result.settings, time_limit=TIME_LIMIT))
    share = timed(lambda: write_report(hurried, folder), repeats=3) / TIME_LIMIT
    return (
        f"writing, with a limit of {TIME_LIMIT} s",
        f"{share:.0%} of it",
        "at most 10%",
        verdict(share <= 0.1),
    )
