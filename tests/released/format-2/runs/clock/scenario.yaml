# Written by mrtas, checksum bbf43c5f71f8. If you edit this file, --force keeps a copy of it.
format: 2
name: Clock drill
time_unit: min
resource_unit: kWh
start: "06:00"
solver: {population: 20, generations: 10}
usvs:
  - id: a
    position: {lat: 54.5, lon: 10.3}
    speed: 12
    transit_resource: 0.1
    type: launch
    end: start
  - id: b
    position: {lat: 54.56, lon: 10.3}
    speed: 18
    transit_resource: 0.3333333333333333
    type: launch
    until: "09:00"
tasks:
  - id: north
    options:
      - {usv: a, duration: 10, resource: 0.5}
      - {usv: b, duration: 10, resource: 0.5}
    position: {lat: 54.6, lon: 10.35}
  - id: east
    options:
      - {usv: a, duration: 15, resource: 2}
      - {usv: b, duration: 15, resource: 2}
    position: {lat: 54.53, lon: 10.45}
    release: "06:20"
  - id: south
    after: [north]
    options:
      - {usv: a, duration: 5, resource: 1}
      - {usv: b, duration: 5, resource: 1}
    position: {lat: 54.46, lon: 10.36}
  - id: west
    options:
      - {usv: a, duration: 8, resource: 1}
      - {usv: b, duration: 8, resource: 1}
    position: {lat: 54.52, lon: 10.2}
    deadline: "08:00"
