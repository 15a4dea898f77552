format: 1
title: A nursing home without heat
about: Twelve stable residents are matched to beds by category, and one is later transferred.
region: cincinnati
speed: 30

actors:
  dispatcher: dispatcher
  home: scene
hospitals: [CHRI, CHMC, VETS, GSAM, UCMC]

steps:
  - at: 0:00
    say: A nursing home's boiler has failed, and it must be empty by nightfall.
    by: dispatcher
    send: declare-incident
    fields:
      type: evacuation
      location: {text: Example Nursing Home, lat: 39.1180, lon: -84.5100}
      patients: 12
      sectors: [central]

  - at: 0:10
    by: home
    send: start-evacuation
    fields:
      facility: Example Nursing Home
      urgency: stable
      needs: {medical: 7, psychiatric: 2, long-term: 3}

  - say: The hospitals are asked for those three categories only.
    expect: beds
    rows: categories
    count: 3

  - at: 0:20
    by: hospitals
    send: acknowledge-alert
    over: 0:30

  - at: 4:00
    send: report-beds
    over: 3:00
    each:
      CHRI: {beds: {medical: 4}}
      CHMC: {beds: {medical: 0}}
      VETS: {beds: {long-term: 3}}
      GSAM: {beds: {medical: 1, psychiatric: 2}}
      UCMC: {beds: {medical: 3}}

  - say: There is a bed for everyone.
    expect: evacuation
    count: 3
    shows: {unplaced: 0}

  - at: 9:00
    say: Each vehicle goes to the nearest hospital with the right beds, and takes the residents' records.
    by: home
    every: 2:00
    evacuate:
      - {unit: Van 1, green: 4, bed: medical, records_aboard: yes}
      - {unit: Van 2, green: 3, bed: medical, records_aboard: yes}
      - {unit: Van 3, green: 2, bed: psychiatric, records_aboard: yes}
      - {unit: Squad 4, yellow: 3, bed: long-term}

  - say: The long-term residents went to the only such beds, and their missing records are flagged.
    expect: trips
    where: {unit: Squad 4}
    shows: {hospital: VETS, warnings: contains records}

  - say: The second van passed the nearest hospital, which was by then full.
    expect: trips
    where: {unit: Van 2}
    shows: {hospital: UCMC, warnings: none}

  - wait: arrivals

  - after: 3:00
    say: Christ Hospital needs a bed back, and transfers one resident.
    by: CHRI
    send: record-transfer
    fields:
      to: GSAM
      unit: Squad 5
      records_aboard: yes
      patients: [{category: green, bed: medical}]

  - wait: arrivals
  - totals: hospitals

  - say: The load moved with the resident.
    expect: reconciliation
    where: {hospital: CHRI}
    shows: {received: {green: 3}, transferred_out: {green: 1}}

  - say: Twelve left, and twelve were received.
    expect: reconciliation
    shows: {balanced: yes, sent: {yellow: 3, green: 9}, received: {yellow: 3, green: 9}}

  - by: dispatcher
    send: close-incident

  - say: The incident is closed.
    expect: incident
    shows: {status: closed}
