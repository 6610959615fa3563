version: 3
title: Arrays left named by a dead task
order: 90
briefing: |
  BOSS's task COLLECT has been aborted. Other CPUs can still write to its arrays, and are told
  that all went well, though no one will ever read what they send.

  Withdraw the dead task's arrays, and no others. COUNT must go on running.
setup: |
  load count.asm
  load collect.asm
  wait 1ms
  CORA: write COR "FRINGES" array=RAW
faults:
  - do: |
      dismiss COLLECT

goals:
  - say: Withdraw the dead task's arrays
    expect: |
      no array RAW
      no array CAL
  - say: Keep the other arrays
    expect: |
      array SEC
      array BUF
  - say: Leave COUNT undisturbed
    undisturbed: COUNT
  - say: Leave the site healthy
    expect: healthy
hints:
  - '"show arrays" says whose body each array lies in.'
  - "REX #C4 removes a name. With a blank name it removes all in the calling task's body."
  - Type "unname task=COLLECT".
answer: |
  rex #C4 task=COLLECT
cause: |
  A name outlives its task. A task should issue REX #C4 with a blank name before it ends, and
  one that is aborted never gets the chance.
