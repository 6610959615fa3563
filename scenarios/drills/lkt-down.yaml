version: 3
title: Act before the next request arrives
order: 45
briefing: |
  Something is wrong on BOSS, though no harm has come of it yet. In 30 seconds CORA will
  send BOSS a tape record, and it must get there.

  The clock starts when you close this page. F5 pauses it, and "wait 30s" skips ahead.
faults:
  - do: |
      BOSS: abort LKT
  - after: 30s
    do: |
      CORA: write MT1 "FRINGE DATA" quick
goals:
  - say: Have the site healthy
    expect: healthy
  - say: Get CORA's record onto MT1
    expect: record MT1 "FRINGE DATA" 1
hints:
  - Look at the tasks on BOSS's panel.
  - No node is trapped yet, so nothing needs clearing. Start the task again.
answer: |
  BOSS: start LKT
cause: |
  LKT was aborted while it held nothing. Starting it is then a whole cure, but only until a
  request arrives: one that finds LKT dead is trapped.
