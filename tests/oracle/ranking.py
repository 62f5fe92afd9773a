"""The six steps of the ranking, applied to every plan of a tiny rescue. It shares no code with the search."""

from fractions import Fraction
from functools import cache
from operator import attrgetter

from mrtas_cli.checker import check_plan
from tests.oracle.figures import figures_of
from tests.oracle.plans import plans_that_save_most
from tests.oracle.routes import unbeaten_routes
from tests.rescues import tiny_rescue


class BruteForce:
    """The best plans of a mission. `allow_late` and `wait_slack` are as in `Settings`."""

    def __init__(self, scenario, allow_late=False, wait_slack=0.05, routes_of=unbeaten_routes):
        self.scenario = scenario
        self._factor = None if wait_slack == "off" else 1 + Fraction(str(wait_slack))
        plans = plans_that_save_most(scenario, allow_late, routes_of)
        # What steps 1 and 2 leave.
        self._left = _least([figures_of(scenario, plan) for plan in plans], attrgetter("lives_lateness"))
        self._least_mean_end = min((one.mean_end for one in self._left), default=0)
        # The plan with the least mean sets the width of the tie.
        self._tie = min((one.tie for one in _least(self._left, attrgetter("mean_end"))), default=0)
        tied = [] if self._factor is None else list(filter(self._is_tied, self._left))
        # The figures of the plans that may be `soonest`. There are none where step 3 does not apply.
        self.soonest = _least(tied, tie_break)

    def may_be_soonest(self, plan):
        """Plans that differ in no figure are not all listed in `soonest`, so this goes by the figures."""
        if not self.soonest or check_plan(self.scenario, plan):
            return False
        own, best = figures_of(self.scenario, plan), self.soonest[0]
        passes_steps_1_and_2 = (own.lives_undone, own.lives_lateness) == (
            best.lives_undone,
            best.lives_lateness,
        )
        return passes_steps_1_and_2 and self._is_tied(own) and tie_break(own) == tie_break(best)

    def front(self, soonest=None):
        """A plan for each point of the true front, fastest first, given the plan that is `soonest`."""
        left = self._after_steps_3_to_5(self._left, soonest)
        front = []
        for one in sorted(left, key=lambda one: (one.plan.mct, one.plan.rc, one.wait)):
            if not front or one.plan.rc < front[-1].rc:
                front.append(one.plan)
        return front

    def differences(self, result):
        """A sentence for each way in which the result of a search for the whole front is not the true one."""
        found = []
        soonest = result.soonest if result.soonest and self.may_be_soonest(result.soonest) else None
        front = self.front(soonest)
        if soonest is None:
            # If no plan does any lifesaving task, step 3 has nothing to judge, and any `soonest` will do.
            is_moot = self._factor and self._left and self._does_no_lifesaving_task()
            if (result.soonest or self.soonest) and not is_moot:
                own = result.soonest and describe(figures_of(self.scenario, result.soonest))
                found.append(f"soonest is {own}, not {describe(self.soonest[0]) if self.soonest else None}")
        reported, true = ([figures_of(self.scenario, p) for p in plans] for plans in (result.plans, front))
        if list(map(_point, reported)) != list(map(_point, true)):
            found.append(f"the front is {list(map(describe, reported))}, not {list(map(describe, true))}")
        else:
            # A plan may have the right MCT and RC, and still keep persons waiting beyond the slack.
            passed = self._after_steps_3_to_5([*self._left, *reported], soonest)
            found += [f"a plan is beyond the slack: {describe(one)}" for one in reported if one not in passed]
        return found

    def _after_steps_3_to_5(self, left, soonest):
        if self.soonest:
            ends = (figures_of(self.scenario, soonest) if soonest else self.soonest[0]).ends
            left = [one for one in left if self._keeps_up(one, ends)]
        left = self._within_slack(left, attrgetter("mean_landing"))
        left = _least(left, attrgetter("rest"))
        return self._within_slack(left, attrgetter("wait"))

    def _does_no_lifesaving_task(self):
        return self._left[0].lives_undone > 0 and not self._left[0].ends

    def _is_tied(self, one):
        return bool(one.ends) and one.mean_end - self._least_mean_end < self._tie

    def _keeps_up(self, one, ends):
        return all(end <= ends[task] * self._factor for task, end in one.ends.items() if task in ends)

    def _within_slack(self, left, figure):
        if self._factor is None or not left:
            return left
        limit = min(map(figure, left)) * self._factor
        return [one for one in left if figure(one) <= limit]


def tie_break(one):
    """Of the plans that are tied in step 3, `soonest` has the least of this."""
    return one.mean_landing, one.rest, one.wait, one.plan.mct, one.plan.rc


def describe(one):
    genes = ", ".join(f"{stop} {usv}" for stop, usv in zip(one.plan.sequence, one.plan.usvs, strict=True))
    names = "lives_undone", "lives_lateness", "mean_end", "mean_landing", "wait"
    figures = ", ".join(f"{name} {float(getattr(one, name)):g}" for name in names)
    return f"({genes}: {figures}, lateness {one.plan.lateness}, MCT {one.plan.mct}, RC {one.plan.rc})"


def differences_from_brute_force(result):
    settings = result.settings
    return BruteForce(result.scenario, settings.allow_late, settings.wait_slack).differences(result)


@cache
def solved_rescue(features, seed, wait_slack=0.05):
    """The brute force of `tiny_rescue`. With the feature "late", deadlines are soft."""
    return BruteForce(tiny_rescue(seed, features), "late" in features, wait_slack)


def _point(one):
    return one.lives_undone, one.lives_lateness, one.rest, one.plan.mct, one.plan.rc


def _least(left, figure):
    least = min(map(figure, left), default=None)
    return [one for one in left if figure(one) == least]
