"""The rules that a plan breaks, as a crew reads them."""

from collections import defaultdict, deque

from mrtas_cli.checker import Checker
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan


def violation_sentences(scenario: Scenario, plan: Plan) -> list[str]:
    """A plan stores its violations with exact times since the start. With a clock, they are worded afresh."""
    if scenario.start is None or not plan.violations:
        return [violation.message for violation in plan.violations]
    on_the_clock: dict[tuple[str, str | None, str | None], deque[str]] = defaultdict(deque)
    for violation in Checker(scenario, for_reading=True).check(plan):
        on_the_clock[violation.kind, violation.task, violation.usv].append(violation.message)
    sentences = []
    for violation in plan.violations:
        # The checker knows nothing of a cap such as --max-mct, so that violation keeps its words.
        reworded = on_the_clock[violation.kind, violation.task, violation.usv]
        sentences.append(reworded.popleft() if reworded else violation.message)
    return sentences
