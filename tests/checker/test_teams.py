"""A team's members, their roles, and the split of its persons, against brute force."""

import itertools
import random

import pytest

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.stops import Call, Share, Slot
from tests.checker.by_hand import QUAY, boat, broken_kinds, broken_rules, job, mission, plan_with

FLEET = boat("A"), boat("B"), boat("C")


def tow_by(members, end=10):
    return [Slot("tow", usv, 0, end, 0) for usv in members]


@pytest.mark.parametrize(
    ("members", "kinds"),
    [("AA", ["team", "overlap"]), ("ABB", ["team", "overlap"]), ("AZ", ["unknown_usv"])],
)
def test_a_team_is_made_of_different_usvs_of_the_fleet(members, kinds):
    assert broken_kinds(mission(job("tow", team=2), usvs=FLEET), plan_with(*tow_by(members))) == kinds


def test_a_usv_that_fits_no_role_is_not_eligible():
    scenario = mission(job("tow", team=(("A",), ("A", "B"))), usvs=FLEET)
    assert broken_rules(scenario, plan_with(*tow_by("AC"))) == [
        "team: task tow needs one USV for each of: A; A or B. It has USVs A and C",
        "eligibility: task tow cannot be done by USV C (eligible: A, B)",
    ]


def test_a_wrong_duration_is_that_of_the_team():
    plan = plan_with(*tow_by("A"), *tow_by("B", end=9))
    assert broken_rules(mission(job("tow", team=2), usvs=FLEET), plan) == [
        "duration: task tow takes 10 with its team, so from 0 it ends at 10, not at 9"
    ]


def test_members_fill_the_roles_exactly_if_some_order_of_them_does():
    fleet, filled = tuple(map(boat, "ABCDEF")), 0
    for seed in range(200):
        rng = random.Random(seed)
        kinds_of_role = [tuple(rng.sample("ABCDEF", rng.randint(1, 5))) for _ in range(4)]
        roles = tuple(rng.choices(kinds_of_role, k=rng.randint(2, 5)))
        members = rng.sample("ABCDEF", len(roles))
        can_fill = any(
            all(usv in role for usv, role in zip(order, roles, strict=True))
            for order in itertools.permutations(members)
        )
        kinds = broken_kinds(mission(job("tow", team=roles), usvs=fleet), plan_with(*tow_by(members)))
        assert ("team" not in kinds) == can_fill, seed
        if can_fill:
            filled += 1
    assert 40 < filled < 160


@pytest.mark.parametrize(
    "shares",
    [[("A", -1), ("B", 4)], [("A", 0.5), ("B", 4)], [("A", 0), ("A", 0), ("B", 4)]],
    ids=["negative", "half a person", "twice"],
)
def test_a_member_has_one_share_of_whole_persons(shares):
    plan = plan_with(*tow_by("AB"), shares=tuple(Share("tow", usv, persons) for usv, persons in shares))
    assert broken_rules(mission(job("tow", team=2, persons=4), usvs=FLEET), plan) == [
        "share: USV A must have one share in task tow, of 0 or more whole persons"
    ]


def test_a_mission_without_persons_has_none_to_share():
    plan = plan_with(*tow_by("AB"), shares=(Share("tow", "A", 1),))
    assert broken_rules(mission(job("tow", team=2), usvs=FLEET), plan) == [
        "share: task tow has 0 persons, and its team takes 1 on board"
    ]


def test_an_overload_is_named_once_on_the_member_with_most_room():
    fleet = boat("A", capacity=2), boat("B", capacity=3)
    scenario = mission(job("tow", team=2, persons=7), job("next"), usvs=fleet)
    assert broken_rules(scenario, plan_with(*tow_by("AB"), Slot("next", "B", 10, 20, 0))) == [
        "capacity: task tow leaves 5 persons on USV B, which holds 3"
    ]


def random_pickups(rng):
    """Four tasks in a row, for one to three USVs each, with calls between. The first may have started."""
    fleet = tuple(boat(name, capacity=rng.choice([None, 1, 2, 3, 3, 4, 5])) for name in "ABC")
    havens = rng.choice([(), (QUAY,)])
    tasks, slots, calls = [], [], []
    for number in range(4):
        start, members = 20 * number, rng.sample("ABC", rng.choice([1, 2, 2, 3]) if number else 1)
        tasks.append(job(f"t{number}", team=len(members), persons=rng.randint(0, 4)))
        slots += [Slot(f"t{number}", usv, start, start + 10, 0) for usv in members]
        chance_of_call = 0.8 if number == 3 else 0.25
        callers = [usv for usv in "ABC" if havens and rng.random() < chance_of_call]
        calls += [Call("quay", usv, start + 10, start + 13, start + 10, start + 10) for usv in callers]
    past = rng.choice([None, Progress(5, (slots[0],))])
    return mission(*tasks, usvs=fleet, havens=havens, progress=past), slots, calls


def every_split(scenario, slots):
    """Each way to divide all the tasks' persons among their USVs, as a list of shares."""
    splits_by_task = []
    for task in scenario.tasks:
        members = [slot.usv for slot in slots if slot.task == task.id]
        splits = []
        for counts in itertools.product(range(task.persons + 1), repeat=len(members)):
            if sum(counts) == task.persons:
                splits.append([Share(task.id, *taken) for taken in zip(members, counts, strict=True)])
        splits_by_task.append(splits)
    return [list(itertools.chain(*splits)) for splits in itertools.product(*splits_by_task)]


def fits(scenario, calls, split):
    for usv in scenario.usvs:
        on_board = 0
        for number, task in enumerate(scenario.tasks):
            on_board += sum(share.persons for share in split if (share.task, share.usv) == (task.id, usv.id))
            if usv.capacity is not None and on_board > usv.capacity:
                return False
            if any(call.usv == usv.id and call.start == 20 * number + 10 for call in calls):
                on_board = 0
        if on_board and scenario.havens:
            return False
    return True


@pytest.mark.parametrize("batch", range(3))
def test_a_plan_passes_exactly_if_some_split_of_its_persons_fits(batch):
    """The plan gives the shares of no team, of some or of all. Only splits that agree with those count."""
    passed = 0
    for seed in range(100 * batch, 100 * batch + 100):
        rng = random.Random(seed)
        scenario, slots, calls = random_pickups(rng)
        first = scenario.usv_by_id[slots[0].usv]
        if scenario.progress and first.capacity is not None and scenario.tasks[0].persons > first.capacity:
            continue  # The checker does not judge the past.
        splits = every_split(scenario, slots)
        stated = {task.id for task in scenario.tasks if task.team_size > 1 and rng.random() < 0.2}
        given = [share for share in rng.choice(splits) if share.task in stated]
        some_fits = any(fits(scenario, calls, split) for split in splits if set(given) <= set(split))

        kinds = broken_kinds(scenario, plan_with(*slots, calls=calls, shares=tuple(given)))
        assert set(kinds) <= {"capacity", "on_board"}, seed
        assert (kinds == []) == some_fits, seed
        if some_fits:
            passed += 1
    assert 20 < passed < 80


@pytest.mark.parametrize("members", ["AB", "BA"])
def test_a_task_starts_with_its_first_slot_and_ends_with_its_last_in_any_order_of_rows(members):
    scenario = mission(job("tow", team=2, release=2, deadline=11), usvs=FLEET)
    slots = {"A": Slot("tow", "A", 0, 10, 0), "B": Slot("tow", "B", 2, 12, 0)}
    plan = plan_with(*(slots[usv] for usv in members))
    assert broken_kinds(scenario, plan) == ["release", "deadline", "team"]
