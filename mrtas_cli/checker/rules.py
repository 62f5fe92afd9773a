"""What a scenario demands of any schedule. It is worked out once, and serves all the scenario's plans."""

from functools import cache, cached_property, partial
from typing import TYPE_CHECKING

from mrtas_cli.checker.legs import LegRules, RequiredLeg, sailing_of
from mrtas_cli.checker.locations import Locations
from mrtas_cli.checker.precision import rounded, rounded_record
from mrtas_cli.checker.starting_state import starting_states
from mrtas_cli.checker.violations import LimitWording
from mrtas_cli.checker.work import WorkRules
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Stop

if TYPE_CHECKING:
    from mrtas_cli.checker.movement import MovementRules


class MissionRules:
    def __init__(self, scenario: Scenario, for_reading: bool = False) -> None:
        self.scenario = scenario
        self.wording = LimitWording(scenario, for_reading)
        self.past = scenario.progress or Progress()
        self.started = {slot.task for slot in self.past.started}
        # A haven can be called at many times, so a past call or return is known only by its whole record.
        # Both are landings, since persons go ashore there.
        self.past_landings = {rounded_record(call.stop()) for call in self.past.calls}
        self.past_landings |= {rounded_record(leg.stop()) for leg in self.past.returns}
        self.legs = LegRules(scenario)
        self._locations = Locations(scenario, self.movement if scenario.has_moving_work else None)
        self.moving_tasks = self._locations.moving_tasks
        self.starting_states = starting_states(scenario, self.past, self._locations)

        # A crowd can be visited many times too, and may get further visits once it has started.
        self.crowds = {task.id: task for task in scenario.tasks if task.is_crowd}
        self.past_visits = {
            rounded_record(("task", *slot)) for slot in self.past.started if slot.task in self.crowds
        }

        waiting = [task for task in scenario.tasks if task.id not in self.started or task.is_crowd]
        # The ids that a stop still to be made may have, by its kind.
        self.open_stop_ids = {
            "task": {task.id for task in waiting},
            "call": set(scenario.haven_by_id),
            "return": {""},
        }
        self.predecessors = {task.id: task.after for task in waiting if task.after}
        self.releases = {task.id: rounded(task.release) for task in waiting if task.release}
        self.deadlines = {
            task.id: rounded(task.deadline) for task in scenario.tasks if task.deadline is not None
        }
        self.land_bys = {
            task.id: rounded(task.land_by) for task in scenario.tasks if task.land_by is not None
        }
        self.urgencies = {task.id: rounded(task.weight) for task in scenario.tasks if task.weight}
        self.team_tasks = [task for task in waiting if task.team_size > 1]
        self.has_persons = any(task.persons for task in scenario.tasks)
        self.refuelling_havens = {haven.id for haven in scenario.havens if haven.refuels}

        # By the tasks before and after, and then by USV. The key None holds the time for any other USV.
        self._switching_times: dict[tuple[str | None, str], dict[str | None, float]] = {}
        for switch in scenario.switching:
            self._switching_times.setdefault((switch.source, switch.target), {})[switch.usv] = switch.time

        work = WorkRules(scenario)
        self.roles = work.roles
        # For each USV, functions that remember their answers, since full tables of a large mission would not
        # fit in memory. They are called as `work_of[usv_id](task_id)`,
        # `leg_of[usv_id](last_stop_id, stop_id)` and `switching_of[usv_id](last_task, stop_id)`.
        self.work_of = {usv.id: cache(partial(work.required_of, usv)) for usv in scenario.usvs}
        self.leg_of = {usv.id: cache(partial(self._leg, usv)) for usv in scenario.usvs}
        self.switching_of = {usv.id: cache(partial(self._switching, usv.id)) for usv in scenario.usvs}
        # As `leg_of`, but only between two tasks or havens. USVs that sail alike share these answers.
        legs_by_sailing = {sailing_of(usv): self.leg_of[usv.id] for usv in scenario.usvs}
        self.inner_leg_of = {usv.id: legs_by_sailing[sailing_of(usv)] for usv in scenario.usvs}

    @cached_property
    def movement(self) -> "MovementRules":
        # Only a mission whose work moves pays for loading this.
        from mrtas_cli.checker.movement import MovementRules

        return MovementRules(self.scenario, self.legs.land_check if self.scenario.coast else None)

    @cached_property
    def required_tasks(self) -> set[str]:
        """The tasks that are not optional, and all on which they depend."""
        required: set[str] = set()
        to_visit = [task.id for task in self.scenario.tasks if not task.optional]
        while to_visit:
            task_id = to_visit.pop()
            if task_id not in required:
                required.add(task_id)
                to_visit.extend(self.scenario.task_by_id[task_id].after)
        return required

    def leg_between(self, usv: Usv, last_stop: Stop | None, stop: Stop) -> RequiredLeg:
        """As `leg_of`, which knows no times and so does not serve where work moves."""
        start = self._locations.after(usv, last_stop) if last_stop else self.starting_states[usv.id].location
        return self.legs.between(usv, start, self._locations.at(usv, stop))

    def _leg(self, usv: Usv, last_stop_id: str | None, stop_id: str) -> RequiredLeg:
        """The leg from one stop to the next. With no last stop, the USV sails from its starting state."""
        if last_stop_id is None:
            start = self.starting_states[usv.id].location
        else:
            start = self._locations.fixed(usv, last_stop_id)
        return self.legs.between(usv, start, self._locations.fixed(usv, stop_id))

    def _switching(self, usv_id: str, last_task: str | None, stop_id: str) -> float:
        """The time to switch over after arriving. With no last task, that of the starting state holds."""
        if last_task is not None:
            return self._listed_switching(usv_id, last_task, stop_id)
        state = self.starting_states[usv_id]
        return max(0, rounded(self._listed_switching(usv_id, state.last_task, stop_id) - state.idle_time))

    def _listed_switching(self, usv_id: str, source: str | None, target: str) -> float:
        times = self._switching_times.get((source, target), {})
        for_any_usv = times.get(None, 0)
        return rounded(times.get(usv_id, for_any_usv))
