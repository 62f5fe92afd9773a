"""A table in Chinese means what the same table means in English."""

import pytest

from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.tables.headings.spellings import KEYS, MEANINGS
from mrtas_cli.wording.faults import InputError
from tests.formats.tables.test_event_tables import meaning
from tests.spreadsheets import csv_of, workbook_of

ENGLISH = """\
Task,Name,Available USVs,Duration (h),Resource (L),Predecessors,Lat,Lon,Deadline,People,Urgency,Boats needed
A,one,rib,0.5,10,,30.5,122.25,08:30,4,critical,
B,two,tug,1.5,20,,30.6,122.3,01:00+1d,,low,2
C,three,"rib, tug",2,5,"A, B",30.7,122.4,,,normal,

USV,Type,Lat,Lon,Speed (km/h),Transit resource (L/h),Endurance (L),Capacity,End,Until
R1,rib,30,122,40,60,900,8,start,18:00
T1,tug,30,122,20,50,900,0,P,
T2,tug,30,122,20,50,900,0,,

Haven,Lat,Lon,Time (min),Refuels
P,30,122.1,12,yes
Q,30,122.2,6,no

Setting,Value
name,drill
start,2026-09-16 06:00
sea_state,3
"""
SIMPLIFIED = """\
序号,任务编号,任务名称,可用船型,作业时间（小时）,油耗/升,前置任务,纬度,经度,最晚完成,人数,优先级,所需船数
1,A,one,rib,0.5,10,无,北纬30度30分,东经122°15′,8点半,4人,紧急,
2,B,two,tug,1小时30分钟,20升,,30.6,122.3,次日01:00,,低,2艘
3,C,three,rib、tug,2,5,A和B,30.7,122.4,,,一般,
注：数据为虚构

船名,船型,纬 度,经 度,航速(公里/小时),航行油耗(升每小时),油箱【升】,载客(人),返回,最晚返港
R1,rib,30,122,40,60,900,8,起点,下午6点
T1,tug,30,122,20,50,900,0,P,
T2,tug,30,122,20,50,900,0,否,

港口,经纬度,靠泊时间(分钟),可加油
P,"122.1, 30",12,是
Q,"122.2, 30",6,否

参数,值
名称,drill
开始时间,2026年9月16日6时00分
海况,3级
"""
TRADITIONAL = """\
任務編號,任務名稱,可用船隻,預計作業時間(小時),油耗(公升),前置任務1,前置任務2,緯度,經度,截止時間,人數,優先級,所需船數
A,one,rib,0.5,10,無,,北緯30度30分,東經122度15分,8點30分,4名,緊急,
B,two,tug,90分鐘,20,,,30.6,122.3,次日1:00,,較低,2
C,three,rib或tug,2,5,A,B,30.7,122.4,,,中,

船名,類型,緯度,經度,航速(公里/小時),航行油耗(升/小時),油箱容量(升),載客人數,終點,最晚返港時間
R1,rib,30,122,40,60,900,8,出發點,18:00
T1,tug,30,122,20,50,900,0,P,
T2,tug,30,122,20,50,900,0,,

碼頭,緯度,經度,停靠時間(分鐘),是否加油
P,30,122.1,12,有
Q,30,122.2,6,沒有

設置,數值
名稱,drill
開始時間,2026/9/16 6:00
海況,3
"""


def read(text, encoding="utf-8"):
    return parse_scenario(text.encode(encoding), "m.csv")


def one_task(**cells):
    """A task with these columns besides those that it needs."""
    row = {"任务": "A", "可用船只": "S1", "作业时间": 5, "油耗": 1} | cells
    return read(csv_of([row, row.values()]))


@pytest.mark.parametrize(
    ("text", "encoding"), [(SIMPLIFIED, "utf-8"), (SIMPLIFIED, "gbk"), (TRADITIONAL, "utf-8")]
)
def test_the_mission_is_that_of_the_english_table(text, encoding):
    scenario = read(text, encoding)
    assert scenario == read(ENGLISH)
    assert [text for text in scenario.warnings if "passed over" in text and "注：" not in text] == []


@pytest.mark.parametrize("kind", KEYS)
def test_every_column_has_a_chinese_heading(kind):
    in_english, in_chinese = (
        {meant.role for words, meant in MEANINGS[kind].items() if words.isascii() == is_english}
        for is_english in (True, False)
    )
    assert (in_english & KEYS[kind].keys()) - in_chinese == set()


