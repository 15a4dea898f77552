format: 1
id: southeast-ma
name: Southeastern Massachusetts
timezone: America/New_York
call_name: Southeast C-MED
note: >-
  An example, not for real use. The emergency departments are those of Massachusetts EMS Region V in the MassGIS
  list of acute care hospitals (about 2018); some have since closed or changed their names. Coordinates are from the
  US HIFLD hospital list (about 2022). Trauma levels are from both lists, and the lesser where they disagree. The
  sectors are named after the three county centres; travel times from the islands assume a road that is not there.
  Capabilities and geographic sectors are assumed, the places' coordinates are approximate, and the telephone
  numbers are fictional.

procedures: [methane, evacuation, beds]
closing_steps: [terminated, needs-met, scene-clear, demobilised]

duties:
  - {id: beds, name: Find out what the hospitals can take, done_by: [capacity.updated, beds.reported]}
  - {id: destinations, name: Assign patients to hospitals, done_by: unit.departed}
  - {id: director, name: Call out the regional director, contact: director}
  - {id: fire-district, name: Tell the fire district's control centre, contact: fire-district}
  - {id: trailers, name: Put the MCI trailers on standby}
  - {id: communications, name: Put the mobile communication units on standby}
  - {id: rmcc, name: Activate the medical coordinating centre (RMCC), contact: rmcc}
  - {id: oems, name: Tell the state EMS office or its duty officer, contact: oems}
  - {id: mema, name: Tell state emergency management (MEMA), contact: mema}
  - {id: mutual-aid, name: Help bring in mutual-aid ambulances, when: request}
  - {id: medical-examiner, name: Tell the medical examiner, when: deaths, contact: medical-examiner}
  - {id: council-staff, name: Send regional council staff to the scene, when: request, contact: director}
  - {id: stress-team, name: Call a stress team, when: request, contact: stress-team}

# With no channels these are told by telephone, so that this example can never reach anybody.
contacts:
  - {id: director, name: The regional EMS director, phone: 508-555-0190, drills: yes}
  - {id: fire-district, name: Fire district control, phone: 508-555-0191, drills: yes}
  - {id: rmcc, name: The medical coordinating centre, phone: 508-555-0192}
  - {id: oems, name: The state EMS duty officer, phone: 617-555-0193}
  - {id: mema, name: State emergency management, phone: 508-555-0194}
  - {id: medical-examiner, name: The medical examiner, phone: 617-555-0195, on_call: yes}
  - {id: stress-team, name: The regional stress team, phone: 508-555-0196, on_call: yes}

places:
  - {name: Sagamore Bridge, location: {lat: 41.7760, lon: -70.5430}}
  - {name: Bourne Bridge, location: {lat: 41.7480, lon: -70.5900}}
  - {name: Gillette Stadium, location: {lat: 42.0910, lon: -71.2640}}
  - {name: Hyannis Airport, location: {lat: 41.6690, lon: -70.2800}}
  - {name: New Bedford State Pier, location: {lat: 41.6350, lon: -70.9200}}

hospitals:
  - id: PLYMOUTH
    name: Beth Israel Deaconess Hospital Plymouth
    town: Plymouth
    location: {lat: 41.9428, lon: -70.6451}
    sectors: [plymouth]
    capabilities: [decon, ob, surgery]
    phone: 508-555-0101

  - id: BROCKTON
    name: Brockton Hospital
    town: Brockton
    location: {lat: 42.0879, lon: -70.9915}
    sectors: [plymouth]
    capabilities: [decon, ob, pediatric, surgery]
    phone: 508-555-0102

  - id: CAPE
    name: Cape Cod Hospital
    town: Hyannis
    location: {lat: 41.6534, lon: -70.2729}
    sectors: [barnstable]
    capabilities: [decon, neuro, ob, pediatric, surgery]
    phone: 508-555-0103

  - id: CHARLTON
    name: Charlton Memorial Hospital
    town: Fall River
    location: {lat: 41.7094, lon: -71.1460}
    sectors: [bristol]
    capabilities: [decon, ob, surgery]
    phone: 508-555-0104

  - id: FALMOUTH
    name: Falmouth Hospital
    town: Falmouth
    location: {lat: 41.5642, lon: -70.6223}
    sectors: [barnstable]
    capabilities: [decon, surgery]
    phone: 508-555-0105

  - id: SAMARITAN
    name: Good Samaritan Medical Center
    town: Brockton
    location: {lat: 42.0979, lon: -71.0619}
    sectors: [plymouth]
    trauma_level: 3
    capabilities: [decon, ob, surgery]
    phone: 508-555-0106

  - id: VINEYARD
    name: Martha's Vineyard Hospital
    town: Oak Bluffs
    location: {lat: 41.4608, lon: -70.5798}
    sectors: [barnstable, islands]
    capabilities: [decon, ob]
    phone: 508-555-0107

  - id: MORTON
    name: Morton Hospital
    town: Taunton
    location: {lat: 41.9062, lon: -71.0945}
    sectors: [bristol]
    capabilities: [decon, surgery]
    phone: 508-555-0108

  - id: NANTUCKET
    name: Nantucket Cottage Hospital
    town: Nantucket
    location: {lat: 41.2752, lon: -70.1008}
    sectors: [barnstable, islands]
    capabilities: [decon, ob]
    phone: 508-555-0109

  - id: ANNES
    name: Saint Anne's Hospital
    town: Fall River
    location: {lat: 41.6926, lon: -71.1637}
    sectors: [bristol]
    capabilities: [decon, surgery]
    phone: 508-555-0110

  - id: LUKES
    name: St. Luke's Hospital
    town: New Bedford
    location: {lat: 41.6264, lon: -70.9384}
    sectors: [bristol]
    capabilities: [decon, neuro, ob, pediatric, surgery]
    phone: 508-555-0111

  - id: STURDY
    name: Sturdy Memorial Hospital
    town: Attleboro
    location: {lat: 41.9420, lon: -71.2748}
    sectors: [bristol]
    capabilities: [decon, ob, surgery]
    phone: 508-555-0112

  - id: TOBEY
    name: Tobey Hospital
    town: Wareham
    location: {lat: 41.7561, lon: -70.7144}
    sectors: [plymouth]
    capabilities: [decon, surgery]
    phone: 508-555-0113
