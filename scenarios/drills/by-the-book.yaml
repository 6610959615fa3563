version: 3
title: Follow the written procedure
order: 65
briefing: |
  Lines from MONTY have stopped reaching BOSS's printer. The site has a written procedure
  for that, and it is on your screen as a checklist.

  Do each step yourself, by a command or a button, or press Alt-N to have it issued.
  Alt-K skips one. The debrief lists whatever you skipped or added.
procedure: printer-procedure.mlk
variants:
  - faults:
      - do: |
          offline LP
          unplug BOSS-MONTY
          MONTY: write LP "WIND 12 KNOTS" quick
          wait 50ms
    cause: |
      The cable was out and the printer was offline. Both only make a request wait, so the
      procedure never came to its master clear, and the line was printed.
  - faults:
      - do: |
          offline LP
          halt BOSS
          MONTY: write LP "WIND 12 KNOTS" quick
          wait 50ms
    cause: |
      BOSS was halted and the printer was offline. Both only make a request wait, so the
      procedure never came to its master clear, and the line was printed.
goals:
  - say: Get MONTY's line printed, once
    expect: record LP "WIND 12 KNOTS" 1
  - say: Leave the site healthy
    expect: healthy
hints:
  - The step marked ▸ is the one to do, and the words under it say why.
  - A step that finds nothing wrong does no harm. Do it all the same.
answer: |
  * Undo everything that only makes a request wait, from the cable to the printer.
  plug BOSS-MONTY
  run BOSS MONTY
  online LP
