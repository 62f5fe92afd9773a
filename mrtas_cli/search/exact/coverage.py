"""What a proof can speak for. This module alone does not load OR-Tools."""

from mrtas_cli.model.problem import Problem
from mrtas_cli.model.settings import Settings


def higher_ranks(problem: Problem, settings: Settings) -> list[str]:
    """What ranks plans ahead of MCT and RC here. With any, meeting both bounds proves nothing."""
    in_use = {
        "optional tasks": any(problem.optional),
        "the soft deadlines of --allow-late": settings.allow_late
        and any(task.deadline is not None for task in problem.scenario.tasks),
        "urgency, which --wait-slack off sets aside": bool(problem.urgent) and settings.wait_slack != "off",
    }
    return [rule for rule, used in in_use.items() if used]


def unmodelled(problem: Problem, settings: Settings) -> list[str]:
    """The rules of this mission that the CP-SAT model does not have."""
    keys = {"havens": "havens", "capacity": "the capacity of USVs"}
    return [keys[key] for key in problem.scenario.rescue_keys if key in keys] + higher_ranks(
        problem, settings
    )
