"""The report, in a real browser."""

import base64
import datetime
import json
import re
from dataclasses import replace

import pytest
from selenium.webdriver import ActionChains, Keys

from mrtas_cli import risk, solve
from mrtas_cli.mission.figures import figure
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.mission.stops import Slot
from mrtas_cli.plans.result import Change, pick_plan
from mrtas_cli.runs.briefing import write_report
from mrtas_cli.runs.folder import read_run
from mrtas_cli.views import report_data
from mrtas_cli.views.plan import orders_text
from mrtas_cli.views.report import report_html
from tests.briefings import (
    AWKWARD_NAMES,
    SCENARIOS,
    awkward_mission,
    crowded_front,
    hopeless_result,
    island_coast,
    lost_lifeboat_result,
    moving_result,
    open_browser,
    rescue_result,
    sampled_result,
    set_width,
    soonest_result,
    team_switching_result,
)
from tests.commands import mrtas
from tests.missions import random_mission
from tests.shared_crowds import crowd_result

# Each bar's start and end as a reader takes them: from where it lies against the numbers on the axis.
READ_GANTT = """
const ticks = [...document.querySelectorAll("#gantt > div text.axis")]
  .map((t) => [+t.getAttribute("x"), +t.textContent]);
const [[x0, t0], [x1, t1]] = [ticks[0], ticks.at(-1)];
const time = (x) => t0 + ((x - x0) * (t1 - t0)) / (x1 - x0);
return Object.fromEntries([...document.querySelectorAll("#gantt [data-task]")].map((bar) => {
  const { x, width } = bar.querySelector("rect").getBBox();
  return [bar.dataset.task, [time(x), time(x + width)]];
}));
"""
BAD_LABELS = """
const bad = [];
for (const chart of document.querySelectorAll("svg[role=img]")) {
  const frame = chart.getBoundingClientRect();
  const labels = [...chart.querySelectorAll("text")]
    .map((text) => [text.textContent, text.getBoundingClientRect()]);
  if (!labels.length) bad.push(`empty: ${chart.ariaLabel}`);
  labels.forEach(([words, a], index) => {
    const out = [frame.left - a.left, a.right - frame.right, frame.top - a.top, a.bottom - frame.bottom];
    if (Math.max(...out) > 1) bad.push(`clipped: ${words}`);
    for (const [other, b] of labels.slice(index + 1)) {
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (across > 1 && down > 3) bad.push(`${words} on ${other}`);
    }
  });
}
if (document.documentElement.scrollWidth > innerWidth) bad.push("the page scrolls sideways");
return bad;
"""
CLIPPED_BOXES = """
const clips = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
return [...document.querySelectorAll("main *:not(svg, svg *, select)")]
  .filter((box) => getComputedStyle(box).overflow !== "visible" && clips(box))
  .map((box) => box.id || box.parentElement.id || box.tagName);
"""
# Whether the drawn land holds a point near the island's south end, its lake, and any point of a route.
ON_LAND = """
const land = document.querySelector("#map .land");
const { x, y, width, height } = land.getBBox();
const holds = (point) => land.isPointInFill(new DOMPoint(point.x, point.y));
const route = document.querySelector("#map .route");
const toLand = land.getScreenCTM().inverse().multiply(route.getScreenCTM());
const step = route.getTotalLength() / 500;
const points = Array.from({ length: 500 }, (_, n) => route.getPointAtLength(n * step));
return {
  island: holds({ x: x + width / 2, y: y + 0.9 * height }),
  lake: holds({ x: x + width / 2, y: y + 0.4 * height }),
  route: points.some((point) => holds(point.matrixTransform(toLand))),
};
"""