@pytest.mark.parametrize(
    "title",
    ["作业时间 Duration (h)", "Duration (h)\n作业时间", "作业时间(Duration)(h)", "Duration/作业时间 (小时)"],
)
def test_a_heading_may_be_in_both_languages(title):
    scenario = read(csv_of([["任务Task", "USV 无人艇", title, "油耗 Fuel"], ["A", "S1", 2, 1]]))
    assert (scenario.time_unit, scenario.tasks[0].options[0].duration, scenario.warnings) == ("h", 2, ())


def test_a_chinese_column_beside_an_english_one_is_passed_over():
    scenario = read("任务,Job,USV,Duration,Resource,After\n搜索,a,S1,5,1,\n拖带,b,S1,5,1,a\n")
    assert [task.id for task in scenario.tasks] == ["a", "b"]
    assert "passed over the column '任务'" in scenario.warnings[0]


@pytest.mark.parametrize(("word", "weight"), [("低", 2), ("中", 6), ("高", 20), ("紧急", 60), ("特急", 60)])
def test_a_word_of_urgency_counts_for_each_person(word, weight):
    assert one_task(人数=2, 优先级=word).tasks[0].urgency == weight


@pytest.mark.parametrize("rank", [1, "1级", "一级"])
def test_a_numbered_priority_is_not_guessed(rank):
    scenario = one_task(优先级=rank)
    assert (scenario.tasks[0].urgency, "passed over" in scenario.warnings[0]) == (None, True)


@pytest.mark.parametrize("typed", ["5分钟+30秒/人", "5＋每人30秒"])
def test_a_time_for_each_person_is_a_boarding_time(typed):
    (task,) = one_task(作业时间=typed, 人数=9).tasks
    assert (task.options[0].duration, task.boarding) == (5, 0.5)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("任务,船只,时长,油耗,最晚开始\nA,S1,5,1,20\n", "a limit that mrtas cannot honour"),
        ("任务,船只,时长,油耗,前置任务\nA,S1,5,1,\nB,S1,5,1,\nC,S1,5,1,A或B\n", "is a choice"),
        ("任务,船只,时长(海里),油耗\nA,S1,5,1\n", "cannot be in '海里'"),
        ("任务,船只,时长,油耗\nA,S1,约5分钟,1\n", "约5分钟"),
        ("任务,船只,时长,油耗,优先级\nA,S1,5,1,高\nB,S1,5,1,看情况\n", "看情况"),
    ],
)
def test_what_cannot_be_honoured_is_a_fault(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


@pytest.mark.parametrize(
    ("cell", "fleet"), [("协和 1", ["协和 1"]), ("和平号", ["和平号"]), ("S1和S2", ["S1", "S2"])]
)
def test_a_conjunction_does_not_split_a_boats_name(cell, fleet):
    assert [usv.id for usv in one_task(可用船只=cell).usvs] == fleet


def test_twelve_in_the_morning_is_not_guessed():
    with pytest.raises(InputError, match="上午12点"):
        read(SIMPLIFIED.replace("8点半", "上午12点"))


def test_a_lone_time_with_a_full_width_colon_is_no_remark():
    events = parse_events("当前时间,事件,船只\n07：00,,\n,失联,T1\n".encode(), "e.csv", read(ENGLISH))
    # The mission counts in hours from 06:00.
    assert (events.now, events.warnings) == (1, ())


def test_events_are_those_of_the_english_table():
    english = "Now,Event,Task,USV,Value\n07:00,delay,A,,20 min\n,usv_lost,,T1,\n,urgency,B,,high\n"
    chinese = "当前时间,事件,任务,船只,值\n7点,延误,A,,20分钟\n,失聯,,T1,\n,优先级,B,,高\n"
    expected, found = (parse_events(text.encode(), "stdin", read(ENGLISH)) for text in (english, chinese))
    assert meaning(found) == meaning(expected)


def test_units_may_stand_in_a_row_of_their_own():
    rows = [["任务", "船只", "时长", "油耗"], [None, None, "小时", "升"], ["A", "S1", 2, 7]]
    scenario = parse_scenario(workbook_of(任务=rows), "m.xlsx")
    assert (scenario.time_unit, scenario.resource_unit, scenario.warnings) == ("h", "L", ())
