"""Replans of a crowd of which some visits are finished, some running and some to come."""

from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Haven, Scenario, Task, Usv
from mrtas_cli.mission.stops import Boarding
from mrtas_cli.plans.result import Bounds, Change, Result
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.changes import changes
from mrtas_cli.replanning.run import prepare, replan
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.undone import why_undone
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.settings.settings import Settings
from mrtas_cli.views.plan import changes_text
from mrtas_cli.wording.faults import InputError
from tests.harbour import harbour_plan
from tests.replanning import north
from tests.replans import test_persons
from tests.replans.test_persons import at, events_of, new_task

TRIPS = (("A", 4), ("B", 6), ("A", 3), ("B", 2))


def ferry(*others, **keys):
    """Boats that make a mile a minute. A holds 4 and B holds 6. The quay lies 5 miles short of the ferry.

    A takes 4 from 10 to 16, and 3 from 29 to 34. B takes 6 from 10 to 18, and 2 from 31 to 35.
    """
    fleet = tuple(
        Usv(name, position=north(0), speed=60, capacity=room) for name, room in (("A", 4), ("B", 6))
    )
    crowd = Task("ferry", duration=2, resource=1, position=north(10), persons=15, urgency=30, boarding=1)
    havens = Haven("quay", north(5), time=3), Haven("pier", north(0))
    return Scenario("Ferry", fleet, (replace(crowd, **keys), *others), havens=havens)


def plan_for(scenario, trips=TRIPS, then=()):
    genes = [gene for usv, persons in trips for gene in (*[f"ferry {usv}"] * persons, f"quay {usv}")]
    return harbour_plan(scenario, ", ".join([*genes, *then]))


PLAN = plan_for(ferry())


def after(now, *lines, scenario=None, plan=PLAN):
    return test_persons.after(now, *lines, scenario=scenario or ferry(), plan=plan)


def visits(plan):
    return sorted((slot.usv, slot.start, slot.end, persons) for slot, persons in plan.crowd_visits["ferry"])


def test_only_the_visits_that_have_begun_are_past():
    scenario, plan = after(17)
    assert scenario.progress.shares == (Boarding("ferry", "A", 10, 4), Boarding("ferry", "B", 10, 6))
    assert visits(plan) == [("A", 10, 16, 4), ("A", 29, 34, 3), ("B", 10, 18, 6), ("B", 31, 35, 2)]
    assert (check_plan(scenario, plan), list(changes(PLAN, plan, scenario.progress))) == ([], [])


FIRST_A, FIRST_B = ("A", 10, 16, 4), ("B", 10, 18, 6)


@pytest.mark.parametrize(
    ("now", "event", "persons", "expected"),
    [
        (17, "delay: {task: ferry, by: 2}", 15, [("B", 10, 20, 6), ("A", 29, 34, 3), ("B", 33, 37, 2)]),
        (20, "delay: {task: ferry, by: 4}", 15, [FIRST_B, ("A", 33, 38, 3), ("B", 33, 37, 2)]),
        (17, "finished: ferry", 15, [("B", 10, 17, 6), ("A", 29, 34, 3), ("B", 30, 34, 2)]),
        (17, "cancel: ferry", 10, [FIRST_B]),
        (17, "abort: ferry", 4, []),
        (20, "abort: ferry", 10, [FIRST_B]),
        (17, "persons: {task: ferry, to: 0}", 10, [FIRST_B]),
        (17, "persons: {task: ferry, to: 2}", 12, [FIRST_B, ("A", 29, 33, 2)]),
        (17, "persons: {task: ferry, to: 8}", 18, [FIRST_B, ("A", 29, 35, 4), ("B", 31, 37, 4)]),
        (20, "deadline: {task: ferry, to: 35}", 15, [FIRST_B, ("A", 29, 34, 3), ("B", 31, 35, 2)]),
        (20, "assign: {task: ferry, usv: B}", 15, [FIRST_B, ("B", 31, 38, 5)]),
        (20, f"move: {{task: ferry, {at(12)}}}", 15, [FIRST_B, ("A", 31, 36, 3), ("B", 33, 37, 2)]),
    ],
)
def test_an_event_leaves_the_finished_visits_alone(now, event, persons, expected):
    scenario, plan = after(now, event)
    assert visits(plan) == sorted([FIRST_A, *expected])
    assert (scenario.tasks[0].persons, scenario.tasks[0].urgency) == (persons, 2 * persons)
    assert check_plan(scenario, plan) == []


def test_a_delay_moves_each_running_visit_from_its_own_end():
    scenario, plan = after(12, "delay: {task: ferry, by: 3}")
    assert sorted((slot.usv, slot.end) for slot in scenario.progress.started) == [("A", 19), ("B", 21)]
    assert check_plan(scenario, plan) == []


