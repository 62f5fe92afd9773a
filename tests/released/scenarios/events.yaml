# Synthetic events for sea.yaml.
now: 20
events:
  - sea_state: 3
  - delay: {task: e, by: 10}
  - cancel: f
  - usv_joins: {id: extra, like: slow, position: {lat: 57.9, lon: 9.0}}
  - add_task: {id: g, position: {lat: 57.89, lon: 8.96}, before: [e], options: [{usv: fast, duration: 9, resource: 30}, {usv: slow, duration: 13, resource: 12}]}
