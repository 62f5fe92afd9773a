"""A replan that meets a limit: what is only a warning, and remedies, each of which is followed here."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import (
    AddTask,
    Assign,
    Cancel,
    Delay,
    MoveDeadline,
    MoveUntil,
    SeaState,
    SetReserve,
    UsvJoins,
    UsvLost,
)
from mrtas_cli.mission.scenario import Option, Task, Usv
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.views.front import result_text
from tests.commands import mrtas
from tests.harbour import harbour, harbour_plan
from tests.replanning import channel, channel_plan, north
from tests.replans.test_advice import changed, replanned

DATA = Path(__file__).parent / "data"


def replan_of(name, folder, more=""):
    """The outcome of the events of this name, and of more, in the mission of this name."""
    if not (folder / "first").exists():
        assert mrtas("solve", DATA / f"{name}.yaml", "-o", folder / "first", "--generations", 10).code == 0
    events = (DATA / f"{name}-events.yaml").read_text()
    if more:
        events = events.replace("events: [", f"events: [{{{more}}}, ")
    return mrtas(
        "replan", folder / "first", "-", "-o", folder / "second", "--force", stdin=events, columns=999
    )


def test_persons_on_a_lost_boat_count_once(tmp_path):
    outcome = replan_of("lost-with-persons", tmp_path)
    assert "8 of 8 persons" in outcome.out
    assert "from_usv: a" in outcome.err
    assert "ON BOARD" not in outcome.err


def test_optional_work_that_overruns_is_a_warning_until_its_deadline_is_moved(tmp_path):
    warning = "the optional task sample has begun and misses its deadline of 12 min: it ends at 13 min."
    outcome, run = replan_of("optional-overruns", tmp_path), tmp_path / "second"
    assert (outcome.code, outcome.err.count(warning)) == (0, 1)
    assert json.loads((run / "pareto.json").read_text())["format"] == 3
    (tmp_path / "copy.yaml").write_text((run / "scenario.yaml").read_text())
    for arguments in ([run], [tmp_path / "copy.yaml", run / "schedules.csv"]):
        checked = mrtas("check", *arguments, "--json")
        assert checked.code == 0
        assert [text.endswith(warning) for text in json.loads(checked.out)["warnings"]] == [True]
    moved = "now: 6\nevents: [{deadline: {task: sample, to: 13}}]"
    later = mrtas("replan", run, "-", "-o", tmp_path / "third", stdin=moved)
    assert (later.code, "misses" in later.err) == (0, False)


@pytest.mark.parametrize(("task", "has_plan"), [("side", True), ("near", False)])
def test_an_overrun_is_forgiven_only_if_no_required_work_follows(task, has_plan):
    scenario = changed(task, optional=True, deadline=36)
    result = replanned(scenario, channel_plan(channel()), 15, Delay(task, 30))
    assert (bool(result.plans), bool(result.warnings)) == (has_plan, has_plan)


def test_optional_work_that_has_not_begun_must_still_keep_its_deadline():
    violations = check_plan(changed("side", optional=True, deadline=30), channel_plan(channel()))
    assert [violation.kind for violation in violations] == ["deadline"]


def test_a_rising_sea_is_met_with_the_reserve_event_that_gives_a_plan(tmp_path):
    outcome = replan_of("sea-rises", tmp_path)
    # It spends 151.43 of 170, which leaves 10.9%.
    assert (outcome.code, re.findall("`(.*?)`", outcome.out)) == (3, ["reserve: {usv: a, to: 10%}"])
    assert replan_of("sea-rises", tmp_path, "reserve: {usv: a, to: 10%}").code == 0
    assert replan_of("sea-rises", tmp_path, "reserve: {usv: a, to: 11%}").code == 3


def with_fleet(scenario=None, **keys):
    scenario = scenario or channel()
    return replace(scenario, usvs=tuple(replace(usv, **keys) for usv in scenario.usvs))


def test_a_reserve_is_found_also_where_the_old_plan_cannot_be_carried_on():
    """With all the work in its old order, B would spend more than its whole endurance."""
    scenario = with_fleet(changed("last", optional=True), endurance=155)
    plan, loss = channel_plan(channel()), UsvLost("A")
    result = replanned(scenario, plan, 1, loss)
    assert result.plans == ()
    assert carry_over(Problem(result.scenario), plan).plan.rc > 156
    [percent] = re.findall(r"`reserve: {usv: B, to: (\d+)%}`", result.advice.reason)
    assert replanned(scenario, plan, 1, loss, SetReserve("B", int(percent) / 100)).plans


SISTER = UsvJoins(Usv("C", position=north(0), speed=60), {"far": Option("C", 10, 20)})
SWIMMERS = changed("far", persons=4)
# A mission, the events at 15 that leave it no plan, words of a remedy, and the events that follow that.
DEAD_ENDS = [
    (changed("far", persons=4, deadline=55), [Delay("near", 30)], "`deadline`", [MoveDeadline("far", 200)]),
    (with_fleet(SWIMMERS, until=60), [Delay("near", 20)], "`until`", [MoveUntil(usv, 99) for usv in "AB"]),
    (with_fleet(SWIMMERS, max_sea_state=3), [SeaState(4, ("far",))], "`usv_joins`", [SISTER]),
    (with_fleet(SWIMMERS, max_sea_state=3), [SeaState(4, ("last",))], "save nobody", [Cancel("last")]),
]


@pytest.mark.parametrize(("scenario", "events", "words", "following"), DEAD_ENDS)
def test_a_remedy_gives_a_plan(scenario, events, words, following):
    plan = channel_plan(scenario)
    result = replanned(scenario, plan, 15, *events)
    assert (result.plans, words in result.advice.reason) == ((), True)
    assert "optional" not in " ".join(result_text(result, 999))
    assert replanned(scenario, plan, 15, *events, *following).plans


def test_an_assignment_to_a_boat_that_is_lost_can_be_lifted():
    first = replanned(SWIMMERS, channel_plan(SWIMMERS), 15, Assign("far", ("A",)))
    scenario, plan = first.scenario, first.plans[0]
    result = replanned(scenario, plan, 16, UsvLost("A"))
    assert "it is assigned to USV A; USV A is lost. To get a plan, `assign`" in result.causes[0]
    assert "whose USV is `any`" in result.advice.reason
    for usvs in ((), ("B",)):
        assert replanned(scenario, plan, 16, UsvLost("A"), Assign("far", usvs)).plans


def test_a_boat_that_cannot_get_back_at_all_is_given_up_and_its_persons_are_not():
    scenario = harbour(B={"endurance": 57, "reserve": 0}, buoy={"persons": 1})
    plan = harbour_plan(scenario)
    result = replanned(scenario, plan, 61, SeaState(5), Cancel("buoy"))
    assert result.advice.reason.endswith(
        "It may help to report a USV that cannot get back with `usv_lost`, and its persons with `from_usv`."
    )
    taking_off = AddTask(Task("off", duration=5, resource=1, from_usv="B"))
    followed = replanned(scenario, plan, 61, SeaState(5), Cancel("buoy"), UsvLost("B"), taking_off)
    assert (followed.plans[0].undone, followed.warnings) == ((), ())


def test_a_reserve_that_is_not_enough_by_itself_is_listed_with_the_other_remedies():
    scenario = with_fleet(changed("far", deadline=55), endurance=95)
    plan, delay = channel_plan(scenario), Delay("near", 30)
    reason = replanned(scenario, plan, 15, delay).advice.reason
    assert "--allow-late" in reason and reason.endswith("spend more with a `reserve` event.")
    assert replanned(scenario, plan, 15, delay, SetReserve("B", 0), allow_late=True).plans


def test_a_cap_that_leaves_no_plan_is_named():
    plan = channel_plan(channel())
    assert "leave out --max-mct" in replanned(channel(), plan, 15, max_mct=30).advice.reason
    assert replanned(channel(), plan, 15).plans


def test_the_remedy_for_persons_on_a_lost_boat_can_be_followed_in_a_table(tmp_path):
    replan_of("lost-with-persons", tmp_path)
    now = re.search(r"now: (\S+)", (DATA / "lost-with-persons-events.yaml").read_text())[1]
    table = tmp_path / "events.csv"

    def replan_with(rows):
        table.write_text(f"Now,Event,Task,USV,Duration,From USV\n{now},usv_lost,,a,,\n{rows}")
        return mrtas("replan", tmp_path / "first", table, "-o", tmp_path / "second", "--force", columns=999)

    assert "an add_task event names that USV: under From USV in a table" in replan_with("").err
    followed = replan_with(",add_task,off,,5,a\n")
    assert "8 of 8 persons" in followed.out
    assert "ON BOARD" not in followed.err
