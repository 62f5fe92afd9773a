from mrtas_cli.runs import number_texts
from mrtas_cli.runs.number_texts import number_text


def test_a_number_reads_back_as_itself_and_a_whole_one_has_no_point():
    numbers = [70100.0, 70100, 0, 10.05, 0.000001, 123456789.000001]
    assert list(map(number_text, numbers)) == ["70100", "70100", "0", "10.05", "1e-06", "123456789.000001"]


def test_texts_stay_right_when_there_are_too_many_to_remember(monkeypatch):
    monkeypatch.setattr(number_texts, "_MOST_REMEMBERED", 3)
    numbers = [whole + 0.123 for whole in range(10)] * 2
    assert [float(number_text(number)) for number in numbers] == numbers
    assert len(number_text.__self__) <= 3
