# Synthetic. It uses every key that format 2 added, except those of `progress`.
name: Rescue drill
time_unit: min
resource_unit: L
start: 2026-03-02 14:30+01:00
coast: island.geojson
clearance: 0.1 nm
solver: {wait_slack: 10%, seed: 3}
usvs:
  - {id: r1, name: Swift, type: rib, position: 54°30'N 10°18'E, speed: 25 kn, transit_resource: 90 L/h,
     capacity: 6, endurance: 200, end: quay, until: "18:30"}
  - {id: r2, type: rib, position: {lat: 54.57, lon: 10.3}, speed: 37 km/h, transit_resource: 1,
     capacity: 4, ready: "14:35", end: start}
  - {id: tug, position: "54.49, 10.42", speed: 10, transit_resource: 2, capacity: 2, end: {lat: 54.48, lon: 10.4}}
havens:
  - {id: quay, name: Town quay, position: {lat: 54.52, lon: 10.28}, time: 5 min, refuels: true}
  - {id: beach, position: {lat: 54.57, lon: 10.45}, time: 3}
tasks:
  - {id: swimmer, position: {lat: 54.53, lon: 10.42}, persons: 1, urgency: critical, deadline: "15:10",
     options: {usv: rib, duration: 4 min, resource: 2 L}}
  - {id: raft, name: Life raft, position: {lat: 54.58, lon: 10.42}, persons: 8, urgency: 20, team: 2,
     options: {usv: rib, duration: 12, resource: 8}}
  - {id: kayak, position: {lat: 54.55, lon: 10.47}, persons: 2, release: "14:50",
     options: [{usv: rib, duration: 6, resource: 3}, {usv: tug, duration: 9, resource: 5}]}
  - {id: hull, position: {lat: 54.56, lon: 10.43}, after: [raft], team: [tug, rib], optional: true,
     options: [{usv: tug, duration: 15, resource: 20}, {usv: rib, duration: 10, resource: 4}]}
  - {id: buoy, position: {lat: 54.62, lon: 10.55}, optional: true, deadline: 20,
     options: {usv: tug, duration: 5, resource: 1}}
switching:
  - {from: swimmer, to: raft, time: 2, usv: rib}
