from dataclasses import replace

from mrtas_cli.plans.result import Bounds
from mrtas_cli.settings.settings import Settings
from mrtas_cli.views.front import charts_text, result_text, standing
from tests.briefings import hopeless_result
from tests.replanning import channel, channel_plan
from tests.results import result_of

PLAN = channel_plan(channel())
FRONT = [replace(PLAN, mct=100 + step, rc=200 + (99 - step) ** 3) for step in range(100)]


def test_a_large_front_is_summarised_with_its_picks():
    result = result_of(channel(), *FRONT, plans_found=500)
    lines = result_text(result, 80)
    listed = {int(line.split()[0]): line for line in lines if line[:4].strip().isdecimal()}
    assert len(listed) == 20
    assert all(listed[number].endswith(word) for word, number in result.picks.items())
    assert "Showing 20 of 100 plans; pareto.csv lists them all." in lines
    assert "The front was thinned from 500 plans to 100; --max-plans keeps more." in lines
    assert sum(line.startswith("Plan ") for line in charts_text(result)) == 20


def test_bounds_come_with_their_gaps():
    result = result_of(channel(), *FRONT, bounds=Bounds(90, 200))
    assert standing(result) == ["Lower bounds: MCT 90 (gap at most 10.0%), RC 200 (reached)."]
    assert "(gap at most 10.1%)" in standing(replace(result, bounds=Bounds(89.99, 200)))[0]


def test_a_partial_proof_is_not_called_a_whole_one():
    result = result_of(channel(), replace(FRONT[0], proven=True), FRONT[1], settings=Settings(exact=True))
    assert standing(result)[-1] == "1 of 2 plans proven optimal; the front as a whole is not proven."
    assert [line.split()[0] for line in result_text(result, 80) if " yes " in line] == ["1"]
    assert standing(replace(result, remark="time ran out"))[-1] == "The proof is unfinished: time ran out."
    assert standing(replace(result, proven_optimal=True))[-1] == "Proven optimal: this is the whole front."


def test_a_mission_without_a_plan_is_told_the_ways_to_one():
    result = hopeless_result()
    text = " ".join(result_text(result, 80))
    assert "`optional`" in text and "--allow-late" in text
    assert "--allow-late" not in " ".join(
        result_text(replace(result, settings=Settings(allow_late=True)), 80)
    )
