"""Random numbers (SplitMix64) from a state that the caller owns, so that threads cannot affect them."""

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import RandomState


def random_state(seed: int, stream: int = 0) -> RandomState:
    # A kernel advances only the first word. The rest keep other threads' states off its cache line.
    return np.random.SeedSequence([seed, stream]).generate_state(16, np.uint64).astype(np.uint64)


@inlined
def random_bits(state: RandomState) -> int:
    """32 random bits."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(32))  # type: ignore[return-value]


@inlined
def below(state: RandomState, limit: int) -> int:
    """A whole number from 0 up to, but not including, `limit`."""
    return (random_bits(state) * limit) >> 32


@inlined
def uniform(state: RandomState) -> float:
    """A number from 0 up to, but not including, 1."""
    return random_bits(state) / 4294967296.0


@inlined
def coin_flip(state: RandomState) -> bool:
    return below(state, 2) == 1
