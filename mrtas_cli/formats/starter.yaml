# A starting point with made-up figures. Check it with `mrtas check FILE`; plan it with `mrtas solve FILE`.
# Only the ids and each task's figures are required. To use a key that is commented out, remove its "# ".
format: 2
name: Yacht taking water
start: "14:30"                # sets the clock, so that times below may be times of day
time_unit: min                # s, min or h: the unit of a time that names none
resource_unit: L
sea_state: 2                  # 1 (calm) to 5
## Without a coast, legs are straight, even over land. `mrtas coast FILE -o coast.geojson` cuts one.
# coast: coast.geojson
# clearance: 100 m

usvs:
  - id: rescue-1              # any text or number
    type: rescue              # stands for all boats of the type, wherever USVs are listed
    position: 54°30.0'N 010°18.0'E
    speed: 25 kn              # in calm water
    transit_resource: 90 L/h
    endurance: 600 L          # it keeps a reserve of 20% of this
    end: start                # where it must finish: a position, or start
    # capacity: 8             # the persons it holds
  - id: rescue-2
    type: rescue
    position: {lat: 54.5, lon: 10.3}
    speed: 20 kn
    transit_resource: 60 L/h
    ready: "14:40"            # when it can first leave
    until: "20:00"            # when it must have finished
    # capacity: 4
  - id: scout
    name: Scout 1
    position: {lat: 54.52, lon: 10.25}
    speed: 30 kn
    transit_resource: 30 L/h
    max_sea_state: 4
    limits: {sonar: [0, 8]}   # the lower and upper limit of each capability

## Where persons are landed, and boats may refuel.
# havens:
#   - {id: harbour, position: {lat: 54.5, lon: 10.3}, time: 10 min, refuels: true}

tasks:                        # give every task a position, or none
  - id: swimmers
    name: Two people in the water
    position: {lat: 54.58, lon: 10.42}
    persons: 2                # taken on board
    urgency: critical         # low, normal, high or critical, for each person; or the whole task's weight
    options:                  # who can do it, how long it takes them, and what it costs
      - {usv: rescue, duration: 12 min, resource: 8 L}
  - id: crew
    name: Take the crew off
    position: {lat: 54.59, lon: 10.4}
    persons: 5
    deadline: "16:00"         # latest end
    # boarding: 1 min         # for each person; boats may then share them, in any number of visits
    # land_at: [harbour]      # the only havens at which they may be landed
    # land_by: "17:30"        # when they must be ashore
    options:
      - {usv: rescue-1, duration: 20 min, resource: 12 L}
      - {usv: rescue-2, duration: 25 min, resource: 10 L}
  - id: tow
    name: Turn the yacht head to sea
    position: {lat: 54.59, lon: 10.4}
    after: [crew]             # tasks that must end first
    # lifesaving: true        # comes before all other work, as a task with persons does
    # spread: 30%             # how unsure its duration is, for mrtas risk
    # team: 2                 # boats that do it together: a count, or a list of ids and types
    options:
      - {usv: rescue, duration: 30 min, resource: 40 L}
  - id: scan
    name: Scan for lost gear
    position: {lat: 54.6, lon: 10.47}
    release: "15:00"          # earliest start
    # optional: true          # may be left undone to keep a hard limit
    demand: {sonar: 3}        # no options: any USV whose limits enclose the demand can do it
    duration: 45 min
    resource: 20 L

## Time between two tasks in a row on one USV.
# switching:
#   - {from: crew, to: tow, time: 5 min}
## Search settings; command-line options win.
# solver: {time_limit: 10, seed: 1}

## Work may move too. A task with a tow, a survey or a search needs no duration.
## A tow or a survey takes `to: harbour`, `via: [54°33'N 10°20'E]` and `work_speed: 4 kn`.
## A search takes `search: {radius: 1.5 NM, spacing: 0.4 NM}`.
## A target that drifts takes `drift: 1.2 kn 170°` and `seen: 15 min ago`.
