format: 1
title: Rail crash at Halifax
about: 180 patients, two trailers with one host silent, two task forces, staging, a helicopter and a death.
region: southeast-ma
speed: 60

actors:
  dispatcher: dispatcher
  scene: scene
  plymouth: control-point
hospitals: [BIDP, BROCKTON, SAMARITAN, TOBEY, MORTON, CHARLTON, ANNES, LUKES, STURDY]

steps:
  - at: 0:00
    say: A commuter train has struck a truck at a crossing in Halifax.
    by: dispatcher
    send: declare-incident
    fields:
      type: trauma
      location: {text: "Holmes Street crossing, Halifax", lat: 42.0140, lon: -70.8240}
      patients: 180
      sectors: [plymouth, bristol]
  - say: Plymouth County's control point hears of it, and two trailers are suggested.
    by: plymouth
    expect: resources
    shows: {district: plymouth, suggested_trailers: 2}
  - {at: 0:10, by: hospitals, send: acknowledge-alert, over: 0:25}
  - at: 0:40
    by: scene
    send: report-methane
    fields: {hazards: Spilled diesel, access: From Route 36 only, staging: Halifax station car park}
  - {by: scene, send: assign-position, fields: {position: commander, person: Test Chief, agency: Halifax Fire}}
  - {by: scene, send: assign-position, fields: {position: staging, person: Test Medic}}
  - {by: scene, send: tick-task, fields: {sheet: staging, task: area}}
  - {at: 1:00, by: hospitals, send: report-capacity, fields: {counts: {red: 3, yellow: 8, green: 25}}, over: 0:40}

  - at: 2:00
    say: The commander asks for trailers.
    by: scene
    send: request-trailer
    fields: {agency: Halifax Fire, channel: Fireground 2}
  - say: The request is filled in from the incident.
    by: plymouth
    expect: resources
    rows: requests
    shows: {count: 2, town: Halifax, respond_to: Halifax station car park, information: contains diesel}
  - {after: 0:15, by: plymouth, send: dispatch-trailer}
  - {by: plymouth, send: advance-trailer, fields: {trailer: duxbury, step: acknowledged}}
  - {after: 0:15, by: plymouth, send: dispatch-trailer}
  - say: Duxbury, the closest, has answered. Wareham, the next, stays silent.
    expect: resources
    where: {id: wareham}
    shows: {step: silent}
    within: 3:00
  - {by: plymouth, send: dispatch-trailer}
  - {say: Dighton goes in its place., by: plymouth, send: advance-trailer, fields: {trailer: dighton, step: acknowledged}}
  - say: The control point is reminded to telephone the regional director.
    by: plymouth
    expect: resources
    where: {id: dighton}
    shows: {also_tell: ["The regional EMS director, 508-555-0190"]}
  - say: A trailer cannot be on scene before it has set out.
    by: plymouth
    send: advance-trailer
    fields: {trailer: dighton, step: on-scene}
    refused: yes

  - at: 6:30
    say: Two ALS task forces are ordered from the run card.
    by: scene
    send: request-task-force
    fields: {agency: Halifax Fire, kind: als, count: 2, hours: 8}
  - {after: 0:15, by: plymouth, send: order-task-force}
  - {by: plymouth, send: advance-task-force, fields: {task_force: bristol-als, step: acknowledged}}
  - {after: 0:15, by: plymouth, send: order-task-force}
  - {by: plymouth, send: advance-task-force, fields: {task_force: norfolk-als, step: acknowledged}}
  - say: Boston, the home CMED of the Norfolk task force, is to be told.
    expect: notices
    where: {contact: boston-cmed, about: taskforce.ordered}

  - at: 8:00
    say: Three teams triage the train.
    by: scene
    send: report-triage
    fields: {team: Front car, counts: {red: 8, yellow: 14, green: 27, black: 1}}
  - {after: 0:30, by: scene, send: report-triage, fields: {team: Middle cars, counts: {red: 4, yellow: 12, green: 54}}}
  - {after: 0:30, by: scene, send: report-triage, fields: {team: Rear car, counts: {yellow: 4, green: 56}}}
  - say: Their counts add up to the incident's.
    expect: incident
    shows: {triage: {red: 12, yellow: 30, green: 137, black: 1}}
  - say: The truck's driver is dead, and is left in place.
    by: scene
    send: record-death
    fields: {place: 12 m east of the crossing gate, tag: H-001}
  - {say: The medical examiner must now be told., expect: duties, where: {duty: medical-examiner}, shows: {state: not idle}}
  - {by: scene, send: tag-patient, fields: {tag: H-014, category: yellow, age: 41}}
  - after: 1:00
    say: A yellow worsens in treatment.
    by: scene
    send: tag-patient
    fields: {tag: H-014, category: red, stage: treatment, needs: [neuro]}
  - {by: scene, send: report-triage, fields: {team: Front car, counts: {red: 9, yellow: 13, green: 27, black: 1}}}

  - {at: 11:00, by: plymouth, send: advance-trailer, fields: {trailer: duxbury, step: en-route}}
  - {after: 0:30, by: plymouth, send: advance-trailer, fields: {trailer: dighton, step: en-route}}
  - by: scene
    send: place-landing-zone
    fields: {location: {text: The ball field, lat: 42.0100, lon: -70.8300}}
  - {by: scene, send: fill-worksheet, fields: {sheet: mci-52, values: {hazards: Wires on the north side}}}
  - {say: The crew's briefing is ready., expect: air, shows: {briefing: contains Wires on the north side}}
  - {by: scene, send: check-in-unit, fields: {unit: Flight 1, unit_class: helicopter, crew: 3, sent_by: C-MED}}
  - at: 13:00
    say: The helicopter takes the head injury.
    by: scene
    evacuate: [{unit: Flight 1, patients: [{category: red, tag: H-014, needs: [neuro]}], hospital: LUKES}]
  - say: The tag is followed from triage to the flight.
    expect: tagged
    count: 1
    shows: {categories: [yellow, red], unit: Flight 1, hospital: LUKES}
  - {say: It is timed by air., expect: trips, where: {unit: Flight 1}, shows: {by_air: yes}}

  - at: 14:00
    by: plymouth
    send: advance-task-force
    fields: {task_force: bristol-als, step: assembled, leader: Test Leader 1, units: [B1, B2, B3, B4, B5]}
  - by: plymouth
    send: advance-task-force
    fields: {task_force: norfolk-als, step: assembled, leader: Test Leader 2, units: [N1, N2, N3, N4, N5]}
  - {by: plymouth, send: advance-task-force, fields: {task_force: bristol-als, step: en-route}}
  - {by: plymouth, send: advance-task-force, fields: {task_force: norfolk-als, step: en-route}}
  - {at: 20:00, by: scene, send: advance-trailer, fields: {trailer: duxbury, step: on-scene}}
  - {at: 24:00, by: scene, send: advance-trailer, fields: {trailer: dighton, step: on-scene}}
  - {by: scene, send: advance-task-force, fields: {task_force: bristol-als, step: on-scene}}
  - {by: scene, send: advance-task-force, fields: {task_force: norfolk-als, step: on-scene}}
  - {say: Two trailers and two task forces have arrived., expect: resources, where: {step: on-scene}, count: 4}

  - {by: scene, send: check-in-unit, fields: {unit: B1, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: B2, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: B3, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: B4, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: B5, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: N1, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: N2, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: N3, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: N4, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: N5, crew: 3}}
  - {by: scene, send: check-in-unit, fields: {unit: Private 9, crew: 2}}
  - say: Staging flags the one ambulance that nobody asked for, and sends it home.
    expect: staging
    where: {sent_by: none}
    count: 1
    shows: {unit: Private 9}
  - {by: scene, send: release-unit, fields: {unit: Private 9}}
  - {say: Ten ambulances are in staging., expect: staging, shows: {ambulances: 10}}
  - {by: scene, send: call-up-unit}
  - {say: The first in is the first called up., expect: staging, where: {state: loading}, shows: {unit: B1}}

  - at: 26:00
    say: The task forces take the reds and the worst yellows.
    by: scene
    every: 0:30
    evacuate:
      - {unit: B1, red: 2}
      - {unit: B2, red: 2}
      - {unit: B3, red: 2}
      - {unit: B4, red: 2}
      - {unit: B5, red: 1, yellow: 2}
      - {unit: N1, red: 1, yellow: 2}
      - {unit: N2, red: 1, yellow: 2}
      - {unit: N3, red: 1, yellow: 2}
  - {say: The commander calls for a count of crews., by: scene, send: call-accountability}
  - {by: scene, send: answer-accountability, fields: {unit: N4}}
  - say: N5 has not answered.
    expect: accountability
    rows: attention
    shows: {text: contains N5}
    within: 2:00
  - {by: scene, send: answer-accountability, fields: {unit: N5}}
  - {say: Every crew is accounted for., expect: accountability, rows: attention, count: 0}
  - say: Local ambulances and buses take the rest.
    by: scene
    every: 0:30
    evacuate:
      - {unit: N4, yellow: 3}
      - {unit: N5, yellow: 3}
      - {unit: Halifax A1, yellow: 3}
      - {unit: Hanson A1, yellow: 3}
      - {unit: Kingston A1, yellow: 3}
      - {unit: Pembroke A1, yellow: 3}
      - {unit: Plympton A1, yellow: 3}
      - {unit: Bus 1, green: 23}
      - {unit: Bus 2, green: 23}
      - {unit: Bus 3, green: 23}
      - {unit: Bus 4, green: 23}
      - {unit: Bus 5, green: 23}
      - {unit: Bus 6, green: 22}

  - {say: The commander releases the trailers., by: scene, send: release-trailer, fields: {trailer: duxbury}}
  - {by: scene, send: release-trailer, fields: {trailer: dighton}}
  - {after: 1:00, by: plymouth, send: clear-trailer, fields: {trailer: dighton, in_service: yes}}
  - by: plymouth
    send: clear-trailer
    fields: {trailer: duxbury, in_service: no, supplies_used: {backboards: 30, tourniquets: 6}}
  - say: Duxbury's waits to be restocked.
    by: plymouth
    expect: resources
    where: {id: duxbury}
    shows: {step: cleared, supplies_used: {backboards: 30}, offers: [service-trailer]}
  - {after: 2:00, say: It is restocked., by: plymouth, send: service-trailer, fields: {trailer: duxbury}}

  - {wait: arrivals}
  - {by: scene, send: release-task-force, fields: {task_force: bristol-als}}
  - {by: scene, send: release-task-force, fields: {task_force: norfolk-als}}
  - {after: 0:20, totals: hospitals, over: 0:30}
  - say: All 179 of the living have arrived, and the driver was sent nowhere.
    expect: reconciliation
    shows:
      balanced: yes
      sent: {red: 13, yellow: 29, green: 137, black: 0}
      received: {red: 13, yellow: 29, green: 137}
  - {by: scene, send: record-closing-step, fields: {step: terminated}}
  - {by: scene, send: record-closing-step, fields: {step: needs-met}}
  - {by: scene, send: record-closing-step, fields: {step: scene-clear}}
  - {by: scene, send: record-closing-step, fields: {step: demobilised}}
  - {by: dispatcher, send: close-incident}
  - {say: The incident is closed., expect: incident, shows: {status: closed}}
