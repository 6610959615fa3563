version: 3
title: Someone cleared only one end
order: 50
briefing: |
  A colleague thought that MONTY was slow, master cleared it and ran it again. They did not
  touch BOSS, which was printing three lines for MONTY at the time.

  See what has come of that, and make the site healthy.
setup: |
  MONTY: write LP "SENT BEFORE THE CLEAR" quick
  MONTY: write LP "AND SO WAS THIS" quick
  MONTY: write LP "AND THIS" quick
faults:
  - after: 5ms to 90ms
    do: |
      clear MONTY
      run MONTY
      wait 1s
goals:
  - say: Have BOSS hold nothing for MONTY
    expect: no finding orphan-slot
  - say: Leave the site healthy
    expect: healthy
hints:
  - BOSS went on to acknowledge the first line. What did MONTY make of that?
  - A CPU that has stopped on a fault cannot run until it is cleared.
  - BOSS still owes MONTY two more acknowledgements. Clear both CPUs, then run both.
answer: |
  clear BOSS MONTY
  run BOSS MONTY
cause: |
  The clear gave MONTY all its nodes again, but BOSS went on to acknowledge the old requests.
  MONTY then had an acknowledgement for a node that was not away, which is a fault. Had the
  node been in use again, the wrong request would have ended, and nothing would have shown it.
