# Written by mrtas, checksum 2e7fd9764d2c. If you edit this file, --force keeps a copy of it.
format: 2
name: Late drill
time_unit: min
start: "23:40"
solver: {allow_late: true, focus: leanest}
usvs:
  - id: rib
    position: {lat: 54.5, lon: 10.3}
    speed: 20
    transit_resource: 1
tasks:
  - id: raft
    duration: 8
    resource: 3
    position: {lat: 54.55, lon: 10.4}
    deadline: "00:05"
    persons: 5
  - id: swimmer
    duration: 3
    resource: 1
    position: {lat: 54.45, lon: 10.35}
    deadline: "23:55"
    persons: 1
    urgency: 10
