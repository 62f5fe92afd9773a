import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mrtas_cli.model.chromosomes import list_item, read_list


@pytest.mark.parametrize(
    "text",
    [
        "4,6,17",
        " 4, 6,\n17, ",
        "4 6\t17",
        "[4, 6, 17]",
        "(4;6;17)",
        "['4', '6', '17']",
        '["4","6","17"]',
        '"4,6,17"',
        "4，6、17",
        "4 → 6 → 17",
        "[[ 4  6 17]]",
    ],
)
def test_lists_as_people_paste_them(text):
    assert read_list(text, {"4", "6", "17"}) == ["4", "6", "17"]


def test_unquoted_ids_may_hold_spaces_and_brackets():
    assert read_list("[scout a, sweep (north)]", {"scout a", "sweep (north)"}) == ["scout a", "sweep (north)"]


def test_an_unknown_id_is_kept_for_the_error():
    assert read_list("4, 66, 17", {"4", "6", "17"}) == ["4", "66", "17"]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.lists(st.text("ab1,;'\"[]( =“”", min_size=1, max_size=4).filter(lambda s: s == s.strip()), min_size=1)
)
def test_written_lists_read_back(names):
    assert read_list(f"[{','.join(map(list_item, names))}]", set(names)) == names
