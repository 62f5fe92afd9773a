format: 1
name: Plain drill
time_unit: min
solver: {population: 20, generations: 10}
usvs:
  - id: 1
    name: Scout
    limits: {sonar: [0, 8]}
  - id: 2
    name: Tender
    limits: {sonar: [0, 3]}
  - id: tug
tasks:
  - id: 1
    name: Search
    options:
      - {usv: 1, duration: 12, resource: 30}
      - {usv: 2, duration: 20, resource: 22}
  - id: 2
    name: 救援
    after: [1]
    options:
      - {usv: 1, duration: 6, resource: 18}
      - {usv: 2, duration: 9.5, resource: 12.25}
  - id: 3
    name: Scan
    demand: {sonar: 3}
    duration: 15
    resource: 20
  - id: tow
    after: [3]
    options:
      - {usv: tug, duration: 25, resource: 9}
      - {usv: 2, duration: 14, resource: 31}
  - id: 5
    options:
      - {usv: 1, duration: 4, resource: 16}
      - {usv: tug, duration: 11, resource: 5}
  - id: 6
    after: [2, 5]
    options:
      - {usv: 1, duration: 7, resource: 21}
      - {usv: 2, duration: 8, resource: 15}
      - {usv: tug, duration: 16, resource: 6}
  - id: 7
    after: [5]
    demand: {sonar: 2}
    duration: 5
