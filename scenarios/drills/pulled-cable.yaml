version: 3
title: A transfer stops half way
order: 60
pick:
  far: [MONTY, CORA, CORBIN]
briefing: |
  ${far} was sending two records to BOSS's tape when everything stopped. Someone has been
  working under the floor.

  Get both records onto the tape, once each.
setup: |
  ${far}: write MT1 "FIRST RECORD" quick
  ${far}: write MT1 "SECOND RECORD" quick
faults:
  - moments: 5 to 12
    do: unplug BOSS-${far}
goals:
  - say: Get both records onto MT1
    expect: |
      record MT1 "FIRST RECORD" 1
      record MT1 "SECOND RECORD" 1
  - say: Leave the site healthy
    expect: healthy
hints:
  - Open the last line of the traffic log. How many of the eight words crossed?
  - Both ends are still in step, and nothing times out. Try "show links".
answer: |
  plug BOSS-${far}
cause: |
  The cable was pulled among the eight words. Each word waits to be taken, so both handlers
  simply stood still, and went on when the cable was back. A clear would have lost the records.
