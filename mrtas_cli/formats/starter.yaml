# A starting point with made-up figures. Check it with `mrtas check FILE`; plan it with `mrtas solve FILE`.
format: 1
name: Harbour drill
time_unit: min              # s, min or h

usvs:
  - id: scout               # any text or number
    name: Scout 1
    limits: {sonar: [0, 8]} # optional: the lower and upper limit of each capability
    # At sea (all optional; if the tasks have positions, every USV needs a speed):
    # position: {lat: 54°30.0'N, lon: 10°15.0'E}
    # speed: 20             # knots in calm water
    # transit_resource: 0.5 # resource per time unit under way
    # ready: 0              # when it can first leave
    # endurance: 200        # it may spend endurance × (1 − reserve)
    # reserve: 0.2
    # max_sea_state: 4
  - id: tender
    name: Tender 1
    limits: {sonar: [0, 3]}

tasks:
  - id: 1
    name: Search the approach
    options:                # who can do it, how long it takes them, and what it costs
      - {usv: scout, duration: 12, resource: 30}
      - {usv: tender, duration: 20, resource: 22}
    # At sea (all optional; give every task a position, or none):
    # position: {lat: 54.52, lon: 10.31}
    # release: 5            # earliest start
    # deadline: 90          # latest end
    # sea_state: 3          # here, in place of the scenario's
  - id: 2
    name: Deliver a life raft
    after: [1]              # tasks that must end first
    options:
      - {usv: scout, duration: 6, resource: 18}
      - {usv: tender, duration: 9, resource: 12}
  - id: 3
    name: Scan the wreck
    duration: 15            # no options: any USV whose limits enclose the demand can do it
    resource: 20            # if left out, the summed demand
    demand: {sonar: 3}

# sea_state: 2              # 1 (calm) to 5
# speed_factors: [1, 0.8875, 0.775, 0.6625, 0.55]
# switching:                # time between two tasks in a row on one USV
#   - {from: 1, to: 2, time: 3, usv: scout}
# solver: {population: 100, generations: 200, seed: 1}    # command-line options win
