"""Applies every rule to a whole scenario, in an order that spares needless work."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mrtas_cli.formats.validation.doubts import broken_coast_rules
from mrtas_cli.formats.validation.instant_visits import broken_instant_visit_rules
from mrtas_cli.formats.validation.movement import broken_movement_rules
from mrtas_cli.formats.validation.progress import broken_progress_rules
from mrtas_cli.formats.validation.rescue import broken_rescue_rules
from mrtas_cli.formats.validation.rules import BrokenRule, broken_scenario_rules
from mrtas_cli.formats.validation.totals import broken_size_rules, broken_total_rules
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.mission.scenario import Scenario


def broken_rules(scenario: Scenario, unreadable: Sequence[Trail] = ()) -> Iterator[BrokenRule]:
    """Every rule of a whole scenario that this one breaks."""
    # Past the limits of size, the other rules would take too long to apply.
    too_many = list(broken_size_rules(scenario))
    faulty = set(unreadable)
    broken = too_many or [*broken_scenario_rules(scenario, faulty), *broken_rescue_rules(scenario, faulty)]
    bad_tracks = [] if too_many else list(broken_movement_rules(scenario, bool(faulty)))
    yield from broken
    yield from bad_tracks
    on_land = [] if faulty else list(broken_coast_rules(scenario))
    # The totals need the ways round land, which can be measured only between valid positions at sea,
    # and tracks that are within their limits.
    if on_land:
        yield from on_land
    elif not bad_tracks:
        yield from broken_total_rules(replace(scenario, coast=None) if faulty else scenario)
    # This rule asks which USVs are eligible and how long the ways are, so the mission must be sound.
    if not (faulty or broken or bad_tracks or on_land):
        yield from broken_instant_visit_rules(scenario)
    if scenario.progress:
        yield from broken_progress_rules(scenario, scenario.progress)
