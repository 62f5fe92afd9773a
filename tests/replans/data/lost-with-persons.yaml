# Synthetic.
usvs:
  - {id: a, position: "55, 3", speed: 20, transit_resource: 1, end: start}
  - {id: b, position: "54.9, 3", speed: 15, transit_resource: 1, end: start}
tasks: [{id: raft, position: "55.2, 3", persons: 8, duration: 10, resource: 1}]
