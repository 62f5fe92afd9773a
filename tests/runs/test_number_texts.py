import random

import pytest

from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import units
from mrtas_cli.runs.number_texts import slot_numbers


def test_a_number_reads_back_as_itself_and_a_whole_one_has_no_point():
    slots = [Slot("a", "A", 70100.0, 70100, 0, 10.05, 123456789.000001, 2.0), Slot("b", "A", 1, 2.5, 30.0)]
    assert slot_numbers(slots) == ["70100,70100,0,10.05,123456789.000001,2", "1,2.5,30,null,null,0"]
    assert slot_numbers([]) == []


@pytest.mark.parametrize(("number", "text"), [(0.000001, "1e-06"), (0.000025, "2.5e-05"), (1e16, "1e+16")])
def test_an_exponent_is_written_as_python_writes_it(number, text):
    assert slot_numbers([Slot("a", "A", 1.0, 2.5, number)]) == [f"1,2.5,{text},null,null,0"]


def test_numbers_of_every_size_have_the_digits_of_str():
    rng = random.Random(0)
    for digits in range(1, 19):
        for _ in range(200):
            numbers = [units(rng.randrange(10**digits)) for _ in range(6)]
            expected = ",".join(str(number).removesuffix(".0") for number in numbers)
            assert slot_numbers([Slot("a", "A", *numbers)]) == [expected]
