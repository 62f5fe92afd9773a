# A synthetic incident: the casualties, the boats and every figure are invented. Only the coast is real,
# Scapa Flow in Orkney, from OpenStreetMap (© OpenStreetMap contributors, ODbL).
# rescue-events.yaml holds events for a replan of it.
#
# A squall has crossed the Flow. A tour boat is holed and adrift east of Cava, and two rafts have left her.
# Kayakers have capsized in Switha Sound, a yacht is dismasted off Hoxa Head, and a diver is missing.
format: 2
name: Squall over Scapa Flow (synthetic)
start: "14:30"
resource_unit: L
sea_state: 2
coast: rescue.coast.geojson
clearance: 100 m

usvs:
  - id: swift
    name: Fast rescue boat
    type: rescue
    position: &stromness {lat: 58°57.50'N, lon: 3°17.70'W}
    end: start
    speed: 30 kn
    transit_resource: 96 L/h
    endurance: 80 L
    capacity: 8
  - id: tern
    name: Rescue boat
    type: rescue
    position: &longhope {lat: 58°48.17'N, lon: 3°12.20'W}
    end: start
    speed: 22 kn
    transit_resource: 54 L/h
    endurance: 200 L
    capacity: 12
  - id: petrel
    name: Fast scout
    type: scout
    position: &scapa {lat: 58°57.35'N, lon: 2°58.65'W}
    end: start
    speed: 32 kn
    transit_resource: 42 L/h
    endurance: 90 L
    capacity: 0
  - id: fulmar
    name: Light scout
    type: scout
    position: *stromness
    end: start
    until: "16:45"  # It has no night camera.
    speed: 18 kn
    transit_resource: 12 L/h
    endurance: 60 L
    capacity: 0
  - id: bull
    name: Harbour tug
    type: tug
    position: *scapa
    end: start
    ready: "14:40"
    speed: 14 kn
    transit_resource: 90 L/h
    endurance: 900 L
    capacity: 6
  - id: ox
    name: Workboat
    type: tug
    position: &lyness {lat: 58°50.10'N, lon: 3°11.20'W}
    end: start
    ready: "14:45"
    speed: 11 kn
    transit_resource: 48 L/h
    endurance: 500 L
    capacity: 4
  - id: mule
    name: Small workboat
    type: tug
    position: &houton {lat: 58°54.45'N, lon: 3°10.90'W}
    end: start
    ready: "15:10"
    speed: 7 kn
    transit_resource: 18 L/h
    endurance: 200 L
    capacity: 2

havens:
  - {id: lyness, name: Lyness, position: *lyness, time: 8 min, refuels: true}
  - {id: houton, name: Houton, position: *houton, time: 8 min, refuels: true}
  - {id: hope, name: St Margaret's Hope, position: {lat: 58°50.20'N, lon: 2°57.90'W}, time: 5 min}

tasks:
  - id: swimmers
    name: Four in the water by the tour boat
    position: {lat: 58°52.9'N, lon: 3°08.3'W}
    persons: 4
    urgency: 40
    deadline: "15:15"
    options: [{usv: rescue, duration: 10 min, resource: 5 L}]
  - id: kayakers
    name: Three capsized kayakers
    position: {lat: 58°48.5'N, lon: 3°06.4'W}
    persons: 3
    urgency: 30
    deadline: "15:15"
    options: [{usv: rescue, duration: 9 min, resource: 4 L}]
  - id: raft-a
    name: Raft drifting onto Fara
    position: {lat: 58°51.6'N, lon: 3°09.6'W}
    persons: 8
    deadline: "16:00"
    options: [{usv: rescue, duration: 12 min, resource: 6 L}]
  - id: raft-b
    name: Raft north of Flotta
    position: {lat: 58°51.5'N, lon: 3°05.6'W}
    persons: 4
    options:
      - {usv: rescue, duration: 8 min, resource: 4 L}
      - {usv: tug, duration: 14 min, resource: 8 L}
  - id: survey
    name: Survey the tour boat's hull
    position: &tour-boat {lat: 58°53.0'N, lon: 3°07.2'W}
    options: [{usv: scout, duration: 10 min, resource: 2 L}]
  - id: deck
    name: Take the last seven off the tour boat
    position: *tour-boat
    after: [survey]
    persons: 7
    options: [{usv: rescue, duration: 14 min, resource: 7 L}]
  - id: pumps
    name: Put pumps aboard
    position: *tour-boat
    after: [survey]
    options:
      - {usv: tug, duration: 12 min, resource: 8 L}
      - {usv: rescue, duration: 18 min, resource: 8 L}
  - id: tow
    name: Tow her clear and anchor her
    position: *tour-boat
    after: [deck, pumps]
    team: 2
    options:
      - {usv: bull, duration: 25 min, resource: 60 L}
      - {usv: ox, duration: 25 min, resource: 35 L}
      - {usv: mule, duration: 35 min, resource: 20 L}
  - id: yacht
    name: Two on a dismasted yacht
    position: {lat: 58°48.6'N, lon: 3°02.6'W}
    persons: 2
    options:
      - {usv: rescue, duration: 8 min, resource: 4 L}
      - {usv: tug, duration: 12 min, resource: 7 L}
  - id: search-cava
    name: Search west of Cava for the diver
    position: {lat: 58°52.7'N, lon: 3°11.6'W}
    urgency: 10
    options:
      - {usv: petrel, duration: 20 min, resource: 10 L}
      - {usv: fulmar, duration: 25 min, resource: 4 L}
  - id: search-rysa
    name: Search on, down Gutter Sound
    position: {lat: 58°50.9'N, lon: 3°11.4'W}
    after: [search-cava]
    options:
      - {usv: petrel, duration: 15 min, resource: 8 L}
      - {usv: fulmar, duration: 20 min, resource: 3 L}
  - id: flare
    name: Check a flare seen off Cantick Head
    position: {lat: 58°46.6'N, lon: 3°07.6'W}
    options:
      - {usv: scout, duration: 10 min, resource: 3 L}
      - {usv: rescue, duration: 10 min, resource: 6 L}
  - id: sample
    name: Sample the oil sheen
    position: {lat: 58°53.6'N, lon: 3°05.0'W}
    after: [survey]
    optional: true
    options: [{usv: [scout, tug], duration: 6 min, resource: 2 L}]
  - id: dinghy
    name: Catch an empty dinghy before it strands
    position: {lat: 58°51.9'N, lon: 2°57.0'W}
    optional: true
    deadline: "14:50"
    options: [{usv: rescue, duration: 10 min, resource: 5 L}]
