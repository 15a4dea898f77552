format: 1
title: Van rollover at Sonoma County Airport
about: Five patients. The nurse at a base hospital does the coordinating, in three steps, with no dispatcher.
region: north-coast
speed: 20

actors:
  medic: scene
hospitals: [MEMORIAL, SUTTER, KAISER, HEALDSBURG]

steps:
  - at: 0:00
    say: The first paramedic confirms five patients, and calls the base hospital.
    by: medic
    send: declare-incident
    fields:
      type: trauma
      location: {text: Sonoma County Airport, lat: 38.5090, lon: -122.8130}
      patients: 5
      sectors: [sonoma]

  - say: Until it takes the call, the base hospital speaks only for itself.
    by: MEMORIAL
    send: report-capacity
    fields: {hospital: SUTTER, counts: {yellow: 2}}
    refused: yes

  - at: 0:20
    say: Step 1. The nurse takes the call, and the scene will call back in ten minutes.
    by: MEMORIAL
    send: activate-base
    fields: {immediate: 2, call_back_minutes: 10}

  - say: The nearest hospital is polled first.
    expect: base
    by: MEMORIAL
    rows: attention
    where: {hospital: SUTTER, text: contains Poll}

  - at: 1:00
    by: MEMORIAL
    send: report-capacity
    fields: {hospital: SUTTER, counts: {yellow: 2, green: 2}}

  - at: 1:40
    by: MEMORIAL
    send: decline-patients
    fields: {hospital: KAISER, reason: The scanner is down}

  - say: There is no room for the two immediate patients yet.
    expect: base
    shows: {enough: no, step: 1}

  - at: 2:20
    by: MEMORIAL
    send: report-capacity
    fields: {counts: {red: 2, yellow: 1}}

  - say: Three hospitals are enough, so the poll stops.
    expect: base
    by: MEMORIAL
    shows: {enough: yes, step: 2, attention: none}

  - say: Another hospital has no coordinator's rights.
    by: SUTTER
    send: plan-transport
    fields: {counts: {SUTTER: {yellow: 2}}}
    refused: yes

  - at: 8:00
    say: Step 2. The scene calls back, and the nurse enters its plan.
    by: MEMORIAL
    send: plan-transport
    fields:
      counts: {MEMORIAL: {red: 2}, SUTTER: {yellow: 2, green: 1}}

  - after: 0:20
    by: [MEMORIAL, SUTTER]
    send: confirm-count

  - say: Kaiser was polled, and must hear that it gets nobody.
    by: MEMORIAL
    send: review-transports
    fields: {nurse: Test Nurse, physician: Test Physician}
    refused: yes

  - after: 0:20
    by: MEMORIAL
    send: confirm-count
    fields: {hospital: KAISER}

  - say: Every polled hospital knows its count, and the rest were not troubled.
    expect: base
    where: {told_at: not none}
    count: 3

  - after: 0:20
    by: medic
    every: 0:10
    evacuate:
      - {unit: Medic 2, red: 1, hospital: MEMORIAL}
      - {unit: Medic 3, yellow: 2, green: 1, hospital: SUTTER}
      - {unit: Medic 1, red: 1, hospital: MEMORIAL}

  - by: medic
    send: report-en-route
    fields: {trip: Medic 1, mechanism: Thrown from the van, vitals: Systolic 80, treatment: Tourniquet and fluids}

  - say: The receiving hospital has the crew's brief report.
    expect: trips
    by: MEMORIAL
    where: {unit: Medic 1}
    shows: {brief: {vitals: Systolic 80}}

  - wait: arrivals
  - totals: [MEMORIAL, SUTTER]

  - after: 0:30
    say: Step 3. The scene and the nurse go through every patient.
    by: MEMORIAL
    send: review-transports
    fields: {nurse: Test Nurse, physician: Test Physician}

  - say: All five were received.
    expect: reconciliation
    shows: {balanced: yes, received: {red: 2, yellow: 2, green: 1}}

  - by: MEMORIAL
    send: close-incident

  - say: The nurse has closed the incident.
    expect: incident
    shows: {status: closed, base: MEMORIAL}
