version: 3
title: Clear the hub, and strand no neighbour
order: 100
pick:
  other: [CORA, CORBIN]
briefing: |
  A node of MONTY's is trapped in BOSS, so both must be cleared. But BOSS serves the whole site,
  and ${other} has data in it that exists nowhere else.

  Make the site healthy, with ${other}'s two records safe on the tape.
setup: |
  MONTY: write LP "NEVER PRINTED" quick
  wait 10ms
faults:
  - do: |
      BOSS: abort LKT
      BOSS: start LKT
      offline MT1
      ${other}: write MT1 "SCAN 1" quick
      ${other}: write MT1 "SCAN 2" quick
      wait 5ms
goals:
  - say: Get ${other}'s records onto MT1
    expect: |
      record MT1 "SCAN 1" 1
      record MT1 "SCAN 2" 1
  - say: Leave the site healthy
    expect: healthy
hints:
  - Open BOSS's MASTER CLEAR dialog, and read what it would cost. Then cancel.
  - ${other}'s nodes are waiting, not trapped. Let them come home first.
  - Put MT1 online, wait, and only then clear BOSS and MONTY.
answer: |
  * First let the neighbour's work finish.
  online MT1
  wait
  * Now BOSS holds nothing but MONTY's node.
  clear BOSS MONTY
  run BOSS MONTY
cause: |
  Clearing a hub loses whatever any neighbour has away in it, and traps those nodes in turn.
  ${other}'s requests were only waiting for an offline tape drive.
