version: 3
title: Both ends ask, and neither gives way
order: 70
briefing: |
  BOSS and MONTY each sent a line to the other's teletype at the same instant, and the link
  has not moved since. Earlier, someone was patching MONTY's tables.

  Make the site healthy. A master clear would do it, but there is a cure that loses neither line.
faults:
  - do: |
      MONTY: deposit PDT.LK1+14 1
      MONTY: write SY "FROM MONTY" quick
      BOSS: write SY "FROM BOSS" quick
      wait 1ms
goals:
  - say: Get the link moving
    expect: no finding link-hung
  - say: Leave the site healthy, with no request stuck
    expect: |
      healthy
      idle
hints:
  - Both panels show a request on the select lines. In a collision, who should give way?
  - Compare word 15 of PDT.LK1 on the two CPUs, with F3 or "show pdts".
  - Word 15 is at PDT.LK1+14, and its bit 15 means master. Deposit 0 there on one CPU.
answer: |
  MONTY: deposit PDT.LK1+14 0
cause: |
  Bit 15 of MONTY's PDT word 15 had been set, so both ends were master. That does no harm until
  two requests collide; then each waits for the other to grant.
