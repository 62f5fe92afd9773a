"""Times and positions in a notation that their heading, or their other half, names. All are synthetic."""

import pytest

from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.model.faults import InputError


def position_of(typed):
    text = f"usvs: [{{id: a, speed: 9}}]\ntasks: [{{id: t, duration: 1, position: {typed}}}]"
    position = parse_scenario(text.encode(), "m.yaml").tasks[0].position
    return position.lat, position.lon


@pytest.mark.parametrize(
    ("typed", "lat", "lon"),
    [
        ('"4426.29,N,159.93,W"', 44 + 26.29 / 60, -1 - 59.93 / 60),
        ('"$GPGLL,4426.29,N,9.5,E,120000,A"', 44 + 26.29 / 60, 9.5 / 60),
        ('"26.4,S,10330.0,E"', -26.4 / 60, 103.5),
        ('"530.0,N,130.0,W"', 5.5, -1.5),
        ("{lat: 4430.0 N, lon: 230.0 W}", 44.5, -2.5),
        ("{lat: 4430.0 N, lon: 179.93 W}", 44.5, -179.93),
        ("4430N 003E", 44.5, 3),
        ('"44.5,N,159.5,W"', 44.5, -159.5),
    ],
)
def test_a_packed_half_may_have_lost_its_leading_zeros(typed, lat, lon):
    assert position_of(typed) == pytest.approx((lat, lon))


@pytest.mark.parametrize(
    ("typed", "readings"),
    [
        ("4430.0N 130.0W", "may be 130° or.* 1.5°.*Write 00130.0W"),
        ("{lat: N30.0, lon: E10330.0}", "may be 30° or.* 0.5°.*Write N0030.0"),
        ("443000N 13000W", "may be 130° or.* 1.5°.*Write 0013000W"),
    ],
)
def test_halves_in_two_notations_are_a_fault_with_both_readings(typed, readings):
    with pytest.raises(InputError, match=readings):
        position_of(typed)
