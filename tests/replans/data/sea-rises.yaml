# Synthetic.
usvs: [{id: a, position: "55, 3", speed: 20, transit_resource: 1, endurance: 170, end: start}]
tasks: [{id: raft, position: "55.3333, 3", persons: 3, duration: 10, resource: 1}]
