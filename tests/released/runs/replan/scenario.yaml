format: 1
name: Sea drill
time_unit: min
solver: {population: 20, generations: 10}
sea_state: 3
speed_factors: [1, 0.9, 0.8, 0.7, 0.5]
usvs:
  - id: fast
    position: {lat: 57.833333333333336, lon: 8.916666666666666}
    speed: 30
    transit_resource: 3
    endurance: 900
    max_sea_state: 3
  - id: slow
    position: {lat: 57.82, lon: 9.05}
    speed: 14
    transit_resource: 1
    ready: 5
    endurance: 500
    reserve: 0.25
  - id: free
    speed: 20
    transit_resource: 1.5
  - id: extra
    position: {lat: 57.9, lon: 9}
    speed: 14
    transit_resource: 1
    ready: 20
    endurance: 500
    reserve: 0.25
tasks:
  - id: a
    options:
      - {usv: fast, duration: 8, resource: 35}
      - {usv: slow, duration: 12, resource: 13}
    position: {lat: 57.86, lon: 9}
    deadline: 90
  - id: b
    after: [a]
    options:
      - {usv: fast, duration: 10, resource: 40}
      - {usv: free, duration: 15, resource: 22}
    position: {lat: 57.88, lon: 8.97}
  - id: c
    options:
      - {usv: slow, duration: 20, resource: 18}
      - {usv: free, duration: 11, resource: 30}
    position: {lat: 57.9, lon: 9.04}
    sea_state: 4
  - id: d
    options:
      - {usv: fast, duration: 5, resource: 25}
      - {usv: slow, duration: 9, resource: 8}
      - {usv: extra, duration: 9, resource: 8}
    position: {lat: 57.84, lon: 9.02}
    release: 25
  - id: e
    after: [b, c, g]
    duration: 7
    resource: 10
    position: {lat: 57.87, lon: 9.08}
    release: 41.33
  - id: g
    options:
      - {usv: fast, duration: 9, resource: 30}
      - {usv: slow, duration: 13, resource: 12}
      - {usv: extra, duration: 13, resource: 12}
    position: {lat: 57.89, lon: 8.96}
switching:
  - {from: a, to: b, time: 3}
progress:
  now: 20
  started:
    - {task: a, usv: fast, start: 6.91, end: 14.91, resource: 35, depart: 0, arrive: 6.91, transit_resource: 20.73}
    - {task: c, usv: free, start: 0, end: 11, resource: 30, depart: 0, arrive: 0}
  passages:
    - {usv: free, depart: 11, arrive: 20, position: {lat: 57.871489208769205, lon: 9.078016356838692}, resource: 13.5, sea_state: 4}
    - {usv: fast, depart: 14.91, arrive: 18.33, position: {lat: 57.88, lon: 8.97}, resource: 10.26}
    - {usv: slow, depart: 5, arrive: 12.32, position: {lat: 57.84, lon: 9.02}, resource: 7.32}