class Page:
    def __init__(self, browser, path):
        self.browser, self.path, self.run = browser, path, browser.execute_script

    def open(self, result, html=None, width=1280):
        self.path.write_text(html or write_report(result, self.path.parent).read_text("utf-8"), "utf-8")
        set_width(self.browser, width)
        self.browser.get(self.path.as_uri())
        self.run("return new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        return self.run(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)", selector
        )

    def click(self, selector):
        self.run("arguments[0].scrollIntoView({block: 'center'})", target := self.find(selector))
        ActionChains(self.browser, duration=0).click(target).perform()

    def press(self, key):
        ActionChains(self.browser).send_keys(key).perform()

    def shows(self, plan):
        times = {slot.task: pytest.approx([slot.start, slot.end], abs=0.01) for slot in plan.schedule}
        return self.run(READ_GANTT) == times

    def requests(self):
        events = [json.loads(entry["message"])["message"] for entry in self.browser.get_log("performance")]
        return {e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"}


@pytest.fixture(scope="module")
def browser():
    if (browser := open_browser()) is None:
        pytest.skip("needs chromium and chromedriver on PATH")
    yield browser
    browser.quit()


@pytest.fixture
def page(browser, tmp_path):
    """Every test also holds that the page logs nothing and asks for nothing but itself."""
    page = Page(browser, tmp_path / "report.html")
    browser.get("about:blank")
    page.requests()
    yield page
    assert browser.get_log("browser") == []
    assert page.requests() - {"data:,"} == {page.path.as_uri()}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    for name in ("case1", "rescue-100", "ferry"):
        assert mrtas("solve", name, "-o", folder / name, "--generations", 40).code == 0
    (quiet := folder / "quiet.yaml").write_text("now: 30\nevents: [{sea_state: 1}]\n")
    for name, events in (("replan", SCENARIOS / "ferry-events.yaml"), ("kept", quiet)):
        options = "-o", folder / name, "--generations", 40, "--tolerance", "90%"
        assert mrtas("replan", folder / "ferry", events, *options).code == 0
    return {run.name: read_run(run) for run in folder.iterdir() if run.is_dir()}


def test_a_point_a_row_and_the_keys_each_change_the_chart_to_that_plan(page):
    result = sampled_result(awkward_mission())
    plans = result.plans
    page.open(result)
    assert page.shows(plans[0]) and not page.shows(plans[2])
    page.click('[data-point="3"]')
    assert page.shows(plans[2])
    page.press(Keys.ARROW_RIGHT)
    assert page.shows(plans[3])
    page.click('tr[data-plan="2"]')
    assert page.shows(plans[1])
    page.press(Keys.ARROW_LEFT * 3)
    assert page.shows(plans[0])
    page.click("#next")
    page.click("#gantt-in")
    assert page.shows(plans[1])
    ordered = [slot.task for usv in result.scenario.usvs for slot in plans[1].routes().get(usv.id, [])]
    assert page.texts("#orders b") == ordered


def test_each_step_along_the_front_says_what_it_buys(page):
    result = sampled_result(awkward_mission())
    points = (70, 546), (74, 535), (75, 534.5)
    plans = tuple(
        replace(plan, mct=mct, rc=rc) for plan, (mct, rc) in zip(result.plans, points, strict=False)
    )
    page.open(replace(result, plans=plans))
    steps = ["4 minutes sooner for 11 more", "1 minute sooner for 0.5 more", ""]
    assert page.texts("#plan-list td:last-child") == steps


def test_names_come_out_as_typed(page):
    result = sampled_result(awkward_mission())
    page.open(result)
    assert page.texts("h1") == [result.scenario.name]
    assert page.browser.title.startswith(result.scenario.name)
    for name in AWKWARD_NAMES:
        assert name in page.find("#orders").text
        assert name in page.texts("#graph tspan")
    assert "<i>$y$</i> (A:B)" in page.find("#loads").text


@pytest.mark.parametrize("width", [1280, 360])
@pytest.mark.parametrize("name", ["case1", "rescue-100", "ferry", "replan"])
def test_no_label_overlaps_another_or_is_clipped(page, runs, name, width):
    page.open(runs[name], width=width)
    assert page.run(BAD_LABELS) == []
    assert len(page.texts("#convergence svg")) == 3


@pytest.mark.parametrize("seed", range(4))
def test_odd_missions_draw_cleanly(page, seed):
    page.open(sampled_result(random_mission(seed, tasks=1 + 4 * seed, usvs=1 + seed, sea=True), draws=5))
    assert page.run(BAD_LABELS) == []


def test_a_mission_of_no_length_and_one_long_over_draw_cleanly(page):
    instant = Scenario("", (Usv("1"),), (Task("a", options=(Option("1", 0, 0),)),))
    page.open(sampled_result(instant))
    assert page.run(BAD_LABELS) == []
    page.open(sampled_result(replace(instant, progress=Progress(500, (Slot("a", "1", 0, 5, 0),)))))
    assert page.run(BAD_LABELS) == []
    assert page.find("#gantt .alert").rect["x"] > page.find("#gantt > div .strong").rect["x"] + 500


def test_a_visit_that_a_replan_takes_out_says_what_becomes_of_its_persons(page, runs):
    result = runs["replan"]
    unneeded = Change(result.scenario.tasks[0].id, "unneeded", result.scenario.usvs[0].id, None, 50, None)
    page.open(replace(result, advice=replace(result.advice, changes={pick_plan(result).id: (unneeded,)})))
    assert page.texts("#changes td")[-1] == "other visits take all who wait"


def test_a_replan_shows_now_and_what_changed(page, runs):
    result = runs["replan"]
    page.open(result)
    plan = pick_plan(result)
    assert "now 45" in page.texts("#gantt text")
    assert page.texts("#advice li") == list(result.advice.events)
    assert page.texts("#changes b") == [change.task for change in result.advice.changes[plan.id]]
    assert len(page.texts("#orders tr.past")) == len(result.scenario.progress.started)


def test_the_page_opens_on_the_kept_plan_where_that_is_the_advice(page, runs):
    page.open(runs["kept"])
    assert "keep the current plan" in page.find("#advice").text
    assert page.find("#plan-title").text == "The kept plan"
    assert page.shows(runs["kept"].advice.shifted)
    assert page.run(BAD_LABELS) == []


def test_the_soonest_plan_and_the_kept_plan_are_two_choices(page):
    result = soonest_result(replanned=True)
    page.open(result, report_html(result, pick_plan(result, "soonest")))
    assert page.texts("#plan-list button") == ["Soonest", "Kept", "1"]
    assert page.find("#plan-title").text == "The soonest plan"
    assert page.shows(result.soonest)
    assert page.find("#changes").text == "The changes of this plan are not on record."
    page.press(Keys.ARROW_RIGHT)
    assert page.find("#plan-title").text == "The kept plan"
    assert page.shows(result.advice.shifted)
    assert "survey" in page.find("#changes").text
    page.click("#plan-list tbody tr:first-child button")
    assert page.shows(result.soonest)
    assert page.texts("tr[aria-current=true] button") == ["Soonest"]
    assert page.run(BAD_LABELS) == []


def test_the_chart_zooms_and_shows_one_route(page):
    page.open(sampled_result(awkward_mission(), draws=1))
    assert any(label.startswith("180°") for label in page.texts("#map .axis"))
    assert len(page.texts("#map .route")) == 2
    page.find('#route-choice [value="1"]').click()
    assert len(page.texts("#map .route")) == 1
    before = page.texts("#map .axis")
    page.click("#map-in")
    assert page.texts("#map .axis") != before


@pytest.mark.parametrize(("width", "shift"), [(1280, 0), (360, 179.95)])
def test_a_rescue_has_its_warnings_people_and_chart(page, width, shift):
    result = rescue_result(shift, coast=island_coast(shift))
    page.open(result, width=width)
    assert page.run(BAD_LABELS) == []
    assert page.texts("#warnings li") == list(result.warnings)
    assert page.texts("#figures strong") == [
        "8 of 17 persons",
        "67.57 min",
        "02:21+1d",
        "34.49 L",
        "2 of 2 USVs",
    ]
    assert page.texts("#survivors li")[1] == "Landed: 6 at Town quay by 00:55+1d."
    assert "coach (<Far> too many" in page.find("#briefing .alarm").text
    assert page.texts("#urgent tbody .number") == ["6", "00:13+1d", "00:55+1d", "2", "01:51+1d", "02:21+1d"]
    tips = page.run("return [...document.querySelectorAll('#rescued circle')].map((dot) => dot.dataset.tip)")
    assert tips == [
        "Picked up: 6 by 00:13+1d",
        "Picked up: 8 by 01:51+1d",
        "Landed: 6 by 00:55+1d",
        "Landed: 8 by 02:21+1d",
    ]
    assert page.run(ON_LAND) == {"island": True, "lake": False, "route": False}


def test_the_page_and_the_terminal_give_the_same_orders(page):
    result = rescue_result(coast=island_coast())
    page.open(result)
    cells = ", ".join(
        f"#orders td[data-heading={name}]" for name in ("Position", "Course", "Depart", "Arrive")
    )
    rows = [line.split() for line in orders_text(result, result.plans[0], 100) if "°" in line]
    assert page.texts(cells) == [cell for row in rows for cell in (" ".join(row[1:3]), row[3], *row[5:7])]
    assert len(rows) == 10


@pytest.mark.parametrize("width", [1280, 360])
def test_a_rescue_opens_with_its_briefing_and_sets_warnings_apart_by_their_stake(page, width):
    moved = "task raft lies on land in c.geojson, and is moved 46 m to the nearest water, at 00°00.00′N."
    left = "6 PERSONS ON BOARD the lost USV x, from task raft."
    page.open(replace(rescue_result(), warnings=(moved, "passed over a column.", left)), width=width)
    assert page.texts("#briefing h2") == [
        "8 of 17 persons picked up by 01:45+1d; 8 landed by 02:15+1d.",
        "NOT REACHED: 9 persons.",
        "Limits BROKEN or at risk:",
    ]
    assert page.texts("#briefing li")[0].startswith("By 00:10+1d, USV life picks up 6 persons from raft")
    in_order = ["#briefing", "#grave-warnings", "#warnings", "#figures", "#front", "#orders", "#details"]
    assert sorted(in_order, key=lambda part: page.find(part).rect["y"]) == in_order
    assert page.find("#briefing").rect["y"] < 350
    assert page.find(".pointer a").get_attribute("hash") == "#grave-warnings"
    assert page.texts("#grave-warnings li") == [left]
    assert page.texts("#details li") == [moved]


def test_a_long_list_of_pickups_is_folded_but_is_whole(page):
    tasks = tuple(Task(f"t{number}", options=(Option("a", 1, 1),), persons=1) for number in range(23))
    page.open(sampled_result(Scenario("Many (synthetic)", (Usv("a"),), tasks), draws=1))
    assert page.find("#briefing").text.count("picks up") == 20
    page.click("#briefing summary")
    assert page.find("#briefing").text.count("picks up") == 23


def test_the_tiles_count_no_lost_usv_as_at_work_and_give_no_bounds(page):
    page.open(lost_lifeboat_result())
    tiles = dict(zip(page.texts("#figures dt"), page.texts("#figures dd"), strict=True))
    assert tiles["Picked up"] == "0 of 17 persons" + "17 not reached"
    assert tiles["At work"] == "0 of 2 USVs" + "1 lost; 1 with nothing to do"
    assert "bound" not in page.find("#figures").text.lower()


@pytest.mark.parametrize("width", [360, 740])
@pytest.mark.parametrize("name", ["case1", "rescue-100", "replan"])
def test_on_a_phone_nothing_is_hidden_in_a_box_that_scrolls(page, runs, name, width):
    page.open(replace(runs[name], warnings=tuple(f"doubt {number}" for number in range(40))), width=width)
    page.run("document.querySelectorAll('details:not([open]) summary').forEach((fold) => fold.click())")
    assert page.run(CLIPPED_BOXES) == []
    assert page.run("return document.documentElement.scrollWidth <= innerWidth")


def test_a_graph_too_wide_for_a_phone_becomes_a_list(page):
    page.open(sampled_result(awkward_mission(), draws=1), width=360)
    assert page.texts("#graph li") == [f"00{n - 1} → 00{n} {AWKWARD_NAMES[n]}" for n in range(1, 5)]


def test_each_usv_with_orders_prints_on_a_page_of_its_own(page):
    def pages():
        return len(re.findall(rb"/Type /Page\b", base64.b64decode(page.browser.print_page())))

    result = rescue_result()
    fleet = (*result.scenario.usvs, Usv("idle", speed=9))
    page.open(replace(result, scenario=replace(result.scenario, usvs=fleet)))
    page.run("addEventListener('beforeprint', () => (printed = byId('order-sheets').textContent))")
    with_orders = pages()
    assert page.run("return printed").count("Night rescue (synthetic). Times are on the clock") == 2
    page.run("byId('orders').hidden = true")
    assert with_orders - pages() == 2


def test_a_stop_where_the_usv_lies_already_has_no_leg(page):
    page.open(crowd_result())
    of_b = "#order-sheets details:last-child"
    assert page.texts(f"{of_b} [data-heading=Depart]") == ["0", "", "42", "77"]
    assert page.texts(f"{of_b} [data-heading=Start]") == ["30", "35", "72", "107"]


def test_the_nearest_miss_of_a_mission_with_a_clock_is_on_the_clock(page):
    page.open(hopeless_result(start=datetime.time(9, 0)))
    assert "after its deadline of 09:05" in page.find("#no-plan").text


def test_a_nearest_miss_is_marked_as_infeasible(page):
    result = hopeless_result()
    page.open(result)
    assert page.texts("#no-plan h2") == ["No feasible plan was found"]
    assert "its deadline of 5" in page.find("#no-plan").text
    assert "infeasible" in page.find("#plan-title").text
    assert page.find("#gantt [data-task]:has(.broken)").get_attribute("data-task") == "004"


def test_a_proof_that_no_plan_exists_gives_its_causes(page):
    page.open(replace(hopeless_result(), nearest_miss=None, stopped_by="infeasible", causes=("<too> late",)))
    assert page.texts("#no-plan :is(h2, li)") == ["No feasible plan exists", "<too> late"]
    assert page.texts("#gantt") == []


def test_printing_unfolds_every_order_of_the_chosen_plan(page, runs):
    page.open(runs["rescue-100"])
    page.run(
        "addEventListener('beforeprint', () => (printed = document.querySelectorAll('[open] b').length))"
    )
    assert base64.b64decode(page.browser.print_page()).startswith(b"%PDF")
    assert page.run("return printed") == 100
    assert page.texts("details[open]") == []


def test_a_thinned_front_says_so_and_keeps_the_picks_and_the_chosen_plan(page, monkeypatch):
    monkeypatch.setattr(report_data, "PLAN_BYTES", 20_000)
    result = crowded_front(random_mission(1, tasks=60), plans=50)
    page.open(result, report_html(result, result.plans[1]))
    held = [int(number) for number in page.texts("#plan-list button")]
    assert {2, *result.picks.values()} < set(held) and len(held) < 20
    assert f"holds {len(held)} of the 50 plans" in page.find("#thinned").text
    assert len(page.texts("#front-chart .point")) == 50
    assert page.texts("#plan-title") == ["Plan 2"]


def test_with_no_time_the_page_holds_just_the_picks():
    result = crowded_front(random_mission(1), plans=20)
    assert report_html(result, result.plans[0], seconds=0).count("<tr data-plan") == 3
    assert report_html(result, result.plans[0]).count("<tr data-plan") == 20


@pytest.mark.parametrize("ready", [0, 30])
def test_only_the_member_of_a_team_with_an_earlier_task_is_drawn_switching(page, ready):
    page.open(team_switching_result(ready))
    assert len(page.texts("#gantt > div .switching")) == 1
    switching, first_task = page.find("#gantt > div .switching").rect, page.find("[data-task=x] rect").rect
    assert first_task["y"] < switching["y"] < first_task["y"] + first_task["height"]


@pytest.mark.parametrize("is_replanned", [False, True])
def test_the_page_shows_each_visit_to_a_crowd_and_who_is_left(page, is_replanned):
    page.open(crowd_result(is_replanned))
    assert (len(page.texts("#gantt [data-task=ferry]")), page.texts("#gantt .team")) == (3, [])
    assert page.texts("#urgent td") == [
        *("diver (b) 12 min late", "1", "35", "112"),
        *("ferry (a, b) 22 min late", "23", "117", "152"),
    ]
    assert page.texts("#chain [data-heading=Start]") == ["30", "107"]
    assert "ferry (7 of 30 left)" in " ".join(page.texts("#map text"))
    assert page.texts("#order-sheets .tag.over") == ["22 min late", "12 min late"]
    assert not [tag for tag in page.texts("#order-sheets .tag") if tag.startswith("with")]
    assert page.texts("#order-sheets [data-heading='On board']")[-3:] == ["(+5) 6", "(−5) 1", "(−1) 0"]


@pytest.mark.parametrize(("name", "regions"), [("沈家门", {"SC"}), ("巡檢內港", {"TC"}), ("港の入口", set())])
def test_chinese_gets_fonts_with_its_own_forms(page, name, regions):
    result = rescue_result()
    page.open(replace(result, scenario=replace(result.scenario, name=name)))
    fonts = page.run("return getComputedStyle(document.querySelector('h1')).fontFamily")
    assert fonts.startswith("system-ui") and fonts.endswith("sans-serif")
    assert set(re.findall(r"Noto Sans CJK (\w+)", fonts)) == regions


URGENT_MARKS = """
const marks = document.querySelectorAll("#map .urgent");
return [...marks].map(({ cx, cy }) => [cx.baseVal.value, cy.baseVal.value]);
"""
# For each line of work that moves: whether it lies within the chart's frame, and where it ends.
MOVEMENTS = """
const frame = document.querySelector("#map .frame").getBBox();
return [...document.querySelectorAll("#map :is(.tow, .pattern, .drift)")].map((line) => {
  const { x, y, width, height } = line.getBBox();
  const end = line.getPointAtLength(line.getTotalLength());
  const inside = x > 0 && y > 0 && x + width < frame.width && y + height < frame.height;
  return { kind: line.getAttribute("class"), inside, end: [end.x, end.y] };
});
"""


@pytest.mark.parametrize(("shift", "now"), [(0, None), (179.95, 100)])
def test_the_chart_and_the_orders_show_work_that_moves(page, shift, now):
    result = moving_result(shift, now, coast=island_coast(shift))
    page.open(result)
    lines = page.run(MOVEMENTS)
    assert sorted(line["kind"] for line in lines) == ["drift", "drift", "pattern", "tow"]
    assert all(line["inside"] for line in lines)
    assert {"Tow or survey", "Search pattern", "Drift", "Last seen"} <= set(page.texts("#map-legend li"))
    marks = page.run(URGENT_MARKS)
    drift_ends = [line["end"] for line in lines if line["kind"] == "drift"]
    for end, mark in zip(sorted(drift_ends), sorted(marks), strict=True):
        assert end == pytest.approx(mark, abs=0.1)
    assert page.run(BAD_LABELS) == []

    in_text = [
        line.split() for line in orders_text(result, result.plans[0], 200) if line.startswith("  leg ")
    ]
    assert page.texts('tr.track [data-heading="Position"]') == [" ".join(row[2:4]) for row in in_text]
    assert page.texts('tr.track [data-heading="Arrive"]') == [row[-1] for row in in_text]
    assert any("drifting 0.4 kn toward 045°" in note for note in page.texts("tr.across"))
    page.open(result, width=390)
    assert page.run(BAD_LABELS) == []


def test_the_page_gives_each_plan_the_chance_and_the_times_of_its_replays(page):
    def job(name, **keys):
        return Task(name, options=(Option("quick", 30, 9), Option("lean", 100, 1)), **keys)

    tasks = (job("pump", deadline=101, urgency=1),)
    result = solve(Scenario("Tight", (Usv("quick"), Usv("lean")), tasks), generations=3, wait_slack="off")
    quick, lean = risk(result).plans
    page.open(result)
    assert page.texts("#plan-list td.number:nth-last-child(2)") == ["100%", f"{lean.chance:.0%}"]
    assert (
        f"end by {figure(quick.mct.p50)} min, and 9 in 10 by {figure(quick.mct.p90)}"
        in page.find("#risk").text
    )
    page.press(Keys.ARROW_RIGHT)
    assert f"keeps every limit is {lean.chance:.0%}" in page.find("#risk").text
    assert "our assumption, not measured data" in page.find("#risk").text
    assert f"The chance of keeping it is {lean.chance:.0%}." in page.find("#briefing").text


def test_a_large_mission_gets_fewer_replays_and_its_page_says_so(monkeypatch):
    monkeypatch.setattr(report_data, "DRAWN_DURATIONS", 12 * 150)
    result = crowded_front(random_mission(1, tasks=12), 2)
    assert "In 150 replays" in report_html(result, result.plans[0])


def test_a_large_front_is_replayed_in_part_and_its_page_says_so(page, monkeypatch):
    monkeypatch.setattr(report_data, "REPLAYED_TASKS", 1)
    result = crowded_front(random_mission(1, tasks=12), 3)
    assert "replayed 1 of its 3 plans" in report_html(result, result.plans[0])
    page.open(result)
    assert "Half of the replays end by" in page.find("#risk").text
    page.press(Keys.ARROW_RIGHT)
    assert "This plan was not replayed" in page.find("#risk").text
