from mrtas_cli.mission.scenario import Haven, Scenario, Task, Usv
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.routing.chains import chains_of
from tests.replanning import north


def relays_from_first_to_last(*tanks):
    """Five havens lie in a row, ten miles apart, and a mile costs 1. A call at the fourth is quickest.

    There is a USV for each tank. Returns the chains from the first haven to the last, by the havens' numbers.
    """
    havens = tuple(
        Haven(f"h{number}", position=north(10 * number), time=time, refuels=True)
        for number, time in enumerate([5, 5, 5, 1, 5])
    )
    usvs = tuple(
        Usv(f"u{number}", position=north(0), speed=60, transit_resource=1, endurance=tank, reserve=0)
        for number, tank in enumerate(tanks)
    )
    scenario = Scenario("row", usvs, (Task("a", duration=1, position=north(41)),), havens=havens)
    return [chain for chain in chains_of(Problem(scenario)) if (chain[0], chain[-1]) == (0, 4)]


def test_each_tank_gets_its_quickest_relay_though_the_boats_are_otherwise_alike():
    assert relays_from_first_to_last(9) == []
    assert relays_from_first_to_last(11, 12, 21, 31, 41) == [(0, 1, 2, 3, 4), (0, 2, 4), (0, 3, 4), (0, 4)]
