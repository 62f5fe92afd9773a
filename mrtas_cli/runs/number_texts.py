"""The times and resources of schedules, as a run's files write them.

Turning a float into text is most of the work of writing a front. Its plans share most of their numbers, and
two files hold each plan, so the texts are remembered.
"""

_MOST_REMEMBERED = 2**17


class _Texts(dict[float, str]):
    """A look-up here takes less than half as long as one in `functools.lru_cache`."""

    def __missing__(self, number: float) -> str:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        # 2 and 2.0 are one key, so they need one text.
        text = self[number] = str(number).removesuffix(".0")
        return text


number_text = _Texts().__getitem__
