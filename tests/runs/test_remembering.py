import weakref
from dataclasses import dataclass

from mrtas_cli.runs.remembering import once_per_object


@dataclass(frozen=True)
class Named:
    name: str


@once_per_object
def shouted(subject):
    return Named(subject.name.upper())


def test_an_answer_is_kept_for_as_long_as_its_object_lives():
    subject = Named("a")
    answer = weakref.ref(shouted(subject))
    assert shouted(subject) is answer()
    del subject
    assert answer() is None
    assert shouted(Named("b")) == Named("B")
