# Written by mrtas, checksum 5202c4ce942f. If you edit this file, --force keeps a copy of it.
format: 2
name: task-on-island
time_unit: min
coast: coast.geojson
usvs:
  - id: b
    position: {lat: 55, lon: 10}
    speed: 20
tasks:
  - id: t
    duration: 5
    resource: 1
    position: {lat: 55.05, lon: 10}
  - id: u
    duration: 5
    resource: 1
    position: {lat: 55.1, lon: 10}
