# Synthetic. By this time the fastest plan of rescue.yaml has a call, a team and two ways home behind it.
now: "15:45"
events:
  - add_task: {id: dinghy, position: {lat: 54.5, lon: 10.45}, persons: 2, options: {usv: rib, duration: 5, resource: 2}}
  - until: {usv: r1, to: "19:00"}
