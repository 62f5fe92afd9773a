# Synthetic. It uses the keys of format 2 that the published method accepts.
name: Clock drill
start: "06:00"
resource_unit: kWh
solver: {population: 20, generations: 10}
usvs:
  - {id: a, type: launch, position: {lat: 54.5, lon: 10.3}, speed: 12, transit_resource: 6 kW, end: start}
  - {id: b, type: launch, position: {lat: 54.56, lon: 10.3}, speed: 18, transit_resource: 20 kW, until: "09:00"}
tasks:
  - {id: north, position: {lat: 54.6, lon: 10.35}, options: {usv: launch, duration: 10, resource: 500 Wh}}
  - {id: east, position: {lat: 54.53, lon: 10.45}, release: "06:20", options: {usv: launch, duration: 15, resource: 2}}
  - {id: south, position: {lat: 54.46, lon: 10.36}, after: [north], options: {usv: launch, duration: 5, resource: 1}}
  - {id: west, position: {lat: 54.52, lon: 10.2}, deadline: "08:00", options: {usv: launch, duration: 8, resource: 1}}
