"""From a document to a valid scenario, and the rules that every scenario keeps."""

from collections.abc import Iterator, Sequence

from mrtas_cli.formats.validation.progress import progress_breaches
from mrtas_cli.formats.validation.rules import Breach, scenario_breaches
from mrtas_cli.formats.validation.totals import size_breaches, total_breaches
from mrtas_cli.formats.values.records import Trail
from mrtas_cli.model.scenario import Scenario


def breaches(scenario: Scenario, sketchy: Sequence[Trail] = ()) -> Iterator[Breach]:
    """Every rule of a whole scenario that this one breaks."""
    # Matching too many tasks would itself take too long.
    too_many = list(size_breaches(scenario))
    yield from too_many or scenario_breaches(scenario, set(sketchy))
    yield from total_breaches(scenario)
    if scenario.progress:
        yield from progress_breaches(scenario, scenario.progress)
