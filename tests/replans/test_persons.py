"""The events that a rescue needs: `persons`, `assign`, `reserve`, and a task for those on a lost USV."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.mission.events import AddTask, Cancel, Events, SetPersons, UsvLost
from mrtas_cli.mission.scenario import Task
from mrtas_cli.plans.result import Bounds, Result
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.replanning.run import prepare
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.faults import InputError
from tests.harbour import harbour, harbour_plan
from tests.replanning import north
from tests.rescues import FEATURES, PERSON_KEYS, random_rescue, random_rescue_plan
from tests.spreadsheets import csv_of, workbook_of

PLAN = harbour_plan(harbour())
# At 22, A has the 6 of `raft` on board, and is 8 miles north.
LOSS = "usv_lost: A", "usv_joins: {id: C, like: A, position: '0, 0'}"


def events_of(scenario, now, *lines):
    text = f"now: {now}\nevents:\n" + "".join(f"  - {line}\n" for line in lines)
    return parse_events(text.encode(), "e.yaml", scenario)


def after(now, *lines, scenario=None, plan=PLAN):
    """The mission after these events, whose order must not matter, and the plan carried into it."""
    scenario = scenario or harbour()
    changed = apply_events(scenario, plan, events_of(scenario, now, *lines)).scenario
    backward = apply_events(scenario, plan, events_of(scenario, now, *lines[::-1])).scenario
    assert backward.task_by_id == changed.task_by_id
    assert parse_scenario(scenario_yaml(changed).encode(), "s.yaml").tasks == changed.tasks
    return changed, carry_over(Problem(changed), plan).plan


def new_task(keys, name="off"):
    return f"add_task: {{id: {name}, duration: 5, resource: 1, {keys}}}"


def at(miles):
    return f"position: {{lat: {north(miles).lat}, lon: 0}}"


def eligible(scenario, task):
    return [option.usv for option in scenario.options(scenario.task_by_id[task])]


@pytest.mark.parametrize(
    ("swimmers", "count", "weight"),
    [
        ({}, 5, 5),
        ({"urgency": 90}, 5, 150),
        ({"urgency": 90}, 0, 0),
        ({"urgency": 0}, 5, 0),
        ({"urgency": 10, "persons": 0}, 4, 40),
    ],
)
def test_each_person_keeps_the_same_urgency(swimmers, count, weight):
    scenario, _ = after(5, f"persons: {{task: swimmers, to: {count}}}", scenario=harbour(swimmers=swimmers))
    task = scenario.task_by_id["swimmers"]
    assert (task.persons, task.weight) == (count, weight)


def test_persons_who_are_found_after_a_count_of_none_are_to_be_saved():
    scenario, plan = after(5, "persons: {task: swimmers, to: 0}", scenario=harbour(swimmers={"urgency": 90}))
    scenario, _ = after(6, "persons: {task: swimmers, to: 2}", scenario=scenario, plan=plan)
    assert scenario.task_by_id["swimmers"].is_lifesaving


@pytest.mark.parametrize(("urgency", "weight"), [("high", 50), (7, 7)])
def test_a_word_of_urgency_counts_for_each_of_the_new_count(urgency, weight):
    scenario, _ = after(5, f"urgency: {{task: swimmers, to: {urgency}}}", "persons: {task: swimmers, to: 5}")
    assert scenario.task_by_id["swimmers"].weight == weight


def test_a_new_count_weighs_on_capacity():
    scenario, plan = after(5, "persons: {task: swimmers, to: 7}")
    assert "capacity" in [violation.kind for violation in check_plan(scenario, plan)]


def test_an_assignment_binds_the_plan_and_the_checker_until_it_is_changed():
    free, old = after(5)
    scenario, plan = after(5, "assign: {task: swimmers, usv: A}")
    assert [slot.usv for slot in plan.slots_of("swimmers")] == ["A"]
    assert scenario_yaml(scenario).startswith("format: 3")
    assert check_plan(free, old) == []
    assert [violation.task for violation in check_plan(scenario, old)] == ["swimmers"]
    obstacles = carry_over(Problem(scenario), PLAN).obstacles
    assert obstacles == ["it has task swimmers on USV B, against the assignment"]
    for usv, able in (("B", ["B"]), ("[A, B]", ["A", "B"]), ("any", ["A", "B"])):
        again, _ = after(6, f"assign: {{task: swimmers, usv: {usv}}}", scenario=scenario, plan=plan)
        assert eligible(again, "swimmers") == able


def test_only_the_sister_of_a_lost_boat_inherits_its_assignment():
    scenario, plan = after(5, "assign: {task: swimmers, usv: A}")
    assert eligible(after(6, LOSS[1], scenario=scenario, plan=plan)[0], "swimmers") == ["A"]
    assert eligible(after(6, *LOSS, scenario=scenario, plan=plan)[0], "swimmers") == ["C"]
    assert eligible(after(5, LOSS[1], "assign: {task: swimmers, usv: C}")[0], "swimmers") == ["C"]


def test_a_reserve_can_be_spent():
    tight = harbour(B={"endurance": 60})
    assert [violation.kind for violation in check_plan(*after(5, scenario=tight))] == ["endurance"]
    assert check_plan(*after(5, "reserve: {usv: B, to: 5%}", scenario=tight)) == []


@pytest.mark.parametrize(
    ("keys", "miles", "persons", "weight"),
    [
        ("from_usv: A", 8, 6, 180),
        ("from_usv: A, persons: 2", 8, 2, 60),
        ("from_usv: A, urgency: high", 8, 6, 60),
        (f"from_usv: A, urgency: 7, {at(30)}", 30, 6, 7),
        (f"persons: 6, {at(8.4)}", 8.4, 6, 180),
    ],
)
def test_a_task_for_those_on_a_lost_boat_defaults_to_theirs(keys, miles, persons, weight):
    scenario, _ = after(22, *LOSS, new_task(keys), scenario=harbour(raft={"urgency": 180}))
    task = scenario.task_by_id["off"]
    assert (task.from_usv, task.persons, task.weight) == ("A", persons, weight)
    assert task.position.lat == pytest.approx(north(miles).lat, abs=1e-5)
    assert [text[:18] for text in scenario.warnings] == (["4 PERSONS ON BOARD"] if persons == 2 else [])


@pytest.mark.parametrize("keys", [f"persons: 6, {at(8.6)}", f"persons: 5, {at(8)}"])
def test_a_task_further_off_or_for_another_count_is_for_other_persons(keys):
    scenario, _ = after(22, *LOSS, new_task(keys))
    assert scenario.task_by_id["off"].from_usv is None
    assert scenario.warnings[0].startswith("6 PERSONS ON BOARD")


def test_the_guess_has_a_note_and_yields_to_a_nearer_task_or_one_that_says_so():
    near, notes = new_task(f"persons: 6, {at(8.3)}"), []
    previous = Result(harbour(), Settings(), (PLAN,), "generations", Bounds(0, 0))
    job = prepare(previous, PLAN, events_of(harbour(), 22, *LOSS, near), {}, notes.append)
    assert job.effects[-1] == "task off is added, and is taken to be for the 6 persons on the lost USV A"
    assert [note[:35] for note in notes] == ["Taking task off to have from_usv: A"]
    for rival in ("from_usv: A", f"persons: 6, {at(8.1)}"):
        tasks = after(22, *LOSS, near, new_task(rival, "rival"))[0].task_by_id
        assert (tasks["off"].from_usv, tasks["rival"].from_usv) == (None, "A")


def test_the_alarm_ends_when_its_remedy_is_followed_and_returns_if_the_task_is_cancelled():
    scenario, plan = after(22, *LOSS)
    assert scenario.warnings[0].endswith("under From USV in a table, or in YAML with from_usv: A.")
    scenario, plan = after(23, new_task("from_usv: A"), scenario=scenario, plan=plan)
    assert scenario.warnings == ()
    assert after(23, "cancel: off", scenario=scenario, plan=plan)[0].warnings[0].startswith("6 PERSONS")


def test_an_alarm_in_the_words_of_an_earlier_release_ends_too():
    scenario, plan = after(22, *LOSS)
    released = (
        "6 PERSONS ON BOARD the lost USV A, last at 0.1332, 0, from task raft. "
        "No plan rescues them unless an add_task event gives their position and persons."
    )
    stored = replace(scenario, warnings=(released, "a column was passed over."))
    assert after(23, new_task("from_usv: A"), scenario=stored, plan=plan)[0].warnings == stored.warnings[1:]


def test_a_lost_boat_that_is_sighted_is_sought_there():
    scenario, _ = after(22, *LOSS, f"usv_at: {{usv: A, {at(3)}}}", new_task("from_usv: A"))
    assert scenario.task_by_id["off"].position.lat == pytest.approx(north(3).lat)


@pytest.mark.parametrize(
    ("lines", "cause", "remedy", "followed"),
    [
        (
            [new_task("from_usv: A")],
            "add_task: from_usv names USV A, which is not lost",
            "Add a usv_lost event for USV A",
            ["usv_lost: A", new_task("from_usv: A")],
        ),
        (
            ["usv_lost: B", new_task("from_usv: B")],
            "USV B was lost with nobody on board",
            "give the task's position and persons",
            ["usv_lost: B", new_task(f"persons: 2, {at(9)}")],
        ),
        (
            ["usv_lost: A", new_task("from_usv: Z")],
            "there is no USV Z",
            "The mission has USVs A and B",
            ["usv_lost: A", new_task("from_usv: A")],
        ),
        (
            ["usv_lost: A", new_task("from_usv: A, persons: 7")],
            "USV A has 6 persons on board, but the tasks that take them off are for 7",
            "add a task without from_usv",
            ["usv_lost: A", new_task("from_usv: A, persons: 6"), new_task(f"persons: 1, {at(8)}", "more")],
        ),
        (
            ["usv_lost: A", new_task("from_usv: A"), new_task("from_usv: A", "more")],
            "other tasks take off all 6 persons on USV A",
            "give each task its share",
            ["usv_lost: A", new_task("from_usv: A"), new_task("from_usv: A, persons: 2", "more")],
        ),
        (
            ["usv_lost: A", "assign: {task: swimmers, usv: A}"],
            "assign: USV A is not eligible for task swimmers: USV A is lost",
            "Choose from USV B.",
            ["usv_lost: A", "assign: {task: swimmers, usv: B}"],
        ),
        (
            ["usv_joins: {id: C, speed: 9, position: '0, 0'}", "assign: {task: swimmers, usv: C}"],
            "not eligible for task swimmers: its options, demand or roles leave out USV C",
            "Choose from USVs A and B.",
            ["usv_joins: {id: C, speed: 9, position: '0, 0'}", "assign: {task: swimmers, usv: [A, B]}"],
        ),
        (
            ["assign: {task: tow, usv: A}"],
            "USV A cannot make up the team of 2 for task tow",
            "Name a USV for each",
            ["assign: {task: tow, usv: [A, B]}"],
        ),
        (
            ["persons: {task: tow, to: 2}", "assign: {task: raft, usv: B}"],
            "task raft was finished at 20",
            "Only waiting work can be assigned; take the event out.",
            ["persons: {task: tow, to: 2}"],
        ),
        (
            ["persons: {task: tow, to: 2}", "persons: {task: raft, to: 2}"],
            "task raft was finished at 20",
            "Only waiting work can be given another count of persons; take the event out.",
            ["persons: {task: tow, to: 2}"],
        ),
        (
            ["persons: {task: tow, to: 2}", "persons: {task: tow, to: 3}"],
            "the persons of task tow",
            "keep only the one that holds",
            ["persons: {task: tow, to: 3}"],
        ),
        (
            ["assign: {task: buoy, usv: A}", "assign: {task: buoy, usv: B}"],
            "who may do task buoy",
            "keep only the one that holds",
            ["assign: {task: buoy, usv: B}"],
        ),
        (
            ["persons: {task: tow, to: 2.5}"],
            "persons.to cannot be '2.5'",
            "Give a whole number",
            ["persons: {task: tow, to: 2}"],
        ),
        (
            ["persons: {task: tow, to: 2}", "reserve: {usv: A, to: 0}"],
            "USV A has no endurance",
            "Take it out",
            ["persons: {task: tow, to: 2}"],
        ),
        (
            ["reserve: {usv: B, to: 10}"],
            "reserve.to cannot be '10'",
            "such as 0.2 or 20%",
            ["reserve: {usv: B, to: 10%}"],
        ),
    ],
)
def test_a_fault_has_its_line_and_a_remedy_that_works(lines, cause, remedy, followed):
    # Only a USV with an endurance has a reserve to set.
    scenario = harbour(B={"endurance": 200})
    with pytest.raises(InputError) as raised:
        after(22, *lines, scenario=scenario)
    [fault] = raised.value.faults
    assert cause in fault.cause
    assert remedy in fault.remedy
    assert fault.where == f"e.yaml:{2 + len(lines)}"
    remedied, _ = after(22, *followed, scenario=scenario)
    without_events, _ = after(22, scenario=scenario)
    assert (remedied.tasks, remedied.usvs) != (without_events.tasks, without_events.usvs)


def test_a_scenario_cannot_take_persons_off_a_boat_that_is_not_lost():
    text = b"usvs: [{id: a}]\ntasks: [{id: t, duration: 1, persons: 2, from_usv: a}]"
    with pytest.raises(InputError, match="task t takes persons off USV a, which is not lost"):
        parse_scenario(text, "s.yaml")


@pytest.mark.parametrize("name", ["e.xlsx", "e.csv"])
def test_a_table_gives_the_same_events_as_yaml(name):
    rows = [
        ["Now", "Event", "Task", "USV", "Value", "People", "Reserve", "From USV", "Duration", "Resource"],
        [22, "persons", "swimmers", None, 5],
        [None, "Persons", "tow", None, None, 0],
        [None, "assign", "tow", "A, B"],
        [None, "assign", "buoy", None, "any"],
        [None, "reserve", None, "A", "10%"],
        [None, "reserve", None, "B", None, None, 0],
        [None, "urgency", "tow", None, "high"],
        [None, "add task", "off", None, None, None, None, "A", 5, 1],
    ]
    expected = events_of(
        harbour(),
        22,
        "persons: {task: swimmers, to: 5}",
        "{type: persons, task: tow, persons: 0}",
        "assign: {task: tow, usv: [A, B]}",
        "assign: {task: buoy, to: any}",
        "reserve: {usv: A, to: 0.1}",
        "reserve: {usv: B, to: 0}",
        "urgency: {task: tow, to: high}",
        new_task("from_usv: A"),
    )
    content = workbook_of(Events=rows) if name.endswith("xlsx") else csv_of(rows).encode()
    read = parse_events(content, name, harbour())
    assert read.warnings == ()
    assert [replace(e, where="") for e in read.events] == [replace(e, where="") for e in expected.events]


def whereabouts(scenario, plan):
    """Where everyone is at the plan's end. `stranded` are those on lost boats whom no task takes off."""
    count = Counter(left=sum(plan.persons_left(scenario.task_by_id[task]) for task in plan.undone))
    count["stranded"] = sum(int(text.split()[0]) for text in scenario.warnings if "ON BOARD" in text)
    for usv, voyage in Voyages(scenario).of(plan).items():
        count["landed"] += sum(visit.landed for visit in voyage.visits)
        if usv not in scenario.progress.lost:
            count["aboard"] += voyage.boat.aboard
    return count


