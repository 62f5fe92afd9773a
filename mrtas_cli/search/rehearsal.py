"""Calling each kernel once before the search, so that none is compiled while the clock runs."""

from dataclasses import replace

from mrtas_cli.jit import compiling
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import Drift
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.runtime.control import Control
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.archive import Archive, thin
from mrtas_cli.search.kernels.bundles import row_of
from mrtas_cli.search.methods import space_for
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.space import Space
from mrtas_cli.search.workers import Workforce
from mrtas_cli.settings.settings import Settings


def rehearse(space: Space, settings: Settings, workforce: Workforce) -> Archive:
    """Call each kernel that this search will use, and no other. Returns the few plans that came of it."""
    if space.has_population:
        moead = Moead(space, replace(settings, population=2, neighbors=2))
        moead.start()
        moead.step(progress=0)
        moead.adopt(row_of(moead.population.genes, 0), subproblem=0)
        sample = moead.archive
    else:
        sample = space.blank_archive()
    thin(sample, 2)
    workforce.rehearse(sample)
    return sample


def prepare(control: Control | None = None) -> None:
    """Compile, and keep, every kernel that a search can need, by rehearsing a tiny mission of each kind."""
    options, position = (Option("a", 1, 2), Option("b", 2, 1)), Position(0, 0)
    tasks = (
        Task("x", options=options),
        Task("y", after=("x",), options=options),
        Task("z", after=("x", "y"), options=options),
    )
    without_legs = Scenario("plain", (Usv("a"), Usv("b")), tasks)
    # Dense precedence and a way home call for both local searches.
    at_sea = Scenario(
        "at sea",
        tuple(replace(usv, position=position, speed=1, end="start") for usv in without_legs.usvs),
        tuple(replace(task, position=position) for task in tasks),
    )
    # Soft deadlines bring in the rescue rules.
    as_rescue = Settings(allow_late=True)
    adrift = replace(at_sea, tasks=tuple(replace(task, drift=Drift(0.1, 0)) for task in at_sea.tasks))
    missions = (without_legs, Settings()), (at_sea, Settings()), (at_sea, as_rescue), (adrift, Settings())
    with compiling(control or Control()):
        for scenario, settings in missions:
            space = space_for(Problem(scenario), settings)
            rehearse(space, settings, Workforce(space, settings, bounds=(0, 0), count=1))
