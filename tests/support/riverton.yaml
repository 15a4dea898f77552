# An invented region for tests. Their scene is at 40.000, -80.000.
id: riverton
name: Riverton County
timezone: America/New_York
call_name: Riverton Control
resources:
  districts: [{id: upriver, name: Upriver Fire Control, counties: [Upriver]}]
hospitals:
  - id: CORNER
    name: Corner Community Hospital
    location: {lat: 40.005, lon: -80.000}
    sectors: [town]
    phone: 555-0101
  - id: MERCY
    name: Mercy Medical Center
    location: {lat: 40.030, lon: -80.000}
    sectors: [town, hills]
    trauma_level: 1
    capabilities: [decon, neuro, ob, surgery]
    phone: 555-0102
  - id: STATE
    name: State University Hospital
    location: {lat: 39.950, lon: -80.000}
    sectors: [town]
    trauma_level: 1
    capabilities: [burn, decon, neuro, surgery]
  - id: KIDS
    name: Children's Hospital
    location: {lat: 39.980, lon: -80.010}
    sectors: [town]
    pediatric_trauma_level: 1
    children_only: true
    capabilities: [pediatric, surgery]
  - id: ALP
    name: Alpine Hospital
    location: {lat: 40.400, lon: -80.000}
    sectors: [hills]
    trauma_level: 3
    capabilities: [surgery]
