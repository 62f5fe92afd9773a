"""Hold each drifting task where the plan in hand meets it.

An anneal reads legs from a fixed table. The kernels here move the drifting tasks in that table, and in the
durations of their options, so that the times of one given plan come out as the walk would have them.
"""

import math

from mrtas_cli.jit import inlined, kernel, subroutine
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.kernels.bundles import Genes, Reals, Sea, signed
from mrtas_cli.search.kernels.legs import miles_between, resource_under_way, sailing, speed_factor
from mrtas_cli.search.routing.bundles import Network, Rescue, Routes
from mrtas_cli.search.routing.drift_tables import NO_TARGET, Drifts
from mrtas_cli.search.routing.editing import edit, edit_boat, join
from mrtas_cli.search.routing.parameters import DRIFT
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, Node
from mrtas_cli.search.routing.timing import update_end

# In place of the start of work on a target that cannot be met.
_NEVER = -1


@kernel
def meet_targets(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, drifts: Drifts, genes: Genes
) -> None:
    """Go through the plan in hand, whose genes these are, and place each drifting task where it is met.

    Only the legs that the plan sails are tabled anew. The routes must then be read from the genes again.
    """
    for position in range(len(routes.order)):
        task = signed(genes.order[0, position])
        if drifts.target_of[task] != NO_TARGET:
            if routes.nodes[task].usv == NO_USV:
                _place(network, sea, drifts, task, drifts.held_at[task])
            else:
                _meet(network, sea, rescue, routes, drifts, task)
        update_end(network, routes, task)


@kernel
def hold_target(network: Network, sea: Sea, drifts: Drifts, task: int, start: int) -> None:
    """Place a drifting task as for work that starts then, whatever the plan in hand does."""
    _place(network, sea, drifts, task, start)


@kernel
def table_moved_targets(sea: Sea, drifts: Drifts) -> None:
    """Table all legs to and from each task that has drifted some way since they were last tabled."""
    for task in range(sea.tasks):
        if drifts.target_of[task] == NO_TARGET:
            continue
        steps = abs(drifts.held_at[task] - drifts.tabled_at[task]) / sea.step
        if steps * drifts.targets[drifts.target_of[task]].miles_per_step > DRIFT.stale_miles:
            drifts.tabled_at[task] = drifts.held_at[task]
            for place in range(len(sea.miles)):
                _table_leg(sea, drifts, task, place)
                _table_leg(sea, drifts, place, task)


@inlined
def _meet(network: Network, sea: Sea, rescue: Rescue, routes: Routes, drifts: Drifts, task: int) -> None:
    """Place a task that has a route, and bring its nodes and their legs up to date."""
    nodes, ready = routes.nodes, network.tasks[task].release
    for link in range(network.predecessors.first[task], network.predecessors.first[task + 1]):
        ready = max(ready, nodes[network.predecessors.tasks[link]].end)
    start = _joint_meeting(sea, rescue, routes, drifts, task, ready)
    _place(network, sea, drifts, task, ready if start == _NEVER else start)

    arrival, member = ready, task
    while member != NO_NODE:
        node = nodes[member]
        source = _last_place(rescue, nodes[node.previous])
        _table_leg(sea, drifts, source, task)
        arrival = max(arrival, drifts.leaves[node.usv] + sailing(sea, node.usv, source, task)[0])
        member = node.next_member

    # An anneal starts the work on arrival. That may be a step before the meeting, since legs are rounded, and
    # the work is made that much longer. Work on a target that is never met takes too long for any plan.
    added = NO_WAY if start == _NEVER else max(0, start - arrival)
    duration, member = 0, task
    while member != NO_NODE:
        option = network.option_of[task, nodes[member].usv]
        network.duration[option] += added
        duration = max(duration, network.duration[option])
        member = nodes[member].next_member
    duration += network.tasks[task].boarding * nodes[task].boards
    if start != _NEVER and drifts.targets[drifts.target_of[task]].drifts_on:
        _place_way_out(sea, drifts, task, arrival + duration)

    member = task
    while member != NO_NODE:
        node = edit(routes, member)
        edit_boat(routes, node.usv).busy += duration - node.duration
        node.duration = duration
        _table_leg(sea, drifts, task, _first_place(rescue, node, nodes[node.next].place))
        for before, after in ((node.previous, member), (member, node.next)):
            join(network, sea, rescue, routes, before, after)
        member = node.next_member


@inlined
def _joint_meeting(sea: Sea, rescue: Rescue, routes: Routes, drifts: Drifts, task: int, ready: int) -> int:
    """The first start from `ready` on at which every member can be where the target then is, or _NEVER."""
    nodes, size, member = routes.nodes, 0, task
    while member != NO_NODE:
        node = nodes[member]
        previous = nodes[node.previous]
        last_leg, _ = sailing(sea, node.usv, _last_place(rescue, previous), task)
        drifts.leaves[node.usv] = previous.end + previous.leg_time - last_leg
        size, member = size + 1, node.next_member

    # The members take turns to put the start off, until all of them agree.
    start, agreed, member = ready, 0, task
    for _ in range(DRIFT.most_strides * size):
        node = nodes[member]
        meeting = _meeting(sea, drifts, task, node.usv, _last_place(rescue, nodes[node.previous]), start)
        agreed = agreed + 1 if meeting == start else 1
        start = meeting
        if start == _NEVER or agreed == size:
            return start
        member = task if node.next_member == NO_NODE else node.next_member
    return _NEVER


