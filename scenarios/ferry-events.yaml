# Synthetic events for the ferry mission, 45 minutes in. They apply to any of its plans:
#   mrtas solve ferry -o first
#   mrtas replan first ferry-events --plan balanced
now: 45
events:
  - sea_state: 3
  - delay: {task: fire, by: 10}
  - usv_lost: scout-2
  - cancel: winch
  - usv_joins:
      id: rescue-3
      name: Rescue boat of a passing ship
      like: rescue-1
      position: {lat: 57°55.5'N, lon: 8°58.0'E}
  - add_task:
      id: raft-d
      name: Take people off a fourth raft
      position: {lat: 57°53.4'N, lon: 8°57.6'E}
      deadline: 150
      before: [headcount, mark-rafts]
      options:
        - {usv: rescue-1, duration: 14, resource: 70}
        - {usv: rescue-2, duration: 20, resource: 26}
