# Riverton's invented neighbor. It also has a hospital with the id MERCY.
id: hillside
name: Hillside County
timezone: America/New_York
call_name: Hillside Control
hospitals:
  - {id: MERCY, name: Hillside Mercy, location: {lat: 40.1, lon: -80.0}, sectors: [near], trauma_level: 2}
  - {id: PEAK, name: Peak Hospital, location: {lat: 40.6, lon: -80.0}, sectors: [far]}