@subroutine
def _meeting(sea: Sea, drifts: Drifts, task: int, usv: int, source: int, not_before: int) -> int:
    """As `scheduling.meeting.first_meeting`, for a USV that comes from the place `source`."""
    target, leaves = drifts.targets[drifts.target_of[task]], drifts.leaves[usv]
    speed_ratio = target.miles_per_step * sea.pace[usv] / speed_factor(sea, source, task)
    start = max(leaves, not_before)
    for _ in range(DRIFT.most_strides):
        if start > target.last_start:
            break
        _place_way_in(sea, drifts, task, start)
        _table_leg(sea, drifts, source, task)
        short = leaves + sailing(sea, usv, source, task)[0] - start
        if short <= 0:
            return start
        # A stride is no longer than the gap can close, and ends a whole number of steps after `leaves`.
        stride = max(1, int((short - sea.step) / (1 + speed_ratio)))
        start = leaves - (leaves - start - stride) // sea.step * sea.step
    return _NEVER


@inlined
def _last_place(rescue: Rescue, node: Node) -> int:
    """The last place that the leg from this node passes before it ends."""
    if node.call == NO_CALL:
        return node.place
    return rescue.havens[rescue.chain_havens[rescue.chain_first[node.call + 1] - 1]].place


@inlined
def _first_place(rescue: Rescue, node: Node, next_place: int) -> int:
    """The first place that the leg from this node reaches."""
    if node.call == NO_CALL:
        return next_place
    return rescue.havens[rescue.chain_havens[rescue.chain_first[node.call]]].place


@subroutine
def _place(network: Network, sea: Sea, drifts: Drifts, task: int, start: int) -> None:
    """Put the task where it is at `start`, and give its options the track that it then has."""
    number = drifts.target_of[task]
    drifts.held_at[task] = start
    _place_way_in(sea, drifts, task, start)
    _place_way_out(sea, drifts, task, start)
    miles = drifts.track_miles[number, _station(drifts, number, start)]
    if drifts.targets[number].has_anchor:
        miles += miles_between(sea.vectors, task, drifts.anchors, number)
    for option in range(drifts.first_option[task], drifts.first_option[task + 1]):
        listed = drifts.listed_duration[option]
        on_track = NO_WAY if miles == math.inf else math.ceil(miles * drifts.track_pace[option]) * sea.step
        network.duration[option] = max(listed, on_track)
        under_way = resource_under_way(sea, network.usv[option], network.duration[option] - listed)
        network.resource[option] = drifts.listed_resource[option] + under_way


@inlined
def _place_way_in(sea: Sea, drifts: Drifts, task: int, time: int) -> None:
    drifts.point_in[task] = _interpolate(sea.vectors, drifts.ways_in, drifts, task, time)


@inlined
def _place_way_out(sea: Sea, drifts: Drifts, task: int, time: int) -> None:
    drifts.point_out[task] = _interpolate(sea.out_vectors, drifts.ways_out, drifts, task, time)


@subroutine
def _interpolate(vectors: Reals, by_station: Reals, drifts: Drifts, task: int, time: int) -> int:
    """Set the task's row of `vectors` for this time. Returns its point in `Drifts.detours`."""
    number, count = drifts.target_of[task], by_station.shape[1]
    target, station = drifts.targets[number], _station(drifts, number, time)
    following = min(station + 1, count - 1)
    # Station k lies at k² on this scale.
    scaled_time = (time - target.first) / target.span * (count - 1) ** 2
    share = (scaled_time - station**2) / (2 * station + 1)
    squared_length = 0.0
    for axis in range(3):
        before, after = by_station[number, station, axis], by_station[number, following, axis]
        vectors[task, axis] = before + share * (after - before)
        squared_length += vectors[task, axis] ** 2
    for axis in range(3):
        vectors[task, axis] /= math.sqrt(squared_length)
    return int(len(vectors) + number * count + station)


@inlined
def _station(drifts: Drifts, number: int, time: int) -> int:
    """The target's last station at or before this time."""
    target, last = drifts.targets[number], drifts.ways_in.shape[1] - 1
    return int(last * math.sqrt(min(1.0, max(0, time - target.first) / target.span)))


@subroutine
def _table_leg(sea: Sea, drifts: Drifts, place: int, target: int) -> None:
    """A mission that is too large for a table of legs needs only the vectors."""
    if len(sea.miles):
        miles = miles_between(sea.out_vectors, place, sea.vectors, target)
        if len(drifts.detours):
            miles = max(0.0, miles + drifts.detours[drifts.point_out[place], drifts.point_in[target]])
        sea.miles[place, target] = sea.miles_to[target, place] = miles / speed_factor(sea, place, target)
