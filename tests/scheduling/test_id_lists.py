import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mrtas_cli
from mrtas_cli.scheduling.id_lists import list_item, read_list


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
        "[4.0, 6.0, 17.0]",
        str(np.array([4.0, 6.0, 17.0])),
        repr(np.array([4.0, 6.0, 17.0], np.float32)),
        repr(np.array([4, 6, 17], np.uint8)),
        repr(np.array(["4", "6", "17"])),
        str(list(np.array([4, 6, 17]))),
        str(list(np.array([4.0, 6.0, 17.0]))),
        str(list(np.array(["4", "6", "17"]))),
        "4.000000000000000000e+00 6.000000000000000000e+00 1.700000000000000000e+01",
        "seq =\n\n     4     6    17\n",
        "ans =\n\n  1×3 int32 row vector\n\n    4    6   17\n",
        "ans =\n\n  Columns 1 through 2\n\n    4.0000    6.0000\n\n  Column 3\n\n   17.0000\n",
        " Columns 1 and 2:\n\n    4    6\n\n Column 3:\n\n   17\n",
        "ans = 1×3\n     4     6    17",
        "int32([4 6 ...\n 17])",
        np.array([4.0, 6.0, 17.0]),
    ],
)
def test_lists_as_people_paste_them(text):
    assert read_list(text, {"4", "6", "17"}) == ["4", "6", "17"]


def test_unquoted_ids_may_hold_spaces_and_brackets():
    assert read_list("[scout a, sweep (north)]", {"scout a", "sweep (north)"}) == ["scout a", "sweep (north)"]


def test_an_id_is_taken_as_typed_before_it_is_taken_for_a_printed_number():
    assert read_list("[1.0, 1, 2.]", {"1", "1.0", "2"}) == ["1.0", "1", "2"]
    assert read_list("Column 3, array", {"Column 3", "array"}) == ["Column 3", "array"]
    assert read_list("[3.5 007]", {"3", "4", "7"}) == ["3.5", "007"]


def test_a_list_that_numpy_has_shortened_is_refused_for_that():
    with pytest.raises(mrtas_cli.InputError, match="tolist"):
        mrtas_cli.decode("case1", str(np.arange(2000)), "1")


def test_an_unknown_id_is_kept_for_the_error():
    assert read_list("4, 66, 17", {"4", "6", "17"}) == ["4", "66", "17"]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.lists(st.text("ab1,;'\"[]( =“”", min_size=1, max_size=4).filter(lambda s: s == s.strip()), min_size=1)
)
def test_written_lists_read_back(names):
    assert read_list(f"[{','.join(map(list_item, names))}]", set(names)) == names
