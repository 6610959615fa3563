version: 2
title: 'A tour: print, trap a node, get it back'
order: 10
# The tour asks for an abort that no plan would make.
judged: no
briefing: |
  BOSS has the printer. MONTY has none, but its link to BOSS lets it use BOSS's as if
  it were its own. Each request travels in a node, which the far CPU's task LKT must
  send home. Type these on any panel, and watch the traffic log:

    MONTY: write LP "HELLO"     a request, and its acknowledgement
    BOSS: abort LKT             or press BOSS's ABORT button
    MONTY: write LP "AGAIN"     nothing is left to acknowledge this one

  The memo's only cure is to master clear both computers. Press MASTER CLEAR (F9) on
  MONTY's panel, which Tab selects, and then Enter. F4 is slow motion, and a click opens
  a line of the log.
goals:
  - say: 'Print: MONTY: write LP "HELLO"'
    once: record LP "HELLO"
  - say: 'Stop LKT: BOSS: abort LKT'
    once: finding lkt-down BOSS
  - say: Write from MONTY again, to trap a node
    once: finding trapped-node
  - say: Clear and run both BOSS and MONTY
    once: healthy
hints:
  - The first goal with no tick says what to do next. HELLO must be in capitals.
  - 'With LKT aborted, any request from MONTY is trapped: MONTY: write LP "AGAIN"'
  - Type "clear BOSS MONTY", and then "run BOSS MONTY".
answer: |
  * A request and its acknowledgement are two lines in the log.
  MONTY: write LP "HELLO"
  BOSS: abort LKT
  MONTY: write LP "AGAIN" quick
  wait
  * MONTY's panel says that a node is trapped in BOSS. Both ends must be cleared.
  clear BOSS MONTY
  run BOSS MONTY
cause: |
  A node comes home only in an acknowledgement, and only LKT sends those. Clearing MONTY
  gives it its nodes again, and clearing BOSS frees the slot that held the request.
