"""What a briefing opens with. The times of `crowd_result` and `rescue_result` are worked out by hand."""

import datetime
import io
import re
from dataclasses import replace

import openpyxl
import pytest

import mrtas_cli
from mrtas_cli.checker import check_plan
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.mission.progress import Progress
from mrtas_cli.plans.plan import Violation
from mrtas_cli.runs.document import result_json
from mrtas_cli.runs.workbook import workbook
from mrtas_cli.scheduling.margins import with_margin_warnings
from mrtas_cli.settings.settings import Settings
from mrtas_cli.views.front import result_text
from mrtas_cli.views.itinerary import itineraries
from mrtas_cli.views.limits import limits_of
from mrtas_cli.views.plan import plan_text
from mrtas_cli.views.rescue import rescue
from mrtas_cli.views.risk import limit_sentences
from mrtas_cli.views.violations import violation_sentences
from tests.briefings import hopeless_result, rescue_result
from tests.rescues import random_rescue, random_rescue_plan
from tests.results import result_of
from tests.shared_crowds import crowd_result

# 0.1° takes 30 minutes. The raft is done at 14:40, its persons are landed at 15:15, and the buoy is done
# at 15:50. The USV spends 62 L up to the quay, where it refuels, and 33 L afterwards.
MISSION = """\
start: "14:00"
resource_unit: L
usvs: [{id: a, position: "0, 0", speed: 12.009, transit_resource: 1, reserve: 0, %(usv)s}]
havens: [{id: quay, position: "0, 0", time: 5, refuels: true}]
tasks:
  - {id: raft, position: "0, 0.1", persons: 4, duration: 10, resource: 2, %(raft)s}
  - {id: buoy, position: "0, 0.1", duration: 5, resource: 3, %(buoy)s}
"""


def mission(**keys):
    text = MISSION % ({"usv": "", "raft": "", "buoy": ""} | keys)
    return parse_scenario(text.encode(), "m.yaml")


def lead_of(scenario, plan=None):
    plan = plan or mrtas_cli.decode(scenario, "raft,quay,buoy", "a,a,a")
    return rescue(scenario, plan, itineraries(scenario, plan))


def in_order(text, *parts):
    places = [text.index(part) for part in parts]
    return places == sorted(places)


def test_people_come_first_then_those_not_reached_then_limits_and_then_the_trade_off():
    result = rescue_result()
    opening = "USV life picks up 6", "NOT REACHED", "Limits BROKEN"
    assert in_order("\n".join(result_text(result, 200)), *opening, "MCT (min)", "Lower bounds")
    assert in_order("\n".join(plan_text(result, result.plans[0], 200)), *opening, "Critical chain")
    sheet = openpyxl.load_workbook(io.BytesIO(workbook(result, result.plans[0])))["Summary"]
    assert in_order(str(list(sheet.values)), *opening, "Warning: ")


def test_each_pickup_says_who_takes_whom_when_and_where_they_land():
    result = crowd_result()
    assert lead_of(result.scenario, result.plans[0]).pickups.sentences == [
        "By 35 min, USV b picks up 1 person from diver, and lands them at clinic by 112 min.",
        "By 42 min, USV a picks up 10 persons from ferry, and lands them at quay by 77 min.",
        "By 42 min, USV b picks up 5 persons from ferry, and lands them at quay by 77 min.",
        "By 117 min, USV a picks up 8 persons from ferry, and lands them at quay by 152 min.",
    ]


def swimmers(count):
    """The USV is there after 30 minutes, needs 2 for each task, and then 35 to land them at the quay."""
    tasks = ", ".join(
        f'{{id: s{number}, position: "0, 0.1", persons: {number}, duration: 2}}'
        for number in range(1, count + 1)
    )
    text = MISSION.partition("tasks:")[0] % {"usv": ""} + f"tasks: [{tasks}]"
    scenario = parse_scenario(text.encode(), "m.yaml")
    return scenario, mrtas_cli.decode(scenario, [*scenario.task_by_id, "quay"], ["a"] * (count + 1))


def test_a_trip_is_one_sentence_unless_it_has_more_than_three_pickups():
    assert lead_of(*swimmers(4)).pickups.sentences == [
        "By 14:32, USV a picks up 1 person from s1, then 2 more by 14:34 from s2, "
        "then 3 more by 14:36 from s3, and lands these 6 at quay by 15:13.",
        "By 14:38, USV a picks up 4 persons from s4, and lands them at quay by 15:13.",
    ]


def test_a_trip_that_a_replan_interrupts_is_told_from_its_next_pickup():
    scenario, plan = swimmers(3)
    scenario = replace(scenario, progress=Progress(34, plan.schedule[:2]))
    assert lead_of(scenario, mrtas_cli.decode(scenario, "s3,quay", "a,a")).pickups.sentences == [
        "By 14:36, USV a picks up 3 persons from s3, and lands them at quay by 15:11, "
        "along with 3 already on board from tasks s1 and s2."
    ]


