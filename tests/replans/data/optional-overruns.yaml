# Synthetic.
usvs: [{id: rib}, {id: scout}]
tasks:
  - {id: sample, optional: true, deadline: 12, options: {usv: scout, duration: 10, resource: 1}}
  - {id: raft, persons: 6, release: 20, options: {usv: rib, duration: 10, resource: 1}}
