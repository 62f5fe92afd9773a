# Synthetic events for the rescue mission, half an hour in. They apply to any of its plans:
#   mrtas solve rescue -o first
#   mrtas replan first rescue-events --plan balanced
now: "15:00"
events:
  - usv_lost: fulmar
  - delay: {task: tow, by: 10 min}
  - usv_joins:
      id: gannet
      name: Rescue boat of a passing ship
      like: tern
      position: {lat: 58°49.5'N, lon: 3°03.6'W}
  - add_task:
      id: diver
      name: A second diver, surfaced off Hunda
      position: {lat: 58°51.3'N, lon: 3°00.4'W}
      persons: 1
      urgency: 20
      options: [{usv: rescue, duration: 6 min, resource: 3 L}]
