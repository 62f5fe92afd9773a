from mrtas_cli.views.text import printable, table, wrap

HEADERS = "Task", "Name", "End"
ROWS = [("a", "Sweep the northern sector", "7.25"), ("b", "搜索", "120")]


def test_control_characters_are_shown_not_obeyed():
    assert printable("\x1b[2J[red]a\nb\u202e搜") == r"\x1b[2J[red]a\nb\u202e搜"


def test_wrapping_counts_wide_characters_twice():
    assert wrap("搜索区域 ab cd", 6, hanging=" ") == ["搜索区", " 域 ab", " cd"]


def test_a_narrowing_table_wraps_then_drops_its_spare_column_then_turns_into_paragraphs():
    assert table(HEADERS, ROWS, "llr", 32, spare=["Name"]) == [
        "Task  Name                   End",
        "a     Sweep the northern    7.25",
        "      sector",
        "b     搜索                120",
    ]
    assert table(HEADERS, ROWS, "llr", 20, spare=["Name"]) == ["Task     End", "a       7.25", "b     120"]
    assert table(HEADERS, ROWS[1:], "llr", 14) == ["Task b, Name", "  搜索, End", "  120"]
