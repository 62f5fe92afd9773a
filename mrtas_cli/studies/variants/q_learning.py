"""Q-learning of operators. The state is 1 after a child that improved a member, and else 0."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import RandomState, Reals
from mrtas_cli.search.kernels.chance import below, uniform

EXPLORATION = 0.1
LEARNING_RATE = 0.1
DISCOUNT = 0.9


@inlined
def choose(values: Reals, row: int, random: RandomState) -> int:
    """The operator with the highest value in the row, ties at random; now and then any."""
    count = values.shape[1]
    if uniform(random) < EXPLORATION:
        return below(random, count)
    best, ties = 0, 1
    for operator in range(1, count):
        if values[row, operator] > values[row, best]:
            best, ties = operator, 1
        elif values[row, operator] == values[row, best]:
            ties += 1
            best = best if below(random, ties) else operator
    return best


@inlined
def learn(values: Reals, state: int, operator: int, success: int) -> None:
    """A failure's reward is -1, and a success's 0."""
    onward = values[success, 0]
    for other in range(1, values.shape[1]):
        onward = max(onward, values[success, other])
    values[state, operator] += LEARNING_RATE * (success - 1 + DISCOUNT * onward - values[state, operator])
