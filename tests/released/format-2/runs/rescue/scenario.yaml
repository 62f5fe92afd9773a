# Written by mrtas, checksum 2eb6a97a4b26. If you edit this file, --force keeps a copy of it.
format: 2
name: Rescue drill
time_unit: min
resource_unit: L
start: "2026-03-02 14:30+01:00"
coast: coast.geojson
clearance: 185.2
solver: {wait_slack: "10%", seed: 3}
usvs:
  - id: r1
    name: Swift
    position: {lat: 54.5, lon: 10.3}
    speed: 25
    transit_resource: 1.5
    endurance: 200
    type: rib
    end: {lat: 54.52, lon: 10.28}
    until: "18:30"
    capacity: 6
  - id: r2
    position: {lat: 54.57, lon: 10.3}
    speed: 19.978401727861772
    transit_resource: 1
    ready: "14:35"
    type: rib
    end: start
    capacity: 4
  - id: tug
    position: {lat: 54.49, lon: 10.42}
    speed: 10
    transit_resource: 2
    end: {lat: 54.48, lon: 10.4}
    capacity: 2
havens:
  - {id: quay, name: Town quay, position: {lat: 54.52, lon: 10.28}, time: 5, refuels: true}
  - {id: beach, position: {lat: 54.57, lon: 10.45}, time: 3}
tasks:
  - id: swimmer
    options:
      - {usv: r1, duration: 4, resource: 2}
      - {usv: r2, duration: 4, resource: 2}
    position: {lat: 54.53, lon: 10.42}
    deadline: "15:10"
    persons: 1
    urgency: 30
  - id: raft
    name: Life raft
    options:
      - {usv: r1, duration: 12, resource: 8}
      - {usv: r2, duration: 12, resource: 8}
    position: {lat: 54.58, lon: 10.42}
    persons: 8
    urgency: 20
    team: 2
  - id: kayak
    options:
      - {usv: r1, duration: 6, resource: 3}
      - {usv: r2, duration: 6, resource: 3}
      - {usv: tug, duration: 9, resource: 5}
    position: {lat: 54.55, lon: 10.47}
    release: "14:50"
    persons: 2
  - id: hull
    after: [raft]
    options:
      - {usv: tug, duration: 15, resource: 20}
      - {usv: r1, duration: 10, resource: 4}
      - {usv: r2, duration: 10, resource: 4}
    position: {lat: 54.56, lon: 10.43}
    optional: true
    team: [[tug], [r1, r2]]
  - id: buoy
    options:
      - {usv: tug, duration: 5, resource: 1}
    position: {lat: 54.62, lon: 10.55}
    deadline: "14:50"
    optional: true
switching:
  - {from: swimmer, to: raft, time: 2, usv: r1}
  - {from: swimmer, to: raft, time: 2, usv: r2}
