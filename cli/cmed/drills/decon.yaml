format: 1
title: Chlorine leak at South Station
about: Boston's decontamination units are put on notice, surveyed, activated and stood down.
region: boston
speed: 30

actors:
  dispatcher: dispatcher
  scene: scene
hospitals: [BID, BMC, FAULKNER, BWH, CARNEY, CAMBRIDGE, EVERETT, SOMERVILLE, MGH, STE, TUFTS]

steps:
  - at: 0:00
    say: A delivery of pool chemicals has spilt on the concourse.
    by: dispatcher
    send: declare-incident
    fields:
      type: hazmat
      location: {text: South Station, lat: 42.3519, lon: -71.0552}
      patients: 8
      sectors: [mdu]

  - at: 0:10
    by: dispatcher
    send: notify-mdu
    fields: {cad_number: CAD-0001, poll_number: "1", agency: Fire Alarm, ordered_by: Test Chief}

  - at: 0:20
    by: hospitals
    silent: [EVERETT]
    send: acknowledge-mdu
    over: 0:30

  - at: 2:15
    say: Everett is called again, stays silent, and must be telephoned.
    expect: mdu
    where: {hospital: EVERETT}
    shows: {state: phone, notified_at: none}
    within: 2:00

  - after: 0:30
    by: dispatcher
    send: acknowledge-mdu
    fields: {hospital: EVERETT}

  - say: Column I is complete.
    expect: mdu
    where: {notified_at: not none}
    count: 11

  - at: 3:30
    by: hospitals
    send: report-capacity
    fields: {counts: {red: 1, yellow: 4, green: 8}}
    over: 1:00

  - at: 5:00
    say: Nobody is activated before the commander has the times.
    by: dispatcher
    send: activate-mdu
    fields: {hospitals: [TUFTS]}
    refused: yes

  - at: 15:10
    say: A quarter of an hour on, each hospital gives its time or says that it cannot.
    send: report-mdu
    over: 1:00
    each:
      BID: {minutes: 25}
      BMC: {minutes: 15}
      FAULKNER: {minutes: 40}
      BWH: {minutes: 20}
      CARNEY: {unable: yes, note: The trailer's heater is out}
      CAMBRIDGE: {minutes: 30}
      EVERETT: {minutes: 45}
      SOMERVILLE: {unable: yes}
      MGH: {minutes: 15}
      STE: {minutes: 30}
      TUFTS: {minutes: 10}

  - say: Column II has two NEGs.
    expect: mdu
    where: {unable: yes}
    count: 2

  - after: 0:20
    by: dispatcher
    send: brief-commander

  - say: A hospital that said NEG is not chosen without a reason.
    by: dispatcher
    send: activate-mdu
    fields: {hospitals: [CARNEY]}
    refused: yes

  - after: 0:30
    say: The commander chooses the two nearest.
    by: dispatcher
    send: activate-mdu
    fields: {hospitals: [TUFTS, MGH], agency: Fire Alarm, ordered_by: Test Chief}

  - after: 0:10
    by: [TUFTS, MGH]
    send: acknowledge-mdu

  - after: 1:00
    say: Then a third.
    by: dispatcher
    send: activate-mdu
    fields: {hospitals: [BMC]}

  - after: 0:10
    by: BMC
    send: acknowledge-mdu

  - by: dispatcher
    send: confirm-fire-support

  - say: Three units are active, each with fire support.
    expect: mdu
    where: {active: yes}
    count: 3
    shows: {supported_at: not none, acknowledged_at: not none}

  - after: 0:30
    by: MGH
    send: note-mdu-problem
    fields: {problem: The hydrant was blocked, resolution: The car was towed}

  - say: The duty supervisor must hear of the problem.
    expect: notices
    rows: attention
    where: {text: contains duty supervisor}

  - by: dispatcher
    send: acknowledge-notices
    fields: {contact: supervisor}

  - after: 1:00
    by: scene
    evacuate:
      - {unit: A1, yellow: 2, needs: [decon], remember: first}
      - {unit: A2, yellow: 1, green: 1, needs: [decon]}
      - {unit: Van 1, green: 4, needs: [decon]}

  - say: The first load went to a hospital whose unit is active.
    expect: mdu
    where: {hospital: $first.hospital}
    shows: {active: yes}

  - wait: arrivals
  - totals: hospitals

  - say: The incident is not closed while units stand ready.
    by: dispatcher
    send: close-incident
    refused: yes

  - after: 1:00
    by: dispatcher
    send: deactivate-mdu
    fields: {agency: Fire Alarm, ordered_by: Test Chief}

  - after: 0:10
    by: hospitals
    send: acknowledge-mdu
    over: 0:30

  - say: Column V is complete.
    expect: mdu
    count: 11
    shows: {active: no, deactivated_at: not none}

  - say: All eight were received.
    expect: reconciliation
    shows: {balanced: yes, received: {yellow: 3, green: 5}}

  - by: dispatcher
    send: close-incident

  - say: The incident is closed.
    expect: incident
    shows: {status: closed}
