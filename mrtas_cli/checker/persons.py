"""The persons on board: none exceeds a USV's capacity, and all are landed where and when they must be."""

from collections.abc import Mapping

from mrtas_cli.checker.hold import Hold, ShareSizes
from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.team_shares import share_violations, sizes_of, team_shares
from mrtas_cli.checker.violations import violation_at
from mrtas_cli.mission.scenario import Usv
from mrtas_cli.plans.plan import Violation
from mrtas_cli.wording.words import counted


class PersonCheck:
    """Constructing it runs the check.

    `violations` then holds the rules that are broken, and `landed` when the last person of each task is
    landed. Those who are never landed count at the end of their USV's last stop.
    """

    def __init__(self, rules: MissionRules, indexed: IndexedPlan) -> None:
        self._rules, self._indexed = rules, indexed
        self.violations: list[Violation] = []
        self.landed: dict[str, float] = {}
        if not rules.has_persons and not indexed.plan.shares:
            return
        shares = team_shares(rules, indexed)
        open_shares = [share for share in shares if share.task not in rules.started]
        self.violations += share_violations(rules, indexed.plan, open_shares)
        sizes = sizes_of(shares)
        for usv in rules.scenario.usvs:
            self._check_route(usv, sizes)
        # A plan that states its lateness was made with soft deadlines.
        if indexed.plan.lateness is None:
            self._check_land_bys()

    def _check_route(self, usv: Usv, sizes: ShareSizes) -> None:
        state, route = self._rules.starting_states[usv.id], self._indexed.open_routes[usv.id]
        hold = Hold(self._rules.scenario)
        hold.persons.update(state.on_board)
        # An overload is reported once for each trip between two landings.
        is_reported = False
        for stop in route:
            hold.stop_at(stop, sizes, self._indexed.boarded)
            if stop.kind != "task":
                is_reported = False
            elif usv.capacity is not None and hold.persons.total() > usv.capacity and not is_reported:
                is_reported = True
                load = f"{counted(hold.persons.total(), 'person')} on USV {usv.id}"
                self.violations.append(
                    violation_at(stop, "capacity", f"leaves {load}, which holds {usv.capacity}")
                )

        self._note_landings(state.landed)
        self._note_landings(hold.landed)
        if usv.id not in self._rules.past.lost:
            if whole_route := self._indexed.whole_routes.get(usv.id):
                self._note_landings(dict.fromkeys(hold.persons, whole_route[-1].end))
            self._check_left_on_board(usv, hold.persons)

    def _note_landings(self, times: Mapping[str, float]) -> None:
        for task_id, time in times.items():
            self.landed[task_id] = max(time, self.landed.get(task_id, time))

    def _check_left_on_board(self, usv: Usv, persons: Mapping[str, int]) -> None:
        """In a mission with havens, nobody stays on board."""
        scenario, without_land_at = self._rules.scenario, 0
        for task_id, count in persons.items():
            if havens := scenario.task_by_id[task_id].land_at:
                left = f"ends with {counted(count, 'person')} of task {task_id} on board"
                message = f"USV {usv.id} {left}, who may be landed only at {' or '.join(havens)}"
                self.violations.append(Violation("land_at", message, task_id, usv.id))
            else:
                without_land_at += count
        if without_land_at and scenario.havens:
            left = (
                f"ends with {counted(without_land_at, 'person')} on board, and calls at no haven to land them"
            )
            self.violations.append(Violation("on_board", f"USV {usv.id} {left}", usv=usv.id))

    def _check_land_bys(self) -> None:
        """Optional work that has begun may miss its `land_by`, like its deadline, with only a warning."""
        rules = self._rules
        for task_id, land_by in rules.land_bys.items():
            is_excused = task_id in rules.started and task_id not in rules.required_tasks
            landed = self.landed.get(task_id, 0)
            if landed - self._indexed.tolerance > land_by and not is_excused:
                late = rules.wording.overrun(landed, "land_by", land_by)
                message = f"the last person of task {task_id} is landed {late}"
                self.violations.append(Violation("land_by", message, task_id))
