# A synthetic rescue after a storm surge: 100 tasks in six coastal sectors, 10 USVs.
# It has the shape of Case 2 of Sun, Yu, Chu and Liu (J. Mar. Sci. Eng. 2025, 13(8), 1518), whose Table 6
# gives the names and options of tasks 1 to 6 and 100. All else, precedence included, is made up, so its
# results cannot be compared with the paper's. In the made-up tasks, faster boats mostly spend more.
format: 1
name: Rescue 100 (synthetic)
time_unit: min
solver: {population: 200, generations: 300}

usvs:
  - {id: 1, name: Scout 1}
  - {id: 2, name: Scout 2}
  - {id: 3, name: Scout 3}
  - {id: 4, name: Drone carrier 1}
  - {id: 5, name: Drone carrier 2}
  - {id: 6, name: Transport 1}
  - {id: 7, name: Transport 2}
  - {id: 8, name: Engineering 1}
  - {id: 9, name: Engineering 2}
  - {id: 10, name: Command relay}

tasks:
  - id: 1
    name: Harbor entrance recon (north)
    options:
      - {usv: 1, duration: 7, resource: 33}
      - {usv: 2, duration: 8, resource: 34}
      - {usv: 3, duration: 9, resource: 35}
  - id: 2
    name: Harbor entrance recon (south)
    options:
      - {usv: 1, duration: 8, resource: 34}
      - {usv: 2, duration: 9, resource: 35}
      - {usv: 3, duration: 10, resource: 36}
  - id: 3
    name: Coastal hazard map (north)
    after: [1]
    options:
      - {usv: 1, duration: 10, resource: 35}
      - {usv: 2, duration: 11, resource: 36}
      - {usv: 3, duration: 12, resource: 37}
  - id: 4
    name: Coastal hazard map (south)
    after: [2]
    options:
      - {usv: 1, duration: 11, resource: 36}
      - {usv: 2, duration: 12, resource: 37}
      - {usv: 3, duration: 13, resource: 38}
  - id: 5
    name: Aerial drone launch
    options:
      - {usv: 4, duration: 5, resource: 25}
      - {usv: 5, duration: 6, resource: 24}
  - id: 6
    name: Aerial drone recovery
    after: [13, 27, 41, 55, 69, 83]
    options:
      - {usv: 4, duration: 5, resource: 24}
      - {usv: 5, duration: 6, resource: 25}
  - id: 7
    name: Radio relay setup
    options:
      - {usv: 4, duration: 10, resource: 31}
      - {usv: 5, duration: 12, resource: 25}
      - {usv: 10, duration: 14, resource: 24}
  - id: 8
    name: Weather buoy deployment
    options:
      - {usv: 5, duration: 9, resource: 25}
      - {usv: 9, duration: 10, resource: 23}
      - {usv: 10, duration: 11, resource: 22}
  - id: 9
    name: Main channel sonar survey
    after: [1, 2]
    options:
      - {usv: 1, duration: 13, resource: 40}
      - {usv: 2, duration: 16, resource: 37}
      - {usv: 3, duration: 18, resource: 32}
      - {usv: 8, duration: 14, resource: 42}
  - id: 10
    name: Main channel clearance
    after: [9]
    options:
      - {usv: 8, duration: 22, resource: 48}
      - {usv: 9, duration: 28, resource: 38}
  - id: 11
    name: Forward supply point setup
    after: [7]
    options:
      - {usv: 6, duration: 15, resource: 47}
      - {usv: 7, duration: 22, resource: 36}
      - {usv: 9, duration: 21, resource: 37}
  - id: 12
    name: Floating aid station setup
    after: [8, 11]
    options:
      - {usv: 6, duration: 14, resource: 39}
      - {usv: 7, duration: 20, resource: 31}
      - {usv: 10, duration: 23, resource: 28}
  - id: 13
    name: Aerial survey (north quay)
    after: [5]
    options:
      - {usv: 4, duration: 9, resource: 30}
      - {usv: 5, duration: 12, resource: 25}
  - id: 14
    name: Surface search (north quay)
    after: [3]
    options:
      - {usv: 1, duration: 15, resource: 45}
      - {usv: 2, duration: 18, resource: 37}
      - {usv: 3, duration: 22, resource: 34}
      - {usv: 10, duration: 23, resource: 33}
  - id: 15
    name: Submerged debris scan (north quay)
    after: [3]
    options:
      - {usv: 2, duration: 13, resource: 33}
      - {usv: 3, duration: 15, resource: 31}
      - {usv: 8, duration: 10, resource: 40}
      - {usv: 9, duration: 15, resource: 30}
  - id: 16
    name: Thermal search for survivors (north quay)
    after: [7, 13]
    options:
      - {usv: 1, duration: 9, resource: 38}
      - {usv: 4, duration: 11, resource: 37}
      - {usv: 5, duration: 14, resource: 31}
  - id: 17
    name: Approach clearance (north quay)
    after: [15]
    options:
      - {usv: 7, duration: 20, resource: 36}
      - {usv: 8, duration: 15, resource: 48}
      - {usv: 9, duration: 20, resource: 36}
  - id: 18
    name: Safe lane marking (north quay)
    after: [17]
    options:
      - {usv: 3, duration: 14, resource: 24}
      - {usv: 5, duration: 13, resource: 25}
      - {usv: 9, duration: 13, resource: 25}
      - {usv: 10, duration: 14, resource: 24}
  - id: 19
    name: Life raft delivery (north quay)
    after: [14, 16]
    options:
      - {usv: 1, duration: 9, resource: 32}
      - {usv: 2, duration: 10, resource: 27}
      - {usv: 4, duration: 10, resource: 30}
      - {usv: 6, duration: 9, resource: 33}
  - id: 20
    name: Survivor pickup (north quay)
    after: [18, 19]
    options:
      - {usv: 6, duration: 15, resource: 54}
      - {usv: 7, duration: 20, resource: 42}
      - {usv: 8, duration: 15, resource: 55}
  - id: 21
    name: Medical supply delivery (north quay)
    after: [11, 18]
    options:
      - {usv: 5, duration: 11, resource: 33}
      - {usv: 6, duration: 8, resource: 41}
      - {usv: 7, duration: 11, resource: 31}
      - {usv: 10, duration: 13, resource: 29}
  - id: 22
    name: Casualty transfer to aid station (north quay)
    after: [12, 20]
    options:
      - {usv: 4, duration: 16, resource: 46}
      - {usv: 6, duration: 15, resource: 51}
      - {usv: 7, duration: 23, resource: 39}
  - id: 23
    name: Fuel spill sampling (north quay)
    after: [8, 14]
    options:
      - {usv: 2, duration: 9, resource: 24}
      - {usv: 3, duration: 11, resource: 22}
      - {usv: 5, duration: 11, resource: 23}
      - {usv: 10, duration: 12, resource: 21}
  - id: 24
    name: Containment boom laying (north quay)
    after: [10, 23]
    options:
      - {usv: 7, duration: 18, resource: 42}
      - {usv: 8, duration: 13, resource: 52}
      - {usv: 9, duration: 18, resource: 41}
  - id: 25
    name: Final sweep for missing persons (north quay)
    after: [20]
    options:
      - {usv: 1, duration: 10, resource: 43}
      - {usv: 2, duration: 12, resource: 37}
      - {usv: 3, duration: 14, resource: 32}
      - {usv: 4, duration: 11, resource: 39}
  - id: 26
    name: Damage assessment (north quay)
    after: [21, 24, 25]
    options:
      - {usv: 1, duration: 6, resource: 31}
      - {usv: 3, duration: 9, resource: 25}
      - {usv: 5, duration: 8, resource: 26}
      - {usv: 10, duration: 9, resource: 23}
  - id: 27
    name: Aerial survey (fishing port)
    after: [5]
    options:
      - {usv: 4, duration: 9, resource: 31}
      - {usv: 5, duration: 12, resource: 27}
  - id: 28
    name: Surface search (fishing port)
    after: [3]
    options:
      - {usv: 1, duration: 15, resource: 43}
      - {usv: 2, duration: 19, resource: 37}
      - {usv: 3, duration: 22, resource: 33}
      - {usv: 10, duration: 23, resource: 33}
  - id: 29
    name: Submerged debris scan (fishing port)
    after: [3]
    options:
      - {usv: 2, duration: 11, resource: 33}
      - {usv: 3, duration: 13, resource: 31}
      - {usv: 8, duration: 8, resource: 41}
      - {usv: 9, duration: 12, resource: 31}
  - id: 30
    name: Thermal search for survivors (fishing port)
    after: [7, 27]
    options:
      - {usv: 1, duration: 15, resource: 36}
      - {usv: 4, duration: 14, resource: 35}
      - {usv: 5, duration: 20, resource: 29}
  - id: 31
    name: Approach clearance (fishing port)
    after: [29]
    options:
      - {usv: 7, duration: 21, resource: 42}
      - {usv: 8, duration: 14, resource: 52}
      - {usv: 9, duration: 20, resource: 43}
  - id: 32
    name: Safe lane marking (fishing port)
    after: [31]
    options:
      - {usv: 3, duration: 9, resource: 25}
      - {usv: 5, duration: 9, resource: 26}
      - {usv: 9, duration: 8, resource: 27}
      - {usv: 10, duration: 11, resource: 25}
  - id: 33
    name: Life raft delivery (fishing port)
    after: [28, 30]
    options:
      - {usv: 1, duration: 7, resource: 37}
      - {usv: 2, duration: 8, resource: 30}
      - {usv: 4, duration: 7, resource: 34}
      - {usv: 6, duration: 7, resource: 34}
  - id: 34
    name: Survivor pickup (fishing port)
    after: [32, 33]
    options:
      - {usv: 6, duration: 13, resource: 58}
      - {usv: 7, duration: 18, resource: 48}
      - {usv: 8, duration: 14, resource: 61}
  - id: 35
    name: Medical supply delivery (fishing port)
    after: [11, 32]
    options:
      - {usv: 5, duration: 11, resource: 32}
      - {usv: 6, duration: 8, resource: 40}
      - {usv: 7, duration: 12, resource: 30}
      - {usv: 10, duration: 12, resource: 28}
  - id: 36
    name: Casualty transfer to aid station (fishing port)
    after: [12, 34]
    options:
      - {usv: 4, duration: 12, resource: 51}
      - {usv: 6, duration: 11, resource: 54}
      - {usv: 7, duration: 15, resource: 42}
  - id: 37
    name: Fuel spill sampling (fishing port)
    after: [8, 28]
    options:
      - {usv: 2, duration: 12, resource: 25}
      - {usv: 3, duration: 13, resource: 22}
      - {usv: 5, duration: 13, resource: 22}
      - {usv: 10, duration: 15, resource: 20}
  - id: 38
    name: Containment boom laying (fishing port)
    after: [10, 37]
    options:
      - {usv: 7, duration: 16, resource: 38}
      - {usv: 8, duration: 13, resource: 46}
      - {usv: 9, duration: 16, resource: 36}
  - id: 39
    name: Final sweep for missing persons (fishing port)
    after: [34]
    options:
      - {usv: 1, duration: 14, resource: 35}
      - {usv: 2, duration: 16, resource: 31}
      - {usv: 3, duration: 20, resource: 28}
      - {usv: 4, duration: 16, resource: 35}
  - id: 40
    name: Damage assessment (fishing port)
    after: [35, 38, 39]
    options:
      - {usv: 1, duration: 7, resource: 26}
      - {usv: 3, duration: 9, resource: 21}
      - {usv: 5, duration: 9, resource: 21}
      - {usv: 10, duration: 11, resource: 20}
  - id: 41
    name: Aerial survey (river mouth)
    after: [5]
    options:
      - {usv: 4, duration: 11, resource: 30}
      - {usv: 5, duration: 13, resource: 25}
  - id: 42
    name: Surface search (river mouth)
    after: [3]
    options:
      - {usv: 1, duration: 17, resource: 44}
      - {usv: 2, duration: 21, resource: 37}
      - {usv: 3, duration: 25, resource: 32}
      - {usv: 10, duration: 26, resource: 31}
  - id: 43
    name: Submerged debris scan (river mouth)
    after: [3]
    options:
      - {usv: 2, duration: 10, resource: 36}
      - {usv: 3, duration: 12, resource: 32}
      - {usv: 8, duration: 8, resource: 41}
      - {usv: 9, duration: 12, resource: 31}
  - id: 44
    name: Thermal search for survivors (river mouth)
    after: [7, 41]
    options:
      - {usv: 1, duration: 14, resource: 41}
      - {usv: 4, duration: 15, resource: 40}
      - {usv: 5, duration: 18, resource: 34}
  - id: 45
    name: Approach clearance (river mouth)
    after: [43]
    options:
      - {usv: 7, duration: 23, resource: 38}
      - {usv: 8, duration: 16, resource: 48}
      - {usv: 9, duration: 22, resource: 36}
  - id: 46
    name: Safe lane marking (river mouth)
    after: [45]
    options:
      - {usv: 3, duration: 13, resource: 25}
      - {usv: 5, duration: 12, resource: 27}
      - {usv: 9, duration: 12, resource: 27}
      - {usv: 10, duration: 13, resource: 25}
  - id: 47
    name: Life raft delivery (river mouth)
    after: [42, 44]
    options:
      - {usv: 1, duration: 9, resource: 33}
      - {usv: 2, duration: 11, resource: 29}
      - {usv: 4, duration: 10, resource: 32}
      - {usv: 6, duration: 10, resource: 34}
  - id: 48
    name: Survivor pickup (river mouth)
    after: [46, 47]
    options:
      - {usv: 6, duration: 17, resource: 52}
      - {usv: 7, duration: 21, resource: 43}
      - {usv: 8, duration: 16, resource: 55}
  - id: 49
    name: Medical supply delivery (river mouth)
    after: [11, 46]
    options:
      - {usv: 5, duration: 15, resource: 32}
      - {usv: 6, duration: 10, resource: 42}
      - {usv: 7, duration: 14, resource: 32}
      - {usv: 10, duration: 15, resource: 31}
  - id: 50
    name: Casualty transfer to aid station (river mouth)
    after: [12, 48]
    options:
      - {usv: 4, duration: 15, resource: 49}
      - {usv: 6, duration: 13, resource: 51}
      - {usv: 7, duration: 18, resource: 38}
  - id: 51
    name: Fuel spill sampling (river mouth)
    after: [8, 42]
    options:
      - {usv: 2, duration: 10, resource: 26}
      - {usv: 3, duration: 12, resource: 23}
      - {usv: 5, duration: 11, resource: 24}
      - {usv: 10, duration: 13, resource: 21}
  - id: 52
    name: Containment boom laying (river mouth)
    after: [10, 51]
    options:
      - {usv: 7, duration: 18, resource: 36}
      - {usv: 8, duration: 14, resource: 46}
      - {usv: 9, duration: 19, resource: 37}
  - id: 53
    name: Final sweep for missing persons (river mouth)
    after: [48]
    options:
      - {usv: 1, duration: 11, resource: 38}
      - {usv: 2, duration: 12, resource: 33}
      - {usv: 3, duration: 14, resource: 30}
      - {usv: 4, duration: 10, resource: 37}
  - id: 54
    name: Damage assessment (river mouth)
    after: [49, 52, 53]
    options:
      - {usv: 1, duration: 8, resource: 28}
      - {usv: 3, duration: 11, resource: 23}
      - {usv: 5, duration: 10, resource: 23}
      - {usv: 10, duration: 12, resource: 21}
  - id: 55
    name: Aerial survey (ferry terminal)
    after: [5]
    options:
      - {usv: 4, duration: 10, resource: 29}
      - {usv: 5, duration: 11, resource: 25}
  - id: 56
    name: Surface search (ferry terminal)
    after: [4]
    options:
      - {usv: 1, duration: 16, resource: 44}
      - {usv: 2, duration: 18, resource: 38}
      - {usv: 3, duration: 24, resource: 33}
      - {usv: 10, duration: 25, resource: 32}
  - id: 57
    name: Submerged debris scan (ferry terminal)
    after: [4]
    options:
      - {usv: 2, duration: 10, resource: 33}
      - {usv: 3, duration: 11, resource: 28}
      - {usv: 8, duration: 8, resource: 39}
      - {usv: 9, duration: 11, resource: 31}
  - id: 58
    name: Thermal search for survivors (ferry terminal)
    after: [7, 55]
    options:
      - {usv: 1, duration: 15, resource: 41}
      - {usv: 4, duration: 16, resource: 39}
      - {usv: 5, duration: 20, resource: 32}
  - id: 59
    name: Approach clearance (ferry terminal)
    after: [57]
    options:
      - {usv: 7, duration: 28, resource: 45}
      - {usv: 8, duration: 21, resource: 56}
      - {usv: 9, duration: 27, resource: 45}
  - id: 60
    name: Safe lane marking (ferry terminal)
    after: [59]
    options:
      - {usv: 3, duration: 11, resource: 25}
      - {usv: 5, duration: 9, resource: 26}
      - {usv: 9, duration: 10, resource: 26}
      - {usv: 10, duration: 10, resource: 24}
  - id: 61
    name: Life raft delivery (ferry terminal)
    after: [56, 58]
    options:
      - {usv: 1, duration: 6, resource: 35}
      - {usv: 2, duration: 7, resource: 31}
      - {usv: 4, duration: 7, resource: 33}
      - {usv: 6, duration: 7, resource: 35}
  - id: 62
    name: Survivor pickup (ferry terminal)
    after: [60, 61]
    options:
      - {usv: 6, duration: 19, resource: 53}
      - {usv: 7, duration: 25, resource: 41}
      - {usv: 8, duration: 19, resource: 54}
  - id: 63
    name: Medical supply delivery (ferry terminal)
    after: [11, 60]
    options:
      - {usv: 5, duration: 13, resource: 34}
      - {usv: 6, duration: 10, resource: 43}
      - {usv: 7, duration: 14, resource: 34}
      - {usv: 10, duration: 16, resource: 31}
  - id: 64
    name: Casualty transfer to aid station (ferry terminal)
    after: [12, 62]
    options:
      - {usv: 4, duration: 12, resource: 54}
      - {usv: 6, duration: 12, resource: 53}
      - {usv: 7, duration: 15, resource: 43}
  - id: 65
    name: Fuel spill sampling (ferry terminal)
    after: [8, 56]
    options:
      - {usv: 2, duration: 9, resource: 25}
      - {usv: 3, duration: 11, resource: 22}
      - {usv: 5, duration: 10, resource: 22}
      - {usv: 10, duration: 11, resource: 21}
  - id: 66
    name: Containment boom laying (ferry terminal)
    after: [10, 65]
    options:
      - {usv: 7, duration: 19, resource: 40}
      - {usv: 8, duration: 13, resource: 51}
      - {usv: 9, duration: 20, resource: 38}
  - id: 67
    name: Final sweep for missing persons (ferry terminal)
    after: [62]
    options:
      - {usv: 1, duration: 14, resource: 38}
      - {usv: 2, duration: 15, resource: 35}
      - {usv: 3, duration: 19, resource: 29}
      - {usv: 4, duration: 15, resource: 37}
  - id: 68
    name: Damage assessment (ferry terminal)
    after: [63, 66, 67]
    options:
      - {usv: 1, duration: 8, resource: 33}
      - {usv: 3, duration: 11, resource: 24}
      - {usv: 5, duration: 10, resource: 26}
      - {usv: 10, duration: 12, resource: 23}
  - id: 69
    name: Aerial survey (south beach)
    after: [5]
    options:
      - {usv: 4, duration: 12, resource: 28}
      - {usv: 5, duration: 15, resource: 23}
  - id: 70
    name: Surface search (south beach)
    after: [4]
    options:
      - {usv: 1, duration: 17, resource: 42}
      - {usv: 2, duration: 21, resource: 38}
      - {usv: 3, duration: 23, resource: 34}
      - {usv: 10, duration: 24, resource: 31}
  - id: 71
    name: Submerged debris scan (south beach)
    after: [4]
    options:
      - {usv: 2, duration: 10, resource: 32}
      - {usv: 3, duration: 11, resource: 29}
      - {usv: 8, duration: 8, resource: 39}
      - {usv: 9, duration: 11, resource: 31}
  - id: 72
    name: Thermal search for survivors (south beach)
    after: [7, 69]
    options:
      - {usv: 1, duration: 12, resource: 37}
      - {usv: 4, duration: 12, resource: 34}
      - {usv: 5, duration: 18, resource: 30}
  - id: 73
    name: Approach clearance (south beach)
    after: [71]
    options:
      - {usv: 7, duration: 25, resource: 42}
      - {usv: 8, duration: 19, resource: 51}
      - {usv: 9, duration: 26, resource: 43}
  - id: 74
    name: Safe lane marking (south beach)
    after: [73]
    options:
      - {usv: 3, duration: 11, resource: 24}
      - {usv: 5, duration: 10, resource: 25}
      - {usv: 9, duration: 11, resource: 25}
      - {usv: 10, duration: 13, resource: 23}
  - id: 75
    name: Life raft delivery (south beach)
    after: [70, 72]
    options:
      - {usv: 1, duration: 9, resource: 36}
      - {usv: 2, duration: 11, resource: 33}
      - {usv: 4, duration: 9, resource: 37}
      - {usv: 6, duration: 8, resource: 36}
  - id: 76
    name: Survivor pickup (south beach)
    after: [74, 75]
    options:
      - {usv: 6, duration: 17, resource: 57}
      - {usv: 7, duration: 24, resource: 46}
      - {usv: 8, duration: 17, resource: 59}
  - id: 77
    name: Medical supply delivery (south beach)
    after: [11, 74]
    options:
      - {usv: 5, duration: 14, resource: 31}
      - {usv: 6, duration: 9, resource: 40}
      - {usv: 7, duration: 13, resource: 32}
      - {usv: 10, duration: 14, resource: 29}
  - id: 78
    name: Casualty transfer to aid station (south beach)
    after: [12, 76]
    options:
      - {usv: 4, duration: 12, resource: 53}
      - {usv: 6, duration: 12, resource: 53}
      - {usv: 7, duration: 14, resource: 44}
  - id: 79
    name: Fuel spill sampling (south beach)
    after: [8, 70]
    options:
      - {usv: 2, duration: 8, resource: 29}
      - {usv: 3, duration: 10, resource: 25}
      - {usv: 5, duration: 10, resource: 27}
      - {usv: 10, duration: 11, resource: 24}
  - id: 80
    name: Containment boom laying (south beach)
    after: [10, 79]
    options:
      - {usv: 7, duration: 19, resource: 36}
      - {usv: 8, duration: 14, resource: 45}
      - {usv: 9, duration: 18, resource: 36}
  - id: 81
    name: Final sweep for missing persons (south beach)
    after: [76]
    options:
      - {usv: 1, duration: 11, resource: 38}
      - {usv: 2, duration: 13, resource: 32}
      - {usv: 3, duration: 17, resource: 28}
      - {usv: 4, duration: 12, resource: 36}
  - id: 82
    name: Damage assessment (south beach)
    after: [77, 80, 81]
    options:
      - {usv: 1, duration: 6, resource: 27}
      - {usv: 3, duration: 8, resource: 21}
      - {usv: 5, duration: 7, resource: 22}
      - {usv: 10, duration: 9, resource: 20}
  - id: 83
    name: Aerial survey (outer island)
    after: [5]
    options:
      - {usv: 4, duration: 9, resource: 28}
      - {usv: 5, duration: 11, resource: 22}
  - id: 84
    name: Surface search (outer island)
    after: [4]
    options:
      - {usv: 1, duration: 17, resource: 44}
      - {usv: 2, duration: 21, resource: 38}
      - {usv: 3, duration: 25, resource: 34}
      - {usv: 10, duration: 24, resource: 32}
  - id: 85
    name: Submerged debris scan (outer island)
    after: [4]
    options:
      - {usv: 2, duration: 11, resource: 37}
      - {usv: 3, duration: 12, resource: 33}
      - {usv: 8, duration: 8, resource: 43}
      - {usv: 9, duration: 12, resource: 32}
  - id: 86
    name: Thermal search for survivors (outer island)
    after: [7, 83]
    options:
      - {usv: 1, duration: 11, resource: 40}
      - {usv: 4, duration: 13, resource: 39}
      - {usv: 5, duration: 15, resource: 32}
  - id: 87
    name: Approach clearance (outer island)
    after: [85]
    options:
      - {usv: 7, duration: 23, resource: 40}
      - {usv: 8, duration: 15, resource: 53}
      - {usv: 9, duration: 21, resource: 41}
  - id: 88
    name: Safe lane marking (outer island)
    after: [87]
    options:
      - {usv: 3, duration: 12, resource: 22}
      - {usv: 5, duration: 12, resource: 23}
      - {usv: 9, duration: 12, resource: 24}
      - {usv: 10, duration: 15, resource: 22}
  - id: 89
    name: Life raft delivery (outer island)
    after: [84, 86]
    options:
      - {usv: 1, duration: 8, resource: 37}
      - {usv: 2, duration: 10, resource: 32}
      - {usv: 4, duration: 8, resource: 36}
      - {usv: 6, duration: 8, resource: 36}
  - id: 90
    name: Survivor pickup (outer island)
    after: [88, 89]
    options:
      - {usv: 6, duration: 15, resource: 52}
      - {usv: 7, duration: 20, resource: 40}
      - {usv: 8, duration: 15, resource: 50}
  - id: 91
    name: Medical supply delivery (outer island)
    after: [11, 88]
    options:
      - {usv: 5, duration: 15, resource: 32}
      - {usv: 6, duration: 11, resource: 41}
      - {usv: 7, duration: 15, resource: 32}
      - {usv: 10, duration: 16, resource: 29}
  - id: 92
    name: Casualty transfer to aid station (outer island)
    after: [12, 90]
    options:
      - {usv: 4, duration: 17, resource: 52}
      - {usv: 6, duration: 16, resource: 52}
      - {usv: 7, duration: 19, resource: 44}
  - id: 93
    name: Fuel spill sampling (outer island)
    after: [8, 84]
    options:
      - {usv: 2, duration: 10, resource: 28}
      - {usv: 3, duration: 13, resource: 24}
      - {usv: 5, duration: 12, resource: 26}
      - {usv: 10, duration: 14, resource: 24}
  - id: 94
    name: Containment boom laying (outer island)
    after: [10, 93]
    options:
      - {usv: 7, duration: 21, resource: 36}
      - {usv: 8, duration: 16, resource: 46}
      - {usv: 9, duration: 21, resource: 37}
  - id: 95
    name: Final sweep for missing persons (outer island)
    after: [90]
    options:
      - {usv: 1, duration: 10, resource: 36}
      - {usv: 2, duration: 13, resource: 33}
      - {usv: 3, duration: 16, resource: 29}
      - {usv: 4, duration: 11, resource: 35}
  - id: 96
    name: Damage assessment (outer island)
    after: [91, 94, 95]
    options:
      - {usv: 1, duration: 7, resource: 28}
      - {usv: 3, duration: 11, resource: 21}
      - {usv: 5, duration: 10, resource: 21}
      - {usv: 10, duration: 12, resource: 21}
  - id: 97
    name: Aid station evacuation to shore
    after: [22, 36, 50, 64, 78, 92]
    options:
      - {usv: 6, duration: 19, resource: 53}
      - {usv: 7, duration: 25, resource: 42}
  - id: 98
    name: Channel reopening inspection
    after: [26, 40, 54, 68, 82, 96]
    options:
      - {usv: 1, duration: 11, resource: 36}
      - {usv: 2, duration: 12, resource: 33}
      - {usv: 3, duration: 15, resource: 29}
      - {usv: 8, duration: 11, resource: 36}
  - id: 99
    name: Relay and buoy recovery
    after: [6, 97]
    options:
      - {usv: 5, duration: 11, resource: 24}
      - {usv: 9, duration: 10, resource: 23}
      - {usv: 10, duration: 12, resource: 23}
  - id: 100
    name: Mission debrief and return to base
    after: [98, 99]
    options:
      - {usv: 1, duration: 8, resource: 30}
      - {usv: 10, duration: 12, resource: 35}