def test_more_persons_than_the_visits_hold_stop_the_old_plan():
    scenario, plan = after(17, "persons: {task: ferry, to: 11}")
    assert [violation.kind for violation in check_plan(scenario, plan)] == ["capacity"]


def test_a_word_of_urgency_counts_for_all_of_a_crowd():
    assert after(20, "urgency: {task: ferry, to: high}")[0].tasks[0].urgency == 150


def test_a_crowd_that_is_broken_off_before_any_visit_ends_is_gone():
    buoy = Task("buoy", duration=1, resource=1, position=north(1), optional=True)
    scenario, _ = after(12, "abort: ferry", scenario=ferry(buoy))
    assert (scenario.tasks, scenario.progress.shares, len(scenario.progress.abandoned)) == ((buoy,), (), 2)


def test_a_crowd_without_persons_becomes_a_lone_task():
    scenario, plan = after(5, "persons: {task: ferry, to: 0}", scenario=ferry(land_by=90))
    assert [(slot.usv, slot.start, slot.end) for slot in plan.schedule] == [("A", 10, 12)]
    assert check_plan(scenario, plan) == []


def test_a_boat_that_has_finished_its_visit_is_not_moved_with_the_crowd():
    scenario, plan = after(16, f"move: {{task: ferry, {at(12)}}}")
    assert [origin.position for origin in Problem(scenario).origins] == [north(10), north(12)]
    assert ([call.start for call in plan.calls[:2]], check_plan(scenario, plan)) == ([21, 25], [])


def test_a_lost_usv_breaks_off_only_its_own_visit():
    scenario, _ = after(12, "usv_lost: A")
    assert [slot.usv for slot in scenario.progress.abandoned] == ["A"]
    assert (scenario.progress.shares, scenario.warnings) == ((Boarding("ferry", "B", 10, 6),), ())
    assert Problem(scenario).persons == [9]


def replanned(now, *lines, scenario=None, plan=PLAN, **options):
    scenario = scenario or ferry()
    settings = Settings(population=20, generations=10, threads=1)
    previous = Result(scenario, settings, (plan,), "generations", Bounds(0, 0))
    return replan(prepare(previous, plan, events_of(scenario, now, *lines), options))


def test_the_search_takes_the_rest_with_the_usv_that_is_left():
    result = replanned(12, "usv_lost: A")
    assert result.advice.action == "switch"
    assert visits(result.plans[0]) == [FIRST_B, ("B", 31, 39, 6), ("B", 52, 57, 3)]


def test_a_task_that_outgrows_every_boat_comes_back_as_a_crowd():
    scenario = ferry(boarding=None, persons=6)
    mission = {"scenario": scenario, "plan": harbour_plan(scenario, "ferry B, quay B")}
    [cause] = replanned(5, "usv_lost: B", **mission).causes
    assert "a `boarding` time" in cause and "`cancel` it and use `add_task` with a new id" in cause
    crowd = new_task(f"persons: 6, boarding: 1, {at(10)}")
    assert replanned(5, "usv_lost: B", "cancel: ferry", crowd, **mission).plans


def test_persons_on_board_who_will_be_late_need_allow_late():
    scenario = ferry(persons=4, land_by=24)
    mission = {"scenario": scenario, "plan": plan_for(scenario, TRIPS[:1])}
    [cause] = replanned(12, "delay: {task: ferry, by: 2}", **mission).causes
    assert cause.endswith("USV A has 4 of them on board. To get a plan, let tasks end late with --allow-late")
    assert replanned(12, "delay: {task: ferry, by: 2}", allow_late=True, **mission).plans[0].lateness == 2


def test_more_can_be_found_where_all_were_thought_to_be_on_board():
    with pytest.raises(InputError, match="task ferry was finished at 35"):
        after(60, f"move: {{task: ferry, {at(12)}}}")
    scenario, _ = after(60, f"move: {{task: ferry, {at(12)}}}", "persons: {task: ferry, to: 2}")
    assert Problem(scenario).persons == [2]


def test_no_more_can_be_found_once_a_successor_has_started():
    scenario = ferry(Task("tow", after=("ferry",), duration=9, resource=1, position=north(10)))
    plan = plan_for(scenario, then=["tow A"])
    with pytest.raises(InputError, match="what follows it has started: task tow"):
        after(50, "persons: {task: ferry, to: 2}", scenario=scenario, plan=plan)
    assert after(50, new_task(f"persons: 2, {at(10)}"), scenario=scenario, plan=plan)[1]


