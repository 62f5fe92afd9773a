"""The plan checker. It judges a schedule on its merits, whether or not a decoder would give it.

It works out each rule again with its own arithmetic, so that a fault in the planner cannot hide itself. That
includes who may do a task, which work is required, distances and sailing times, each USV's state after the
past, its budget, whether a team fills its roles, whether a team's persons fit on board, where a drifting
target is, and the pattern of a search on the open sea.

It trusts only these:

- The fields of the scenario, as they were read, and the properties that look one up or fill in its default:
  `task_by_id` and its like, `has_positions`, `has_legs`, `sea_state_at`, `Task.weight`, `Task.team_size`,
  `Task.is_crowd`, `Task.has_track`, `Task.drifts`, `Task.moves`, `Usv.end_position` and `havens_at_end`.
- `Usv.meets`, which is the definition of a capability. The planner matches them by another method.
- The order in which `Plan.stops` and `Progress.stops` list a USV's stops, and the matching of boardings
  to slots by `visits_to_crowds`, since that is what a plan means.
- The tick, the step to which sailing times are rounded up, and the sphere that stands for the earth.
- `Scenario.waters`, to propose a path round land. The checker measures that path and tests it against the
  coast, but does not look for a shorter one, and believes the router if it finds none.
- `Scenario.tracks`, but only with a coast, to propose where a drift ends and what the land leaves of a search
  pattern. The checker tests that the drift is straight and crosses no land, but not that it goes on as far as
  it could. It measures the pattern and tests it against the coast, but not that it covers all that it could.
- `Scenario.options`, to name the eligible USVs in a message. No verdict depends on it.

Each kind of rule has one module:

- `coverage`: which tasks are scheduled, and how often
- `past`: what has already happened stays as recorded
- `timing`: precedence, releases and deadlines
- `teams`: a team's members and their roles
- `routes`: each USV's work, legs, limits and way home
- `crowds`: the visits to each crowd, and whom they take
- `persons`: who is on board, and where and when they are landed
- `figures`: the totals that a plan states

They read what the plan says from `indexed_plan`, and what the scenario demands from `rules`, which draws on
`work`, `legs`, `movement`, `locations` and `starting_state`. `tracked_work` times work that has a track.

The other modules are tools. `hold` counts the persons on one USV, `team_shares` splits those of a team,
`land` tests a path against the coast, `sphere` and `squares` work out positions and patterns, `flow` finds a
maximum flow, `precision` compares figures, and `violations` words a message.

The package `mission` defines the terms, such as slot, stop, leg and tick. Code outside this package uses only
`Checker` and `check_plan`.
"""

import math

from mrtas_cli.checker.coverage import coverage_violations
from mrtas_cli.checker.crowds import crowd_violations
from mrtas_cli.checker.figures import figure_violations
from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.past import past_violations
from mrtas_cli.checker.persons import PersonCheck
from mrtas_cli.checker.routes import RouteCheck
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.teams import team_durations, team_violations
from mrtas_cli.checker.timing import timing_violations
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan, Violation

__all__ = ["Checker", "check_plan"]

# The checker that `check_plan` used last. It is used again for as long as the scenario is the same.
_latest: "Checker | None" = None


def check_plan(scenario: Scenario, plan: Plan) -> list[Violation]:
    """Every rule that the plan breaks. The plans of one scenario share the work of preparing it."""
    global _latest
    checker = _latest
    if checker is None or checker.scenario is not scenario:
        checker = _latest = Checker(scenario)
    return checker.check(plan)


class Checker:
    """Checks any number of plans for one scenario.

    With `for_reading`, the figures of an exceeded limit are rounded, and on the mission's clock.
    """

    def __init__(self, scenario: Scenario, *, for_reading: bool = False) -> None:
        self.scenario = scenario
        self._rules = MissionRules(scenario, for_reading)

    def check(self, plan: Plan) -> list[Violation]:
        """Every rule that the plan breaks."""
        rules = self._rules
        indexed = IndexedPlan(rules, plan)
        durations = team_durations(rules, plan)
        routes = [RouteCheck(rules, indexed, usv, durations) for usv in self.scenario.usvs]
        persons = PersonCheck(rules, indexed)
        return [
            *coverage_violations(rules, indexed),
            *past_violations(rules, plan),
            *timing_violations(rules, indexed),
            *team_violations(rules, indexed),
            *(violation for route in routes for violation in route.violations),
            *crowd_violations(rules, indexed),
            *persons.violations,
            *figure_violations(rules, indexed, persons.landed, rc=math.fsum(route.spent for route in routes)),
        ]
