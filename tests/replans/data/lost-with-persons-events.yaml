# Synthetic.
now: 55
events:
  - usv_lost: a
  - add_task: {id: off-a, position: "55.15, 3", persons: 8, duration: 10, resource: 1}