def test_after_a_replan_those_on_board_come_before_the_pickups():
    result = crowd_result(is_replanned=True)
    told = lead_of(result.scenario, result.plans[0]).pickups.sentences
    assert told[0] == "USV b has 1 person on board from task diver, and lands them at clinic by 112 min."
    assert [sentence.partition(",")[0] for sentence in told[1:]] == ["By 42 min", "By 42 min", "By 117 min"]


def test_calls_at_one_instant_each_land_their_own_persons():
    text = """
    usvs: [{id: a}]
    havens: [{id: quay, position: "0, 0"}, {id: clinic, position: "0, 0.1"}]
    tasks:
      - {id: raft, persons: 4, duration: 10, resource: 1, land_at: quay}
      - {id: diver, persons: 1, duration: 5, resource: 1, land_at: clinic}
    """
    scenario = parse_scenario(text.encode(), "m.yaml")
    plan = mrtas_cli.decode(scenario, "raft,diver,quay,clinic", "a,a,a,a")
    assert lead_of(scenario, plan).pickups.sentences == [
        "By 10 min, USV a picks up 4 persons from raft, and lands them at quay by 15 min.",
        "By 15 min, USV a picks up 1 person from diver, and lands them at clinic by 15 min.",
    ]


def test_persons_who_are_never_landed_are_said_to_stay_on_board():
    scenario = replace(mission(), havens=())
    lead = lead_of(scenario, mrtas_cli.decode(scenario, "raft,buoy", "a,a"))
    assert lead.pickups.sentences == [
        "By 14:40, USV a picks up 4 persons from raft, and keeps them on board."
    ]


@pytest.mark.parametrize(
    ("now", "sentence"),
    [
        (72, "USV a has 4 persons on board from task raft, and lands them at quay by 15:15."),
        (75, "Landed before the replan: 4 persons."),
    ],
)
def test_after_a_replan_a_pickup_that_is_over_is_told_by_where_its_persons_are(now, sentence):
    scenario = mission()
    plan = mrtas_cli.decode(scenario, "raft,quay,buoy", "a,a,a")
    scenario = replace(scenario, progress=Progress(now, plan.slots_of("raft"), calls=plan.calls))
    assert lead_of(scenario, mrtas_cli.decode(scenario, "buoy", "a")).pickups.sentences == [sentence]


@pytest.mark.parametrize(
    ("keys", "not_reached", "undone"),
    [
        ("optional: yes", "Nobody is left behind.", "UNDONE: 1 task."),
        ("optional: yes, persons: 2", "NOT REACHED: 2 persons.", None),
        ("optional: yes, lifesaving: yes", "NOT REACHED: 1 lifesaving task.", None),
    ],
)
def test_work_at_which_nobody_waits_stands_apart_from_those_not_reached(keys, not_reached, undone):
    scenario = mission(buoy=keys)
    lead = lead_of(scenario, mrtas_cli.decode(scenario, "raft,quay", "a,a"))
    assert (lead.not_reached.heading, lead.undone and lead.undone.heading) == (not_reached, undone)
    assert lead.not_reached.is_alarm == (undone is None)


def test_a_summary_cuts_a_long_list_short_and_show_gives_all():
    tasks = ", ".join(f"{{id: t{number}, duration: 1, resource: 1, persons: 1}}" for number in range(23))
    scenario = parse_scenario(f"usvs: [{{id: a}}]\ntasks: [{tasks}]".encode(), "m.yaml")
    result = result_of(scenario, mrtas_cli.decode(scenario, list(scenario.task_by_id), ["a"] * 23))
    summary = "\n".join(result_text(result, 200))
    assert (summary.count("picks up"), "and 3 more, which `mrtas show` lists." in summary) == (20, True)
    assert "\n".join(plan_text(result, result.plans[0], 200)).count("picks up") == 23


@pytest.mark.parametrize(
    ("keys", "sentence"),
    [
        ({"raft": 'deadline: "14:43"'}, "Task raft ends at 14:40, 3 min before its deadline of 14:43."),
        ({"raft": 'deadline: "14:40"'}, "Task raft ends at 14:40, just at its deadline of 14:40."),
        ({"raft": "deadline: 39.5"}, "Task raft ends at 14:40, 0.5 min after its deadline of 14:40."),
        (
            {"raft": 'land_by: "15:20"'},
            "The last person of task raft is landed at 15:15, 5 min before the landing deadline of 15:20.",
        ),
        ({"usv": 'until: "15:45"'}, "USV a finishes at 15:50, 5 min after its time limit of 15:45."),
        (
            {"usv": "endurance: 65"},
            "USV a spends 62 L without refuelling, 3 L less than the 65 L that its endurance allows.",
        ),
        (
            {"usv": "endurance: 60"},
            "USV a spends 62 L without refuelling, 2 L more than the 60 L that its endurance allows.",
        ),
    ],
)
def test_each_kind_of_limit_is_told_and_is_an_alarm_just_if_the_checker_finds_it_broken(keys, sentence):
    scenario = mission(**keys)
    plan = mrtas_cli.decode(scenario, "raft,quay,buoy", "a,a,a")
    limits = lead_of(scenario, plan).limits
    assert (limits.sentences, limits.is_alarm) == ([sentence], bool(plan.violations))


