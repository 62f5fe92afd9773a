"""Tasks, USVs and ticks as a cause names them. Figures keep every digit, since the last may be the cause."""

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.units import spell, units
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.wording.words import listed


class Wording:
    def __init__(self, problem: Problem) -> None:
        self.problem, self._figures = problem, Figures(problem.scenario)

    def tasks(self, *tasks: int) -> str:
        return listed("task", [self.problem.tasks[task].id for task in tasks])

    def usvs(self, *usvs: int) -> str:
        return listed("USV", [self.problem.scenario.usvs[usv].id for usv in usvs])

    def span(self, ticks: int) -> str:
        return f"{_exactly(ticks)} {self.problem.scenario.time_unit}"

    def moment(self, ticks: int) -> str:
        if self.problem.scenario.start is None:
            return _exactly(ticks)
        return self._figures.moment(units(int(ticks)), seconds=True)

    def resource(self, ticks: int) -> str:
        return f"{_exactly(ticks)} {self.problem.scenario.resource_unit}".rstrip()


def _exactly(ticks: int) -> str:
    return spell(units(int(ticks)))
