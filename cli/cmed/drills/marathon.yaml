format: 1
title: Marathon finish line, Copley Square
about: 143 patients sent by the advice, beside the totals published for 2013. Triage, capacities and timing are invented.
region: boston
speed: 40

actors:
  dispatcher: dispatcher
  scene: scene
hospitals: [MGH, BID, BCH, BMC, FAULKNER, BWH, CARNEY, CAMBRIDGE, EVERETT, SOMERVILLE, STE, TUFTS]

steps:
  - at: 0:00
    say: >-
      Two explosions near the finish line. Only the seven hospitals' totals come from published accounts, which differ.
      The triage split, the needs, the capacities and the timing are invented.
    by: dispatcher
    send: declare-incident
    fields:
      type: trauma
      location: {text: Copley Square, lat: 42.3499, lon: -71.0773}
      patients: 143
      sectors: [city]

  - at: 0:10
    by: hospitals
    send: acknowledge-alert
    over: 0:30

  - at: 1:30
    say: The hospitals report how many they can take.
    send: report-capacity
    over: 1:30
    each:
      MGH: {counts: {red: 7, yellow: 10, green: 15}}
      BWH: {counts: {red: 7, yellow: 10, green: 15}}
      BMC: {counts: {red: 6, yellow: 8, green: 15}}
      BID: {counts: {red: 6, yellow: 8, green: 15}}
      TUFTS: {counts: {red: 4, yellow: 6, green: 12}}
      BCH: {counts: {red: 4, yellow: 6, green: 10}}
      STE: {counts: {red: 2, yellow: 5, green: 12}}
      FAULKNER: {counts: {yellow: 2, green: 6}}
      CARNEY: {counts: {yellow: 2, green: 6}}
      CAMBRIDGE: {counts: {red: 1, yellow: 2, green: 6}}
      EVERETT: {counts: {yellow: 2, green: 5}}
      SOMERVILLE: {counts: {green: 4}}

  - at: 4:00
    by: scene
    send: update-incident
    fields: {triage: {red: 30, yellow: 45, green: 68}, ambulances: 50}

  - say: The plan has a place for all 143.
    expect: scene-plan
    shows: {waiting: {red: 30, yellow: 45, green: 68}}

  - at: 5:00
    say: The reds leave first, each for the hospital that is advised.
    by: scene
    every: 0:25
    evacuate:
      - {unit: Medic 1, red: 1, yellow: 1}
      - {unit: Medic 2, red: 1, needs: [neuro]}
      - {unit: Medic 3, red: 1}
      - {unit: Medic 4, patients: [{category: red, age: 7}]}
      - {unit: Medic 5, red: 1}
      - {unit: Medic 6, red: 1, yellow: 1}
      - {unit: Medic 7, red: 1}
      - {unit: Medic 8, red: 1}
      - {unit: Medic 9, red: 1, needs: [burn]}
      - {unit: Medic 10, red: 1}
      - {unit: Medic 11, red: 1, yellow: 1}
      - {unit: Medic 12, patients: [{category: red, age: 9}]}
      - {unit: Medic 13, red: 1}
      - {unit: Medic 14, red: 1}
      - {unit: Medic 15, red: 1}
      - {unit: Medic 16, red: 1, needs: [neuro]}
      - {unit: Medic 17, red: 1}
      - {unit: Medic 18, red: 1}
      - {unit: Medic 19, red: 1}
      - {unit: Medic 20, patients: [{category: red, age: 11}]}
      - {unit: Medic 21, red: 1, yellow: 1}
      - {unit: Medic 22, red: 1}
      - {unit: Medic 23, red: 1, needs: [burn]}
      - {unit: Medic 24, red: 1}
      - {unit: Medic 25, red: 1}
      - {unit: Medic 26, red: 1, yellow: 1}
      - {unit: Medic 27, red: 1}
      - {unit: Medic 28, red: 1}
      - {unit: Medic 29, red: 1}
      - {unit: Medic 30, red: 1}

  - say: Then the yellows, and the greens by van.
    by: scene
    every: 0:25
    evacuate:
      - {unit: A1, yellow: 2, needs: [pediatric]}
      - {unit: A2, yellow: 2, needs: [pediatric]}
      - {unit: A3, yellow: 2}
      - {unit: A4, yellow: 2}
      - {unit: A5, yellow: 2}
      - {unit: A6, yellow: 2}
      - {unit: A7, yellow: 2}
      - {unit: A8, yellow: 2}
      - {unit: A9, yellow: 2}
      - {unit: A10, yellow: 2}
      - {unit: A11, yellow: 2}
      - {unit: A12, yellow: 2}
      - {unit: A13, yellow: 2}
      - {unit: A14, yellow: 2}
      - {unit: A15, yellow: 2}
      - {unit: A16, yellow: 2}
      - {unit: A17, yellow: 2}
      - {unit: A18, yellow: 2}
      - {unit: A19, yellow: 2}
      - {unit: A20, yellow: 2}
      - {unit: Van 1, green: 3, needs: [pediatric]}
      - {unit: Van 2, green: 5}
      - {unit: Van 3, green: 5}
      - {unit: Van 4, green: 5}
      - {unit: Van 5, green: 5}
      - {unit: Van 6, green: 5}
      - {unit: Van 7, green: 5}
      - {unit: Van 8, green: 5}
      - {unit: Van 9, green: 5}
      - {unit: Van 10, green: 5}
      - {unit: Van 11, green: 5}
      - {unit: Van 12, green: 5}
      - {unit: Van 13, green: 5}
      - {unit: Van 14, green: 5}

  - say: The scene is clear. The last vehicles are on the road.
    wait: arrivals

  - say: Massachusetts General received about 29 in 2013. By the advice it has these.
    totals: [MGH]
  - say: Brigham and Women's received about 28 in 2013. By the advice it has these.
    totals: [BWH]
  - say: Boston Medical Center received about 23 in 2013. By the advice it has these.
    totals: [BMC]
  - say: Beth Israel Deaconess received about 21 in 2013. By the advice it has these.
    totals: [BID]
  - say: Tufts received about 17 in 2013. By the advice it has these.
    totals: [TUFTS]
  - say: St. Elizabeth's received about 15 in 2013. By the advice it has these.
    totals: [STE]
  - say: Children's received about 10 in 2013. By the advice it has these.
    totals: [BCH]
  - say: Every hospital gives its count, since the advice may have used others too.
    totals: hospitals

  - say: The scene, Net Control and the hospitals agree on 143 patients.
    expect: reconciliation
    shows:
      balanced: yes
      received: {red: 30, yellow: 45, green: 68}

  - say: No red went to a hospital that reported no room for one.
    expect: capacity
    where: {reported: {red: 0}}
    shows: {received: {red: 0}}

  - after: 0:30
    by: dispatcher
    send: close-incident
