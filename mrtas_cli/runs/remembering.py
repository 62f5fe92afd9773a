"""Text that several files of a run hold is worked out once."""

import functools
import weakref
from collections.abc import Callable
from typing import TypeVar

Subject = TypeVar("Subject")
Answer = TypeVar("Answer")


def once_per_object(function: Callable[[Subject], Answer]) -> Callable[[Subject], Answer]:
    """Remember the answer for a frozen object, for as long as that lives.

    The key is its identity, because comparing scenarios or plans by value would go through every task.
    """
    answers: dict[int, Answer] = {}

    @functools.wraps(function)
    def remembered(subject: Subject) -> Answer:
        identity = id(subject)
        if identity not in answers:
            answers[identity] = function(subject)
            # The entry goes when the object does, since Python may then give its identity to another.
            weakref.finalize(subject, answers.pop, identity)
        return answers[identity]

    return remembered
