# The rows hold a made-up incident. Replace them with your own.
format: 2
name: Yacht taking water (made up)
resource_unit: L
start: "14:30"
sea_state: 2
usvs:
  - {id: R1, name: Rescue 1, type: rescue, position: {lat: 54.5, lon: 10.3}, speed: 25, transit_resource: 1.5, endurance: 600, capacity: 8, end: start}
  - {id: R2, name: Rescue 2, type: rescue, position: {lat: 54.5, lon: 10.3}, speed: 20, transit_resource: 1, ready: "14:40", endurance: 400, capacity: 4, until: "20:00"}
  - {id: S1, name: Scout 1, type: scout, position: {lat: 54.52, lon: 10.25}, speed: 30, transit_resource: 0.5, endurance: 150, capacity: 0}
tasks:
  - {id: swimmers, name: Two people in the water, options: [{usv: rescue, duration: 12, resource: 8}], position: {lat: 54.58, lon: 10.42}, persons: 2, urgency: critical}
  - {id: crew, name: Take the crew off, options: [{usv: rescue, duration: 20, resource: 12}], position: {lat: 54.59, lon: 10.4}, persons: 5, deadline: "16:00"}
  - {id: tow, name: Turn the yacht head to sea, after: [crew], options: [{usv: rescue, duration: 30, resource: 40}], position: {lat: 54.59, lon: 10.4}, team: 2}
  - {id: search, name: Search downwind, options: [{usv: S1, duration: 30, resource: 15}, {usv: R1, duration: 45, resource: 60}], position: {lat: 54.6, lon: 10.47}, optional: true}
havens:
  - {id: harbour, name: Harbour mouth, position: {lat: 54.5, lon: 10.3}, time: 10, refuels: true}
