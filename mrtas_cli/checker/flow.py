"""Maximum flow, by the method of Edmonds and Karp.

Two of the checker's questions come down to it: whether a team's members can fill its roles, and whether the
persons of teams can be split among their members' boats. Each holds exactly if all of a flow gets through.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Hashable
from itertools import pairwise

# The node to which all flow is sent.
SINK = object()


class FlowNetwork:
    """A node is any hashable value. Between two nodes there is at most one edge, in one direction."""

    def __init__(self) -> None:
        # How much more can be sent from one node to another. Flow along an edge can be sent back again, so
        # it counts as spare capacity in the opposite direction.
        self._spare: defaultdict[Hashable, Counter[Hashable]] = defaultdict(Counter)

    def add_edge(self, start: Hashable, end: Hashable, capacity: int) -> None:
        self._spare[start][end] = capacity

    def flow(self, start: Hashable, end: Hashable) -> int:
        """How much flows along an edge."""
        return self._spare[end][start]

    def send(self, source: Hashable, amount: int) -> int:
        """Send as much of the amount to the sink as can be, and return what is left over.

        What was sent before may be rerouted to make way, but all of it still arrives.
        """
        while amount and (path := self._shortest_path(source)):
            edges = list(pairwise(path))
            sent = min(amount, *(self._spare[start][end] for start, end in edges))
            for start, end in edges:
                self._spare[start][end] -= sent
                self._spare[end][start] += sent
            amount -= sent
        return amount

    def _shortest_path(self, source: Hashable) -> list[Hashable] | None:
        """The nodes from the source to the sink, along edges with spare capacity."""
        paths = {source: [source]}
        queue = deque([source])
        while queue:
            node = queue.popleft()
            for neighbour, spare in self._spare[node].items():
                if spare > 0 and neighbour not in paths:
                    paths[neighbour] = [*paths[node], neighbour]
                    if neighbour is SINK:
                        return paths[SINK]
                    queue.append(neighbour)
        return None
