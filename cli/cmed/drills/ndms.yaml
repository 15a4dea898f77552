format: 1
title: Federal bed count
about: The National Disaster Medical System asks for beds, once now and then on every shift.
region: cincinnati
speed: 30

actors:
  dispatcher: dispatcher
hospitals: [CHRI, CHMC, VETS, GSAM, UCMC, SHRI, DRAK, SUMM]

steps:
  - at: 0:00
    say: An earthquake elsewhere has overwhelmed its hospitals. The central sector is called.
    by: dispatcher
    send: declare-incident
    fields:
      type: ndms
      location: {text: CVG Airport, lat: 39.0488, lon: -84.6678}
      sectors: [central]

  - say: The five federal categories are asked for at once.
    expect: beds
    rows: categories
    count: 5
    shows: {federal: yes}

  - at: 0:20
    by: hospitals
    send: acknowledge-alert
    over: 0:30

  - at: 5:00
    send: report-beds
    over: 5:00
    each:
      CHRI: {beds: {medical: 20, psychiatric: 4, critical: 3}}
      CHMC: {beds: {pediatric: 25, burn: 2, critical: 4}}
      GSAM: {beds: {medical: 15, psychiatric: 2, critical: 2}}
      UCMC: {beds: {medical: 30, burn: 4, critical: 8}}
      SHRI: {beds: {burn: 5}}
      DRAK: {beds: {medical: 6}}
      SUMM: {beds: {psychiatric: 9}}

  - at: 15:05
    say: The veterans' hospital misses the deadline, and is reminded.
    expect: beds
    where: {reminders: at least 1, beds: none}
    count: 1
    shows: {hospital: VETS}
    within: 15:00

  - after: 1:00
    by: VETS
    send: report-beds
    fields: {beds: {medical: 10, psychiatric: 6}}

  - say: The totals are ready for the federal coordinator.
    expect: beds
    shows:
      complete: yes
      totals: {medical: 81, psychiatric: 21, burn: 11, pediatric: 25, critical: 17}

  - after: 0:30
    by: dispatcher
    send: forward-bed-totals

  - after: 2:00
    say: The coordinator wants a count on every shift for two weeks.
    by: dispatcher
    send: request-beds
    fields: {every_hours: 8, for_days: 14}

  - say: The new round starts empty, and the next is set.
    expect: beds
    shows: {round: 2, complete: no, totals: {medical: 0}, next_at: not none}

  - after: 1:00
    by: hospitals
    send: report-beds
    fields: {beds: {medical: 8, critical: 1}}
    over: 2:00

  - by: dispatcher
    send: forward-bed-totals

  - after: 1:00
    say: No flights will come after all.
    by: dispatcher
    send: stop-bed-polls

  - say: No more rounds will be called.
    expect: beds
    shows: {next_at: none, forwarded_at: not none, totals: {medical: 64, critical: 8}}

  - by: dispatcher
    send: close-incident

  - say: The incident is closed.
    expect: incident
    shows: {status: closed}
