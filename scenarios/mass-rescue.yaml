# A synthetic mass rescue: the casualty, the boats, the havens and every figure are invented.
# It has no coast, so its legs are straight.
#
# A boat is on fire with 64 passengers. No USV holds more than 20, so the fleet shares them.
# Three persons are in the water. Two burnt crew must be landed at the hospital's pier, within two hours.
# A raft with six is drifting off, and a deckhand is missing. The empty boat is towed to the quay.
format: 3
name: Passenger boat on fire (synthetic)
start: "10:00"
resource_unit: L
sea_state: 2

usvs:
  - id: rib-1
    type: rib
    position: &quay {lat: 54.5, lon: 7.0}
    speed: 28 kn
    transit_resource: 80 L/h
    capacity: 8
  - id: rib-2
    type: rib
    position: &pier {lat: 54.62, lon: 7.25}
    speed: 28 kn
    transit_resource: 80 L/h
    capacity: 8
  - id: launch
    position: *quay
    speed: 18 kn
    transit_resource: 50 L/h
    capacity: 14
  - id: tender
    position: *quay
    speed: 12 kn
    transit_resource: 40 L/h
    capacity: 20
  - id: scout
    position: *pier
    speed: 24 kn
    transit_resource: 20 L/h
    capacity: 0

havens:
  - {id: quay, name: Town quay, position: *quay, time: 6 min}
  - {id: hospital, name: Hospital pier, position: *pier, time: 8 min}

tasks:
  - id: swimmers
    name: Three in the water
    position: {lat: 54.555, lon: 7.09}
    persons: 3
    urgency: critical
    options:
      - {usv: rib, duration: 9 min, resource: 4 L}
      - {usv: launch, duration: 14 min, resource: 4 L}
  - id: burnt
    name: Two burnt crew
    position: &casualty {lat: 54.56, lon: 7.08}
    persons: 2
    urgency: critical
    land_at: hospital
    land_by: "12:00"
    options:
      - {usv: [rib, launch], duration: 8 min, resource: 3 L}
  - id: passengers
    name: Take the passengers off
    position: *casualty
    persons: 64
    urgency: normal
    boarding: 30 s            # for each person, on top of the time to come alongside
    options:
      - {usv: rib, duration: 2 min, resource: 2 L}
      - {usv: [launch, tender], duration: 4 min, resource: 3 L}
  - id: raft
    name: Six in a raft
    position: {lat: 54.565, lon: 7.1}
    seen: "09:50"             # when it was at that position
    drift: 1.2 kn 080°
    persons: 6
    urgency: high
    options:
      - {usv: [rib, launch], duration: 10 min, resource: 4 L}
  - id: deckhand
    name: Search for the deckhand
    position: {lat: 54.55, lon: 7.06}
    seen: "09:45"
    drift: 0.5 kn 080°
    search: {radius: 0.5, spacing: 0.25}    # nautical miles
    work_speed: 10 kn
    urgency: critical
    options:
      - {usv: [scout, rib]}
  - id: tow
    name: Tow the wreck to the quay
    position: *casualty
    to: quay
    work_speed: 4 kn
    after: [passengers, burnt]
    options:
      - {usv: launch, duration: 30 min, resource: 30 L}
      - {usv: tender, duration: 20 min, resource: 25 L}
