"""Pictures, read back as XML and by Pillow."""

import io
import itertools
import subprocess
import sys
from dataclasses import replace
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from PIL import Image

from mrtas_cli.formats.load import load_scenario
from mrtas_cli.runs.briefing import write_briefing
from mrtas_cli.views.pictures import canvas
from mrtas_cli.views.pictures.front import front_figure
from mrtas_cli.views.pictures.gantt import STYLES, gantt_figure
from mrtas_cli.views.pictures.sea import map_figure
from tests.briefings import (
    AWKWARD_NAMES,
    awkward_mission,
    island_coast,
    rescue_result,
    sampled_result,
    team_switching_result,
)
from tests.commands import mrtas

PAPER_EXAMPLE = "--seq 4,6,17,5,2,7,1,8,10,12,3,9,13,14,11,15,18,16 --usv 3,1,4,5,2,4,1,1,2,3,3,1,3,5,1,4,1,5"


def svg_texts(path):
    """Each text with its height on the page."""
    return {text.text: text.get("y") for text in ElementTree.parse(path).iterfind(".//{*}text")}


def gantt_png(name):
    scenario = awkward_mission()
    result = sampled_result(replace(scenario, name="", tasks=(replace(scenario.tasks[0], name=name),)))
    return canvas.render(partial(gantt_figure, result, result.plans[0]), "png", name + "快艇")


@pytest.mark.parametrize("ready", [0, 30])
def test_only_the_member_of_a_team_with_an_earlier_task_is_drawn_switching(ready):
    result = team_switching_result(ready)
    drawn = gantt_figure(result, result.plans[0]).axes[0].collections
    amber = [
        bars
        for bars in drawn
        if STYLES["switching"]["facecolor"].lower() in map(to_hex, bars.get_facecolor())
    ]
    boxes = [path.get_extents() for bars in amber for path in bars.get_paths()]
    assert [(box.x0, box.x1, round(box.y0)) for box in boxes] == [(10, 25, 0)]


def test_svg_holds_names_as_typed(tmp_path):
    result = sampled_result(awkward_mission())
    front, gantt, precedence, chart = map(svg_texts, write_briefing(result, tmp_path, ["svg"]))
    assert {" =快艇 (a/b)", "180°00′", "N"} <= set(chart)
    assert set(AWKWARD_NAMES) <= set(precedence)
    assert {f"00{number}: {name}" for number, name in enumerate(AWKWARD_NAMES)} <= set(gantt)
    assert {"1 fastest", f"{result.scenario.name}: {len(result.plans)} plans on the front"} <= set(front)


def test_png_draws_chinese_in_an_installed_font():
    if not any("cjk" in path.lower() for path in font_manager.findSystemFonts()):
        pytest.skip("needs a CJK font")
    north, south = gantt_png("北"), gantt_png("南")
    assert north.undrawn == ""
    # Boxes in place of the characters would look alike.
    assert Image.open(io.BytesIO(north.content)).tobytes() != Image.open(io.BytesIO(south.content)).tobytes()


@pytest.mark.parametrize(("text", "region"), [("沈家门", "SC"), ("巡檢內港", "TC"), ("港の入口", "JP")])
def test_chinese_is_not_drawn_in_its_japanese_forms(monkeypatch, text, region):
    faces = [f"Noto Sans CJK {each}" for each in ("JP", "SC", "TC")]
    monkeypatch.setattr(font_manager, "get_font_names", lambda: faces)
    assert canvas._regional_face(faces[0], frozenset(text)) == f"Noto Sans CJK {region}"
    monkeypatch.setattr(font_manager, "get_font_names", lambda: faces[:1])
    assert canvas._regional_face(faces[0], frozenset(text)) == faces[0]


