import pytest
from PIL import Image

from mrtas_cli.formats.load import load_scenario
from mrtas_cli.runs.folder import write_run
from tests.briefings import awkward_mission, hopeless_result, sampled_result
from tests.commands import mrtas


def names(folder):
    return {path.name for path in folder.iterdir()}


def test_every_format_is_written_listed_and_gone_when_the_run_is_replaced(tmp_path):
    result = sampled_result(awkward_mission())
    write_run(result, tmp_path)
    before = names(tmp_path)
    ran = mrtas(
        "report", tmp_path, "--format", "html,PNG, svg", "--format", "xlsx,geojson,gpx", "--plan", "2"
    )
    assert ran.code == 0
    assert sorted(ran.out.splitlines()) == sorted(str(tmp_path / name) for name in names(tmp_path) - before)
    assert len(ran.out.splitlines()) == 12
    assert "Plan 2" in (tmp_path / "routes.gpx").read_text("utf-8")
    assert Image.open(tmp_path / "gantt.png").width > 1000
    write_run(result, tmp_path)
    assert names(tmp_path) == before


def test_the_default_is_the_page_beside_pareto_json(tmp_path):
    write_run(sampled_result(awkward_mission()), tmp_path)
    assert mrtas("report", tmp_path / "pareto.json").out == f"{tmp_path / 'report.html'}\n"


@pytest.mark.parametrize(
    ("result", "options", "causes"),
    [
        (
            lambda: sampled_result(load_scenario("case1")),
            "--format html,doc,gpx",
            ["no such format", "no positions"],
        ),
        (lambda: sampled_result(awkward_mission()), "--plan 99", ["there is no plan 99"]),
        (hopeless_result, "--format html,geojson", ["no feasible plan"]),
        (hopeless_result, "--plan fastest", ["no feasible plan"]),
    ],
)
def test_what_a_run_cannot_give_is_refused_and_nothing_is_written(tmp_path, result, options, causes):
    write_run(result(), tmp_path)
    before = names(tmp_path)
    ran = mrtas("report", tmp_path, *options.split())
    assert ran.code == 2 and all(cause in ran.err for cause in causes)
    assert names(tmp_path) == before


def test_a_nearest_miss_is_drawn_without_a_front(tmp_path):
    write_run(hopeless_result(), tmp_path)
    ran = mrtas("report", tmp_path, "--format", "svg")
    assert ran.code == 0 and "no front" in ran.err and "front.svg" not in names(tmp_path)
    assert "(infeasible)" in (tmp_path / "gantt.svg").read_text("utf-8")
