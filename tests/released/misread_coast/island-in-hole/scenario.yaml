# Written by mrtas, checksum 7a13e31f095f. If you edit this file, --force keeps a copy of it.
format: 2
name: island-in-hole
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
