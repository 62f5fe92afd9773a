"""The rules that a plan breaks, as a crew reads them."""

from collections import defaultdict, deque

from mrtas_cli.checker import Checker
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan


def violation_sentences(scenario: Scenario, plan: Plan) -> list[str]:
    """A plan stores its violations with exact times since the start, and calls each limit by its key.

    They are worded afresh if the mission has a clock, or if such a key is no plain word.
    """
    names_a_key = any(violation.kind in ("until", "land_by") for violation in plan.violations)
    if not plan.violations or (scenario.start is None and not names_a_key):
        return [violation.message for violation in plan.violations]
    readable: dict[tuple[str, str | None, str | None], deque[str]] = defaultdict(deque)
    for violation in Checker(scenario, for_reading=True).check(plan):
        readable[violation.kind, violation.task, violation.usv].append(violation.message)
    sentences = []
    for violation in plan.violations:
        # The checker knows nothing of a cap such as --max-mct, so that violation keeps its words.
        reworded = readable[violation.kind, violation.task, violation.usv]
        sentences.append(reworded.popleft() if reworded else violation.message)
    return sentences
