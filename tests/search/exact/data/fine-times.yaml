format: 1
name: Synthetic
time_unit: s
usvs:
  - id: u0
  - id: u1
tasks:
  - id: t1
    after: [t0]
    options:
      - {usv: u0, duration: 783.91689, resource: 559.464484}
      - {usv: u1, duration: 489.739265, resource: 1695.52575}
  - id: t3
    after: [t0, t1]
    options:
      - {usv: u0, duration: 574.636288, resource: 1561.900157}
  - id: t0
    options:
      - {usv: u1, duration: 788.949711, resource: 1233.697693}
      - {usv: u0, duration: 638.289691, resource: 1096.211665}
  - id: t2
    options:
      - {usv: u1, duration: 844.170096, resource: 750.704355}
