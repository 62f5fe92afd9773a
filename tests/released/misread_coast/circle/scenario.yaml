# Written by mrtas, checksum d4d27d0358e6. If you edit this file, --force keeps a copy of it.
format: 2
name: circle
time_unit: min
coast: coast.geojson
usvs:
  - id: b
    position: {lat: 55, lon: 10}
    speed: 20
tasks:
  - id: t
    duration: 0
    resource: 1
    position: {lat: 55.1, lon: 10}
