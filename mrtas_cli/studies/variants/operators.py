"""The ways in which a variant can make a child, which goes into the population's last row."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.archive import copy_row
from mrtas_cli.search.kernels.bundles import Genes, Indices, Mission, RandomState, Reals
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.moead import variation
from mrtas_cli.search.moead.variation import Buffers

# The pool that a policy chooses from; and the paper's variation, and differential evolution.
BOTH_CROSSOVERS, ORDER_ONLY, USVS_ONLY, BOTH_MUTATIONS, PUBLISHED, DIFFERENTIAL = range(6)
POOL = 4

DIFFERENCE_WEIGHT = 0.5
DISTRIBUTION_INDEX = 20.0


@inlined
def from_pool(
    mission: Mission, genes: Genes, mates: tuple[int, int], operator: int, buffers: Buffers
) -> None:
    child = len(genes.order) - 1
    copy_row(genes, mates[0], genes, child)
    order, option, random = genes.order[child], genes.option[child], buffers.random
    if operator in (BOTH_CROSSOVERS, ORDER_ONLY):
        variation.order_crossover(order, genes.order[mates[1]], buffers)
        variation.repair(mission, order, buffers)
    if operator in (BOTH_CROSSOVERS, USVS_ONLY):
        variation.multi_point_crossover(option, genes.option[mates[1]], random)
    if len(order) and operator in (ORDER_ONLY, BOTH_MUTATIONS):
        _reinsert(mission, order, buffers)
    if len(order) and operator in (USVS_ONLY, BOTH_MUTATIONS):
        task = below(random, len(order))
        option[task] = variation.random_option(mission, task, random)


@inlined
def _reinsert(mission: Mission, order: Indices, buffers: Buffers) -> None:
    """Move a task to any place between its last predecessor and its first successor."""
    for position in range(len(order)):
        buffers.position[order[position]] = position
    at = below(buffers.random, len(order))
    task, low, high = order[at], 0, len(order) - 1
    for link in range(mission.predecessors.first[task], mission.predecessors.first[task + 1]):
        low = max(low, buffers.position[mission.predecessors.tasks[link]] + 1)
    for link in range(mission.successors.first[task], mission.successors.first[task + 1]):
        high = min(high, buffers.position[mission.successors.tasks[link]] - 1)
    to = low + below(buffers.random, high - low + 1)
    step = 1 if to > at else -1
    for position in range(at, to, step):
        order[position] = order[position + step]
    order[to] = task


@inlined
def differential(keys: Reals, member: int, mates: tuple[int, int], random: RandomState) -> None:
    """The member's keys plus half the difference of its mates', then polynomial mutation of about one."""
    child, count = len(keys) - 1, keys.shape[1]
    for index in range(count):
        key = keys[member, index] + DIFFERENCE_WEIGHT * (keys[mates[0], index] - keys[mates[1], index])
        key = min(max(key, 0.0), 1.0)
        if uniform(random) * count < 1:
            # Deb's bounded form, written for a step down; a step up is its mirror image.
            down, draw = uniform(random) < 0.5, uniform(random)
            room, power = key if down else 1 - key, DISTRIBUTION_INDEX + 1
            step = 1 - (draw + (1 - draw) * (1 - room) ** power) ** (1 / power)
            key = min(max(key - step if down else key + step, 0.0), 1.0)
        keys[child, index] = key


@inlined
def from_keys(mission: Mission, keys: Reals, genes: Genes, buffers: Buffers) -> None:
    """Of the tasks whose predecessors are out, the least key goes next. A second key picks its USV."""
    child, tasks, heap = len(keys) - 1, len(mission.release), buffers.free
    # A heap entry holds a key in its high part, and the task as the remainder.
    levels, size = 2**32 // max(1, tasks) - 1, 0
    for task in range(tasks):
        first, count = mission.first_option[task], mission.first_option[task + 1] - mission.first_option[task]
        genes.option[child, task] = first + min(int(keys[child, tasks + task] * count), count - 1)
        buffers.draft[task] = int(keys[child, task] * levels) * tasks + task
        buffers.waiting[task] = mission.predecessors.first[task + 1] - mission.predecessors.first[task]
        if not buffers.waiting[task]:
            _push(heap, size, buffers.draft[task])
            size += 1
    for position in range(tasks):
        size -= 1
        genes.order[child, position] = task = _pop(heap, size) % tasks
        for link in range(mission.successors.first[task], mission.successors.first[task + 1]):
            successor = mission.successors.tasks[link]
            buffers.waiting[successor] -= 1
            if not buffers.waiting[successor]:
                _push(heap, size, buffers.draft[successor])
                size += 1


@inlined
def _push(heap: Indices, size: int, value: int) -> None:
    """Add a value to a binary heap that holds `size` values."""
    while size and heap[(size - 1) >> 1] > value:
        heap[size] = heap[(size - 1) >> 1]
        size = (size - 1) >> 1
    heap[size] = value


@inlined
def _pop(heap: Indices, size_after: int) -> int:
    """Take the least value off a binary heap, which then holds `size_after` values."""
    least: int = heap[0]
    value, hole = heap[size_after], 0
    while 2 * hole + 1 < size_after:
        child = 2 * hole + 1
        if child + 1 < size_after and heap[child + 1] < heap[child]:
            child += 1
        if value <= heap[child]:
            break
        heap[hole], hole = heap[child], child
    heap[hole] = value
    return least
