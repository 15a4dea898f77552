format: 1
title: Monthly test of the net
about: One hospital's radio is off, and another is late with its counts. The cause goes on the record.
region: cincinnati
mode: test
speed: 20

actors:
  dispatcher: dispatcher
hospitals: [CHRI, CHMC, VETS, GSAM, UCMC]

steps:
  - at: 0:00
    by: dispatcher
    send: declare-incident
    fields:
      type: trauma
      location: {text: Test of the central sector}
      sectors: [central]

  - say: The first words on the air say that it is a test.
    expect: radio
    shows: {text: contains This is a test}
    count: at least 1

  - at: 0:10
    by: hospitals
    silent: [GSAM]
    send: acknowledge-alert
    over: 0:20

  - at: 2:05
    say: Good Samaritan answers neither call, and must be telephoned.
    expect: roll-call
    where: {hospital: GSAM}
    shows: {state: phone}
    within: 2:00

  - after: 0:40
    by: dispatcher
    send: acknowledge-alert
    fields: {hospital: GSAM}

  - by: dispatcher
    send: explain-silence
    fields: {hospital: GSAM, cause: radio-off, note: Unplugged for cleaning}

  - at: 4:00
    by: hospitals
    silent: [VETS]
    send: report-capacity
    fields: {counts: {red: 2, yellow: 4, green: 8}}
    over: 3:00

  - at: 10:05
    say: After ten minutes the veterans' hospital is asked again for its counts.
    expect: radio
    where: {text: contains your counts are due}
    within: 10:00

  - after: 0:40
    by: VETS
    send: report-capacity
    fields: {counts: {yellow: 2, green: 6}}

  - say: Every hospital has answered.
    expect: roll-call
    count: 5
    shows: {state: acknowledged}

  - by: dispatcher
    send: close-incident

  - say: The test is closed.
    expect: incident
    shows: {status: closed, mode: test}

  - say: The hospitals hear that it is over.
    expect: radio
    where: {text: contains The test is over}
