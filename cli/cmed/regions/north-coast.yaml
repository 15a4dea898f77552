format: 1
id: north-coast
name: California North Coast
timezone: America/Los_Angeles
call_name: the base hospital
note: >-
  An example, not for real use. The hospitals, coordinates and trauma levels are those of Napa, Sonoma and Mendocino
  counties in the US HIFLD hospital list (about 2022), less the closed, psychiatric and long-term ones. Which are base
  hospitals and their capabilities are assumed, the places' coordinates are approximate, and the telephone numbers are
  fictional.

procedures: [base-hospital, evacuation]

places:
  - {name: Sonoma County Airport, location: {lat: 38.5090, lon: -122.8130}}
  - {name: Sonoma Raceway, location: {lat: 38.1610, lon: -122.4550}}
  - {name: Napa County Airport, location: {lat: 38.2130, lon: -122.2810}}

hospitals:
  - id: HOWARD
    name: Adventist Health Howard Memorial
    town: Willits
    location: {lat: 39.3897, lon: -123.3387}
    helipad: yes
    sectors: [mendocino]
    trauma_level: 4
    capabilities: [decon, surgery]
    phone: 707-555-0101

  - id: COAST
    name: Adventist Health Mendocino Coast
    town: Fort Bragg
    location: {lat: 39.4312, lon: -123.8009}
    helipad: yes
    sectors: [mendocino]
    capabilities: [decon, surgery]
    phone: 707-555-0102

  - id: HELENA
    name: Adventist Health St. Helena
    town: St. Helena
    location: {lat: 38.5425, lon: -122.4749}
    helipad: yes
    sectors: [napa]
    capabilities: [decon, surgery]
    phone: 707-555-0103

  - id: UKIAH
    name: Adventist Health Ukiah Valley
    town: Ukiah
    location: {lat: 39.1529, lon: -123.2028}
    helipad: yes
    sectors: [mendocino]
    trauma_level: 4
    capabilities: [decon, ob, surgery]
    base: yes
    phone: 707-555-0104

  - id: HEALDSBURG
    name: Healdsburg Hospital
    town: Healdsburg
    location: {lat: 38.6271, lon: -122.8644}
    sectors: [sonoma]
    capabilities: [decon]
    phone: 707-555-0105

  - id: KAISER
    name: Kaiser Santa Rosa
    town: Santa Rosa
    location: {lat: 38.4718, lon: -122.7271}
    sectors: [sonoma]
    capabilities: [decon, ob, pediatric, surgery]
    phone: 707-555-0106

  - id: PETALUMA
    name: Petaluma Valley Hospital
    town: Petaluma
    location: {lat: 38.2547, lon: -122.6318}
    helipad: yes
    sectors: [sonoma]
    capabilities: [decon, surgery]
    phone: 707-555-0107

  - id: QUEEN
    name: Queen of the Valley Medical Center
    town: Napa
    location: {lat: 38.3245, lon: -122.2971}
    helipad: yes
    sectors: [napa]
    trauma_level: 3
    capabilities: [decon, neuro, ob, surgery]
    base: yes
    phone: 707-555-0108

  - id: MEMORIAL
    name: Santa Rosa Memorial Hospital
    town: Santa Rosa
    location: {lat: 38.4437, lon: -122.7017}
    helipad: yes
    sectors: [sonoma]
    trauma_level: 2
    capabilities: [decon, neuro, ob, pediatric, surgery]
    base: yes
    phone: 707-555-0109

  - id: SONOMA
    name: Sonoma Valley Hospital
    town: Sonoma
    location: {lat: 38.2881, lon: -122.4650}
    sectors: [sonoma]
    capabilities: [decon, surgery]
    phone: 707-555-0110

  - id: SUTTER
    name: Sutter Santa Rosa Regional Hospital
    town: Santa Rosa
    location: {lat: 38.4950, lon: -122.7519}
    helipad: yes
    sectors: [sonoma]
    capabilities: [decon, ob, surgery]
    phone: 707-555-0111
