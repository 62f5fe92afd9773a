# A synthetic mission: the ferry, the boats and every figure are invented. Only the water is real,
# the open Skagerrak between Denmark and Norway. ferry-events.yaml holds events for a replan of it.
#
# A ferry is on fire and adrift. Three life rafts and a lifeboat have left her and drift north-east,
# where the sea is rougher. A support ship, which launches most of the USVs, lies to the south-west.
format: 1
name: Ferry evacuation (synthetic)
time_unit: min
sea_state: 2
speed_factors: [1.0, 0.9, 0.78, 0.66, 0.55]

usvs:
  - id: scout-1
    name: Fast scout
    position: &support-ship {lat: 57°50.0'N, lon: 8°55.0'E}
    speed: 34
    transit_resource: 3
    endurance: 600
    max_sea_state: 4
    limits: {sensors: [0, 8], radio: [0, 4]}
  - id: scout-2
    name: Light scout
    position: *support-ship
    speed: 22
    transit_resource: 1
    endurance: 250
    max_sea_state: 3
    limits: {sensors: [0, 6], radio: [0, 8]}
  - id: rescue-1
    name: Fast rescue boat
    position: *support-ship
    speed: 28
    transit_resource: 4
    endurance: 800
    limits: {sensors: [0, 3]}
  - id: rescue-2
    name: Electric rescue boat
    position: *support-ship
    speed: 16
    transit_resource: 1
    ready: 5
    endurance: 320
    reserve: 0.25
    limits: {sensors: [0, 3]}
  - id: tug
    name: Fire-fighting tug
    position: {lat: 57.8150, lon: 9.0600}
    speed: 13
    transit_resource: 2
    endurance: 700
  - id: workboat
    name: Workboat
    position: *support-ship
    speed: 18
    transit_resource: 1
    ready: 15
    endurance: 360
    limits: {radio: [0, 8]}

