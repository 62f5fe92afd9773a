import pytest

from benchmarks.cpsat_peer import peer_fastest, peer_front
from mrtas_cli.model.units import ticks
from tests.tiny_missions import solved


@pytest.mark.parametrize("kind", ["paper", "sea", "tight"])
def test_the_peer_finds_the_whole_front_of_a_tiny_mission(kind):
    for seed in range(8):
        scenario, front = solved(kind, seed)
        timeline, finished = peer_front(scenario, 60, 1, 1)
        found = {(ticks(mct), ticks(rc)) for _, mct, rc in timeline}
        assert finished and found >= set(front), seed
        assert all(any(a <= mct and b <= rc for a, b in front) for mct, rc in found), seed
        fastest = peer_fastest(scenario, 60, 1, 1)
        assert (fastest and ticks(fastest)) == (front[0][0] if front else None), seed
