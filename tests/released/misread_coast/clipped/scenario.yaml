# Written by mrtas, checksum f9ce244739ff. If you edit this file, --force keeps a copy of it.
format: 2
name: clipped
time_unit: min
coast: coast.geojson
usvs:
  - id: a
    position: {lat: 55.8, lon: 7.9}
    speed: 25
    transit_resource: 1
tasks:
  - id: t
    duration: 10
    resource: 1
    position: {lat: 55.8, lon: 9}
