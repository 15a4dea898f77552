# The thirteen worksheets of the Massachusetts plan. Each takes from `views` what other commands already record.
worksheets:
  - id: mci-1
    name: Tactical worksheet
    views: [staging, triage, capacity]
    tasks:
      safe: Make the scene safe
      size-up: Size it up
      help: Send for help
      commander: Contact the commander
      medical: Set up the medical group
      staging: Open staging
      extrication: Begin extrication
      porters: Form porter teams
      treatment: Open treatment
      supply: Arrange supplies
      hospitals: Brief the hospitals
      transport: Begin transport
      landing: Set up a landing zone
      reds: Move the reds first
      dead: See to the dead
      release: Release units

  - id: mci-2
    name: Extrication worksheet
    blanks:
      - {id: hazards, name: Hazards}
      - {id: notes, name: Notes}
    tables:
      - id: jobs
        name: Extrication
        columns:
          - {id: number, name: Number, kind: number}
          - {id: patients, name: Patients}
          - {id: problem, name: Problem}
          - {id: unit, name: Unit}
          - {id: start, name: Started, kind: time}
          - {id: complete, name: Finished, kind: time}
      - id: special
        name: Special resources
        columns:
          - {id: in, name: In, kind: time}
          - {id: unit, name: Unit}
    tasks:
      set-up: Set up
      assign: Assign resources
      locate: Locate the patients
      triage: Triage
      treat: Treat
      monitor: Watch the crews
      account: Account for the crews
      complete: Finish

  - id: mci-3
    name: Triage worksheet
    views: [triage]
    tasks:
      teams: Assign triage teams
      start: Sort by START
      porters: Form porter teams
      clear: Clear the scene
      safeguard: Safeguard the crews
      count: Count the patients

  - id: mci-31
    name: Fatality worksheet
    views: [deaths]

  - id: mci-4
    name: Treatment worksheet
    views: [tagged]
    blanks:
      - {id: notes, name: Notes}
    tables:
      - id: counts
        name: Treatment counts
        columns:
          - {id: team, name: Team}
          - {id: patients, name: Patients, kind: number}
          - {id: staff, name: Staff, kind: number}
      - id: supplies
        name: Medical supplies
        columns:
          - {id: item, name: Item}
          - {id: quantity, name: Quantity, kind: number}
          - {id: ordered, name: Ordered, kind: time}
          - {id: received, name: Received, kind: time}
    tasks:
      set-up: Set up the areas
      secondary: Triage again
      teams: Assign teams
      move: Move patients to transport
      monitor: Watch the staff
      count: Count the staff

  - id: mci-41
    name: Treatment log
    views: [tagged]

  - id: mci-5
    name: Transportation worksheet
    views: [trips]

  - id: mci-51
    name: Communications log
    blanks:
      - {id: a, name: Channel A}
      - {id: b, name: Channel B}
      - {id: c, name: Channel C}
      - {id: d, name: Channel D}
      - {id: e, name: Channel E}
    tables:
      - id: messages
        name: Messages
        columns:
          - {id: called, name: Station called}
          - {id: calling, name: Station calling}
          - {id: channel, name: Channel}
          - {id: message, name: Message}

  - id: mci-52
    name: Landing zone worksheet
    views: [air]
    blanks:
      - {id: landmark, name: Landmark}
      - {id: approach, name: Approach from}
      - {id: size, name: Size}
      - {id: hazards, name: Hazards}
      - {id: lighting, name: Lighting}
      - {id: winds, name: Wind from}
      - {id: visibility, name: Visibility}
      - {id: precipitation, name: Precipitation}
      - {id: other, name: Also}
      - {id: notes, name: Notes}
    tables:
      - id: aircraft
        name: Aircraft
        columns:
          - {id: aircraft, name: Aircraft}
          - {id: type, name: Type}
          - {id: patients, name: Patients, kind: number}
          - {id: operational, name: Available, kind: time}
          - {id: limits, name: Limits}
      - id: airspace
        name: Airspace restriction
        columns:
          - {id: from, name: From, kind: time}
          - {id: to, name: To, kind: time}
          - {id: by, name: By}
          - {id: contact, name: Contact}
          - {id: altitudes, name: Altitudes}
          - {id: area, name: Area}

  - id: mci-53
    name: Staging worksheet
    views: [staging]
    blanks:
      - {id: notes, name: Special instructions}
    tables:
      - id: supplies
        name: Supplies to the scene
        columns:
          - {id: item, name: Item}
          - {id: quantity, name: Quantity, kind: number}
          - {id: sent, name: Sent, kind: time}

  - id: mci-10
    name: Incident action plan
    views: [assessment]
    blanks:
      - {id: from, name: Period from}
      - {id: to, name: Period to}
      - {id: goals, name: Goals}
      - {id: strategy, name: Strategy}
      - {id: hazards, name: Hazards and limiting factors}
    tables:
      - id: priorities
        name: Tactical priorities
        columns:
          - {id: priority, name: Priority}
          - {id: by, name: By when}
          - {id: assigned, name: Assigned to}

  - id: mci-11
    name: Position assignments
    views: [positions]

  - id: mci-12
    name: Accountability worksheet
    views: [accountability, staging]
