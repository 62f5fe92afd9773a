"""Check stored plans: a run folder, or its pareto.json, schedules.csv or plans.xlsx."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from mrtas_cli.checker import Checker
from mrtas_cli.formats.files import STDIN, label_of
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.urgency import weight_of
from mrtas_cli.plans.plan import Violation
from mrtas_cli.plans.result import Finding
from mrtas_cli.runs.folder import result_file
from mrtas_cli.runs.lone_results import is_json_object
from mrtas_cli.runs.names import RESULT, SCENARIO, SCHEDULES
from mrtas_cli.runs.replacing import readable_run
from mrtas_cli.runs.schedules import read_schedules
from mrtas_cli.runs.stored import parse_result, read_run_file
from mrtas_cli.runs.tables import schedules_csv
from mrtas_cli.wording.faults import Fault, InputError


def audit(
    scenario: Scenario, source: str | Path, note: Callable[[str], None] = lambda message: None
) -> list[Finding]:
    """In a folder, schedules.csv is checked beside pareto.json if the two no longer agree."""
    if source == STDIN:
        path = file = Path(label_of(source))
        content = read_run_file(source)
    else:
        path = readable_run(Path(source))
        file = result_file(path) if path.is_dir() else path
        content = read_run_file(file)
    checker = Checker(scenario)
    if file.suffix.lower() != ".json" and not is_json_object(content):
        return _audit_schedules(checker, file, content)
    stored = parse_result(content, str(file))
    if stored.advice and not scenario.progress:
        kept_in = f"its run folder's {SCENARIO}" if source == STDIN else file.with_name(SCENARIO)
        note(f"{path} is a replan. The mission as the events left it is in {kept_in}.")
    plans = stored.feasible_plans() or ([stored.nearest_miss] if stored.nearest_miss else [])
    if not plans:
        raise InputError(Fault("this run has no plan to check", "`mrtas show RUN` tells why.", str(path)))
    findings = [Finding(file, plan, checker.check(plan)) for plan in plans]
    if stored.format <= 2:
        findings = _accepting_old_weights(scenario, findings)
    if file == path / RESULT and stored.plans and (table := path / SCHEDULES).exists():
        content = read_run_file(table)
        if content.replace(b"\r\n", b"\n") != schedules_csv(scenario, stored.plans):
            findings += _audit_schedules(checker, table, content)
    return findings


def _accepting_old_weights(scenario: Scenario, findings: list[Finding]) -> list[Finding]:
    """Release 0.2.0 counted a word of urgency once for a task. A wait by that rule is accepted too."""
    has_words = any(task.urgency_word for task in scenario.tasks)
    if not has_words or not any(_misstates_wait(finding.violations) for finding in findings):
        return findings
    checker = Checker(replace(scenario, tasks=tuple(map(_with_word_counted_once, scenario.tasks))))
    # Only the wait depends on the weights, so the other violations are the same by either rule.
    rechecked = [replace(finding, violations=checker.check(finding.plan)) for finding in findings]
    return [
        finding if _misstates_wait(by_old_rule.violations) else by_old_rule
        for finding, by_old_rule in zip(findings, rechecked, strict=True)
    ]


def _misstates_wait(violations: list[Violation]) -> bool:
    return any(violation.kind == "wait" for violation in violations)


def _with_word_counted_once(task: Task) -> Task:
    # In Python, the urgency may have been replaced since the word was read.
    if task.urgency_word and task.urgency == weight_of(task.urgency_word, task.persons):
        return task.with_urgency(task.urgency_word.each)
    return task


def _audit_schedules(checker: Checker, file: Path, content: bytes) -> list[Finding]:
    return [
        Finding(file, plan, [_advised(violation) for violation in checker.check(plan)], remarks, lines)
        for plan, lines, remarks in read_schedules(content, str(file), checker.scenario)
    ]


def _advised(violation: Violation) -> Violation:
    if violation.kind != "duration":
        return violation
    return replace(violation, message=f"{violation.message}. Mend its end, or clear the cell")
