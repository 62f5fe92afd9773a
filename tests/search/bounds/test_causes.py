import pytest

from mrtas_cli.model.geo import Position
from mrtas_cli.model.plan import Slot
from mrtas_cli.model.problem import Problem
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.scenario import Usv
from mrtas_cli.model.settings import Settings
from mrtas_cli.model.units import units
from mrtas_cli.search.bounds import provable_causes
from tests.tiny_missions import KINDS, SEEDS, mission, solved, task


def causes(scenario, **caps):
    return provable_causes(Problem(scenario), Settings(**caps))


@pytest.mark.parametrize("kind", KINDS)
def test_no_cause_is_named_for_a_feasible_mission(kind):
    for seed in SEEDS:
        scenario, front = solved(kind, seed)
        for mct, rc in front:
            assert causes(scenario, max_mct=units(mct), max_rc=units(rc)) == [], seed


def test_a_late_task_is_named_with_its_chain():
    scenario = mission(
        task("5", a=(30, 0)), task("6", b=(3, 0)), task("7", "56", {"deadline": 40}, b=(22, 0))
    )
    assert causes(scenario) == ["task 7 cannot end before 52, its deadline is 40: 5 → 7"]


def test_what_holds_back_the_start_of_a_chain_is_named():
    released = mission(task("1", keys={"release": 8}, a=(2, 0)), task("2", "1", {"deadline": 10}, a=(0.5, 0)))
    assert causes(released) == [
        "task 2 cannot end before 10.5, its deadline is 10: 1 → 2 (1 is released at 8)"
    ]
    far = task("1", keys={"position": Position(1, 0), "deadline": 60}, a=(5, 0))
    assert causes(mission(far, usvs=[Usv("a", position=Position(0, 0), speed=20)])) == [
        "task 1 cannot end before 185.13, its deadline is 60: "
        "USV a cannot begin 1 before 180.13, and it takes 5"
    ]


def test_a_long_chain_is_shortened():
    chain = [task(str(n), [str(n - 1)] * (n > 1), a=(1, 0)) for n in range(1, 3000)]
    [cause] = causes(mission(*chain, task("last", ["2999"], {"deadline": 9}, a=(1, 0))))
    assert cause.endswith(": 1 → 2 → 3 → 4 → 5 → 6 → … → 2995 → 2996 → 2997 → 2998 → 2999 → last")


def test_too_much_work_before_a_deadline_is_named():
    due = [task(name, keys={"deadline": 15}, a=(10, 0)) for name in "12"]
    assert causes(mission(*due, task("3", a=(10, 0)))) == [
        "tasks 1 and 2 must end by 15 for deadlines to hold, but USV a cannot finish them before 20, "
        "and no other USV can help"
    ]


def test_work_that_no_remaining_usv_can_do_is_named():
    scenario = mission(
        task("1", a=(1, 1)),
        task("2", keys={"sea_state": 4, "deadline": 9}, a=(1, 1), b=(1, 1)),
        task("3", a=(1, 1)),
        usvs=["a", Usv("b", max_sea_state=3, endurance=5)],
        progress=Progress(lost={"a": 0}),
    )
    assert causes(scenario, max_mct=9, max_rc=9) == [
        "no remaining USV can do tasks 1 and 3: USV a is lost",
        "no remaining USV can do task 2: USV a is lost; sea state 4 is too rough for USV b",
    ]


def test_a_lack_of_endurance_is_named():
    fleet = [Usv("a", endurance=10), Usv("b", endurance=5)]
    assert causes(mission(task("1", a=(1, 9), b=(1, 5)), usvs=fleet)) == [
        "no USV has the endurance for task 1: USV a needs at least 9 and may spend 8; "
        "USV b needs at least 5 and may spend 4"
    ]
    assert causes(mission(*(task(name, a=(1, 4), b=(1, 4)) for name in "1234"), usvs=fleet)) == [
        "only USVs a and b can do tasks 1, 2, 3 and 4: that needs at least 16, and endurance allows 12"
    ]


def test_limits_that_the_past_has_broken_are_named():
    scenario = mission(
        task("1", keys={"deadline": 10}, a=(5, 9)),
        task("2", "1", {"deadline": 12}, b=(1, 1)),
        usvs=[Usv("a", endurance=10), "b"],
        progress=Progress(3, (Slot("1", "a", 0, 12, 9),)),
    )
    assert causes(scenario) == [
        "task 1 has started and ends at 12, its deadline is 10",
        "USV a has already spent 9, its endurance allows 8",
        "task 2 cannot end before 13, its deadline is 12: 1 → 2",
    ]


def test_a_cap_below_a_bound_is_named():
    assert causes(mission(task("1", a=(3, 9), b=(5, 2))), max_mct=2.5, max_rc=1) == [
        "no plan can end before 3, max_mct is 2.5",
        "no plan can use less than 2, max_rc is 1",
    ]
