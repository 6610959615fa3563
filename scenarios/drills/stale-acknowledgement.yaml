version: 2
title: Someone cleared only one end
order: 50
briefing: |
  A colleague thought that MONTY was slow, master cleared it and ran it again. They did not
  touch BOSS, which was printing a line for MONTY at the time.

  See what comes of that, and make the site healthy.
setup: |
  MONTY: write LP "SENT BEFORE THE CLEAR" quick
faults:
  - after: 2ms to 90ms
    do: |
      clear MONTY
      run MONTY
goals:
  - say: Have BOSS hold nothing for MONTY
    expect: no finding orphan-slot
  - say: Leave the site healthy
    expect: healthy
hints:
  - BOSS still owes MONTY an acknowledgement. What will MONTY make of it?
  - A CPU that has stopped on a fault cannot run until it is cleared.
  - Only one of the two still remembers something wrong. Clear that one, and run it.
answer: |
  * The acknowledgement is on its way, and MONTY will stop on it.
  wait 200ms
  * BOSS has now sent it, so MONTY alone needs the clear.
  clear MONTY
  run MONTY

cause: |
  The clear gave MONTY all its nodes again, but BOSS went on to acknowledge the old request.
  MONTY then had an acknowledgement for a node that was not away, which is a fault. Had the
  node been in use again, the wrong request would have ended, and nothing would have shown it.