def last_change(scenario, plan):
    """Its kind, and its row in the table of changes."""
    listed = list(changes(PLAN, plan, scenario.progress))
    return listed[-1].kind, " ".join(changes_text(listed, Figures(scenario), 100)[-1].split())


def test_a_visit_is_unneeded_if_fewer_persons_wait():
    scenario, plan = after(17, "persons: {task: ferry, to: 3}")
    assert list(changes(PLAN, plan, scenario.progress)) == [Change("ferry", "unneeded", "B", None, 31, None)]


@pytest.mark.parametrize(
    ("taken", "kind", "instead"),
    [
        (5, "unneeded", "other visits take all who wait"),
        (2, "dropped", "-"),
    ],
)
def test_a_visit_is_called_dropped_only_if_persons_are_left(taken, kind, instead):
    scenario, _ = after(17, scenario=ferry(optional=True))
    genes = ["quay A", "quay B", *["ferry B"] * taken, "quay B"]
    plan = harbour_plan(scenario, ", ".join(genes))
    assert last_change(scenario, plan) == (kind, f"ferry {kind} USV A at 29 {instead}")


def test_the_visits_to_a_crowd_that_is_cancelled_are_said_to_be_so():
    assert last_change(*after(17, "cancel: ferry")) == ("cancelled", "ferry cancelled USV B at 31 -")


def test_an_optional_crowd_that_was_taken_in_part_stays_so():
    scenario = ferry(optional=True)
    changed, plan = after(17, scenario=scenario, plan=plan_for(scenario, TRIPS[:3]))
    assert (plan.undone, plan.persons_left(changed.tasks[0]), check_plan(changed, plan)) == (
        ("ferry",),
        2,
        [],
    )


@pytest.mark.parametrize(
    ("keys", "expected"), [("", (("quay",), 90)), (", land_at: pier, land_by: 99", (("pier",), 99))]
)
def test_those_taken_off_a_lost_usv_keep_their_landing(keys, expected):
    off = new_task(f"from_usv: A, boarding: 1{keys}")
    scenario, _ = after(17, "usv_lost: A", off, scenario=ferry(land_at=("quay",), land_by=90))
    task = scenario.task_by_id["off"]
    assert (task.persons, (task.land_at, task.land_by)) == (4, expected)


def test_those_who_stay_on_board_past_a_haven_are_lost_with_their_usv():
    def one(name, haven):
        return Task(name, duration=1, resource=1, position=north(10), persons=1, land_at=(haven,))

    scenario = replace(ferry(), tasks=(one("diver", "pier"), one("pilot", "quay")))
    plan = harbour_plan(scenario, "diver A, pilot A, quay A, pier A")
    mission = {"scenario": scenario, "plan": plan}
    assert after(22, "usv_lost: A", new_task("from_usv: A"), **mission)[0].tasks[-1].land_at == ("pier",)
    with pytest.raises(InputError, match="those of task diver at pier; those of task pilot at quay"):
        after(14, "usv_lost: A", new_task("from_usv: A"), **mission)
    groups = [
        new_task(f"from_usv: A, persons: 1, land_at: {haven}", f"to-{haven}") for haven in ("pier", "quay")
    ]
    assert after(14, "usv_lost: A", *groups, **mission)[0].warnings == ()


@pytest.mark.parametrize("now", [12, 17, 27])
def test_a_missed_land_by_of_begun_optional_work_is_a_warning(now):
    def warnings(land_by):
        scenario = ferry(optional=True, land_by=land_by)
        return apply_events(scenario, PLAN, events_of(scenario, now)).scenario.warnings

    assert warnings(26) == ()
    assert warnings(25) == (
        "the optional task ferry has begun and misses its landing deadline of 25 min: "
        "not all are landed before 26 min.",
    )


@pytest.mark.parametrize(
    ("keys", "why"),
    [
        ({"deadline": 18}, "no room was found for the rest within the deadlines and capacity"),
        ({"land_by": 26}, "no room was found for the rest within the landing deadlines and capacity"),
        ({"deadline": 12}, "no visit still to come could end before 13 min, after its deadline of 12 min"),
        ({"land_by": 20}, "could not be landed before 21 min, after its landing deadline of 20 min"),
        ({"land_by": 22, "land_at": ("pier",)}, "landed before 23 min, after its landing deadline of 22 min"),
    ],
)
def test_a_crowd_that_is_left_in_part_has_a_true_reason(keys, why):
    tow = Task("tow", after=("ferry",), duration=1, position=north(10), optional=True)
    scenario = ferry(tow, optional=True, **keys)
    voyages, plan = Voyages(scenario), plan_for(scenario, TRIPS[:2])
    assert why_undone(voyages, plan, "ferry").endswith(why)
    assert why_undone(voyages, plan, "tow") == "it must follow task ferry, also undone"
