"""Those taken off a lost USV bring their `land_by` and `land_at` along, as far as a plan can keep them."""

import time
from dataclasses import replace

import pytest

from mrtas_cli.mission.scenario import Haven
from mrtas_cli.mission.units import units
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.search import solve as solving
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.faults import InputError
from tests.checker.by_hand import boat, job, mission
from tests.ferry import decoded
from tests.replanning import north
from tests.replans.test_advice import replanned
from tests.replans.test_persons import events_of, new_task

HAVENS = Haven("quay", north(0)), Haven("clinic", north(20))


def after_the_loss(*tasks, hurt=None, others=None, rescuer=None, **options):
    """A is lost at mile 10, at minute 12, with 1 who is hurt and 3 others.

    B has them on board at 27. It can be at the quay or at the clinic at 37.
    """
    scenario = mission(
        job("hurt", 10, duration=1, persons=1, **hurt or {}),
        job("others", 10, duration=1, persons=3, **others or {}),
        usvs=(boat("A"), boat("B", **rescuer or {})),
        havens=HAVENS,
    )
    plan = decoded(scenario, "hurt:A others:A clinic:A quay:A")
    events = events_of(scenario, 12, "usv_lost: A", *tasks)
    return replanned(scenario, plan, 12, *events.events, **options)


def limits(result, name="off"):
    task = result.scenario.task_by_id[name]
    return task.land_by, task.land_at


def landings(result):
    visits = Voyages(result.scenario).of(result.plans[0])["B"].visits
    return [(visit.site.id, units(visit.end)) for visit in visits if visit.landed]


def given_up(result):
    return [warning.partition(" that persons")[0] for warning in result.warnings]


def test_limits_that_can_be_kept_are_kept():
    result = after_the_loss(new_task("from_usv: A"), hurt={"land_by": 37, "land_at": ("clinic",)})
    assert (limits(result), result.warnings) == ((37, ("clinic",)), ())
    assert landings(result) == [("clinic", 37)]
    # B lies at the quay, where a call takes no time. With nobody on board it makes none.
    assert [call.haven for call in result.plans[0].calls] == ["clinic"]


@pytest.mark.parametrize("keys", ["", ", optional: true"])
def test_a_land_by_that_cannot_be_kept_gives_way_and_the_haven_stays(keys):
    result = after_the_loss(new_task(f"from_usv: A{keys}"), hurt={"land_by": 30, "land_at": ("clinic",)})
    assert limits(result) == (None, ("clinic",))
    assert given_up(result) == ["task off does not keep the landing deadline of 30 min"]
    assert landings(result) == [("clinic", 37)]
    assert result.advice.action == "switch"


def test_a_haven_out_of_reach_gives_way_and_the_time_stays():
    home = {"end": "start", "until": 40}
    result = after_the_loss(
        new_task("from_usv: A"), hurt={"land_by": 50, "land_at": ("clinic",)}, rescuer=home
    )
    assert limits(result) == (50, ())
    assert given_up(result) == ["task off does not keep the landing place clinic"]
    assert result.warnings[0].endswith("Its add_task may give another land_at.")
    assert result.plans[0].mct == 37


def test_a_land_by_that_the_event_gives_is_hard_and_its_remedy_works():
    insisting = new_task("from_usv: A, land_by: 30")
    result = after_the_loss(insisting, hurt={"land_by": 30})
    assert (result.plans, result.warnings) == ((), ())
    assert "before 37, but its `land_by` is 30" in result.causes[0]
    assert result.causes[0].endswith("--allow-late")
    assert after_the_loss(insisting, hurt={"land_by": 30}, allow_late=True).plans[0].lateness == 7


def test_with_allow_late_an_inherited_land_by_counts_as_lateness():
    result = after_the_loss(new_task("from_usv: A"), hurt={"land_by": 30}, allow_late=True)
    assert (limits(result), result.warnings, result.plans[0].lateness) == ((30, ()), (), 7)


def test_nothing_is_given_up_where_that_would_not_help():
    result = after_the_loss(new_task("from_usv: A"), hurt={"land_by": 50}, rescuer={"capacity": 2})
    assert (result.plans, limits(result), result.warnings) == ((), (50, ()), ())


