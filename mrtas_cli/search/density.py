"""How tightly a mission's tasks are tied to one another. It decides which search suits, and how."""

from dataclasses import dataclass

from mrtas_cli.scheduling.problem import Problem


@dataclass(frozen=True)
class DensityParameters:
    """When a mission counts as dense."""

    # With this many links for each task or more, the links shape a plan more than its routes do.
    least_links_per_task: float = 0.75


DENSITY = DensityParameters()


def link_count(problem: Problem) -> int:
    """Each precedence is a link, and so is each member of a team but the first."""
    precedences = sum(len(predecessors) for predecessors in problem.predecessors)
    further_members = sum(task.team_size - 1 for task in problem.tasks)
    return precedences + further_members


def is_dense(problem: Problem) -> bool:
    return link_count(problem) >= DENSITY.least_links_per_task * len(problem.tasks)