tasks:
  # First look
  - id: survey
    name: Survey the ferry all round
    position: {lat: 57.8667, lon: 9.0000}
    options:
      - {usv: scout-1, duration: 8, resource: 35}
      - {usv: scout-2, duration: 12, resource: 13}
  - id: relay
    name: Lay a radio relay buoy
    position: {lat: 57.8550, lon: 8.9700}
    demand: {radio: 6}
    duration: 6
    resource: 10
  - id: drift
    name: Measure wind and drift
    position: {lat: 57.8750, lon: 8.9750}
    demand: {sensors: 3}
    duration: 7
    resource: 8
  - id: thermal
    name: Find the seat of the fire
    position: {lat: 57.8660, lon: 8.9980}
    after: [survey]
    demand: {sensors: 5}
    duration: 6
    resource: 14

  # Search
  - id: search-n
    name: Search the northern sector
    position: {lat: 57.9050, lon: 9.0100}
    after: [drift]
    options:
      - {usv: scout-1, duration: 14, resource: 60}
      - {usv: scout-2, duration: 22, resource: 21}
      - {usv: rescue-1, duration: 18, resource: 75}
  - id: search-e
    name: Search the eastern sector
    position: {lat: 57.8750, lon: 9.0800}
    after: [drift]
    options:
      - {usv: scout-1, duration: 14, resource: 60}
      - {usv: scout-2, duration: 22, resource: 21}
      - {usv: rescue-1, duration: 18, resource: 75}
  - id: search-ne
    name: Search downwind
    position: {lat: 57.9100, lon: 9.0900}
    after: [drift]
    sea_state: 4
    options:
      - {usv: scout-1, duration: 16, resource: 70}
      - {usv: rescue-1, duration: 20, resource: 82}
      - {usv: rescue-2, duration: 30, resource: 29}
  - id: search-s
    name: Search the southern sector
    position: {lat: 57.8400, lon: 9.0200}
    after: [drift]
    options:
      - {usv: scout-1, duration: 12, resource: 50}
      - {usv: scout-2, duration: 18, resource: 16}
      - {usv: rescue-2, duration: 22, resource: 22}

  # People in the water and in the rafts
  - id: swimmers
    name: Pick up two people off the stern
    position: {lat: 57.8640, lon: 8.9930}
    deadline: 35
    options:
      - {usv: rescue-1, duration: 10, resource: 45}
      - {usv: rescue-2, duration: 14, resource: 16}
  - id: raft-a
    name: Take people off raft A
    position: {lat: 57.8980, lon: 9.0200}
    after: [search-n]
    deadline: 110
    options:
      - {usv: rescue-1, duration: 14, resource: 70}
      - {usv: rescue-2, duration: 20, resource: 26}
      - {usv: workboat, duration: 24, resource: 32}
  - id: raft-b
    name: Take people off raft B
    position: {lat: 57.8780, lon: 9.0700}
    after: [search-e]
    deadline: 125
    options:
      - {usv: rescue-1, duration: 14, resource: 70}
      - {usv: rescue-2, duration: 20, resource: 26}
      - {usv: workboat, duration: 24, resource: 32}
  - id: raft-c
    name: Take people off raft C
    position: {lat: 57.9060, lon: 9.0800}
    after: [search-ne]
    deadline: 140
    sea_state: 4
    options:
      - {usv: rescue-1, duration: 18, resource: 85}
      - {usv: rescue-2, duration: 26, resource: 32}
  - id: lifeboat
    name: Tow the lifeboat clear of the smoke
    position: {lat: 57.8720, lon: 9.0150}
    after: [survey]
    options:
      - {usv: rescue-1, duration: 12, resource: 65}
      - {usv: tug, duration: 12, resource: 44}
      - {usv: workboat, duration: 18, resource: 22}
  - id: first-aid
    name: Bring first-aid kits to the lifeboat
    position: {lat: 57.8760, lon: 9.0220}
    after: [lifeboat]
    deadline: 90
    options:
      - {usv: scout-1, duration: 5, resource: 22}
      - {usv: scout-2, duration: 6, resource: 8}
      - {usv: rescue-1, duration: 5, resource: 22}
      - {usv: rescue-2, duration: 7, resource: 8}
      - {usv: workboat, duration: 7, resource: 10}
  - id: blankets
    name: Bring blankets and water to the lifeboat
    position: {lat: 57.8760, lon: 9.0220}
    after: [lifeboat]
    options:
      - {usv: rescue-1, duration: 7, resource: 32}
      - {usv: rescue-2, duration: 10, resource: 11}
      - {usv: workboat, duration: 9, resource: 13}

  # Fire
  - id: cool-hull
    name: Cool the hull beside the car deck
    position: {lat: 57.8662, lon: 8.9985}
    after: [thermal]
    options:
      - {usv: tug, duration: 16, resource: 75}
      - {usv: workboat, duration: 26, resource: 38}
  - id: fire
    name: Put out the fire on the car deck
    position: {lat: 57.8660, lon: 8.9980}
    after: [cool-hull]
    options:
      - {usv: tug, duration: 28, resource: 136}
      - {usv: workboat, duration: 44, resource: 77}
  - id: pumps
    name: Deliver salvage pumps
    position: {lat: 57.8670, lon: 9.0010}
    after: [survey]
    release: 40
    options:
      - {usv: tug, duration: 10, resource: 40}
      - {usv: workboat, duration: 12, resource: 18}
      - {usv: rescue-1, duration: 9, resource: 50}
  - id: fire-check
    name: Check for hot spots
    position: {lat: 57.8660, lon: 8.9980}
    after: [fire]
    demand: {sensors: 5}
    duration: 6
    resource: 14

  # Evacuation
  - id: slide
    name: Steady the evacuation slide
    position: {lat: 57.8672, lon: 9.0020}
    after: [survey, relay]
    options:
      - {usv: tug, duration: 10, resource: 40}
      - {usv: workboat, duration: 13, resource: 18}
      - {usv: rescue-2, duration: 15, resource: 16}
  - id: injured
    name: Take off the injured
    position: {lat: 57.8672, lon: 9.0020}
    after: [slide]
    deadline: 100
    options:
      - {usv: rescue-1, duration: 12, resource: 60}
      - {usv: rescue-2, duration: 17, resource: 21}
  - id: deck-5
    name: Take off passengers from deck 5
    position: {lat: 57.8672, lon: 9.0020}
    after: [slide]
    options:
      - {usv: rescue-1, duration: 16, resource: 80}
      - {usv: rescue-2, duration: 24, resource: 29}
      - {usv: workboat, duration: 26, resource: 35}
  - id: deck-6
    name: Take off passengers from deck 6
    position: {lat: 57.8672, lon: 9.0020}
    after: [deck-5]
    options:
      - {usv: rescue-1, duration: 16, resource: 80}
      - {usv: rescue-2, duration: 24, resource: 29}
      - {usv: workboat, duration: 26, resource: 35}
  - id: crew
    name: Take off the crew
    position: {lat: 57.8675, lon: 9.0030}
    after: [injured, deck-6, fire-check]
    options:
      - {usv: rescue-1, duration: 9, resource: 45}
      - {usv: rescue-2, duration: 13, resource: 16}
      - {usv: workboat, duration: 14, resource: 19}
  - id: winch
    name: Light the helicopter winching area
    position: {lat: 57.8600, lon: 8.9850}
    after: [injured]
    release: 75
    options:
      - {usv: scout-1, duration: 10, resource: 35}
      - {usv: scout-2, duration: 10, resource: 11}
      - {usv: workboat, duration: 10, resource: 14}
  - id: headcount
    name: Relay the head count
    position: {lat: 57.8550, lon: 8.9700}
    after: [crew, raft-a, raft-b, raft-c]
    demand: {radio: 4}
    duration: 4
    resource: 6

  # Pollution
  - id: slick
    name: Map the oil slick
    position: {lat: 57.8800, lon: 9.0350}
    after: [drift]
    demand: {sensors: 6}
    duration: 12
    resource: 22
  - id: sample
    name: Sample the oil
    position: {lat: 57.8790, lon: 9.0300}
    after: [slick]
    options:
      - {usv: scout-1, duration: 5, resource: 20}
      - {usv: scout-2, duration: 7, resource: 8}
      - {usv: workboat, duration: 7, resource: 10}
  - id: boom
    name: Lay a boom downwind
    position: {lat: 57.8820, lon: 9.0400}
    after: [slick]
    sea_state: 3
    options:
      - {usv: tug, duration: 18, resource: 70}
      - {usv: workboat, duration: 25, resource: 34}
  - id: skim
    name: Skim oil inside the boom
    position: {lat: 57.8810, lon: 9.0380}
    after: [boom, sample]
    sea_state: 3
    options:
      - {usv: tug, duration: 16, resource: 66}
      - {usv: workboat, duration: 22, resource: 30}

  # Salvage
  - id: hull
    name: Inspect the hull under water
    position: {lat: 57.8665, lon: 8.9995}
    after: [fire]
    options:
      - {usv: scout-1, duration: 11, resource: 48}
      - {usv: scout-2, duration: 17, resource: 18}
  - id: towline
    name: Pass a towline
    position: {lat: 57.8680, lon: 9.0040}
    after: [hull, pumps]
    options:
      - {usv: tug, duration: 12, resource: 44}
      - {usv: workboat, duration: 18, resource: 22}
  - id: tow
    name: Turn the ferry head to sea
    position: {lat: 57.8680, lon: 9.0040}
    after: [towline, crew]
    options:
      - {usv: tug, duration: 15, resource: 79}
  - id: mark-rafts
    name: Mark the empty rafts
    position: {lat: 57.8950, lon: 9.0550}
    after: [raft-a, raft-b, raft-c]
    sea_state: 3
    options:
      - {usv: scout-1, duration: 8, resource: 32}
      - {usv: scout-2, duration: 12, resource: 11}
      - {usv: rescue-2, duration: 12, resource: 13}
  - id: debris
    name: Mark drifting debris
    position: {lat: 57.8500, lon: 9.0400}
    after: [search-s]
    release: 90
    demand: {sensors: 3}
    duration: 9
    resource: 12
  - id: last-sweep
    name: Sweep once more for people
    position: {lat: 57.8800, lon: 9.0100}
    after: [headcount, search-s]
    options:
      - {usv: scout-1, duration: 10, resource: 45}
      - {usv: scout-2, duration: 16, resource: 16}
      - {usv: rescue-1, duration: 13, resource: 55}

switching:
  # Stowing the fire monitor and rigging other gear.
  - {from: fire, to: boom, time: 8}
  - {from: fire, to: towline, time: 6}
  - {from: fire, to: towline, time: 10, usv: workboat}
  # Washing off oil before people or a line come aboard.
  - {from: sample, to: first-aid, time: 5}
  - {from: skim, to: crew, time: 12}
  - {from: skim, to: towline, time: 8}
  # Handing passengers over before taking the next.
  - {from: deck-5, to: deck-6, time: 6}
  - {from: injured, to: deck-5, time: 4}
