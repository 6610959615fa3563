version: 3
title: A request from MONTY never ends
order: 30
briefing: |
  MONTY sent a line to BOSS's printer. The line has not appeared, and a node of MONTY's
  task OP has not come home. Find out why, and make the site healthy again.

  The line itself may be past saving.
setup: |
  MONTY: write LP "SOURCE 3C48 IS RISING" quick
faults:
  - after: 2ms to 90ms
    do: |
      BOSS: abort LKT
goals:
  - say: Get MONTY's node back
    expect: no finding trapped-node
  - say: Leave the site healthy
    expect: healthy
hints:
  - Look at the tasks on BOSS's panel. Which one sends acknowledgements?
  - A restarted LKT knows nothing of the requests that the old one held.
  - Clearing one end leaves the other wrong. Clear both, then run both.
answer: |
  clear BOSS MONTY
  run BOSS MONTY
cause: |
  BOSS's LKT was aborted while it held MONTY's request. Its slot stayed occupied with no
  one to acknowledge it, and the memo's only cure is to master clear both computers.
