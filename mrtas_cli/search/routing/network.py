"""A `Problem` as the records that the routing kernels read."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from mrtas_cli.mission.matching import each_role
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.lifesaving import urgency_of_party
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.transit import transit_resource, transit_time
from mrtas_cli.search.density import is_dense, link_count
from mrtas_cli.search.kernels.bundles import Mission, Sea
from mrtas_cli.search.record_arrays import blank_records, columns, with_attributes
from mrtas_cli.search.routing.bundles import FIRST_LANDED, FRONT, SOONEST, Network, Rescue, Tasks
from mrtas_cli.search.routing.chains import Chain
from mrtas_cli.search.routing.landing_tables import landings_for, rule_numbers
from mrtas_cli.search.routing.neighbors import nearest_tasks
from mrtas_cli.search.routing.parameters import INSERTION, PRICES
from mrtas_cli.search.routing.records import HavenRecord, Stage, TaskRecord
from mrtas_cli.settings.settings import Settings


def network_of(problem: Problem, mission: Mission, sea: Sea, allow_late: bool) -> Network:
    tasks = _task_records(problem, mission, allow_late)
    is_urgent, is_optional = columns(tasks)["urgency"] > 0, columns(tasks)["is_optional"]
    is_ranked = (mission.deadline < UNLIMITED) | is_urgent | is_optional
    has_releases = mission.release.max(initial=0) > mission.ready.min()
    is_linked = link_count(problem) > 0
    return Network(
        tasks=tasks,
        predecessors=mission.predecessors,
        successors=mission.successors,
        option_of=mission.option_of,
        usv=mission.usv,
        duration=mission.duration,
        resource=mission.resource,
        mct_floor=mission.mct_floor,
        rc_spent=mission.rc_spent,
        max_mct=mission.max_mct,
        max_rc=mission.max_rc,
        nearest=nearest_tasks(sea, columns(tasks)["first_visit"]),
        ranked_tasks=np.flatnonzero(is_ranked).astype(np.uint32),
        has_positions=problem.scenario.has_positions,
        is_timed=bool(is_linked or has_releases or is_ranked.any()),
        is_linked=is_linked,
        retimes_all_routes=is_dense(problem) or len(tasks) <= INSERTION.most_tasks_to_retime_all,
    )


def rescue_of(problem: Problem, network: Network, chains: Sequence[Chain], settings: Settings) -> Rescue:
    havens = blank_records(HavenRecord, len(problem.scenario.havens))
    for number, haven in enumerate(problem.scenario.havens):
        record = with_attributes(havens)[number]
        record.place = problem.haven_place(number)
        record.call_time = ticks(haven.time)
        record.refuels = haven.refuels

    # The USVs that may stand at each node, in the order of the nodes. Origins and ends have none.
    usv_count = len(problem.origins)
    first_roles = [roles[0] for roles in problem.roles]
    further_roles = [role for roles in problem.roles for role in roles[1:]]
    node_roles = first_roles + [()] * (2 * usv_count) + further_roles
    can_fill = np.zeros((len(node_roles), usv_count), np.bool_)
    for node, usvs in enumerate(each_role(node_roles, lambda role: np.array(role, np.intp))):
        can_fill[node, usvs] = True

    tasks = columns(network.tasks)
    saves_lives = bool(tasks["life_urgency"].any())
    aboard = (
        urgency_of_party(problem.scenario, party) for origin in problem.origins for party in origin.parties
    )
    carries_survivors = tasks["urgency_per_person"].any() or any(aboard)
    # Without a slack, it does not count when lifesaving tasks end, or when their persons are landed.
    has_slack = settings.wait_slack != "off"
    ranks_landings = bool(has_slack and carries_survivors and problem.scenario.has_landings)
    last_stage = FRONT
    if has_slack and (saves_lives or ranks_landings):
        last_stage = FIRST_LANDED if ranks_landings else SOONEST
    stages = blank_records(Stage, last_stage + 1)
    columns(stages)["mean_end"] = columns(stages)["mean_landing"] = np.inf

    landings = landings_for(problem, settings.allow_late)
    return Rescue(
        havens=havens,
        chain_first=np.fromiter(accumulate(map(len, chains), initial=0), np.int64),
        chain_havens=np.array([haven for chain in chains for haven in chain], np.int64),
        tanks=np.array(problem.tanks, np.int64),
        stages=stages,
        landings=landings,
        saves_lives=saves_lives,
        ranks_landings=ranks_landings,
        has_crowds=bool(tasks["visit_count"].any()),
        has_landing_rules=len(landings.rules) > 1,
        can_fill=can_fill,
        delays_cost=bool(
            (has_slack and tasks["urgency"].any()) or (tasks["soft_deadline"] < UNLIMITED).any()
        ),
        past_weighted_ends=float(problem.waited),
        past_urgency=float(problem.urgency_done),
        past_lateness=float(problem.lateness),
    )


def _task_records(problem: Problem, mission: Mission, allow_late: bool) -> Tasks:
    records = blank_records(TaskRecord, len(problem.tasks))
    tasks = columns(records)
    tasks["release"] = mission.release
    tasks["hard_deadline"] = UNLIMITED if allow_late else mission.deadline
    tasks["soft_deadline"] = mission.deadline if allow_late else UNLIMITED
    tasks["persons"] = problem.persons
    tasks["urgency"] = problem.urgencies
    tasks["is_optional"] = problem.optional
    tasks["team_size"] = [task.team_size for task in problem.tasks]
    tasks["first_visit"] = [problem.task_number[task.id] for task in problem.tasks]
    tasks["visit_count"] = [
        len(problem.numbers_of(task.id)) if task.is_crowd else 0 for task in problem.tasks
    ]
    tasks["boarding"] = problem.boardings
    landing_rules = rule_numbers(problem.scenario)
    tasks["landing_rule"] = [landing_rules.get(task.id, 0) for task in problem.tasks]
    _mark_lifesaving(problem, records)

    # An optional task may have no option at all.
    doable = np.flatnonzero(np.diff(mission.first_option))
    first_options = mission.first_option[doable].astype(int)
    tasks["least_duration"][doable] = np.minimum.reduceat(mission.duration, first_options)
    tasks["least_resource"][doable] = np.minimum.reduceat(mission.resource, first_options)
    tasks["least_added_time"] = tasks["least_duration"]
    tasks["least_added_resource"] = tasks["least_resource"]
    if problem.scenario.has_moving_work:
        _mark_tracks(problem, records)

    urgencies = tasks["urgency"]
    if urgencies.any():
        tasks["undone_weight"] = urgencies / urgencies[urgencies > 0].min() + PRICES.undone_task_weight
    else:
        tasks["undone_weight"] = 1
    return records


def _mark_tracks(problem: Problem, records: Tasks) -> None:
    """Mark each task that has a track, and lower the least that it adds to a route.

    A track spares a USV at most the leg from its beginning to its end, in the slowest sea.
    """
    legs = problem.legs
    slowest = min(legs.speed_factors[state - 1] for state in legs.sea_states)
    for number, task in enumerate(problem.tasks):
        way_in, way_out = legs.positions[number], legs.out_positions[number]
        if not (task.has_track and way_in and way_out and problem.options[number]):
            continue
        calm_miles = legs.waters.miles(way_in, way_out) / slowest
        times, resources = [], []
        for usv, work in problem.options[number].items():
            spared = transit_time(calm_miles, legs.paces[usv], legs.step)
            times.append(work.duration - spared)
            resources.append(work.resource - transit_resource(spared, legs.rates[usv]))
        if task.drifts and not task.search:
            # Those figures are for the earliest start. The drift may bring a tow or a survey to its end.
            times.append(0)
            resources.append(0)
        record = with_attributes(records)[number]
        record.has_track = True
        record.least_added_time, record.least_added_resource = min(times), min(resources)


def _mark_lifesaving(problem: Problem, records: Tasks) -> None:
    tasks = columns(records)
    is_lifesaving = [task.is_lifesaving for task in problem.tasks]
    tasks["life_urgency"] = np.where(is_lifesaving, tasks["urgency"], 0)
    has_persons = tasks["persons"] > 0
    np.divide(tasks["life_urgency"], tasks["persons"], out=tasks["urgency_per_person"], where=has_persons)
    tasks["protected_end"] = UNLIMITED
    if not any(is_lifesaving):
        return
    serves_lives, urgency_served = list(is_lifesaving), tasks["life_urgency"].astype(float).tolist()
    first_visit = tasks["first_visit"].tolist()
    for task in reversed(problem.order):
        predecessors = problem.predecessors[task]
        # A crowd counts once, however many visits stand for it.
        sharers = len({first_visit[predecessor] for predecessor in predecessors})
        for predecessor in predecessors:
            serves_lives[predecessor] |= serves_lives[task]
            if first_visit[task] == task:
                urgency_served[predecessor] += PRICES.inherited_urgency * urgency_served[task] / sharers
    tasks["serves_lives"], tasks["urgency_served"] = serves_lives, urgency_served