def test_without_a_font_the_note_names_the_characters(tmp_path, monkeypatch):
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    monkeypatch.setattr(canvas, "_fonts", canvas._fonts.__wrapped__)
    result, notes = sampled_result(awkward_mission(), draws=1), []
    list(write_briefing(result, tmp_path, ["svg"], note=notes.append))
    assert notes == []
    list(write_briefing(result, tmp_path, ["png"], note=notes.append))
    assert len(notes) == 1 and "no installed font has" in notes[0] and "北" in notes[0]


@pytest.mark.parametrize("name", ["case1", "rescue-100", "ferry"])
@pytest.mark.parametrize("draw", [front_figure, gantt_figure])
def test_labels_do_not_overlap(name, draw):
    scenario = load_scenario(name)
    free = replace(
        scenario,
        tasks=tuple(replace(task, deadline=None) for task in scenario.tasks),
        usvs=tuple(replace(usv, endurance=None) for usv in scenario.usvs),
    )
    result, boxes = sampled_result(free), {}

    def measured():
        figure = draw(result, result.plans[0])
        figure.draw_without_rendering()
        axes = figure.axes[0]
        labels = [*figure.texts, *axes.texts, axes.xaxis.label, *figure.legends]
        boxes.update({label: label.get_window_extent().padded(-0.5) for label in labels})
        return figure

    canvas.render(measured, "svg", "")
    assert len(boxes) > 2
    assert [(a, b) for a, b in itertools.combinations(boxes, 2) if boxes[a].overlaps(boxes[b])] == []


def test_decode_plots_greedy_above_idle_aware(tmp_path):
    assert mrtas("decode", *PAPER_EXAMPLE.split(), "--plot", tmp_path / "both.svg").code == 0
    texts = svg_texts(tmp_path / "both.svg")
    assert float(texts["Greedy: MCT 93 min, RC 535"]) < float(texts["Idle-aware: MCT 74 min, RC 535"])
    assert "Moved into an idle gap" in texts


def test_decode_plots_one_decoder_to_pdf_and_refuses_other_kinds(tmp_path):
    command = "decode", *PAPER_EXAMPLE.split(), "--decoder", "greedy", "--plot"
    assert mrtas(*command, tmp_path / "one.PDF").code == 0
    assert (tmp_path / "one.PDF").read_bytes().startswith(b"%PDF")
    refused = mrtas(*command, tmp_path / "one.doc")
    assert refused.code == 2 and ".png" in refused.err


def test_pictures_are_drawn_under_jupyters_backend(tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "module://matplotlib_inline.backend_inline")
    plot = "decode", "four-tasks", "--seq", "3,1,4,2", "--usv", "1,2,1,2", "--plot", tmp_path / "both.svg"
    subprocess.run([sys.executable, "-m", "mrtas_cli", *plot], check=True, capture_output=True)
    assert "Greedy" in (tmp_path / "both.svg").read_text("utf-8")


def test_the_map_fills_land_and_leaves_its_lake_water():
    result = rescue_result(179.95, coast=island_coast(179.95))
    figure = map_figure(result, result.plans[0])
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image, axes = Image.fromarray(np.asarray(canvas.buffer_rgba())), figure.axes[0]

    def is_land(lat, lon):
        x, y = axes.transData.transform((lon - 180.05, lat))
        red, _, blue, _ = image.getpixel((x, image.height - y))
        return red > blue

    assert [is_land(-0.02, 0.053), is_land(0.004, 0.053), is_land(0.05, 0.07)] == [True, False, False]


def test_a_rescues_pictures_hold_the_clock_the_marks_and_the_caveat(tmp_path):
    texts = {path.stem: svg_texts(path) for path in write_briefing(rescue_result(), tmp_path, ["svg"])}
    assert {"00:30+1d", "Late", "Team", "At a haven", "Home", "Urgent"} <= set(texts["gantt"])
    assert {"Town quay", "raft (6)", "Left undone", "N"} <= set(texts["map"])
    assert any(text.startswith("Routes ignore land") for text in texts["map"])
    assert {"00:30+1d", "Picked up", "Landed", "All 17"} <= set(texts["rescued"])
    assert "Resource, RC (L)" in texts["front"]
