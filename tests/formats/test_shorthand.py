"""The quick ways through capabilities, roles and switching times give what the plain ways give."""

import itertools
import random

from mrtas_cli.mission.matching import assign_roles, share_out
from mrtas_cli.mission.scenario import Scenario, Switch, Task, Usv
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.problem import Problem


def test_the_usvs_that_meet_a_demand_are_those_that_each_say_so():
    draw, sizes = random.Random(1), set()
    for _ in range(300):
        usvs = tuple(
            Usv(str(n), limits={name: sorted(draw.choices(range(4), k=2)) for name in draw.sample("abc", 2)})
            for n in range(draw.randint(0, 70))
        )
        demand = {name: draw.choice([0, 0, 1, 1.5, 3]) for name in draw.sample("abcd", draw.randint(0, 3))}
        found = list(Scenario("", usvs, ()).usvs_meeting(demand))
        assert found == [usv for usv in usvs if usv.meets(demand)]
        sizes.add(len(found))
    assert len(sizes) > 20


def test_a_cast_exists_just_when_brute_force_finds_one_and_is_that_of_sharing_out():
    draw, found = random.Random(1), 0
    for _ in range(1000):
        kinds = [draw.sample(range(6), draw.randint(0, 4)) for _ in range(4)]
        roles = draw.choices(kinds, k=draw.randint(1, 5))
        cast = assign_roles(roles)
        assert (cast is not None) == any(len(set(usvs)) == len(roles) for usvs in itertools.product(*roles))
        if cast:
            parts = share_out([1] * len(roles), roles, dict.fromkeys(range(6), 1))
            assert cast == [usv for part in parts for usv, taken in part.items() if taken]
            found += 1
    assert 300 < found < 700


def test_each_usv_keeps_its_own_switching_time():
    draw, tasks = random.Random(1), (Task("a", duration=1), Task("b", duration=1))
    usvs = tuple(Usv(str(n)) for n in range(5))
    for _ in range(300):
        named = draw.sample([None, *(usv.id for usv in usvs)], draw.randint(1, 6))
        times = {usv: draw.choice([0, 2, 2, 3]) for usv in named}
        switching = tuple(Switch("a", "b", time, usv) for usv, time in times.items())
        legs = Problem(Scenario("", usvs, tasks, switching=switching)).legs
        expected = [ticks(times.get(usv.id, times.get(None, 0))) for usv in usvs]
        assert [legs.switch(usv, 0, 1) for usv in range(5)] == expected


def test_one_time_for_a_whole_fleet_is_held_once():
    tasks, usvs = (Task("a", duration=1), Task("b", duration=1)), tuple(Usv(str(n)) for n in range(50))
    switching = tuple(Switch("a", "b", 2, usv.id) for usv in usvs)
    assert len(Problem(Scenario("", usvs, tasks, switching=switching)).legs.switching) == 1
