version: 3
title: Five lines sent, and nothing prints
order: 40
briefing: |
  MONTY sent the night's five log lines to BOSS's printer. None has appeared, and MONTY's
  nodes have not come home. It is the only copy of the log.

  Get every line printed, and lose nothing.
setup: |
  MONTY: write LP "22:00 ARRAY ON SOURCE" quick
  MONTY: write LP "22:10 PHASES STABLE" quick
  MONTY: write LP "22:20 WIND RISING" quick
  MONTY: write LP "22:30 ANTENNA 4 STOWED" quick
  MONTY: write LP "22:40 END OF SCAN" quick
faults:
  - after: 5ms to 90ms
    do: offline LP
goals:
  - say: Print each of the five lines, once
    expect: |
      record LP "22:00 ARRAY ON SOURCE" 1
      record LP "22:10 PHASES STABLE" 1
      record LP "22:20 WIND RISING" 1
      record LP "22:30 ANTENNA 4 STOWED" 1
      record LP "22:40 END OF SCAN" 1
  - say: Leave the site healthy
    expect: healthy
hints:
  - Does MONTY's panel say that its nodes are trapped, or only out? One that is out is not lost.
  - '"MONTY: show nodes" says where each node is, and why it waits.'
  - Look at LP in the device grid.
answer: |
  online LP
cause: |
  The printer was offline, and an offline device holds its queue. That is a wait and not a
  trap: LKT still had every request, and a master clear would have thrown them away.
