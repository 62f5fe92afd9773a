# Synthetic: every key for missions at sea.
format: 1
name: Sea drill
time_unit: min
sea_state: 2
speed_factors: [1, 0.9, 0.8, 0.7, 0.5]
usvs:
  - {id: fast, position: {lat: 57°50.0'N, lon: 8°55.0'E}, speed: 30, transit_resource: 3, endurance: 900, max_sea_state: 3}
  - {id: slow, position: {lat: 57.82, lon: 9.05}, speed: 14, transit_resource: 1, ready: 5, endurance: 500, reserve: 0.25}
  - {id: free, speed: 20, transit_resource: 1.5}
tasks:
  - {id: a, position: {lat: 57.86, lon: 9.0}, deadline: 90, options: [{usv: fast, duration: 8, resource: 35}, {usv: slow, duration: 12, resource: 13}]}
  - {id: b, position: {lat: 57.88, lon: 8.97}, after: [a], options: [{usv: fast, duration: 10, resource: 40}, {usv: free, duration: 15, resource: 22}]}
  - {id: c, position: {lat: 57.9, lon: 9.04}, sea_state: 4, options: [{usv: slow, duration: 20, resource: 18}, {usv: free, duration: 11, resource: 30}]}
  - {id: d, position: {lat: 57.84, lon: 9.02}, release: 25, options: [{usv: fast, duration: 5, resource: 25}, {usv: slow, duration: 9, resource: 8}]}
  - {id: e, position: {lat: 57.87, lon: 9.08}, after: [b, c], duration: 7, resource: 10}
  - {id: f, position: {lat: 57.83, lon: 8.98}, after: [d], options: [{usv: fast, duration: 6, resource: 28}, {usv: slow, duration: 14, resource: 9}, {usv: free, duration: 9, resource: 17}]}
switching:
  - {from: a, to: b, time: 3}
  - {from: d, to: f, time: 4, usv: slow}
solver: {population: 20, generations: 10}