def random_news(scenario, plan, rng):
    """Events that change who is where, and by how many they change the number of persons in the mission."""
    past = scenario.progress
    since, lost = (past.now, set(past.lost)) if past else (0, set())
    now = round(since + rng.uniform(0, 0.4) * max(1, plan.mct - since), 2)
    afloat = [usv.id for usv in scenario.usvs if usv.id not in lost]
    losses = [rng.choice(afloat)] if len(afloat) > 2 and rng.random() < 0.6 else []

    def still_waiting(task):
        """A visit that a loss breaks off takes nobody."""
        begun = [(slot, count) for slot, count in plan.crowd_visits.get(task.id, ()) if slot.start < now]
        return task.persons - sum(count for slot, count in begun if slot.end <= now or slot.usv not in losses)

    waiting = [
        task
        for task in scenario.tasks
        if (still_waiting(task) if task.is_crowd else all(s.start >= now for s in plan.slots_of(task.id)))
    ]
    events, change = [UsvLost(usv) for usv in losses], 0
    for task in rng.sample(waiting, min(2, len(waiting))):
        count = rng.randint(0, still_waiting(task) if task.from_usv else 6)
        is_cancelled = rng.random() < 0.3
        events.append(Cancel(task.id) if is_cancelled else SetPersons(task.id, count))
        if not task.from_usv:
            change += (0 if is_cancelled else count) - still_waiting(task)
    # The alarms tell the user on which boats there is anyone to take off.
    for alarm in apply_events(scenario, plan, Events(now, tuple(events))).scenario.warnings:
        if "ON BOARD" in alarm and rng.random() < 0.7:
            usv, persons = alarm.removesuffix(".").split()[-1], rng.randint(0, int(alarm.split()[0]))
            off = Task(f"off{rng.getrandbits(32)}", duration=3, persons=persons, from_usv=usv)
            if "land_at" in scenario.rescue_keys:
                off = replace(off, land_at=("h0",), boarding=rng.choice([None, 1]))
            events.append(AddTask(off))
    return Events(now, tuple(events)), change


