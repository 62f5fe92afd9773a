"""The report: one HTML page that needs no network, put together from the sources in page/."""

import math
import time
from collections.abc import Mapping
from importlib import resources
from typing import Any

import jinja2

from mrtas_cli.mission.figures import Figures, column_decimals, fixed
from mrtas_cli.mission.scenario import Haven, Scenario, Task, Usv
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, named_picks, plan_word
from mrtas_cli.views.captions import VERDICTS, caveat, clock_note, roles, start_text, steps
from mrtas_cli.views.chinese_forms import chinese_forms
from mrtas_cli.views.front import fallback, method_summary, search_summary, standing
from mrtas_cli.views.report_data import page_data, page_id, script_json
from mrtas_cli.views.rescue import is_rescue
from mrtas_cli.views.stakes import Stake, by_stake, stake_of
from mrtas_cli.views.text import printable
from mrtas_cli.views.violations import violation_sentences
from mrtas_cli.wording.words import counted

STYLES = ("layout.css", "charts.css")
# They share one scope, and run in this order.
SCRIPTS = (
    "drawing.js",
    "mission.js",
    "front.js",
    "gantt.js",
    "graph.js",
    "sea.js",
    "map.js",
    "tables.js",
    "rescue.js",
    "orders.js",
    "main.js",
)
# Those of macOS, Windows and Linux. Left to itself, a browser may draw Chinese in its Japanese forms.
_CHINESE_FONTS = {
    "SC": '"PingFang SC", "Microsoft YaHei", "Noto Sans CJK SC", "Noto Sans SC"',
    "TC": '"PingFang TC", "Microsoft JhengHei", "Noto Sans CJK TC", "Noto Sans TC"',
}


def report_html(result: Result, opening: Plan | None, seconds: float = math.inf) -> str:
    """The page, which opens on the given plan: one of the front, the soonest, the kept or the nearest miss.

    After `seconds`, or once it is large, it takes in no more of the front.
    """
    scenario = result.scenario
    data = page_data(result, opening, time.monotonic() + seconds)
    held = {plan["id"]: plan.get("risk") for plan in data["plans"]}
    warnings = by_stake(result.warnings)
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(printable=printable)
    return environment.from_string(_sources("report.html")).render(
        result=result,
        name=printable(scenario.name),
        facts=_facts(result),
        unit=scenario.time_unit,
        figures=Figures(scenario),
        clock_note=clock_note(scenario),
        caveat=caveat(scenario),
        rescue=opening is not None and is_rescue(scenario, opening),
        has_persons=any(task.persons for task in scenario.tasks),
        verdicts=VERDICTS,
        grave_warnings=[warning for warning in warnings if stake_of(warning) <= Stake.ROUTES],
        other_warnings=[warning for warning in warnings if Stake.ROUTES < stake_of(warning) < Stake.DETAIL],
        details=[warning for warning in warnings if stake_of(warning) == Stake.DETAIL],
        violations=violation_sentences(scenario, result.nearest_miss) if result.nearest_miss else [],
        rows=(rows := _rows(result, held)),
        headings=list(rows[0]["figures"]) if rows else [],
        wide_only=_high_heading(result),
        replayed=sum(risk is not None for risk in held.values()),
        left_out=sum(plan.id not in held for plan in result.plans),
        standing=standing(result) if result.plans else [],
        fallback=fallback(result),
        search=". ".join(filter(None, [search_summary(result), method_summary(result)])),
        data=data,
        data_json=script_json(data),
        style=_sources(*STYLES),
        chinese_fonts=_chinese_fonts(scenario),
        script=_sources(*SCRIPTS),
    )


def _chinese_fonts(scenario: Scenario) -> str:
    named: list[Task | Usv | Haven] = [*scenario.tasks, *scenario.usvs, *scenario.havens]
    forms = chinese_forms(scenario.name + "".join(item.id + item.name for item in named))
    return _CHINESE_FONTS[forms] if forms else ""


def _sources(*names: str) -> str:
    folder = resources.files("mrtas_cli.views") / "page"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def _facts(result: Result) -> list[str]:
    scenario = result.scenario
    facts = [counted(len(scenario.tasks), "task"), counted(len(scenario.usvs), "USV")]
    if scenario.start is not None:
        facts.insert(0, f"Starts at {start_text(scenario)}")
    if scenario.has_positions:
        facts.append(f"sea state {scenario.sea_state}")
    return [*facts, counted(len(result.plans), "plan") if result.plans else "no feasible plan"]


def _rows(result: Result, held: Mapping[int, Any]) -> list[dict[str, Any]]:
    """The table of plans to choose from. `held` has the risk of each plan on the page, by its id there."""
    plans = [plan for plan in result.plans if plan.id in held]
    picks, bought = named_picks(result), steps(result.scenario, plans)
    rows: list[dict[str, Any]] = []
    if result.soonest and result.soonest.is_soonest_outside_front:
        rows.append({"plan": result.soonest, "tags": [], "step": "lifesaving tasks end soonest"})
    if result.advice and (kept := result.advice.shifted):
        advised = ["advised"] if result.advice.action == "keep" else []
        rows.append({"plan": kept, "tags": advised, "step": "the old plan, shifted in time"})
    for plan in plans:
        proven = ["proven"] if plan.proven and not result.proven_optimal else []
        rows.append({"plan": plan, "tags": roles(picks, plan) + proven, "step": bought.get(plan.id, "")})
    figures, listed = Figures(result.scenario), [row["plan"] for row in rows]
    columns = {f"Time ({figures.time_unit})": _column([plan.mct for plan in listed])}
    if figures.start is not None:
        columns["Ends"] = [figures.moment(plan.mct) for plan in listed]
    columns[figures.resource_heading("Resource")] = _column([plan.rc for plan in listed])
    if any(plan.wait is not None for plan in listed):
        columns[f"Wait ({figures.time_unit})"] = _column([plan.wait or 0 for plan in listed])
    risks = [held[page_id(plan)] for plan in listed]
    highs = iter(_column([risk["mct"].p90 for risk in risks if risk]))
    columns[_high_heading(result)] = [next(highs) if risk else "" for risk in risks]
    if any(risk and risk["chance"] for risk in risks):
        columns["Chance"] = [risk["chance"] if risk else "" for risk in risks]
    for at, row in enumerate(rows):
        row["id"], row["name"] = page_id(row["plan"]), plan_word(row["plan"]).capitalize()
        row["figures"] = {name: cells[at] for name, cells in columns.items()}
    return rows


def _high_heading(result: Result) -> str:
    return f"9 in 10 within ({result.scenario.time_unit})"


def _column(values: list[float]) -> list[str]:
    decimals = column_decimals(values)
    return [fixed(value, decimals) for value in values]
