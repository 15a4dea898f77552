format: 1
id: central-ma
name: Central Massachusetts
timezone: America/New_York
call_name: Central Mass C-MED
note: >-
  An example, not for real use. The emergency departments are those of Massachusetts EMS Region II in the MassGIS
  list of acute care hospitals (about 2018); some have since closed or changed their names. Coordinates are from the
  US HIFLD hospital list (about 2022). Trauma levels are from both lists, and the lesser where they disagree.
  Capabilities and geographic sectors are assumed, the places' coordinates are approximate, and the telephone
  numbers are fictional.

places:
  - {name: Worcester Union Station, location: {lat: 42.2610, lon: -71.7950}}
  - {name: Worcester Airport, location: {lat: 42.2670, lon: -71.8760}}
  - {name: DCU Center, location: {lat: 42.2660, lon: -71.7980}}
  - {name: Wachusett Mountain, location: {lat: 42.5030, lon: -71.8860}}
  - {name: Sturbridge interchange, location: {lat: 42.1290, lon: -72.0620}}

hospitals:
  - id: ATHOL
    name: Athol Hospital
    town: Athol
    location: {lat: 42.5855, lon: -72.2089}
    sectors: [north]
    capabilities: [decon]
    phone: 508-555-0101

  - id: HARRINGTON
    name: Harrington Hospital
    town: Southbridge
    location: {lat: 42.0786, lon: -72.0421}
    sectors: [south]
    capabilities: [decon, surgery]
    phone: 508-555-0102

  - id: CLINTON
    name: HealthAlliance Clinton Hospital
    town: Clinton
    location: {lat: 42.4275, lon: -71.6929}
    sectors: [north]
    capabilities: [decon]
    phone: 508-555-0103

  - id: LEOMINSTER
    name: HealthAlliance Leominster Hospital
    town: Leominster
    location: {lat: 42.5411, lon: -71.7624}
    sectors: [north]
    capabilities: [decon, ob, surgery]
    phone: 508-555-0104

  - id: HEYWOOD
    name: Heywood Hospital
    town: Gardner
    location: {lat: 42.5863, lon: -71.9871}
    sectors: [north]
    capabilities: [decon, ob, surgery]
    phone: 508-555-0105

  - id: MILFORD
    name: Milford Regional Medical Center
    town: Milford
    location: {lat: 42.1388, lon: -71.5264}
    sectors: [south]
    capabilities: [decon, ob, pediatric, surgery]
    phone: 508-555-0106

  - id: NASHOBA
    name: Nashoba Valley Medical Center
    town: Ayer
    location: {lat: 42.5775, lon: -71.5739}
    sectors: [north]
    capabilities: [decon, surgery]
    phone: 508-555-0107

  - id: VINCENT
    name: Saint Vincent Hospital
    town: Worcester
    location: {lat: 42.2648, lon: -71.7967}
    sectors: [worcester]
    capabilities: [decon, neuro, ob, surgery]
    phone: 508-555-0108

  - id: MEMORIAL
    name: UMass Memorial Medical Center, Memorial Campus
    town: Worcester
    location: {lat: 42.2729, lon: -71.7923}
    sectors: [worcester]
    capabilities: [decon, ob, surgery]
    phone: 508-555-0109

  - id: UMASS
    name: UMass Memorial Medical Center, University Campus
    town: Worcester
    location: {lat: 42.2778, lon: -71.7617}
    sectors: [worcester, north, south]
    trauma_level: 1
    pediatric_trauma_level: 2
    capabilities: [decon, neuro, pediatric, surgery]
    phone: 508-555-0110
