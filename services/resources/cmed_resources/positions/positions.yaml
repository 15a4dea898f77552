# The positions of the Massachusetts plan, and the five job sheets of the Cincinnati net.
positions:
  - id: commander
    name: Incident commander
    views: [resources, accountability, net]
    worksheets: [mci-10]

  - id: operations
    name: Operations section chief
    views: [positions, accountability, resources]
    worksheets: [mci-10]

  - id: branch-director
    name: EMS branch director
    views: [positions, triage, resources, accountability, net]
    worksheets: [mci-1, mci-10]
    checklist:
      <<: &start
        briefing: Get your briefing, and read this list through
        vest: Put on the vest, and answer the radio by your position
      areas: Agree with the commander where treatment and staging go
      post: Keep yourself or a deputy at the command post
      estimate: Tell the CMED how many need transport, and how badly hurt they are
      appoint: Appoint triage, treatment, transport and staging; until then you are each
      deaths: Report any death to the commander, and let nobody move the dead
      more: Work out with the CMED what more is needed, and have the commander ask for it
      police: Have the police secure the scene and keep the ambulance routes open
      end: With the commander's agreement, end the incident and tell the CMED

  - id: medical-group
    name: Medical group supervisor
    views: [triage, tagged, positions, accountability]
    worksheets: [mci-1]
    checklist:
      <<: *start
      leaders: Brief the triage, treatment and supply leaders
      figures: Pass their figures up, and ask for what they lack

  - id: extrication
    name: Extrication unit leader
    views: [accountability]
    worksheets: [mci-2]
    checklist:
      <<: *start
      locate: Find everyone who is trapped, and number each job
      teams: Give each job a team, and ask for special equipment
      hand-on: Hand each freed patient to triage

  - id: extrication-team
    name: Extrication team leader
    several: yes
    worksheets: [mci-2]

  - id: triage
    name: Triage unit leader
    views: [triage, tagged, deaths]
    worksheets: [mci-3]
    checklist:
      <<: *start
      teams: Brief the teams and give each an area that is safe
      tags: See that everyone is sorted, tagged and moved to treatment
      counts: Give the branch director the count of each color
      staff: Ask for more people if you need them
      again: When there are hands to spare, look again at those tagged black

  - id: triage-team
    name: Triage team leader
    several: yes
    views: [triage, tagged]
    checklist:
      <<: *start
      size-up: Tell dispatch what has happened and to how many
      start: Sort by START, and tag each patient
      carry: Move patients to treatment, then help there and at loading

  - id: fatalities
    name: Fatality manager
    views: [deaths]
    checklist:
      <<: *start
      leave: Leave the dead where they lie, and keep others away
      record: Record each, describing only what you can see
      examiner: Hand over to the medical examiner

  - id: treatment
    name: Treatment unit leader
    views: [tagged]
    worksheets: [mci-4]
    checklist:
      <<: *start
      areas: Mark out red, yellow and green areas, and brief their staff
      priorities: Settle the order of treatment with the triage leader
      retriage: Re-triage, and tell transport of each change
      count: Count patients and staff about every 15 minutes
      needs: Ask the branch director for people and supplies

  - id: treatment-dispatch
    name: Treatment dispatch manager
    views: [tagged, staging]

  - id: red-area
    name: Red area manager
    views: [tagged]
    worksheets: [mci-4]

  - id: yellow-area
    name: Yellow area manager
    views: [tagged]
    worksheets: [mci-4]

  - id: green-area
    name: Green area manager
    views: [tagged]
    worksheets: [mci-4]

  - id: supply
    name: Medical supply manager
    views: [resources]
    worksheets: [mci-4, mci-53]
    checklist:
      <<: *start
      gather: Collect supplies from arriving units and trailers
      orders: Keep the list of what is ordered and what has come

  - id: transport
    name: Transportation unit leader
    views: [staging, tagged, scenes, proposals, net]
    checklist:
      <<: *start
      loading: Lay out a loading area with one safe way in and out
      beds: Get the hospitals' room from the CMED
      call-up: Call units up from staging as patients are ready
      destinations: Give each unit its hospital, and have it call ahead
      record: Record every patient who leaves
      clear: Tell the CMED when the last has left, and hand in the record

  - id: staging
    name: Ambulance staging manager
    views: [staging, resources, accountability]
    worksheets: [mci-53]
    checklist:
      <<: *start
      area: Set up the staging area
      log: Log every unit in and out
      brief: Brief each crew as it arrives, and keep it with its vehicle
      send: Send units to loading when transport calls for them

  - id: communications
    name: Medical communications coordinator
    views: [scenes, proposals, updates]
    worksheets: [mci-51]
    checklist:
      <<: *start
      contact: Raise the CMED or the base hospital
      log: Note each message that gives an order or a figure

  - id: recorder
    name: Transport recorder
    several: yes
    views: [tagged]

  - id: loader
    name: Transport loader
    several: yes
    views: [staging, tagged]

  - id: air
    name: Air ambulance coordinator
    views: [air, staging]
    worksheets: [mci-52]
    checklist:
      <<: *start
      zone: Choose and mark a landing zone, and clear it of hazards
      briefing-crew: Brief each inbound crew
      hospitals: Check which hospitals take patients by air

  - id: scene-coordinator
    name: Scene-to-hospital coordinator
    views: [proposals, scenes, net, updates]
    checklist:
      <<: *start
      net: Make sure that the net is open, and which sectors are on it
      share: Tell Net Control whatever the hospitals should know, such as contamination
      routes: Agree the ways out with transport and the police
      checkpoint: Pick the spot where each unit stops for its destination
      assistants: Find assistants for the radio and the log
      room: Get each hospital's room from Net Control
      log: Log each unit with its patients' colors, tags and needs
      agree: Agree each destination with Net Control
      waiting: Keep telling Net Control how many still wait
      totals: When all have left, compare your log with Net Control's
      recommend: When all have arrived, recommend closing the net
      crew: Watch your people for strain, and rest them
      helpers: Write down who worked with you, for the stress team too
      lessons: Note what went wrong and what to change, and gather the papers

  - id: scene-assistant
    name: Assistant scene-to-hospital coordinator
    several: yes
    views: [proposals, scenes]
    checklist:
      <<: *start
      link: Help keep the link to Net Control, and set up the checkpoint
      log: Keep the log of units and patients, as the coordinator asks
      arrivals: Check that every unit has arrived
      crew: Watch your people for strain, and rest them
      helpers: Write down who worked with you, for the stress team too
      lessons: Note what went wrong and what to change, and gather the papers

  - id: net-control
    name: Net Control
    role: dispatcher
    views: [net, proposals, scenes, updates]
    checklist:
      <<: *start
      accept: Tell dispatch that you are ready, and take the net
      sectors: Check which sectors were alerted
      broadcast: Get the scene's briefing, and pass it to every hospital
      assistants: Find assistants for the radio and the log
      room: Collect each hospital's room, and give it to the scene
      concur: Concur with each destination, or name another and say why
      heard: Make sure that each hospital has heard of each unit
      waiting: Pass on how many still wait, and ask for changed counts
      totals: When the scene is clear, ask each hospital for its totals
      reconcile: Bring the three counts into agreement
      close: Tell dispatch that the net can close
      crew: Watch your people for strain, and rest them
      helpers: Write down who worked with you, for the stress team too
      lessons: Note what went wrong and what to change, and gather the papers

  - id: net-assistant
    name: Assistant Net Control
    role: dispatcher
    several: yes
    views: [net, proposals]
    checklist:
      <<: *start
      room: Collect the hospitals' counts, and check them from time to time
      traffic: Handle the scene's traffic when Net Control asks
      totals: Collect the totals at the end
      crew: Watch your people for strain, and rest them
      helpers: Write down who worked with you, for the stress team too
      lessons: Note what went wrong and what to change, and gather the papers

  - id: hospital-operator
    name: In-hospital radio operator
    role: hospital
    views: [updates]
    checklist:
      <<: *start
      room: Find out what the department can take, and whether the disaster plan is on
      report: Report the counts, and again whenever they change
      share: Pass each update from the scene to the staff
      inbound: Acknowledge each unit, and tell triage and registration
      listen: Stay on the net until it closes, then tell your commander
      crew: Watch your people for strain, and rest them
      helpers: Write down who worked with you, for the stress team too
      lessons: Note what went wrong and what to change, and gather the papers
