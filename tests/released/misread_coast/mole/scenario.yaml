# Written by mrtas, checksum a3078262aa8c. If you edit this file, --force keeps a copy of it.
format: 2
name: mole
time_unit: min
coast: coast.geojson
usvs:
  - id: u
    position: {lat: 54, lon: 9.9}
    speed: 20
tasks:
  - id: t
    duration: 5
    resource: 1
    position: {lat: 54, lon: 10.3}