@pytest.mark.parametrize("keys", [(), ("boarding",), PERSON_KEYS])
def test_persons_add_up_through_any_chain_of_replans(keys):
    seen = Counter()
    for seed in range(60):
        rng = random.Random(seed)
        scenario = random_rescue(seed, (*FEATURES, *keys), tasks=8, usvs=5, havens=seed % 3)
        plan = random_rescue_plan(scenario, seed, allow_late=True)
        everyone = sum(task.persons for task in scenario.tasks)
        for _ in range(5):
            events, change = random_news(scenario, plan, rng)
            scenario, everyone = apply_events(scenario, plan, events).scenario, everyone + change
            if (carried := carry_over(Problem(scenario), plan, allow_late=True).plan) is None:
                break
            assert whereabouts(scenario, carried).total() == everyone, seed
            plan = random_rescue_plan(scenario, seed, allow_late=True)
            count = whereabouts(scenario, plan)
            assert count.total() == everyone, (seed, count)
            assert sum(task.persons for task in scenario.tasks if not task.from_usv) == everyone
            seen.update(place for place in count if count[place])
            seen["taken off"] += any(task.from_usv and task.id in plan.by_task for task in scenario.tasks)
    assert min(seen[place] for place in ("landed", "aboard", "left", "stranded", "taken off")) >= 10, seen
