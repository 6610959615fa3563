version: 3
title: 'A tour: print, trap a node, get it back'
order: 10
# The tour asks for an abort that no plan would make.
judged: no
briefing: |
  BOSS has the printer, and MONTY uses it over their link. Each request goes
  in a node, which BOSS's task LKT must send home. Type these three lines:

    MONTY: write LP "HELLO"     a request, and its acknowledgement
    BOSS: abort LKT             or press BOSS's ABORT button
    MONTY: write LP "AGAIN"     nothing is left to acknowledge this one

  The link was described in a memo of 1975, whose only cure for a trapped node is to
  master clear both computers. Select MONTY's panel with Tab, a click or Alt-2. Then
  press F9 (MASTER CLEAR), and Enter.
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
  * A script would stop at a stuck write, so "quick" goes on past it, and "wait" lets it cross.
  MONTY: write LP "AGAIN" quick
  wait
  * MONTY's panel says that a node is trapped in BOSS. Both ends must be cleared.
  clear BOSS MONTY
  run BOSS MONTY
cause: |
  A node comes home only in an acknowledgement, and only LKT sends those. Clearing MONTY
  gives it its nodes again, and clearing BOSS frees the slot that held the request.
