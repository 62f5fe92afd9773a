"""New plans from the early part of one plan and the late part of another.

Under dense precedence the phases of a mission hardly interact, so gains in different ones can be combined.
"""

from mrtas_cli.jit import kernel
from mrtas_cli.search.kernels.archive import count_up_to
from mrtas_cli.search.kernels.bundles import Genes, Mission, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.moead.variation import Buffers
from mrtas_cli.search.sweeps.scoring import Scorer, score_and_offer


@kernel
def splice(
    mission: Mission,
    sea: Sea | None,
    donor: tuple[Genes, int],
    child: Genes,
    tries: int,
    buffers: Buffers,
    scorer: Scorer,
) -> None:
    """Half of the tries join a plan of the front to `donor`, a chromosome with about the given MCT.

    That saves the good phases of a schedule that is not good as a whole.
    """
    front, taken, random = scorer.front, buffers.waiting, buffers.random
    tasks = len(mission.release)
    for _ in range(tries):
        size, with_donor = front.size[0], below(random, 2)
        index = count_up_to(front, donor[1]) if with_donor else below(random, size)
        # Mostly a near neighbour, sometimes a far one.
        away = int((2 * uniform(random) - 1) ** 3 * size) + 2 * below(random, 2) - 1
        early, early_row = (donor[0], 0) if with_donor else (front.genes, front.row[index] + 0)
        late, late_row = front.genes, front.row[min(max(index + away, 0), size - 1)] + 0
        if below(random, 2):
            early, early_row, late, late_row = late, late_row, early, early_row

        cut = below(random, tasks)
        for position in range(tasks):
            task = early.order[early_row, position]
            taken[task], child.order[0, position] = position < cut, task
            child.option[0, task] = (
                early.option[early_row, task] if taken[task] else late.option[late_row, task]
            )
        for task in late.order[late_row]:
            if not taken[task]:
                child.order[0, cut] = task
                cut += 1
        score_and_offer(mission, sea, child, scorer, False)