@pytest.mark.parametrize(("key", "left"), [("land_by", (None, ("clinic",))), ("land_at", (50, ()))])
def test_the_event_can_lift_either(key, left):
    result = after_the_loss(
        new_task(f"from_usv: A, {key}: none"), hurt={"land_by": 50, "land_at": ("clinic",)}
    )
    assert (limits(result), result.warnings) == (left, ())


def test_both_remedies_for_groups_with_different_havens_work():
    groups = {"hurt": {"land_by": 45, "land_at": ("clinic",)}, "others": {"land_at": ("quay",)}}
    with pytest.raises(InputError, match=r"each group \(1 of task hurt, 3 of task others\)"):
        after_the_loss(new_task("from_usv: A"), **groups)

    together = after_the_loss(new_task("from_usv: A, land_at: quay"), **groups)
    assert (limits(together), together.plans[0].mct) == ((45, ("quay",)), 37)

    hurt = new_task("from_usv: A, persons: 1, land_at: clinic")
    apart = after_the_loss(hurt, new_task("from_usv: A, persons: 3, land_at: quay", "rest"), **groups)
    assert (limits(apart), limits(apart, "rest"), apart.warnings) == (
        (45, ("clinic",)),
        (None, ("quay",)),
        (),
    )
    assert landings(apart) == [("clinic", 42), ("quay", 62)]


def test_they_are_rescued_even_if_the_first_search_takes_all_the_time():
    """No bound shows that a boat for two cannot land all four by then."""
    off, settings = (
        new_task("from_usv: A, boarding: 0"),
        Settings(time_limit=0.5, generations=None, threads=1),
    )
    result = after_the_loss(off, hurt={"land_by": 45}, rescuer={"capacity": 2}, settings=settings)
    assert given_up(result) == ["task off does not keep the landing deadline of 45 min"]
    assert sum(share.persons for share in result.plans[0].shares) == 4


@pytest.mark.parametrize(("now", "is_proposed"), [(5, True), (15, True), (25, False)])
def test_allow_late_is_proposed_only_while_a_land_by_can_be_missed(now, is_proposed):
    """A has them on board at 11, and has landed them at 21."""
    tasks = job("hurt", 10, duration=1, persons=1, land_by=30), job("buoy", 30)
    scenario = mission(*tasks, havens=HAVENS)
    events = events_of(scenario, now, "until: {usv: A, to: 26}")
    result = replanned(scenario, decoded(scenario, "hurt:A clinic:A buoy:A"), now, *events.events)
    assert (result.plans, "--allow-late" in result.advice.reason) == ((), is_proposed)


def searches_under_a_time_limit(monkeypatch, land_by):
    """The result, and for each search the task's `land_by` and the seconds that were left to it."""
    searches, solve = [], solving.solve

    def watched(scenario, settings, control, starts):
        searches.append((scenario.task_by_id["off"].land_by, settings.time_limit - control.elapsed()))
        found = solve(scenario, replace(settings, time_limit=None, generations=5), control, starts)
        # The clock is set as if the search had taken all its time.
        control.started = time.monotonic() - settings.time_limit
        return replace(found, settings=settings, stopped_by="time_limit")

    monkeypatch.setattr(solving, "solve", watched)
    settings = Settings(time_limit=1000, generations=None, population=20, threads=1)
    return after_the_loss(new_task("from_usv: A"), hurt={"land_by": land_by}, settings=settings), searches


@pytest.mark.parametrize(("land_by", "at_last"), [(30, None), (50, 50)], ids=["given up", "kept"])
def test_half_of_a_time_limit_is_left_for_a_retry_or_for_searching_on(monkeypatch, land_by, at_last):
    result, searches = searches_under_a_time_limit(monkeypatch, land_by)
    half = pytest.approx(500, abs=50)
    assert searches == [(land_by, half), (at_last, half)]
    assert (limits(result), result.settings.time_limit) == ((at_last, ()), 1000)
    assert result.plans
