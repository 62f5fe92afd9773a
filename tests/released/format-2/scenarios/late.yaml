# Synthetic. No plan keeps both deadlines.
name: Late drill
start: "23:40"
solver: {allow_late: true, focus: leanest}
usvs:
  - {id: rib, position: {lat: 54.5, lon: 10.3}, speed: 20, transit_resource: 1}
tasks:
  - {id: raft, position: {lat: 54.55, lon: 10.4}, persons: 5, deadline: "00:05", duration: 8, resource: 3}
  - {id: swimmer, position: {lat: 54.45, lon: 10.35}, persons: 1, urgency: high, deadline: "23:55", duration: 3, resource: 1}
