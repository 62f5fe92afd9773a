"""A plan with a crowd, whose times are worked out by hand. At this speed, 0.1° takes 30 minutes.

    USV a: ferry 30-42 (+10), quay 72-77, ferry 107-117 (+8), quay 147-152
    USV b: diver 30-35 (+1), ferry 35-42 (+5), quay 72-77 (the diver stays on board), clinic 107-112

Seven persons are left on the ferry. Its last are landed 22 minutes late, and the diver 12.
"""

import mrtas_cli
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.settings.settings import Settings
from tests.results import result_of

MISSION = """\
name: Ferry drill (synthetic)
usvs:
  - {id: a, position: {lat: 0, lon: 0}, speed: 12.009, capacity: 10}
  - {id: b, position: {lat: 0, lon: 0}, speed: 12.009, capacity: 6}
havens:
  - {id: quay, position: {lat: 0, lon: 0}, time: 5}
  - {id: clinic, position: {lat: 0, lon: -0.1}, time: 5}
tasks:
  - {id: ferry, position: {lat: 0, lon: 0.1}, duration: 2, resource: 1, persons: 30, boarding: 1,
     land_by: 130, optional: true}
  - {id: diver, position: {lat: 0, lon: 0.1}, duration: 5, resource: 1, persons: 1, land_at: clinic,
     land_by: 100}
"""
# The first trip of each USV has begun.
PAST = """\
progress:
  now: 40
  started:
    - {task: ferry, usv: a, start: 30, end: 42, resource: 1, depart: 0, arrive: 30}
    - {task: diver, usv: b, start: 30, end: 35, resource: 1, depart: 0, arrive: 30}
    - {task: ferry, usv: b, start: 35, end: 42, resource: 1, depart: 35, arrive: 35}
  shares: [{task: ferry, usv: a, start: 30, persons: 10}, {task: ferry, usv: b, start: 35, persons: 5}]
"""
FIRST_TRIPS = [("ferry", "a")] * 10 + [("diver", "b")] + [("ferry", "b")] * 5
THE_REST = [("quay", "a"), ("quay", "b"), *[("ferry", "a")] * 8, ("clinic", "b"), ("quay", "a")]


def crowd_result(is_replanned=False):
    scenario = parse_scenario((MISSION + (PAST if is_replanned else "")).encode(), "drill.yaml")
    sequence, usvs = zip(*(THE_REST if is_replanned else FIRST_TRIPS + THE_REST), strict=True)
    plan = mrtas_cli.decode(scenario, sequence, usvs, "greedy", allow_late=True)
    return result_of(scenario, plan, settings=Settings(allow_late=True))
