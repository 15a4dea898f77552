format: 1
title: Bus crash at the Allston interchange
about: Forty patients in Boston, and one hospital that does not answer the roll.
region: boston
speed: 28

actors:
  dispatcher: dispatcher
  scene: scene
hospitals: [MGH, BID, BCH, BMC, FAULKNER, BWH, CARNEY, CAMBRIDGE, EVERETT, SOMERVILLE, STE, TUFTS]

steps:
  - at: 0:00
    say: A coach has rolled over on the Turnpike. The city's hospitals are alerted.
    by: dispatcher
    send: declare-incident
    fields:
      type: trauma
      location: {text: Allston interchange, lat: 42.3570, lon: -71.1220}
      patients: 35
      sectors: [city]
      description: Coach on its side, several people trapped.

  - at: 0:10
    by: hospitals
    silent: [CARNEY]
    send: acknowledge-alert
    over: 0:25

  - at: 1:00
    say: Every hospital but Carney has answered.
    expect: roll-call
    where: {state: acknowledged}
    count: 11

  - at: 2:00
    say: Carney is called again, stays silent, and must be telephoned.
    expect: roll-call
    where: {hospital: CARNEY}
    shows: {state: phone}
    within: 2:00

  - at: 2:05
    say: The hospitals report how many they can take.
    send: report-capacity
    over: 1:10
    each:
      MGH: {counts: {red: 3, yellow: 5, green: 10}}
      BID: {counts: {red: 2, yellow: 4, green: 8}}
      BCH: {counts: {red: 2, yellow: 3, green: 6}}
      BMC: {counts: {red: 3, yellow: 4, green: 10}}
      FAULKNER: {counts: {yellow: 2, green: 6}}
      BWH: {counts: {red: 2, yellow: 4, green: 8}}
      CAMBRIDGE: {counts: {red: 1, yellow: 2, green: 6}}
      EVERETT: {counts: {yellow: 2, green: 5}}
      SOMERVILLE: {counts: {green: 4}}
      STE: {counts: {red: 1, yellow: 3, green: 6}, capabilities: {neuro: no}}
      TUFTS: {counts: {red: 2, yellow: 3, green: 8}}

  - at: 3:30
    say: Carney answers the telephone; its radio was turned down. The dispatcher enters its answer.
    by: dispatcher
    send: acknowledge-alert
    fields: {hospital: CARNEY}

  - after: 0:15
    by: dispatcher
    send: report-capacity
    fields: {hospital: CARNEY, counts: {yellow: 2, green: 5}}

  - say: The roll is complete.
    expect: roll-call
    count: 12
    shows: {state: acknowledged}

  - at: 4:15
    say: Triage is done. There are forty patients.
    by: scene
    send: update-incident
    fields: {patients: 40, triage: {red: 7, yellow: 12, green: 21}, ambulances: 14}

  - at: 5:00
    say: The reds leave first, each for the hospital that is advised.
    by: scene
    every: 0:40
    evacuate:
      - {unit: Medic 1, red: 1, needs: [neuro]}
      - {unit: Medic 2, red: 1, needs: [surgery]}
      - unit: Medic 3
        patients: [{category: red, age: 9, needs: [pediatric], tag: B-103}]
        remember: child
      - {unit: Medic 4, red: 1, needs: [burn]}
      - {unit: Medic 5, red: 1, yellow: 1}
      - {unit: Medic 6, red: 1, yellow: 1}
      - {unit: Medic 7, red: 1}

  - say: The child was sent to a hospital that treats children.
    expect: capacity
    where: {hospital: $child.hospital}
    shows: {capabilities: [pediatric]}

  - after: 0:40
    say: Then the yellows, and the greens by van and bus.
    by: scene
    every: 0:35
    evacuate:
      - {unit: A11, yellow: 2}
      - {unit: A12, yellow: 2}
      - {unit: A13, yellow: 2}
      - {unit: A14, yellow: 2, green: 1}
      - {unit: A15, yellow: 2, green: 1}
      - {unit: Van 1, green: 5}
      - {unit: Bus 1, green: 7}
      - {unit: Bus 2, green: 7}

  - say: The scene is clear. The last vehicles are on the road.
    wait: arrivals

  - after: 0:20
    say: Each hospital gives its own count.
    totals: hospitals
    over: 1:00

  - say: The scene, Net Control and the hospitals agree on forty patients.
    expect: reconciliation
    shows:
      balanced: yes
      sent: {red: 7, yellow: 12, green: 21}
      received: {red: 7, yellow: 12, green: 21}

  - after: 0:30
    say: The net is closed and the hospitals are stood down.
    by: dispatcher
    send: close-incident

  - say: The incident is closed.
    expect: incident
    shows: {status: closed}
