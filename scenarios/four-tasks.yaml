# The four-task, two-USV example with which Sun, Yu, Chu and Liu explain the chromosome
# (J. Mar. Sci. Eng. 2025, 13(8), 1518). Names, durations, resources and precedence are synthetic.
# Try: mrtas decode four-tasks --seq 3,1,4,2 --usv 1,2,1,2
format: 1
name: Four tasks
time_unit: min

usvs:
  - {id: 1, name: Scout}
  - {id: 2, name: Tender}

tasks:
  - id: 1
    name: Sweep the approach
    after: [3]
    options:
      - {usv: 1, duration: 4, resource: 9}
      - {usv: 2, duration: 6, resource: 5}
  - id: 2
    name: Lay a marker buoy
    options:
      - {usv: 1, duration: 3, resource: 6}
      - {usv: 2, duration: 5, resource: 4}
  - id: 3
    name: Locate the casualty
    options:
      - {usv: 1, duration: 7, resource: 8}
      - {usv: 2, duration: 11, resource: 6}
  - id: 4
    name: Deliver a life raft
    after: [3]
    options:
      - {usv: 1, duration: 5, resource: 10}
      - {usv: 2, duration: 8, resource: 7}
