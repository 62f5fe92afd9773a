"""A synthetic ferry with more persons than any boat holds, whose every figure can be worked out by hand.

All places lie on one line. The boats start at mile 0, make a mile a minute, and spend 1 a minute under way.
"""

from dataclasses import replace

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Haven
from mrtas_cli.scheduling.chromosomes import validate_chromosome
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.problem import Problem
from tests.checker.by_hand import boat, job, mission
from tests.replanning import north

HAVENS = Haven("quay", north(5), time=3), Haven("clinic", north(20), time=1)
# A takes three, lands them and comes back for one, while B takes three.
SHUTTLE = "ferry:A*3 ferry:B*3 quay:A ferry:A quay:A quay:B"


def ferry(*others, usvs=None, havens=HAVENS, **keys):
    """Seven persons wait at mile 10. A visit takes 4 minutes and 2 for each person, and costs 5."""
    crowd = job("ferry", 10, **{"persons": 7, "duration": 4, "resource": 5, "boarding": 2} | keys)
    fleet = usvs or (boat("A", capacity=3), boat("B", capacity=3, ready=1))
    return mission(crowd, *others, usvs=fleet, havens=havens)


def decoded(scenario, genes, allow_late=False):
    """The plan of genes such as "ferry:A*2 quay:A"."""
    sequence, usvs = [], []
    for word in genes.split():
        gene, _, count = word.partition("*")
        stop, usv = gene.split(":")
        sequence += [stop] * int(count or 1)
        usvs += [usv] * int(count or 1)
    validate_chromosome(scenario, sequence, usvs)
    return decode_lists(Problem(scenario), sequence, usvs, "greedy", allow_late).plan


def replanned(scenario, plan, now, **keys):
    """The mission with all stops that began before `now` as its past. No boat may be under way then."""
    past = Progress(
        now,
        started=tuple(slot for slot in plan.schedule if slot.start < now),
        calls=tuple(call for call in plan.calls if call.start < now),
        shares=tuple(share for share in plan.shares if share.start < now),
        **keys,
    )
    return replace(scenario, progress=past)
