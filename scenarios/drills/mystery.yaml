version: 1
title: Any fault, on any link, at any moment
order: 110
pick:
  far: [MONTY, CORA, CORBIN]
briefing: |
  One of the CPUs was sending three lines to BOSS's printer when something went wrong. The seed
  chose the fault, the link and the moment.

  Make the site healthy, and save the lines if they can be saved.
setup: |
  ${far}: write LP "ONE" quick
  ${far}: write LP "TWO" quick
  ${far}: write LP "THREE" quick
hints:
  - Which link is it? The traffic log shows where things stopped.
  - Is a node trapped or a slot orphaned, or is something only waiting? Try F3, and "show links".
  - If something only waits, undo that. Otherwise clear both ends of the link, and run them.
goals:
  - say: Leave the site healthy
    expect: healthy
  - say: Save whatever can be saved
    expect: |
      record LP "ONE" 1
      record LP "TWO" 1
      record LP "THREE" 1
variants:
  - faults:
      - moments: 1 to 45
        do: |
          unplug BOSS-${far}
    answer: |
      plug BOSS-${far}
    cause: The cable between BOSS and ${far} was pulled. That is only a wait.
  - faults:
      - moments: 1 to 45
        do: |
          offline LP
    answer: |
      online LP
    cause: The printer was offline. That is only a wait.
  - faults:
      - moments: 1 to 45
        do: |
          halt ${far}
    answer: |
      run ${far}
    cause: ${far} was halted. That is only a wait.
  - faults:
      - moments: 1 to 45
        do: |
          BOSS: abort LKT
    goals:
      - say: Leave the site healthy
        expect: healthy
      - say: Save whatever can be saved
        lose-at-most: 3
    answer: |
      clear BOSS ${far}
      run BOSS ${far}
    cause: BOSS's LKT was aborted, which trapped the nodes of ${far}.
  - faults:
      - moments: 17 to 45
        do: |
          clear BOSS
          run BOSS
    goals:
      - say: Leave the site healthy
        expect: healthy
      - say: Save whatever can be saved
        lose-at-most: 3
    answer: |
      clear BOSS ${far}
      run BOSS ${far}
    cause: BOSS alone was cleared while it held nodes of ${far}, which trapped them.
  - faults:
      - moments: 17 to 45
        do: |
          clear ${far}
          run ${far}
    goals:
      - say: Leave the site healthy
        expect: healthy
      - say: Save whatever can be saved
        lose-at-most: 3
    answer: |
      clear BOSS ${far}
      run BOSS ${far}
    cause: ${far} alone was cleared, so BOSS was serving requests that no longer existed.
