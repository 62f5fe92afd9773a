# Written by mrtas, checksum ec9fabc799e2. If you edit this file, --force keeps a copy of it.
format: 2
name: range
time_unit: min
coast: coast.geojson
usvs:
  - id: a
    position: {lat: 55.02, lon: 2.95}
    speed: 20
    transit_resource: 1
tasks:
  - id: t
    duration: 0
    resource: 0
    position: {lat: 55.02, lon: 3.55}
