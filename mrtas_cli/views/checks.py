"""What `check` tells of a scenario and of its plans."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.result import Finding, checked_name
from mrtas_cli.views.captions import start_text
from mrtas_cli.views.survivors import persons_in
from mrtas_cli.views.text import wrap
from mrtas_cli.wording.words import counted

_MOST_REMARKS = 10


def scenario_figures(scenario: Scenario) -> dict[str, Any]:
    return {
        "name": scenario.name,
        "time_unit": scenario.time_unit,
        "tasks": len(scenario.tasks),
        "usvs": len(scenario.usvs),
        "options": sum(len(scenario.options(task)) for task in scenario.tasks),
        "precedence_edges": sum(len(task.after) for task in scenario.tasks),
    }


def scenario_text(scenario: Scenario, width: int) -> list[str]:
    figures = scenario_figures(scenario)
    size = f"{counted(figures['tasks'], 'task')}, {counted(figures['usvs'], 'USV')}"
    options = counted(figures["options"], "task-USV option")
    edges = counted(figures["precedence_edges"], "precedence edge")
    facts = [f"{options}, {edges}, times in {scenario.time_unit}"]
    if at_sea := _sea_keys(scenario):
        facts.append(f"At sea: {', '.join(at_sea)}")
    if scenario.start is not None:
        facts.append(f"Starts at {start_text(scenario)}")
    if for_people := _rescue_keys(scenario):
        facts.append(f"Rescue: {', '.join(for_people)}")
    if past := scenario.progress:
        lost = f", lost: USV {', '.join(past.lost)}" if past.lost else ""
        started = counted(len({slot.task for slot in past.started}), "task")
        facts.append(f"Under way: now {Figures(scenario).moment(past.now)}, {started} started{lost}")
    details = [line for fact in facts for line in wrap(fact, width, "  ", "    ")]
    return wrap(f"{scenario.name} is valid: {size}", width) + details


def findings_text(findings: Sequence[Finding], width: int, totals: bool = True) -> list[str]:
    lines = []
    for file, group in groupby(findings, lambda finding: finding.file):
        in_file = list(group)
        lines += ["", *wrap(f"{file}:", width)]
        for finding in in_file:
            if finding.violations or finding.remarks or len(in_file) == 1:
                lines += _finding(finding, width)
        broken = sum(bool(finding.violations) for finding in in_file)
        if totals:
            verdict = f"{broken} broken" if broken else "no violations"
            lines += wrap(f"{counted(len(in_file), 'plan')} checked, {verdict}.", width, "  ")
    return lines


def _finding(finding: Finding, width: int) -> list[str]:
    plan, violations = finding.plan, finding.violations
    verdict = f"INFEASIBLE, {counted(len(violations), 'violation')}" if violations else "feasible"
    heading = f"Plan {checked_name(plan)} (MCT {figure(plan.mct)}, RC {figure(plan.rc)}): {verdict}"
    lines = wrap(heading, width, "  ")
    for violation in violations:
        line = finding.lines.get(violation.task or "")
        lines += wrap(f"line {line}: {violation}" if line else str(violation), width, "    - ", "      ")
    remarks = finding.remarks[:_MOST_REMARKS]
    if more := len(finding.remarks) - len(remarks):
        remarks.append(f"and {counted(more, 'more line')}")
    if remarks:
        remarks.append("These columns follow from task, usv and start, so the true values were used.")
    return lines + [line for remark in remarks for line in wrap(remark, width, "    ", "      ")]


def _sea_keys(scenario: Scenario) -> list[str]:
    tasks, usvs = scenario.tasks, scenario.usvs
    roughest = max(map(scenario.sea_state_at, tasks), default=1)
    counts = {
        "release time": sum(bool(task.release) for task in tasks),
        "deadline": sum(task.deadline is not None for task in tasks),
        "switching time": len(scenario.switching),
        "ready time": sum(bool(usv.ready) for usv in usvs),
        "endurance limit": sum(usv.endurance is not None for usv in usvs),
        "end position": sum(usv.end is not None for usv in usvs),
        "working time limit": sum(usv.until is not None for usv in usvs),
        "tow or survey track": sum(task.has_track and not task.search for task in tasks),
        "search pattern": sum(task.search is not None for task in tasks),
        "drifting target": sum(task.drifts for task in tasks),
    }
    keys = ["positions"] if scenario.has_positions else []
    if roughest > 1:
        keys.append(f"sea state up to {roughest}")
    if scenario.coast:
        keys.append(f"a coast kept {figure(scenario.clearance)} m off")
    return keys + [counted(count, noun) for noun, count in counts.items() if count]


def _rescue_keys(scenario: Scenario) -> list[str]:
    tasks = scenario.tasks
    counts = {
        "person": persons_in(scenario),
        "lifesaving task": sum(task.is_lifesaving for task in tasks),
        "urgent task": sum(bool(task.weight) for task in tasks),
        "optional task": sum(task.optional for task in tasks),
        "team task": sum(task.team_size > 1 for task in tasks),
        "shared crowd": sum(task.is_crowd for task in tasks),
        "landing restriction": sum(bool(task.land_at) for task in tasks),
        "landing deadline": sum(task.land_by is not None for task in tasks),
        "haven": len(scenario.havens),
        "capacity limit": sum(usv.capacity is not None for usv in scenario.usvs),
    }
    return [counted(count, noun) for noun, count in counts.items() if count]
