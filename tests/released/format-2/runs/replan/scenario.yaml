# Written by mrtas, checksum a2484ffbffae. If you edit this file, --force keeps a copy of it.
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
    until: "19:00"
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
  - id: dinghy
    options:
      - {usv: r1, duration: 5, resource: 2}
      - {usv: r2, duration: 5, resource: 2}
    position: {lat: 54.5, lon: 10.45}
    persons: 2
switching:
  - {from: swimmer, to: raft, time: 2, usv: r1}
  - {from: swimmer, to: raft, time: 2, usv: r2}
progress:
  now: 75
  started:
    - {task: swimmer, usv: r1, start: 12.11, end: 16.11, resource: 2, depart: 0, arrive: 12.11, transit_resource: 18.165}
    - {task: raft, usv: r1, start: 25.32, end: 37.32, resource: 8, depart: 16.11, arrive: 23.32, transit_resource: 10.815}
    - {task: raft, usv: r2, start: 25.32, end: 37.32, resource: 8, depart: 5, arrive: 17.68, transit_resource: 12.68}
    - {task: hull, usv: r1, start: 40.33, end: 55.33, resource: 4, depart: 37.32, arrive: 40.33, transit_resource: 4.515}
    - {task: hull, usv: tug, start: 40.33, end: 55.33, resource: 20, depart: 0, arrive: 25.31, transit_resource: 50.62}
    - {task: kayak, usv: r2, start: 48.11, end: 54.11, resource: 3, depart: 43.94, arrive: 48.11, transit_resource: 4.17}
  passages:
    - {usv: tug, depart: 55.33, arrive: 75, position: {lat: 54.50665845158504, lon: 10.409983557733}, resource: 39.34}
  calls:
    - {haven: beach, usv: r2, start: 40.94, end: 43.94, depart: 37.32, arrive: 40.94, transit_resource: 3.62}
  returns:
    - {usv: r1, depart: 55.33, arrive: 70.06, transit_resource: 22.095}
    - {usv: r2, depart: 54.11, arrive: 72.25, transit_resource: 18.14}
  shares:
    - {task: raft, usv: r1, persons: 4}
    - {task: raft, usv: r2, persons: 4}
