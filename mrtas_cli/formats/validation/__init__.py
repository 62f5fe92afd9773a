"""From a document to a valid scenario, and the rules that every scenario keeps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mrtas_cli.formats.validation.doubts import coast_breaches
from mrtas_cli.formats.validation.progress import progress_breaches
from mrtas_cli.formats.validation.rescue import rescue_breaches
from mrtas_cli.formats.validation.rules import Breach, scenario_breaches
from mrtas_cli.formats.validation.totals import size_breaches, total_breaches
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.mission.scenario import Scenario


def breaches(scenario: Scenario, sketchy: Sequence[Trail] = ()) -> Iterator[Breach]:
    """Every rule of a whole scenario that this one breaks."""
    # Matching too many tasks would itself take too long.
    too_many = list(size_breaches(scenario))
    faulty = set(sketchy)
    yield from too_many or (*scenario_breaches(scenario, faulty), *rescue_breaches(scenario, faulty))
    aground = [] if faulty else list(coast_breaches(scenario))
    # Ways round land can be measured only between sound positions.
    yield from aground or total_breaches(replace(scenario, coast=None) if faulty else scenario)
    if scenario.progress:
        yield from progress_breaches(scenario, scenario.progress)
