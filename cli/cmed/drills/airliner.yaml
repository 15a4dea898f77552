format: 1
title: Airliner down at the Cincinnati airport
about: 150 patients across three sectors, with a closure, a redirect, walk-ins and a miscount.
region: cincinnati
speed: 30

actors:
  net-control: dispatcher
  scene: scene
hospitals: [CHMC, CHRI, DEAR, GSAM, MAND, MMC, MWH, STEF, STEFT, STEN, STES, UCMC, VETS]

steps:
  - at: 0:00
    say: An airliner has overrun the runway and is burning. The south sector is alerted.
    by: net-control
    send: declare-incident
    fields:
      type: trauma
      location: {text: CVG Airport, lat: 39.0488, lon: -84.6678}
      patients: 60
      sectors: [south]
      description: Airliner off the end of the runway, with fire.

  - at: 0:10
    by: [CHMC, MAND, STEF, STEFT, STEN, STES, UCMC]
    send: acknowledge-alert
    over: 0:20

  - say: Only the south sector is on the roll, and all of it has answered.
    expect: roll-call
    count: 7
    shows: {state: acknowledged}

  - at: 2:00
    say: The flight was full. The scene asks for the west and central sectors too.
    by: scene
    send: update-incident
    fields: {patients: 150, sectors: [south, west, central], ambulances: 30}

  - at: 2:10
    by: [CHRI, DEAR, GSAM, MMC, MWH, VETS]
    send: acknowledge-alert
    over: 0:20

  - say: The three sectors' thirteen hospitals have answered.
    expect: roll-call
    count: 13
    shows: {state: acknowledged}

  - at: 3:00
    say: The hospitals report how many they can take.
    send: report-capacity
    over: 2:00
    each:
      CHMC: {counts: {red: 4, yellow: 6, green: 12}}
      CHRI: {counts: {red: 2, yellow: 5, green: 12}}
      DEAR: {counts: {red: 1, yellow: 3, green: 8}}
      GSAM: {counts: {red: 2, yellow: 5, green: 12}}
      MAND: {counts: {red: 1, yellow: 3, green: 10}}
      MMC: {counts: {yellow: 1, green: 6}}
      MWH: {counts: {red: 2, yellow: 4, green: 10}}
      STEF: {counts: {red: 2, yellow: 4, green: 12}}
      STEFT: {counts: {red: 1, yellow: 3, green: 10}}
      STEN: {counts: {yellow: 2, green: 8}}
      STES: {counts: {red: 4, yellow: 8, green: 15}}
      UCMC: {counts: {red: 8, yellow: 10, green: 15}}
      VETS: {counts: {yellow: 2, green: 6}, capabilities: {surgery: no}}

  - at: 5:15
    say: University activates its disaster plan.
    by: UCMC
    send: activate-plan

  - say: An active plan is not a closure.
    expect: capacity
    where: {hospital: UCMC}
    shows: {plan_activated: yes, closed: no}

  - at: 6:00
    by: scene
    send: update-incident
    fields: {triage: {red: 18, yellow: 36, green: 84}}

  - at: 7:00
    say: The reds leave first.
    by: scene
    every: 0:30
    evacuate:
      - {unit: Medic 1, red: 1, needs: [burn]}
      - {unit: Medic 2, red: 2, needs: [burn]}
      - {unit: Medic 3, red: 1, needs: [neuro]}
      - {unit: Medic 4, red: 2, needs: [pediatric]}
      - {unit: Medic 5, red: 2, needs: [surgery]}
      - {unit: Medic 6, red: 2}
      - {unit: Medic 7, red: 1, needs: [ob]}
      - {unit: Medic 8, red: 2}
      - {unit: Medic 9, red: 2}
      - {unit: Medic 10, red: 2}
      - {unit: Medic 11, red: 1, yellow: 1}

  - after: 0:30
    say: People who left the airport by car reach the two nearest hospitals.
    send: report-walk-ins
    over: 0:30
    each:
      STEF: {counts: {yellow: 2, green: 7}}
      STES: {counts: {green: 3}}

  - after: 0:30
    by: scene
    evacuate:
      - {unit: Squad 21, yellow: 2, remember: squad}

  - after: 0:30
    say: A water main bursts in the emergency department that Squad 21 is heading for.
    by: $squad.hospital
    send: close-hospital
    fields: {reason: Flooding in the emergency department}

  - say: The closed hospital is no longer advised.
    expect: recommendations
    fields: {patients: [{category: yellow}]}
    rows: excluded
    where: {hospital: $squad.hospital}

  - say: Nobody can be sent there without a reason.
    by: scene
    send: record-departure
    fields: {unit: Squad 22, hospital: $squad.hospital, patients: [{category: yellow}]}
    refused: yes

  - after: 0:20
    say: Net Control redirects Squad 21.
    by: net-control
    send: redirect-unit
    fields: {trip: $squad.trip, hospital: $advice, reason: Its hospital has closed}
    remember: redirect

  - say: Squad 21 shows at its new hospital, and the first is told.
    expect: trips
    where: {id: $squad.trip}
    shows:
      hospital: $redirect.hospital
      diverted_from: [{hospital: $squad.hospital}]

  - after: 0:30
    say: The other yellows leave.
    by: scene
    every: 0:25
    evacuate:
      - {unit: Squad 22, yellow: 3}
      - {unit: Squad 23, yellow: 3}
      - {unit: Squad 24, yellow: 3, needs: [pediatric]}
      - {unit: Squad 25, yellow: 3}
      - {unit: Squad 26, yellow: 3}
      - {unit: Squad 27, yellow: 3, needs: [burn]}
      - {unit: Squad 28, yellow: 3}
      - {unit: Squad 29, yellow: 3}
      - {unit: Squad 30, yellow: 3}
      - {unit: Squad 31, yellow: 3}
      - {unit: Squad 32, yellow: 3}

  - after: 0:30
    say: The water is off, and the hospital reopens.
    by: $squad.hospital
    send: reopen-hospital

  - after: 0:30
    say: The greens leave on the airport's shuttles.
    by: scene
    every: 0:45
    evacuate:
      - {unit: Shuttle 1, green: 12}
      - {unit: Shuttle 2, green: 12}
      - {unit: Shuttle 3, green: 10}
      - {unit: Shuttle 4, green: 10}
      - {unit: Shuttle 5, green: 10}
      - {unit: Shuttle 6, green: 10}
      - {unit: Shuttle 7, green: 10}
      - {unit: Shuttle 8, green: 10}

  - say: The scene is clear. The last vehicles are on the road.
    wait: arrivals

  - after: 0:30
    say: Each hospital gives its own count.
    totals: [CHMC, CHRI, DEAR, GSAM, MAND, MMC, MWH, STEFT, STEN, STES, UCMC, VETS]
    over: 1:00

  - say: Florence forgets two of its walk-ins.
    totals: STEF
    off_by: {green: -2}

  - say: Reconciliation catches the miscount.
    expect: reconciliation
    where: {hospital: STEF}
    shows: {balanced: no}

  - after: 0:20
    say: The net cannot be closed while the counts disagree.
    by: net-control
    send: close-incident
    refused: yes

  - after: 1:00
    say: Florence counts again. Any hospital outside the three sectors that took patients gives its count too.
    totals: hospitals

  - say: All 150 are accounted for, 138 from the scene and 12 walk-ins.
    expect: reconciliation
    shows:
      balanced: yes
      sent: {red: 18, yellow: 36, green: 84}
      received: {red: 18, yellow: 38, green: 94}

  - after: 0:30
    say: The net is closed and the hospitals are stood down.
    by: net-control
    send: close-incident

  - say: The incident is closed.
    expect: incident
    shows: {status: closed}
