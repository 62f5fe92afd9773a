"""What can be wrong with the chromosome of a rescue."""

import pytest

from mrtas_cli.scheduling.chromosomes import validate_chromosome
from mrtas_cli.wording.faults import InputError
from tests.harbour import harbour


@pytest.mark.parametrize(
    ("sequence", "usvs", "message"),
    [
        ("raft tow swimmers", "AAB", "task tow has a team of 2, and stands at position 2"),
        ("raft tow swimmers tow", "AABB", "side by side"),
        ("raft tow tow swimmers", "AAAB", "USVs A and A are not a team for task tow"),
        ("raft quai tow tow swimmers", "AAABB", "Did you mean quay?"),
        ("raft quay tow tow swimmers", "ACABB", "there is no USV C for the call at quay"),
        ("tow tow swimmers", "ABB", "task raft is missing"),
    ],
)
def test_a_wrong_chromosome_is_named(sequence, usvs, message):
    with pytest.raises(InputError) as error:
        validate_chromosome(harbour(), sequence.split(), usvs)
    assert [message in str(fault) for fault in error.value.faults] == [True]