def test_broken_limits_come_first_and_then_the_three_narrowest():
    # The margins are 4/40, 15/75, 22/110 less a little, and 1/62.
    scenario = mission(
        usv="endurance: 63, until: 100", raft="deadline: 44, land_by: 90", buoy="deadline: 131"
    )
    told = [" ".join(sentence.split()[:3]) for sentence in lead_of(scenario).limits.sentences]
    assert told == ["USV a finishes", "USV a spends", "Task raft ends", "Task buoy ends"]


def test_wide_limits_are_not_listed_and_a_mission_without_any_has_no_such_section():
    assert lead_of(mission(raft="deadline: 50")).limits.heading.startswith("No limit is close")
    assert lead_of(mission(raft="deadline: 49")).limits.heading == "Limits at risk:"
    assert lead_of(mission()).limits is None


def test_after_a_replan_a_margin_is_a_share_of_what_is_still_to_come():
    scenario = mission(usv="endurance: 66", raft="deadline: 41", buoy="deadline: 117")
    plan = mrtas_cli.decode(scenario, "raft,quay,buoy", "a,a,a")
    scenario = replace(scenario, progress=Progress(75, plan.slots_of("raft"), calls=plan.calls))
    limits = limits_of(scenario, itineraries(scenario, mrtas_cli.decode(scenario, "buoy", "a")))
    assert [(limit.kind, limit.owner, limit.margin) for limit in limits] == [
        ("deadline", "buoy", pytest.approx(7 / 35)),
        ("endurance", "a", pytest.approx(33 / 33)),
    ]


@pytest.mark.parametrize("seed", range(40))
def test_in_random_rescues_the_broken_limits_are_the_checkers_and_all_persons_are_told_of(seed):
    scenario = random_rescue(seed, tasks=6, usvs=3, havens=2)
    plan = random_rescue_plan(scenario, seed)
    limits = limits_of(scenario, itineraries(scenario, plan))
    assert {(limit.kind, limit.owner) for limit in limits if limit.is_broken} == {
        (broken.kind, broken.task or broken.usv)
        for broken in check_plan(scenario, plan)
        if broken.kind in ("deadline", "land_by", "until", "endurance")
    }
    lead = lead_of(scenario, plan)
    told = " ".join([*lead.pickups.sentences, lead.not_reached.heading]) if lead.pickups else ""
    counts = re.findall(r"(?:picks up|then|NOT REACHED:) (\d+) (?:person|more)", told)
    assert sum(map(int, counts)) == sum(task.persons for task in scenario.tasks)
    times = [float(time) for time in re.findall(r"By ([\d.]+) min", told)]
    assert times == sorted(times)


def test_a_nearest_miss_is_told_on_the_clock_and_stored_exactly():
    result = hopeless_result(start=datetime.time(9, 0))
    cap = Violation("max_rc", "RC is 90, and at most 80 was asked for")
    miss = replace(result.nearest_miss, violations=(*result.nearest_miss.violations, cap))
    result = replace(result, nearest_miss=miss)
    sheet = openpyxl.load_workbook(io.BytesIO(workbook(result, miss)))["Violations"]
    for text in ("\n".join(result_text(result, 200)), str(list(sheet.values))):
        assert "min after its deadline of 09:05" in text
        assert cap.message in text
    assert 'after its deadline of 5"' in result_json(result)


@pytest.mark.parametrize("start", [None, datetime.time(14, 0)])
def test_a_broken_limit_is_told_in_plain_words_and_stored_by_its_key(start):
    scenario = replace(mission(usv="until: 100", raft="land_by: 70"), start=start)
    plan = mrtas_cli.decode(scenario, "raft,quay,buoy", "a,a,a")
    stored = " ".join(violation.message for violation in plan.violations)
    assert "its until of 100" in stored
    assert "its land_by of 70" in stored
    told = " ".join(violation_sentences(scenario, plan))
    assert f"its time limit of {'15:40' if start else 100}" in told
    assert f"its landing deadline of {'15:10' if start else 70}" in told


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"usv": "until: 115"}, "the time limit of USV a"),
        ({"raft": "land_by: 78"}, "the landing deadline of task raft"),
    ],
)
def test_the_margin_warning_and_the_risk_call_a_limit_by_the_same_plain_name(keys, name):
    scenario = mission(**keys)
    plan = mrtas_cli.decode(scenario, "raft,quay,buoy", "a,a,a")
    result = with_margin_warnings(result_of(scenario, plan, settings=Settings(margin=0.2)))
    assert result.warnings == (f"plan 1 keeps {name} only without the margin of 20%.",)
    [risk] = mrtas_cli.risk(result, runs=200).plans
    assert f"most at risk is {name}," in limit_sentences(result.plans[0], risk)[0]
