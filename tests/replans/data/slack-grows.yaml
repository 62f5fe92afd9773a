# Synthetic.
usvs:
- id: u0
  type: at
  position: {lat: 54.0106, lon: 10.1968}
  speed: 15
  transit_resource: 0.2
- id: u1
  type: bt
  position: {lat: 54.1949, lon: 10.2378}
  speed: 20
  transit_resource: 0.5
tasks:
- id: t0
  position: {lat: 54.1808, lon: 10.31}
  options:
  - {usv: at, duration: 7, resource: 1}
  persons: 6
- id: t1
  position: {lat: 54.1467, lon: 10.1775}
  options:
  - {usv: at, duration: 12, resource: 1}
  persons: 8
  urgency: 3
- id: t2
  position: {lat: 54.0297, lon: 10.3646}
  options:
  - {usv: u1, duration: 19, resource: 5}
  persons: 8
  urgency: 30
- id: t3
  position: {lat: 54.1939, lon: 10.2529}
  options:
  - {usv: at, duration: 8, resource: 11}
- id: t4
  position: {lat: 54.0319, lon: 10.2706}
  options:
  - {usv: at, duration: 9, resource: 4}
  - {usv: bt, duration: 11, resource: 12}
  persons: 2
  urgency: 3
- id: t5
  position: {lat: 54.2238, lon: 10.2621}
  options:
  - {usv: u1, duration: 19, resource: 12}
  urgency: 10
